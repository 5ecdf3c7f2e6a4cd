package formats_test

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// mappedNetwork uses every field, and names that a careless writer or reader would change.
func mappedNetwork(t testing.TB) *networks.Network {
	t.Helper()
	return read(t, fileAt(t, "testdata/maps/everything.json"), formats.Options{}).Network
}

func asMap(t rapid.TB, n *networks.Network, format formats.Format) formats.File {
	t.Helper()
	var file bytes.Buffer
	if err := formats.Write(&file, n, format); err != nil {
		t.Fatal(err)
	}
	return formats.File{Name: "map." + string(format), Data: file.Bytes()}
}

func TestAMapReadsBackAsTheSameNetwork(t *testing.T) {
	n := mappedNetwork(t)
	for _, format := range []formats.Format{formats.GeoJSON, formats.KML} {
		file := asMap(t, n, format)
		if again := read(t, file, formats.Options{}).Network; !reflect.DeepEqual(again, n) {
			t.Errorf("from %s, got\n%s\nwant\n%s", format, asMap(t, again, formats.JSON).Data, asMap(t, n, formats.JSON).Data)
		}
		if taken, err := formats.ReadDemands(n, file, formats.Options{}); err != nil || len(taken.Network.Demands) != len(n.Demands) {
			t.Errorf("the demands of the %s gave %v", format, err)
		}
	}
}

func TestARouteReadsBackFromEveryFormatAnywhereOnEarth(t *testing.T) {
	position := rapid.Custom(func(t *rapid.T) orb.Point {
		return orb.Point{float64(rapid.IntRange(-1799, 1799).Draw(t, "lon")) / 10, float64(rapid.IntRange(-850, 850).Draw(t, "lat")) / 10}
	})
	rapid.Check(t, func(t *rapid.T) {
		route := orb.LineString(rapid.SliceOfN(position, 2, 6).Draw(t, "route"))
		first, last := route[0], route[len(route)-1]
		n := &networks.Network{
			Name:  "map",
			Nodes: []networks.Node{{ID: "A", Lon: &first[0], Lat: &first[1]}, {ID: "B", Lon: &last[0], Lat: &last[1]}},
			Spans: []networks.Span{{ID: "S", From: "A", To: "B", Length: 7, Cost: 7, Geometry: route}, {ID: "T", From: "A", To: "B", Length: 9, Cost: 9}},
		}
		format := rapid.SampledFrom([]formats.Format{formats.GeoJSON, formats.KML, formats.CSV, formats.GraphML}).Draw(t, "format")
		file := asMap(t, n, format)
		if again, err := formats.Read(file, formats.Options{}); err != nil || !reflect.DeepEqual(again.Network, n) {
			t.Fatalf("%s gave %+v and %v", file.Data, again.Network, err)
		}
	})
}

func TestAWorkbookHoldsALongRouteSimplified(t *testing.T) {
	n := &networks.Network{Nodes: []networks.Node{{ID: "A"}, {ID: "B"}}, Spans: []networks.Span{{ID: "S", From: "A", To: "B", Length: 7}}}
	for i := range 3000 {
		n.Spans[0].Geometry = append(n.Spans[0].Geometry, orb.Point{float64(i) / 3001, math.Sin(float64(i) / 100)})
	}
	s := read(t, asMap(t, n, formats.XLSX), formats.Options{}).Network.Spans[0]
	if count := len(s.Geometry); s.Length != 7 || count < 100 || s.Geometry[count-1] != n.Spans[0].Geometry[2999] {
		t.Errorf("got the length %v and %d points", s.Length, count)
	}
}

func TestAnEditedMapKeepsItsDemands(t *testing.T) {
	n := read(t, text("x.json", `{"nodes": [{"id": "A", "lon": 0, "lat": 0}, {"id": "B", "lon": 0.2, "lat": 0}], "demands": [{"from": "A", "to": "B", "units": 3}],
		"spans": [{"id": "S", "from": "A", "to": "B"}, {"id": "T", "from": "A", "to": "B"}], "risk_groups": [{"id": "road", "spans": ["T", "S"]}]}`), formats.Options{}).Network
	edited := strings.Replace(string(asMap(t, n, formats.KML).Data), ">road<", ">rail<", 1)
	edited = strings.Replace(edited, "</Document>", "<Placemark><name>U</name><LineString><coordinates>0,0 0,0.1 0.2,0.1 0.2,0</coordinates></LineString></Placemark></Document>", 1)
	if got, want := outline(read(t, text("x.kml", edited), formats.Options{}).Network), "S:A-B:22.239 T:A-B:22.239 U:A-B:44.478 A>B:3 road[T] rail[S]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func gdal(t *testing.T, program string, args ...string) string {
	t.Helper()
	_, err := exec.LookPath(program)
	solvertest.Need(t, err)
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s %v: %v %s", program, args, err, &complaints)
	}
	return string(out)
}

func TestGDALReadsOurMaps(t *testing.T) {
	n := mappedNetwork(t)
	results := formats.Overlay{Fields: []string{"buy_cost", "exposed"}}
	for k := range n.Spans {
		results.Rows, results.Colours = append(results.Rows, []any{1.5 + float64(k), k == 0}), append(results.Colours, "#d55e00")
	}
	for _, format := range []formats.Format{formats.GeoJSON, formats.KML} {
		var file bytes.Buffer
		path := filepath.Join(t.TempDir(), "map."+string(format))
		if err := formats.WriteMap(&file, n, format, formats.Overlay{}, results); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		listing := gdal(t, "ogrinfo", "-ro", "-al", path)
		if got, want := strings.Count(listing, "\nOGRFeature("), len(n.Nodes)+len(n.Spans); got != want {
			t.Errorf("ogrinfo finds %d features in the %s, want %d", got, format, want)
		}
		for _, want := range []string{
			`ID["EPSG",4326]`, `id (String) = <b>Suva</b> & "Co" ]]>`, "POINT (178.5 -18)", "10:1.5", "buy_cost (Real) = 2.5", "exposed (Integer",
			"MULTILINESTRING ((178.5 -18,179 -17,180.0 -16.5),(-180 -16.5,-179 -16))",
		} {
			if !strings.Contains(listing, want) {
				t.Errorf("ogrinfo does not find %s in the %s", want, format)
			}
		}
		if again := read(t, fileAt(t, path), formats.Options{}); !reflect.DeepEqual(again.Network, n) || strings.Contains(strings.Join(again.Notes, ""), "ignored") {
			t.Errorf("with results, the %s reads back as %s, with the notes %q", format, outline(again.Network), again.Notes)
		}
	}
}

// QGIS exports through GDAL.
func TestWeReadGDALsMaps(t *testing.T) {
	folder := t.TempDir()
	source := collection(point("A", 0, 0), point("B", 0.2, 0), line("ab", "[0, 0], [0.2, 0]", `"km": 25`), line("ba", "[0.2, 0], [0.2, 0.1], [0, 0.1], [0, 0]"))
	if err := os.WriteFile(filepath.Join(folder, source.Name), source.Data, 0o600); err != nil {
		t.Fatal(err)
	}
	for name, options := range map[string]string{
		"a.kml": "-f KML", "b.kmz": "-f LIBKML", "c.csv": "-f CSV -lco GEOMETRY=AS_WKT -dim XYZ", "d.geojson": "-nlt PROMOTE_TO_MULTI -t_srs EPSG:4258",
	} {
		gdal(t, "ogr2ogr", append(strings.Fields(options), filepath.Join(folder, name), filepath.Join(folder, source.Name))...)
		if got, want := outline(read(t, fileAt(t, filepath.Join(folder, name)), formats.Options{}).Network), "ab:A-B:25 ba:B-A:44.478"; got != want {
			t.Errorf("%s gave %s, want %s", options, got, want)
		}
	}
}
