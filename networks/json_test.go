package networks_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
)

func readJSON(t *testing.T, text string) *networks.Network {
	t.Helper()
	n, err := networks.ReadJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestVersion1FileOpensWhole(t *testing.T) {
	file, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	var written bytes.Buffer
	if err := readJSON(t, string(file)).WriteJSON(&written); err != nil {
		t.Fatal(err)
	}
	if want := strings.ReplaceAll(string(file), "\r", ""); written.String() != want {
		t.Errorf("read and written again:\n%s\nwant:\n%s", &written, want)
	}
}

func TestBuiltinNetworksAreValid(t *testing.T) {
	for _, name := range networks.BuiltinNames() {
		if n, err := networks.Builtin(name); err != nil || n.Name != name {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDefaults(t *testing.T) {
	n := readJSON(t, `{"_comment": "free text", "nodes": [
		{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 3, "y": 4}, {"id": 7},
		{"id": "Pole", "lon": 0, "lat": 90}, {"id": "Equator", "lon": 55, "lat": 0}],
	"spans": [
		{"id": "plane", "from": "A", "to": "B"},
		{"id": "unplaced", "from": "A", "to": 7},
		{"id": "globe", "from": "Pole", "to": "Equator", "cost": 2},
		{"id": "free", "From": "A", "to": "B", "length": "9", "cost": 0}],
	"demands": [{"from": "A", "to": "B", "units": 3.0}, {"from": "A", "to": "Pole", "units": 0}]}`)
	quarterMeridian := 6371.0088 * math.Pi / 2
	for k, want := range [][2]float64{{5, 5}, {1, 1}, {quarterMeridian, 2}, {9, 0}} {
		if s := n.Spans[k]; math.Abs(s.Length-want[0]) > 0.001 || s.Cost != want[1] {
			t.Errorf("span %s has length %v and cost %v, want %v", s.ID, s.Length, s.Cost, want)
		}
	}
	if got := fmt.Sprint(n.Demands); got != "[{A B 3 gold}]" {
		t.Errorf("demands are %s", got)
	}
}

func TestMistakes(t *testing.T) {
	const ab = `{"id": "s", "from": "A", "to": "B"`
	for _, c := range []struct{ file, want string }{
		{``, "empty"},
		{`[]`, "a JSON object"},
		{`{}`, "no spans"},
		{`{"format_version": 2, "new": 1}`, "format_version 2, and this release reads 1"},
		{"{\"spans\": [\n" + ab + "},\n]}", "line 3: broken JSON"},
		{"{\"spans\": [\n" + ab + `, "lenght": 2}]}`, `line 2: unknown field "lenght": did you mean "length"?`},
		{`{"spans": [` + ab + `, "cost": 1, "cost": 2}]}`, "given twice"},
		{`{"spans": [` + ab + `, "length": "NaN"}]}`, "give a finite number"},
		{`{"spans": [` + ab + `, "length": -1}]}`, "negative length"},
		{`{"spans": [` + ab + `, "cost": 1e13}]}`, "beyond the limit"},
		{`{"spans": [` + ab + `, "working": 1e30}]}`, "beyond the limit"},
		{`{"spans": [` + ab + `, "installed": 5, "max_capacity": 4}]}`, "more than its max_capacity"},
		{`{"spans": [` + ab + `, "modules": [{"size": 0}]}]}`, "module size 0"},
		{"{\"spans\": [" + ab + "},\n" + ab + "}]}", `line 2: span "s" is a duplicate id (see also line 1)`},
		{`{"spans": [` + ab + `, "working": 1}, {"id": "t", "from": "A", "to": "B"}]}`, `span "t" gives no working units`},
		{`{"spans": [{"id": "s", "from": "A", "to": "A"}]}`, "same node"},
		{`{"spans": [{"id": "s\u001b[2J", "from": "A", "to": "B"}]}`, "control character"},
		{`{"nodes": [{"id": "A"}, {"id": "Bonn"}], "spans": [{"id": "s", "from": "A",` + "\n" + `"to": "Bon"}]}`, `line 2: span "s" names the unknown node "Bon": did you mean "Bonn"?`},
		{`{"nodes": [{"id": "A", "lon": 0, "lat": 91}, {"id": "B"}], "spans": [` + ab + `}]}`, "lat 91"},
		{`{"spans": [` + ab + `}], "demands": [{"from": "A", "to": "B"}]}`, `no "units"`},
		{`{"spans": [` + ab + `}], "demands": [{"from": "A", "to": "B", "units": 1.5}]}`, "whole number"},
		{`{"spans": [` + ab + `}], "demands": [{"from": "A", "to": "B", "units": 1, "class": "glod"}]}`, `did you mean "gold"?`},
		{`{"spans": [` + ab + `}], "demands": [{"from": "A", "to": "B", "units": 1e9}, {"from": "A", "to": "B", "units": 1}]}`, "total over the limit"},
		{`{"spans": [` + ab + `}, {"id": "t", "from": "C", "to": "D"}], "demands": [{"from": "A", "to": "D", "units": 1}]}`, "unreachable"},
		{`{"spans": [` + ab + `}], "risk_groups": [{"id": "g", "spans": []}]}`, `risk group "g" has no spans`},
		{`{"spans": [` + ab + `}], "risk_groups": [{"id": "g", "spans": ["S"]}]}`, `did you mean "s"?`},
		{`{"spans": [` + ab + `, "cost": -1}, {"id": "s", "from": "A"}]}`, "3 mistakes"},
		{`{"spans": [{}` + strings.Repeat(",{}", 100) + `]}`, "the first 20 mistakes"},
		{`{"spans": [{}` + strings.Repeat(",{}", networks.MaxSpans) + `]}`, "over the limit of 20000 spans"},
		{`{"_": ` + strings.Repeat("[", 100_000), "nests over the limit"},
	} {
		if _, err := networks.ReadJSON(strings.NewReader(c.file)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.90s:\ngot %v\nwant %s", c.file, err, c.want)
		}
	}
}

func TestMixRoundsCumulativeSharesHalfUp(t *testing.T) {
	n := readJSON(t, `{"spans": [{"id": "s", "from": "A", "to": "B"}], "demands": [{"from": "A", "to": "B", "units": 7}]}`)
	mixed, err := n.WithMix(networks.Mix{networks.Platinum: 50, networks.Gold: 20, networks.Economy: 30})
	if err != nil {
		t.Fatal(err)
	}
	// 3.5, 4.9 and 7 round to 4, 5 and 7.
	if got := fmt.Sprint(mixed.Demands); got != "[{A B 4 platinum} {A B 1 gold} {A B 2 economy}]" {
		t.Errorf("demands are %s", got)
	}
}

func TestGravityDemand(t *testing.T) {
	// Degrees 1, 2 and 1 give the pairs the weights 2, 1 and 2.
	n := readJSON(t, `{"spans": [{"id": "s", "from": "A", "to": "B"}, {"id": "t", "from": "B", "to": "C"}]}`)
	for total, want := range map[int]string{
		10: "[{A B 4 gold} {A C 2 gold} {B C 4 gold}]",
		2:  "[{A B 1 gold} {B C 1 gold}]", // running sums 0.8, 1.2 and 2
	} {
		if got := fmt.Sprint(n.WithGravityDemand(total).Demands); got != want {
			t.Errorf("%d units: got %s, want %s", total, got, want)
		}
	}
}

func ExampleReadJSON() {
	n, err := networks.ReadJSON(strings.NewReader(`{
		"spans": [{"id": "S1", "from": "Oslo", "to": "Bergen", "length": 460}],
		"demands": [{"from": "Oslo", "to": "Bergen", "units": 4}]}`))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(n.Nodes), "nodes; a unit costs", n.Spans[0].Cost)
	// Output: 2 nodes; a unit costs 460
}
