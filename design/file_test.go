package design_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

func version1File(t testing.TB) string {
	t.Helper()
	file, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(file), "\r", "")
}

func rewrite(t *testing.T, d *design.Design) string {
	t.Helper()
	var written bytes.Buffer
	if err := d.Write(&written); err != nil {
		t.Fatal(err)
	}
	return written.String()
}

func TestVersion1FileOpensWhole(t *testing.T) {
	file := version1File(t)
	d, err := design.Read(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if written := rewrite(t, d); written != file {
		t.Errorf("read and written again:\n%s\nwant:\n%s", written, file)
	}
	total := 0.0
	for _, p := range d.Purchases() {
		total += p.Cost
	}
	if total != d.TotalCost {
		t.Errorf("the purchases cost %v, and the design %v", total, d.TotalCost)
	}
}

func TestReadLeavesWrongNumbersToTheChecker(t *testing.T) {
	tampered := strings.NewReplacer(`"spare": `, `"spare": -`, `"failed": "NE"`, `"failed": "nowhere"`).Replace(version1File(t))
	if _, err := design.Read(strings.NewReader(tampered)); err != nil {
		t.Error(err)
	}
}

func TestReadRefuses(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"format_version": 1`, `"format_version": 2`, "line 2: the design has format_version 2"},
		{`"model"`, `"modle"`, `line 3: unknown field "modle": did you mean "model"?`},
		{`"to": "East"`, `"to": "Eats"`, `did you mean "East"?`},
		{`"working": `, `"working": 0.5, "_was": `, "give a whole number"},
		{`"class": "gold", "units": `, `"class": "gold", "units": 0.5, "_was": `, `"working_routes.units" cannot be the number 0.5`},
		{`"total_cost": `, `"total_cost": "high", "_was": `, `: "total_cost" cannot be the string`},
		{`"model"`, `"model "`, `line 3: the field "model " has spaces round its name`},
		{`"model"`, `"working_routes": [{"protection": "2+2"}], "model"`, `line 3: unknown protection "2+2"`},
		{`"unprotected": []`, `"unprotected": 3`, "must be a list"},
		{`"unprotected": []`, `"unprotected": [`, "broken JSON"},
	} {
		_, err := design.Read(strings.NewReader(strings.Replace(version1File(t), c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.replacement, err, c.want)
		}
	}
}

func TestFromNetwork(t *testing.T) {
	n := &networks.Network{Nodes: []networks.Node{{ID: "A"}, {ID: "B"}}, Spans: []networks.Span{
		{ID: "s", From: "A", To: "B", Cost: 10, Working: new(5), Spare: new(2), Installed: 3}, // buys 2 working and 2 spare
		{ID: "t", From: "A", To: "B", Cost: 1, Working: new(2), Spare: new(5), Installed: 3},  // buys 4 spare
	}}
	d, err := design.FromNetwork(n)
	if err != nil || d.WorkingCost != 20 || d.SpareCost != 24 || d.TotalCost != 44 {
		t.Fatalf("got %+v, %v", d, err)
	}
	if file := rewrite(t, d); !strings.Contains(file, `"working_routes": [],`) || d.WorkingRoutes != nil {
		t.Errorf("an empty list must be written [], and stay as it was:\n%s", file)
	}
	n.Spans[1].Spare = nil
	if _, err := design.FromNetwork(n); !errors.Is(err, design.ErrNoCapacities) {
		t.Errorf("without spare: got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(version1File(f))
	f.Fuzz(func(t *testing.T, file string) {
		d, err := design.Read(strings.NewReader(file))
		if err != nil {
			return
		}
		written := rewrite(t, d)
		if d, err = design.Read(strings.NewReader(written)); err != nil || rewrite(t, d) != written {
			t.Fatalf("what was written does not read back (%v):\n%s", err, written)
		}
	})
}

func ExampleDesign_Purchases() {
	n, _ := networks.ReadJSON(strings.NewReader(`{"spans": [
		{"id": "north", "from": "A", "to": "B", "cost": 10, "working": 4, "spare": 2, "installed": 5},
		{"id": "south", "from": "A", "to": "B", "cost": 15, "working": 2, "spare": 4}]}`))
	d, _ := design.FromNetwork(n)
	for _, p := range d.Purchases() {
		fmt.Println(p.Span, "buys", p.Units, "for", p.Cost)
	}
	// Output:
	// north buys 1 for 10
	// south buys 6 for 90
}
