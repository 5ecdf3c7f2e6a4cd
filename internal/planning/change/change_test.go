package change_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning/change"
	"github.com/spanplan/spanplan/networks"
)

func read(t *testing.T, text string) *networks.Network {
	t.Helper()
	n, err := networks.ReadJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// lastYear built the span new-1, and carries the bank's 5 units on two routes.
func lastYear(t *testing.T) *design.Design {
	t.Helper()
	return &design.Design{
		Model: design.JCP, Built: []string{"new-1"},
		Network: read(t, `{"spans": [{"id": "1", "from": "A", "to": "B"}, {"id": "2", "from": "B", "to": "C"}, {"id": "3", "from": "C", "to": "D"},
				{"id": "new-1", "from": "A", "to": "C", "build_cost": 9}, {"id": "new-2", "from": "A", "to": "D", "build_cost": 9}],
			"demands": [{"id": "bank", "from": "A", "to": "C", "units": 5}, {"from": "C", "to": "D", "units": 1}]}`),
		Spans: []design.Span{{ID: "1", Working: 3, Spare: 2}, {ID: "2", Working: 3, Spare: 2}, {ID: "3", Working: 1}, {ID: "new-1", Working: 2, Spare: 3}, {ID: "new-2"}},
		WorkingRoutes: []design.WorkingRoute{
			{Demand: "bank", From: "A", To: "C", Units: 3, Spans: []string{"1", "2"}},
			{Demand: "bank", From: "A", To: "C", Units: 2, Spans: []string{"new-1"}},
			{From: "C", To: "D", Units: 1, Spans: []string{"3"}},
		},
	}
}

// The ids 1 and 2 have changed places, and D has gone.
const thisYear = `{"spans": [{"id": "2", "from": "B", "to": "A", "installed": 8}, {"id": "1", "from": "B", "to": "C"}],
	"demands": [{"id": "bank", "from": "C", "to": "A", "units": 9}, {"id": "school", "from": "A", "to": "B", "units": 1}]}`

func TestANewDesignInheritsCapacityAndRoutes(t *testing.T) {
	h, err := change.Inherit(read(t, thisYear), lastYear(t), true)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, span := range h.Network.Spans {
		got = append(got, fmt.Sprint(span.ID, "=", span.Installed, " ", span.Candidate()))
	}
	for _, d := range h.Network.Demands {
		got = append(got, fmt.Sprint(d.ID, "=", d.Units, " ", d.Fixed))
	}
	want := []string{"2=8 false", "1=5 false", "new-1=5 false", "bank=3 &{[1 2] []}", "bank=2 &{[new-1] []}", "bank=4 <nil>", "school=1 <nil>"}
	if !reflect.DeepEqual(got, want) || fmt.Sprint(h.Added, h.Dropped, h.Kept, h.Moved) != "[new-1] [3] 5 0" {
		t.Errorf("got %q with %+v\nwant %q", got, h, want)
	}
}

func TestDesignsInOtherUnitsAreRefused(t *testing.T) {
	n := read(t, thisYear)
	n.TrafficUnit = "Gbit/s"
	if _, err := change.Inherit(n, lastYear(t), false); err == nil || !strings.Contains(err.Error(), "same unit") {
		t.Errorf("got %v", err)
	}
}

func TestDiffAcrossNetworksThatDiffer(t *testing.T) {
	now := &design.Design{
		Model: design.JCP, Network: read(t, thisYear), Spans: []design.Span{{ID: "2", Working: 10}, {ID: "1", Working: 9}},
		WorkingRoutes: []design.WorkingRoute{
			{Demand: "bank", From: "C", To: "A", Units: 9, Spans: []string{"1", "2"}},
			{Demand: "school", From: "A", To: "B", Units: 1, Spans: []string{"2"}},
		},
	}
	got, err := change.Compare(lastYear(t), now)
	want := &change.Diff{
		Spans: []change.SpanChange{
			{Kind: change.Changed, ID: "2", OldID: "1", From: "B", To: "A", Old: change.Capacity{Working: 3, Spare: 2}, New: change.Capacity{Working: 10}, Bought: 5},
			{Kind: change.Changed, ID: "1", OldID: "2", From: "B", To: "C", Old: change.Capacity{Working: 3, Spare: 2}, New: change.Capacity{Working: 9}, Bought: 4},
			{Kind: change.Removed, ID: "3", From: "C", To: "D", Old: change.Capacity{Working: 1}},
			{Kind: change.Removed, ID: "new-1", From: "A", To: "C", Old: change.Capacity{Working: 2, Spare: 3}},
		},
		Services: []change.ServiceChange{
			{Kind: change.Changed, ID: "bank", From: "C", To: "A", OldUnits: 5, NewUnits: 9, Rerouted: 2},
			{Kind: change.Added, ID: "school", From: "A", To: "B", NewUnits: 1},
			{Kind: change.Removed, From: "C", To: "D", OldUnits: 1},
		},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v, %v\nwant %+v", got, err, want)
	}
	if same, _ := change.Compare(now, now); len(same.Spans)+len(same.Services) > 0 {
		t.Errorf("a design differs from itself: %+v", same)
	}
}
