package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

func fileAt(t testing.TB, path string) formats.File {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return formats.File{Name: filepath.Base(path), Data: data}
}

func text(name, content string) formats.File { return formats.File{Name: name, Data: []byte(content)} }

func read(t testing.TB, file formats.File, options formats.Options) formats.Result {
	t.Helper()
	result, err := formats.Read(file, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// outline writes spans as id:from-to:length, then demands as from>to:units, then groups.
func outline(n *networks.Network) string {
	var parts []string
	for _, s := range n.Spans {
		parts = append(parts, fmt.Sprintf("%s:%s-%s:%.5g", s.ID, s.From, s.To, s.Length))
	}
	for _, d := range n.Demands {
		parts = append(parts, fmt.Sprintf("%s>%s:%d", d.From, d.To, d.Units))
	}
	for _, g := range n.RiskGroups {
		parts = append(parts, fmt.Sprint(g.ID, g.Spans))
	}
	return strings.Join(parts, " ")
}

func checkNote(t *testing.T, result formats.Result, want string) {
	t.Helper()
	if notes := strings.Join(result.Notes, "\n"); !strings.Contains(notes, want) || want == "" && notes != "" {
		t.Errorf("the notes are %q, want %q", notes, want)
	}
}

// A degree of a great circle is 111.195 km, and one along latitude 1.5° is cos 1.5° of that.
func TestEachFormat(t *testing.T) {
	const (
		square = "ab:Aa-Bb:111.19 bc:Bb-Cc:166.79 cd:Cc-Dd:111.16 cd2:Cc-Dd:111.16 da:Dd-Aa:166.79 Aa>Cc:31 Bb>Dd:9"
		zoo    = "S01:Port #0-Hill:111.19 S02:Hill-Port #0:111.19 S03:Hill-Port #2:222.39 S04:Port #2-Hub:111.19"
	)
	for _, c := range []struct {
		file             string
		format           formats.Format
		name, want, note string
	}{
		{"square.sndlib.txt", formats.SNDlib, "square", square, "merged 2 one-way links"},
		{"square.sndlib.xml", formats.SNDlibXML, "square.sndlib", square, "took the larger"},
		{"zoo.gml", formats.GML, "Zoo & co", zoo, "dropped 1 link"},
		{"zoo.graphml", formats.GraphML, "Zoo & co", zoo, "the median of the others"},
		{"triangle.nodelink.json", formats.NodeLink, "triangle", "S01:Aa-Bb:120.5 S02:Bb-Cc:130 S03:Cc-Aa:55.598 Aa>Bb:3 Aa>Cc:4", "rounded 1 demand up"},
		{"line.gnpy.json", formats.GNPy, "line.gnpy", "S01:Aa-Bb:120.5", "merged 2"},
		{"layers.n2p", formats.Net2Plan, "layers", "L7:Aa-Bb:300 L9:Aa-Cc:400 Bb>Cc:7 SRG12[L7 L9]", `only the layer "Fibre"`},
		{"triangle.txt", formats.Text, "triangle", "S1:N1-N2:30 S2:N2-N3:50.125 S3:N3-N1:40 N1>N2:3 N2>N3:4", ""},
	} {
		t.Run(c.file, func(t *testing.T) {
			file := fileAt(t, "testdata/"+c.file)
			result := read(t, file, formats.Options{})
			if got := outline(result.Network); got != c.want || result.Format != c.format || result.Network.Name != c.name {
				t.Errorf("got %s %q: %s\nwant %s %q: %s", result.Format, result.Network.Name, got, c.format, c.name, c.want)
			}
			checkNote(t, result, c.note)

			utf16 := []byte{0xff, 0xfe}
			for _, ascii := range strings.ReplaceAll(string(file.Data), "\n", "\r\n") {
				utf16 = append(utf16, byte(ascii), 0)
			}
			if got := outline(read(t, formats.File{Data: utf16}, formats.Options{}).Network); got != c.want {
				t.Errorf("in UTF-16 and without a name: got %s", got)
			}
		})
	}
}

func TestLinkEquipmentOnRequest(t *testing.T) {
	for _, name := range []string{"square.sndlib.txt", "square.sndlib.xml"} {
		file := fileAt(t, "testdata/"+name)
		if s := read(t, file, formats.Options{}).Network.Spans[0]; s.Installed != 0 || s.Modules != nil {
			t.Errorf("%s, unasked: %+v", name, s)
		}
		n := read(t, file, formats.Options{Unit: 10, LinkModules: true, LinkInstalled: true}).Network
		if got := fmt.Sprint(n.Spans[0].Installed, n.Spans[0].Modules, n.Demands[0].Units); got != "2 [{1 7} {4 20}] 4" {
			t.Errorf("%s: 25 installed, modules of 10 and 40 and a demand of 31 are, in tens, %s", name, got)
		}
		if _, err := formats.Read(file, formats.Options{Unit: 20, LinkModules: true}); err == nil || !strings.Contains(err.Error(), "smaller --unit") {
			t.Errorf("%s, with modules below one unit: got %v", name, err)
		}
	}
}

func TestOptionsOverruleGuesses(t *testing.T) {
	n := read(t, fileAt(t, "testdata/square.sndlib.txt"), formats.Options{Coordinates: "plane", OppositeLinks: "parallel"}).Network
	if got := outline(n); !strings.HasPrefix(got, "ab:Aa-Bb:1 ba:Bb-Aa:1 bc:Bb-Cc:1.5 ") {
		t.Errorf("got %s", got)
	}
}

func TestRefusals(t *testing.T) {
	edited := func(name, old, replacement string) formats.File {
		return text(name, strings.Replace(string(fileAt(t, "testdata/"+name).Data), old, replacement, 1))
	}
	for _, c := range []struct {
		file formats.File
		want string
	}{
		{edited("square.sndlib.txt", "bc ( Bb Cc )", "bc ( Bb Ccc )"), `square.sndlib.txt, line 19: span "bc" names the unknown node "Ccc": did you mean "Cc"?`},
		{edited("square.sndlib.txt", "1 12.00", "1 -12.00"), "line 26: demand from \"Aa\" to \"Cc\" has negative units"},
		{edited("square.sndlib.txt", "  )\n)", ""), "never closed"},
		{edited("square.sndlib.xml", "<demandValue>12", "<demandValue>NaN"), "not a finite number"},
		{edited("square.sndlib.xml", "</nodes>", ""), "broken XML"},
		{edited("zoo.gml", "id 3", "id 1"), `line 7: node "Hill" is a duplicate id`},
		{edited("zoo.gml", "target 3 ]", "target 3"), "never closed"},
		{edited("zoo.graphml", `target="3"`, `target="9"`), `line 17: span "S04" names the unknown node "9"`},
		{edited("line.gnpy.json", `"to_node": "west"`, `"to_node": "wets"`), `did you mean "west"?`},
		{edited("line.gnpy.json", `"splice", "to_node": "roadm Aa"`, `"splice", "to_node": "west"`), "branches or loops"},
		{edited("triangle.txt", "UNITCOST", "UNIT COST"), "each heading as one word"},
		{text("a.dot", "graph g { a -- b }"), "not read"},
		{text("a.gml", "<html></html>"), "web page"},
		{text("a.xls", "\xd0\xcf\x11\xe0"), "save it as .xlsx"},
		{text("a.xlsx", "PK\x03\x04 and no more"), "damaged"},
		{text("deep.xml", strings.Repeat("<a>", 100)), "nests over the limit"},
		{text("deep.gml", strings.Repeat("graph [ ", 100)), "nests over the limit"},
		{text("entities.xml", `<!DOCTYPE a [<!ENTITY e "text">]><graphml>&e;</graphml>`), "broken XML"},
		{text("wide.csv", strings.Repeat(",", 5_000_001)), "limit of 5000000 cells"},
		{text("long.csv", "from,to\n"+strings.Repeat("here,there\n", networks.MaxSpans+1)), "limit of 20000 spans"},
		{formats.File{Data: make([]byte, networks.MaxFileBytes+1)}, "limit of 64 MiB"},
	} {
		if _, err := formats.Read(c.file, formats.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v\nwant %s", c.file.Name, err, c.want)
		}
	}
}

func ExampleRead() {
	spans := formats.File{Name: "spans.csv", Data: []byte("A;Z;km\nLyon;Paris;465,5\nParis;Lille;225\n")}
	traffic := formats.File{Name: "traffic.csv", Data: []byte("source,target,Gb/s\nLyon,Lille,290\nLille,Lyon,120\n")}
	result, err := formats.Read(spans, formats.Options{})
	if err == nil {
		result, err = formats.ReadDemands(result.Network, traffic, formats.Options{Unit: 100})
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Network.Spans[0].Length, result.Network.Demands)
	fmt.Println(strings.Join(result.Notes, "\n"))
	// Output:
	// 465.5 [{Lyon Lille 3 gold}]
	// 1 demand given in both directions: took the larger, since a unit is two-way
	// rounded 1 demand up to whole units of 100 Gb/s
}
