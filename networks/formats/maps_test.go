package formats_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// The maps here lie along the equator and meridians, where 0.1° is 11.1195 km.

func collection(features ...string) formats.File {
	return text("map.geojson", `{"type": "FeatureCollection", "features": [`+"\n"+strings.Join(features, ",\n")+"]}")
}

func feature(kind, coordinates, properties string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, properties, kind, coordinates)
}

func point(name string, lon, lat float64) string {
	return feature("Point", fmt.Sprintf("[%v, %v]", lon, lat), fmt.Sprintf(`"name": %q`, name))
}

func line(name, positions string, properties ...string) string {
	return feature("LineString", "["+positions+"]", strings.Join(append(properties, fmt.Sprintf(`"name": %q`, name)), ", "))
}

func TestLinesBecomeSpans(t *testing.T) {
	a, b, c := point("A", 0, 0), point("B", 0.2, 0), point("C", 0.1, 0.1)
	ab := line("ab", "[0, 0], [0.2, 0]")
	for name, test := range map[string]struct {
		features   []string
		snap       string
		want, note string
	}{
		"an end near a site": {[]string{a, b, line("ab", "[0.005, 0, 12], [0.2, 0, 40]")}, "",
			"ab:A-B:21.683", "joined 1 line end to the nearest site, up to 556 m away"},
		"an end beyond --snap": {[]string{a, b, line("ab", "[0.005, 0], [0.2, 0]")}, "500m",
			"ab:Junction 1-B:21.683", `no line reaches these sites (--snap is 500 m): "A"`},
		"lines that cross": {[]string{a, b, c, point("D", 0.1, -0.1), line("ab", "[0, 0], [0.1, 0], [0.2, 0]"), line("cd", "[0.1, 0.1], [0.1, 0], [0.1, -0.1]")}, "",
			"ab:A-B:22.239 cd:C-D:22.239", "took the km"},
		"a line that ends on another": {[]string{a, b, c, ab, line("spur", "[0.1, 0.1], [0.1, 0]")}, "",
			"ab #1:A-Junction 1:11.12 ab #2:Junction 1-B:11.12 spur:C-Junction 1:11.12", `divided these lines where another line ends on them: "ab"`},
		"a line that stops short of another": {[]string{a, b, c, ab, line("spur", "[0.1, 0.1], [0.1, 0.005]")}, "",
			"ab:A-B:22.239 spur:C-Junction 1:10.564", "made 1 junction"},
		"a gap between two lines": {[]string{a, b, line("west", "[0, 0], [0.1, 0]"), line("east", "[0.105, 0], [0.2, 0]")}, "",
			"west:A-Junction 1:11.12 east:Junction 1-B:10.564", "joined 1 loose end to the end of another line, up to 556 m away"},
		"a site along a line, which shares out its figures": {[]string{a, b, point("M", 0.05, 0.004), line("ab", "[0, 0], [0.2, 0]", `"km": 40, "duct": "road"`)}, "",
			"ab #1:A-M:10 ab #2:M-B:30 road[ab #1 ab #2]", `divided the lines that pass these sites, so that they stop there: "M"`},
		"a line that passes a site which has its own": {[]string{a, b, c, point("M", 0.1, 0.004), ab, line("cm", "[0.1, 0.1], [0.1, 0.004]")}, "",
			"ab:A-B:22.239 cm:C-M:10.675", "took the km"},
		"a ring drawn as one line": {[]string{a, b, line("ring", "[0.2, 0.1], [0, 0.1], [0, 0], [0.2, 0], [0.2, 0.1]")}, "",
			"ring #1:B-A:44.478 ring #2:A-B:22.239", "numbered the spans"},
		"a stub is not swallowed": {[]string{a, b, point("S", 0.1, 0.005), line("w", "[0, 0], [0.1, 0]"), line("e", "[0.1, 0], [0.2, 0]"), line("stub", "[0.1, 0], [0.1, 0.005]")}, "",
			"w:A-Junction 1:11.12 e:Junction 1-B:11.12 stub:Junction 1-S:0.556", "made 1 junction"},
		"parts in any order": {[]string{a, b, feature("MultiLineString", "[[[0.05, 0], [0.1, 0]], [[0.2, 0], [0.1, 0]], [[0, 0], [0.05, 0]]]", `"name": "ab"`)}, "",
			"ab:A-B:22.239", "took the km"},
		"parts that meet at a site": {[]string{a, b, point("M", 0.1, 0), feature("MultiLineString", "[[[0, 0], [0.1, 0]], [[0.1, 0], [0.2, 0]]]", `"name": "ab"`)}, "",
			"ab #1:A-M:11.12 ab #2:M-B:11.12", "numbered the spans"},
		"the antimeridian": {[]string{point("W", 179.9, 0), point("E", -179.9, 0), point("M", -179.95, 0), line("direct", "[179.9, 0], [-179.9, 0]"),
			feature("MultiLineString", "[[[179.9, 0], [179.9, 0.1], [180, 0.1]], [[-180, 0.1], [-179.9, 0.1], [-179.9, 0]]]", `"name": "north"`)}, "",
			"direct #1:W-M:16.679 direct #2:M-E:5.56 north:W-E:44.478", `"M"`},
		"names rule": {[]string{a, b, c, line("ac", "[0, 0], [0.2, 0]", `"A End": "c", "Z End": "A"`)}, "",
			"ac:C-A:22.239", `drawn to stop so far from one: "ac (15.7 km)"`},
		"lines alone, with names": {[]string{line("1", "[0.2, 0], [0, 0]", `"from": "P", "to": "Q"`), line("2", "[0.2, 0], [0.2, 0.001]", `"from": "Q", "to": "R"`)}, "",
			"1:P-Q:22.239 2:Q-R:0.111", "took the km"},
		"a line drawn twice": {[]string{a, b, line("", "[0, 0], [0.2, 0]"), line("Untitled Path", "[0, 0], [0.1, 0], [0.2, 0]"), line("", "[0.2, 0], [0, 0]")}, "",
			"S01:A-B:22.239 S02:A-B:22.239", `repeat an earlier one, point for point and under the same name: "S03 at line 6"`},
		"a planned line": {[]string{a, b, ab, line("new", "[0, 0], [0.1, 0.1]", `"status": "Proposed"`)}, "",
			"ab:A-B:22.239", `"Proposed": "new"`},
		"metres, and a stroke's weight": {[]string{a, b, line("ab", "[0, 0], [0.2, 0]", `"LENGTH": 25000`), line("ba", "[0.2, 0], [0, 0]", `"weight": 3`)}, "",
			"ab:A-B:25 ba:B-A:22.239", "to be in metres"},
		"a polygon": {[]string{a, b, ab, feature("Polygon", "[[[0, 0], [1, 0], [1, 1], [0, 0]]]", `"name": "Region"`)}, "",
			"ab:A-B:22.239", `drawn as a Polygon, since only points and lines are read: "Region"`},
		"a loop": {[]string{a, b, ab, line("coil", "[0, 0], [0, 0.1], [0.001, 0]")}, "",
			"ab:A-B:22.239", `end where they start: "coil"`},
	} {
		t.Run(name, func(t *testing.T) {
			var options formats.Options
			if test.snap != "" {
				if err := options.SetSnap(test.snap); err != nil {
					t.Fatal(err)
				}
			}
			result := read(t, collection(test.features...), options)
			if got := outline(result.Network); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
			checkNote(t, result, test.note)
		})
	}
}

func TestAChainOfShortLinesKeepsItsLength(t *testing.T) {
	features := []string{point("A", 0, 0), point("B", 0.1, 0)}
	for i := range 100 {
		features = append(features, line("", fmt.Sprintf("[%v, 0], [%v, 0]", float64(i)/1000, float64(i+1)/1000)))
	}
	if n := read(t, collection(features...), formats.Options{}).Network; len(n.Spans) != 100 || len(n.Nodes) != 101 {
		t.Errorf("got %d nodes and %d spans, want a path of 100 spans", len(n.Nodes), len(n.Spans))
	}
}

func zipped(t testing.TB, name string, files ...string) formats.File {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for pair := range slices.Chunk(files, 2) {
		part, err := w.Create(pair[0])
		if err == nil {
			_, err = part.Write([]byte(pair[1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return formats.File{Name: name, Data: archive.Bytes()}
}

func TestEachKindOfMap(t *testing.T) {
	const want = "North:Alba-Bray:25 South:Bray-Alba:44.478"
	at := func(name string) formats.File { return fileAt(t, "testdata/maps/"+name) }
	earth := at("earth.kml")
	for name, test := range map[string]struct {
		file, nodes formats.File
		format      formats.Format
		note        string
	}{
		"standard JSON":  {at("ofds.json"), formats.File{}, formats.OFDS, `"planned": "Later Alba–Cray"`},
		"standard CSV":   {at("spans.csv"), at("nodes.csv"), formats.OFDS, `status is "planned", and which no span reaches: "Cray"`},
		"halves swapped": {at("nodes.csv"), at("spans.csv"), formats.OFDS, `"Later Alba–Cray"`},
		"standard spans": {at("spans.geojson"), formats.File{}, formats.GeoJSON, "took the km"},
		"Google Earth":   {earth, formats.File{}, formats.KML, `"planned": "Later"`},
		"KMZ": {zipped(t, "map.kmz", "files/icon.png", "\x89PNG", "doc.kml", string(earth.Data), "__MACOSX/._doc.kml", "\x00\x05"), formats.File{}, formats.KML,
			`did not follow the links to other files: "more.kml"`},
		"well-known text, and a table of sites": {
			text("lines.csv", "WKT;Name;km\nLINESTRING Z (0 0 5,0.2 0 5);North;25,0\nMULTILINESTRING ((0.2 0,0.2 -0.1,0 -0.1,0 0));South;\n"),
			text("sites.csv", "Site,Latitude,Longitude\nAlba,0,0\nBray,0,0.2\n"), formats.CSV, "took the km"},
		"a span list with a column of routes": {
			text("list.csv", "id,from,to,km,geometry\nNorth,Alba,Bray,25,\"LINESTRING(5e5 0,6e5 0)\"\nSouth,Bray,Alba,,\"LINESTRING(0.2 0,0.2 -0.1,0 -0.1,0 0)\"\n"),
			formats.File{}, formats.CSV, `on these spans: "North Alba–Bray"`},
	} {
		t.Run(name, func(t *testing.T) {
			var options formats.Options
			if test.nodes.Data != nil {
				options.Nodes = &test.nodes
			}
			result := read(t, test.file, options)
			if got := outline(result.Network); got != want || result.Format != test.format || len(result.Network.Nodes) != 2 {
				t.Errorf("got %s as %s, with the nodes %v; want %s as %s", got, result.Format, result.Network.Nodes, want, test.format)
			}
			checkNote(t, result, test.note)
		})
	}
}

func TestTablesCallAMapsSitesByNameOrID(t *testing.T) {
	sites := []string{feature("Point", "[0, 0]", `"id": "ALB", "name": "Alba"`), feature("Point", "[0.2, 0]", `"Site": "Bray"`)}
	demands, nodes := text("demands.csv", "from,to,units\nALB,Bray,2\n"), collection(sites...)
	for _, result := range []formats.Result{
		read(t, collection(append(sites, line("ab", "[0, 0], [0.2, 0]"))...), formats.Options{NewDemands: &demands}),
		read(t, text("spans.csv", "id,from,to\nab,ALB,Bray\n"), formats.Options{NewDemands: &demands, Nodes: &nodes}),
	} {
		if got, want := outline(result.Network), "ab:Alba-Bray:22.239 Alba>Bray:2"; got != want || !strings.Contains(fmt.Sprint(result.Notes, result.DemandNotes), `took "ALB" for the site "Alba"`) {
			t.Errorf("got %s and the notes %q, want %s", got, result.Notes, want)
		}
	}
}

func TestAWorkbookIsAMapOnlyIfItsSpansNeedOne(t *testing.T) {
	nodes := table.Output{Name: "nodes", Rows: [][]any{{"id", "name", "location"}, {"A", "Alba", "POINT (0 0)"}, {"B", "Bray", "POINT (0.2 0)"}}}
	demands := table.Output{Name: "demands", Rows: [][]any{{"from", "to", "units"}, {"A", "B", 2}}}
	for want, spans := range map[string][][]any{
		"s:A-B:30 A>B:2":     {{"id", "from", "to", "km"}, {"s", "A", "B", 30}},
		"s:Alba-Bray:22.239": {{"id", "WKT"}, {"s", "LINESTRING (0 0, 0.2 0)"}},
		"s:Bray-Alba:22.239": {{"id", "start", "end", "route"}, {"s", "B", "A", "LINESTRING (0 0, 0.2 0)"}},
	} {
		var book bytes.Buffer
		if err := table.WriteXLSX(&book, nodes, table.Output{Name: "spans", Rows: spans}, demands); err != nil {
			t.Fatal(err)
		}
		if got := outline(read(t, formats.File{Name: "x.xlsx", Data: book.Bytes()}, formats.Options{}).Network); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAMapsLengthsShareOneUnit(t *testing.T) {
	// Each line is 11.12 km long.
	lines := func(lengths ...string) formats.File {
		var features []string
		for i, length := range lengths {
			features = append(features, line(fmt.Sprint("s", i), fmt.Sprintf("[%v, 0], [%v, 0]", float64(i)/10, float64(i+1)/10), `"length": `+length))
		}
		return collection(features...)
	}
	checkReadings(t, []reading{
		{name: "feet", file: lines("40000", "37500"), has: one("length:12.192,", "length:11.43,"), notes: one("to be in feet")},
		{name: "metres, with one cable far longer than its line", file: lines("12000", "12500", "70000"), has: one("length:12,", "length:70,"), notes: one(`measures the lines): "s2"`)},
		{name: "km, with one cable far longer than its line", file: lines("12", "12.5", "9000"), has: one("length:9000,"), notes: one(`measures the lines): "s2"`)},
		{name: "perhaps miles", file: lines("7", "7.2"), has: one("length:7,"), notes: one("if they are in miles")},
		{name: "a unit that is given", file: lines("40000"), columns: one("length=length (m)"), has: one("length:40,")},
	})
}

func TestSitesBesideAMap(t *testing.T) {
	const want = "ab:Alba-Bray:22.239"
	ab := line("ab", "[0, 0], [0.2, 0]")
	checkReadings(t, []reading{
		{name: "x and y, as GDAL writes them", file: collection(ab), nodes: csv("X,Y,name\n0,0,Alba\n0.2,0,Bray\n"), want: want, notes: one("x and y for longitude and latitude")},
		{name: "projected", file: collection(ab), nodes: csv("X,Y,name\n530000,180000,Alba\n"), refusal: `n.csv, line 2: site "Alba" has the point 530000, 180000, which is in projected`},
		{name: "ends that name codes", file: collection(line("ab", "[5, 0], [5.2, 0]", `"from": "AL", "to": "BR"`)), nodes: csv("name,site code,lon,lat\nAlba,AL,0,0\nBray,BR,0.2,0\n"), want: want},
		{name: "a number and a name", want: want, file: collection(ab, feature("Point", "[0, 0]", `"id": 1, "city": "Alba"`), feature("Point", "[0.2, 0]", `"id": 2, "site": "Bray"`))},
	})
}

func TestAMapInATableIsReadAsCarefullyAsAnyTable(t *testing.T) {
	checkReadings(t, []reading{
		{name: "an error", file: csv("WKT,duct\n\"LINESTRING(0 0,1 0)\",#N/A\n"), refusal: "cell B2 holds the error #N/A"},
		{name: "a decimal mark", file: csv("WKT;km\nLINESTRING(0 0,1 0);111,500\n"), has: one("length:111.5,"), notes: one("read the comma in 111,500 as a decimal mark")},
	})
}

func TestALinkWithinAKMZIsFollowed(t *testing.T) {
	file := zipped(t, "x.kmz", "doc.kml", "<kml><NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink></kml>",
		"layers/a.kml", "<kml><Placemark><LineString><coordinates>0,0 1,0</coordinates></LineString></Placemark></kml>")
	if result := read(t, file, formats.Options{}); len(result.Network.Spans) != 1 || strings.Contains(fmt.Sprint(result.Notes), "did not follow") {
		t.Errorf("got %s and the notes %q, want one span and no word of links", outline(result.Network), result.Notes)
	}
}

func TestOtherHalf(t *testing.T) {
	sites, cables := collection(point("A", 0, 0)).Data, collection(line("ab", "[0, 0], [1, 0]")).Data
	for _, test := range []struct {
		file formats.File
		want string
	}{
		{formats.File{Name: "spans/uk-spans.geojson", Data: cables}, "spans/uk-nodes.geojson"},
		{formats.File{Name: "Nodes_2.json", Data: sites}, "Spans_2.json"},
		{formats.File{Name: "wingspans.geojson", Data: cables}, ""},
		{formats.File{Name: "spans.geojson", Data: collection(point("A", 0, 0), line("ab", "[0, 0], [1, 0]")).Data}, ""},
		{text("spans.csv", "from,to\nA,B\n"), ""},
	} {
		if got := formats.OtherHalf(test.file, formats.Options{}); got != test.want {
			t.Errorf("the other half of %s is %q, want %q", test.file.Name, got, test.want)
		}
	}
}

func TestMapRefusals(t *testing.T) {
	placemark := func(coordinates string) string {
		return "<kml>\n<Placemark><LineString><coordinates>" + coordinates + "</coordinates></LineString></Placemark></kml>"
	}
	half := strings.Repeat(" ", networks.MaxFileBytes/2+1)
	for want, file := range map[string]formats.File{
		`"urn:ogc:def:crs:EPSG::27700", which is projected`:                          text("x.geojson", `{"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}, "features": []}`),
		`"EPSG:3857", which is projected`:                                            text("x.csv", "wkt\n\"SRID=3857;LINESTRING(0 0,1 1)\"\n"),
		`line 2: "ab" has the point 530000, 180000, which is in projected coordinat`: collection(line("ab", "[530000, 180000], [0, 0]")),
		"look swapped":             collection(point("A", 37.8, -122.4)),
		"the map has no lines":     collection(point("A", 0, 0)),
		"is not a position":        collection(line("ab", "[0, 0], [1]")),
		"none of the map's lines":  collection(line("ab", "[0, 0], [1, 1]", `"status": "planned"`)),
		"TopoJSON":                 text("x.json", `{"type": "Topology", "arcs": []}`),
		"is broken":                text("x.csv", "wkt\n\"LINESTRING(0 0,1\"\n"),
		"not one site of the map":  text("x.json", `{"networks": [{"nodes": [{"id": "1"}], "spans": [{"id": "s", "start": "1", "end": "2"}]}]}`),
		"line 2: \"4,9,52,4\" is ": text("x.kml", placemark("4,9,52,4 4,5,51,9")),
		"give finite numbers":      text("x.kml", placemark("NaN,0 1,1")),
		"limit of 1000000 points":  text("x.kml", placemark(strings.Repeat("0,0 ", networks.MaxGeometryPoints+1))),
		"x.kmz, doc.kml, line 1":   zipped(t, "x.kmz", "doc.kml", "<kml><a></kml>"),
		"unpacks to over":          zipped(t, "x.kmz", "a.kml", half, "b.kml", half),
		"this is not KML":          zipped(t, "x.kmz", "doc.kml", string(zipped(t, "", "doc.kml", "<kml/>").Data)),
		"zipped shapefile":         zipped(t, "x.zip", "roads.shp", ""),
		"GeoPackage":               text("x.gpkg", "SQLite format 3\x00"),
	} {
		if _, err := formats.Read(file, formats.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q gave %v, want %q", file.Data, err, want)
		}
	}
	for _, snap := range []string{"-1", "200", "NaN", "far", "3 hours"} {
		if err := new(formats.Options).SetSnap(snap); err == nil {
			t.Errorf("--snap %s was taken", snap)
		}
	}
}

// The counts are those in the folder's SOURCES.md. The lengths were added up by another program.
// Broadband Infraco's two files are not one network: they share no id, the workbook has 126 nodes
// to the JSON's 123, and 130 of its 257 spans are specks that start and end at one node.
func TestOperatorsMaps(t *testing.T) {
	const folder = "../../../shared/public-wanted/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the operators' maps are not in ../shared/public-wanted")
	}
	public := map[string]*networks.Network{}
	paths, _ := filepath.Glob(folder + "*/*") // the pattern is sound
	for _, path := range paths {
		file, options := fileAt(t, path), formats.Options{}
		if other := formats.OtherHalf(file, options); other != "" {
			options.Nodes = new(fileAt(t, filepath.Join(filepath.Dir(path), other)))
		}
		public[file.Name] = read(t, file, options).Network
	}
	for name, want := range map[string]string{
		"chorus.json": "45 sites, 56 spans, 6058 km", "broadband-infraco.json": "123 sites, 134 spans, 9971 km", "example.json": "2 sites, 1 spans, 276 km",
		"broadband-infraco.xlsx": "126 sites, 127 spans", "OPENNET-FO-map.kml": "481 sites",
	} {
		n, km := public[name], 0.0
		for _, s := range n.Spans {
			km += s.Length
		}
		sites := slices.DeleteFunc(slices.Clone(n.Nodes), func(node networks.Node) bool { return node.Type == networks.Junction })
		if got := fmt.Sprintf("%d sites, %d spans, %.0f km", len(sites), len(n.Spans), km); !strings.HasPrefix(got, want) {
			t.Errorf("%s has %s, want %s", name, got, want)
		}
	}
	for _, name := range []string{"chorus-nodes.geojson", "chorus-spans.geojson"} {
		if !reflect.DeepEqual(public[name], public["chorus.json"]) {
			t.Errorf("%s is not the network of chorus.json", name)
		}
	}
	if alone := read(t, fileAt(t, folder+"ofds/chorus-spans.geojson"), formats.Options{}).Network; outline(alone) != outline(public["chorus.json"]) {
		t.Errorf("without their nodes, the spans are %s", outline(alone))
	}
}

func FuzzMaps(f *testing.F) {
	seeds := []formats.File{
		collection(point("A", 0, 0), point("M", 0.1, 0), line("", "[0, 0], [0.2, 0], [0, 0]"), feature("MultiLineString", "[[[0.05, 0], [179, 1]], [[-179, 1], [179, 1]]]", "")),
		zipped(f, "", "doc.kml", "<kml><Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark></kml>"),
	}
	for _, name := range []string{"ofds.json", "spans.csv", "spans.geojson", "earth.kml"} {
		seeds = append(seeds, fileAt(f, "testdata/maps/"+name))
	}
	for _, format := range []formats.Format{formats.GeoJSON, formats.KML} {
		seeds = append(seeds, asMap(f, mappedNetwork(f), format))
	}
	for _, seed := range seeds {
		f.Add(seed.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := formats.Read(formats.File{Name: "fuzz", Data: data}, formats.Options{})
		if err != nil || formats.CheckMappable(result.Network) != nil {
			return
		}
		for _, format := range []formats.Format{formats.GeoJSON, formats.KML} {
			if again := read(t, asMap(t, result.Network, format), formats.Options{}).Network; outline(again) != outline(result.Network) && !strings.ContainsAny(outline(result.Network), "\ufffe\uffff") {
				t.Fatalf("%s reads back from %s as %s", outline(result.Network), format, outline(again))
			}
		}
	})
}
