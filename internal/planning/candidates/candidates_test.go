package candidates_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning/candidates"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func read(t *testing.T, text string) *networks.Network {
	t.Helper()
	n, err := networks.ReadJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// A ring of 3 by 4, with a spur of 9 from B to E, which is √97 from C.
const ringAndSpur = `{"nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 3, "y": 0}, {"id": "C", "x": 3, "y": 4}, {"id": "D", "x": 0, "y": 4}, {"id": "E", "x": 12, "y": 0}],
	"spans": [{"id": "AB", "from": "A", "to": "B"}, {"id": "BC", "from": "B", "to": "C"}, {"id": "CD", "from": "C", "to": "D"},
		{"id": "DA", "from": "D", "to": "A"}, {"id": "new-1", "from": "B", "to": "E"}]}`

func TestSpursAreClosedBeforeShortChords(t *testing.T) {
	n, err := candidates.Propose(t.Context(), read(t, ringAndSpur), candidates.Terms{Count: 3, BuildCostPerKm: 10, Detour: 2})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, span := range n.Spans[5:] {
		got = append(got, fmt.Sprintf("%s %s%s %.1f %.1f %.0f", span.ID, min(span.From, span.To), max(span.From, span.To), span.Length, span.Cost, *span.BuildCost))
	}
	if want := "new-2 CE 19.7 19.7 197, new-3 AC 10.0 10.0 100, new-4 BD 10.0 10.0 100"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProposalsNeedCoordinates(t *testing.T) {
	n := read(t, ringAndSpur)
	n.Nodes[3].X, n.Nodes[3].Y = nil, nil
	if _, err := candidates.Propose(t.Context(), n, candidates.Terms{Count: 1, Detour: 1}); err == nil || !strings.Contains(err.Error(), `"D" has no coordinates`) {
		t.Errorf("got %v", err)
	}
}

// With the short cut, A–B costs 10 × (1 + 5) + 7; without it, 10 × (5 + 6).
func TestEachBuiltSpanHasItsPurpose(t *testing.T) {
	n := read(t, `{"spans": [{"id": "old", "from": "A", "to": "B", "length": 5}, {"id": "older", "from": "A", "to": "B", "length": 6},
			{"id": "short", "from": "A", "to": "B", "build_cost": 7}, {"id": "spur", "from": "B", "to": "C"}, {"id": "loop", "from": "B", "to": "C", "build_cost": 50}],
		"demands": [{"from": "A", "to": "B", "units": 10}, {"from": "B", "to": "C", "units": 1}]}`)
	settings := formulation.Settings{Solver: solvertest.HiGHS(t)}
	p := formulation.Problem{Network: n, Model: design.DPP}
	d, err := formulation.Solve(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	_, got := candidates.Review(t.Context(), formulation.Solve, p, d, settings)
	if len(got) != 2 || got[0].Saving == nil || *got[0].Saving != 43 || len(got[1].Exposed) != 1 || got[1].Exposed[0].ID != "spur" {
		t.Errorf("got %+v, want a saving of 43 and the bridge spur", got)
	}
}

// The short cut saves 10 × (6 − 1), so it pays at 7 but not at 57. The design
// without it costs 10 × (5 + 6), and 2 + 50 for the spur.
func TestASpanThatDoesNotPayIsDropped(t *testing.T) {
	settings := formulation.Settings{Solver: solvertest.HiGHS(t)}
	for _, model := range []design.Model{design.JCP, design.DPP, design.SBPP, design.Path} {
		n := read(t, `{"spans": [{"id": "old", "from": "A", "to": "B", "length": 5}, {"id": "older", "from": "A", "to": "B", "length": 6},
				{"id": "short", "from": "A", "to": "B", "build_cost": 7}, {"id": "spur", "from": "B", "to": "C"}, {"id": "loop", "from": "B", "to": "C", "build_cost": 50}],
			"demands": [{"from": "A", "to": "B", "units": 10}, {"from": "B", "to": "C", "units": 1}]}`)
		d, err := formulation.Solve(t.Context(), formulation.Problem{Network: n, Model: model}, settings)
		if err != nil {
			t.Fatal(model, err)
		}
		d.Network = d.Network.Clone()
		d.Network.Spans[2].BuildCost = new(57.0)
		d.BuildCost, d.TotalCost, d.Status, d.Gap = d.BuildCost+50, d.TotalCost+50, design.WithinGap, new(0.3)
		got, purposes := candidates.Review(t.Context(), formulation.Solve, formulation.Problem{Network: d.Network, Model: model}, d, settings)
		if got.TotalCost != 162 || fmt.Sprint(got.Built) != "[loop]" || len(purposes) != 1 || *got.Bound != 119 || got.Status != design.WithinGap {
			t.Errorf("%s: builds %v for %v, %s of %v; want only the loop, for 162, with the old bound of 119", model, got.Built, got.TotalCost, got.Status, *got.Bound)
		}
		if verdict, err := restorability.Verify(t.Context(), got, restorability.Options{}); err != nil || !verdict.Valid {
			t.Errorf("%s: %+v, %v", model, verdict, err)
		}
	}
}

// Only with the third span do two cuts leave a way from A to B.
func TestASpanThatCoversMoreFailuresIsKept(t *testing.T) {
	n := read(t, `{"spans": [{"id": "a", "from": "A", "to": "B"}, {"id": "b", "from": "A", "to": "B"}, {"id": "c", "from": "A", "to": "B", "build_cost": 100}],
		"demands": [{"from": "A", "to": "B", "units": 1}]}`)
	settings := formulation.Settings{Solver: solvertest.HiGHS(t)}
	p := formulation.Problem{Network: n, Model: design.DFMC, Options: design.Options{SkipUnprotectable: true}}
	d, err := formulation.Solve(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	d.Gap = nil
	if got, purposes := candidates.Review(t.Context(), formulation.Solve, p, d, settings); got != d || len(purposes) != 1 || !purposes[0].Needed {
		t.Errorf("builds %v, for %+v; want c, as needed", got.Built, purposes)
	}
}
