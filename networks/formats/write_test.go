package formats_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

// awkwardNames look like headers, numbers, formulas, markup and comments.
var awkwardNames = []string{"A", "a", "B", "Z", "to", "1", "2", "1.234", "=1+1", "'=x", "-", "@x", "a,b", "a;b", `5" <duct> & co`, "Łódź", "#1", "Total", "x y z w", `\`,
	"#east", "#N/A", "'#x", "_x000D_", "_x0041_x0042_", `"`, "''", "ditto", ",", ",a,", "---", "n/a", "100G", "007", "7", "1-2", "12:00", "2026", "Notes", "Sum", "span", "name", "x",
	"from", "[a]", "'s", "1 2", "km", "%", "INTERFACES_TABLE", "{}"}

func drawNetwork(t *rapid.T) *networks.Network {
	names := rapid.SliceOfNDistinct(rapid.SampledFrom(awkwardNames), 2, 6, rapid.ID)
	amount, units := rapid.SampledFrom([]float64{0, 1, 1.234, 0.1 + 0.7, 1e-7, 123456789.125}), rapid.IntRange(1, 5000)
	n := &networks.Network{Name: "drawn"}
	for _, id := range names.Draw(t, "nodes") {
		node := networks.Node{ID: id}
		if rapid.Bool().Draw(t, "placed") {
			node.X, node.Y = new(-amount.Draw(t, "x")-1), new(amount.Draw(t, "y"))
		}
		if rapid.Bool().Draw(t, "failing") {
			node.MTBFHours, node.MTTRHours = 87600, amount.Draw(t, "mttr")
		}
		n.Nodes = append(n.Nodes, node)
	}
	// Each span and demand runs from the first node, so that all are connected and none is turned round.
	givesWorking := rapid.Bool().Draw(t, "working")
	for k, id := range names.Draw(t, "spans") {
		s := networks.Span{ID: id, From: n.Nodes[0].ID, To: n.Nodes[1+k%(len(n.Nodes)-1)].ID, Length: amount.Draw(t, "length"), Cost: amount.Draw(t, "cost")}
		if givesWorking {
			s.Working, s.Spare = new(units.Draw(t, "working")), new(0)
		}
		if rapid.Bool().Draw(t, "equipped") {
			s.Installed, s.MaxCapacity, s.MTBFHours, s.Modules = 1, new(units.Draw(t, "most")), 1.5, []networks.Module{{Size: 12, Cost: s.Cost}, {Size: 48, Cost: 7}}
		}
		if n.Spans = append(n.Spans, s); k < len(n.Nodes)-1 && rapid.Bool().Draw(t, "demand") {
			n.Demands = append(n.Demands, networks.Demand{From: s.From, To: s.To, Units: units.Draw(t, "units"), Class: rapid.SampledFrom(networks.Classes()).Draw(t, "class"),
				Protection: rapid.SampledFrom([]networks.Protection{"", networks.Unprotected, networks.Dedicated, networks.Shared, networks.Restored}).Draw(t, "protection")})
		}
	}
	if rapid.Bool().Draw(t, "grouped") {
		n.RiskGroups = []networks.RiskGroup{{ID: n.Nodes[0].ID, Spans: []string{n.Spans[1].ID, n.Spans[0].ID}, MTBFHours: amount.Draw(t, "mtbf")}}
	}
	if rapid.Bool().Draw(t, "planned") {
		addPlanning(t, n)
	}
	return n
}

func addPlanning(t *rapid.T, n *networks.Network) {
	name := rapid.SampledFrom(awkwardNames)
	n.TrafficUnit = rapid.SampledFrom([]string{"Gbit/s", "0.5 Gbit/s", "STS-1"}).Draw(t, "traffic unit")
	n.Currency, n.FirstYear = rapid.SampledFrom([]string{"", "EUR", "$"}).Draw(t, "currency"), rapid.SampledFrom([]int{0, 2026}).Draw(t, "first year")
	n.Nodes[0].Type = name.Draw(t, "type")
	for i, id := range rapid.SliceOfNDistinct(name, 0, 2, rapid.ID).Draw(t, "equipment") {
		n.Equipment = append(n.Equipment, networks.Equipment{Name: id, Size: 100, Cost: 1.234, CostPerKm: float64(i), ReachKm: 600 * float64(i)})
	}
	if last := &n.Spans[len(n.Spans)-1]; last.Working == nil {
		last.BuildCost, last.OneModule = new(rapid.SampledFrom([]float64{0, 2026}).Draw(t, "build cost")), last.Modules != nil
	}
	for i := range n.Demands {
		d := &n.Demands[i]
		d.ID, d.MaxLatencyMs, d.AvailabilityTarget, d.Traffic = name.Draw(t, "service"), 1.234, 99.999, float64(d.Units)-0.25
		if later := rapid.SliceOfN(rapid.IntRange(0, 9), 0, 3).Draw(t, "forecast"); len(later) > 0 {
			d.Forecast = new(networks.Forecast(later))
		}
		if k := slices.IndexFunc(n.Spans, func(s networks.Span) bool { return s.To == d.To }); rapid.Bool().Draw(t, "fixed") {
			d.Fixed = &networks.FixedRoutes{Working: []string{n.Spans[k].ID}}
		}
	}
}

func TestRoundTrips(t *testing.T) {
	for _, format := range []formats.Format{formats.JSON, formats.CSV, formats.XLSX, formats.GraphML} {
		t.Run(string(format), rapid.MakeCheck(func(t *rapid.T) {
			n := drawNetwork(t)
			var file bytes.Buffer
			if err := formats.Write(&file, n, format); err != nil {
				t.Fatal(err)
			}
			result, err := formats.Read(formats.File{Name: "drawn." + string(format), Data: file.Bytes()}, formats.Options{})
			if err != nil || !reflect.DeepEqual(result.Network, n) {
				var csv strings.Builder
				_ = formats.Write(&csv, n, formats.CSV) // only to show it
				t.Fatalf("%s\nread back as %+v, %q, %v", &csv, result.Network, result.Notes, err)
			}
		}))
	}
}

func TestTablesKeepOppositeSpansAndDemandsApart(t *testing.T) {
	n := read(t, text("n.json", `{"spans": [{"id": "s", "from": "P", "to": "Q"}, {"id": "t", "from": "Q", "to": "P"},
		{"id": "u", "from": "Q", "to": "R"}, {"id": "v", "from": "R", "to": "Q"}],
		"demands": [{"from": "P", "to": "R", "units": 2}, {"from": "R", "to": "P", "units": 3}]}`), formats.Options{}).Network
	var file bytes.Buffer
	if err := formats.Write(&file, n, formats.CSV); err != nil {
		t.Fatal(err)
	}
	if got := outline(read(t, text("n.csv", file.String()), formats.Options{}).Network); got != "s:P-Q:1 t:P-Q:1 u:Q-R:1 v:Q-R:1 P>R:5" {
		t.Errorf("got %s", got)
	}
}

func TestDOTQuotesNames(t *testing.T) {
	n := read(t, text("n.csv", "id,from,to,km\ns,\"a\"\"];\",b\\,2\n"), formats.Options{}).Network
	var dot strings.Builder
	if err := formats.Write(&dot, n, formats.DOT); err != nil || !strings.Contains(dot.String(), `"a\"];" -- "b\\" [label="s", length="2"`) {
		t.Errorf("got %s, %v", &dot, err)
	}
}

// Four nodes fill six inches. At 60° north, a degree of longitude is half as wide as one of latitude.
func TestDOTDrawsTheMapTheRightWayUp(t *testing.T) {
	for nodes, want := range map[string]string{
		"id,x,y\nP,0,0\nQ,1,0\nR,1,2\nS,0,2\n":         `"Q" [pos="3.000,6.000!"]`,
		"id,lon,lat\nP,0,61\nQ,2,61\nR,2,59\nS,0,59\n": `"Q" [pos="3.000,6.000!"]`,
	} {
		n := read(t, text("n.csv", nodes+"\nfrom,to\nP,Q\nQ,R\nR,S\n"), formats.Options{}).Network
		var dot strings.Builder
		if err := formats.Write(&dot, n, formats.DOT); err != nil || !strings.Contains(dot.String(), want) {
			t.Errorf("got %s, %v; want %s", &dot, err, want)
		}
	}
}

// BenchmarkRead shows that reading is linear: ten times the network takes ten times as long.
func BenchmarkRead(b *testing.B) {
	for _, format := range []formats.Format{formats.JSON, formats.CSV, formats.XLSX, formats.GraphML} {
		for _, nodes := range []int{200, 2000} {
			b.Run(fmt.Sprintf("%s/%d", format, nodes), func(b *testing.B) {
				var file bytes.Buffer
				if err := formats.Write(&file, circulant(nodes), format); err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					read(b, formats.File{Data: file.Bytes()}, formats.Options{})
				}
			})
		}
	}
}

// circulant has 3 spans and 20 demands for each node.
func circulant(nodes int) *networks.Network {
	n := &networks.Network{}
	name := func(i int) string { return fmt.Sprint("N", i%nodes) }
	for i := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: name(i)})
		for step := 1; step <= 20; step++ {
			n.Demands = append(n.Demands, networks.Demand{From: name(i), To: name(i + step), Units: step})
			if step <= 3 {
				n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint("S", len(n.Spans)), From: name(i), To: name(i + step), Length: 12.5, Cost: 3})
			}
		}
	}
	return n
}

func TestNamesThatOnceChanged(t *testing.T) {
	for _, name := range []string{"hash-id.json", "xlsx-escape.json"} {
		n := read(t, sample(t, name), formats.Options{}).Network
		for _, format := range []formats.Format{formats.CSV, formats.XLSX, formats.GraphML} {
			var file bytes.Buffer
			if err := formats.Write(&file, n, format); err != nil {
				t.Fatal(err)
			}
			if got := outline(read(t, formats.File{Data: file.Bytes()}, formats.Options{}).Network); got != outline(n) {
				t.Errorf("%s through %s: got %s", name, format, got)
			}
		}
	}
}
