package restorability_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// span is a test span. The first two letters of its id are its ends.
type span struct {
	id      string
	length  float64
	working restorability.ClassUnits
	spare   int
}

func gold(units int) restorability.ClassUnits { return restorability.ClassUnits{networks.Gold: units} }

// build makes a design, ready to certify, in which every demand takes one span.
func build(model design.Model, spans ...span) *design.Design {
	n := new(networks.Network)
	d := &design.Design{FormatVersion: design.FormatVersion, Model: model, Network: n, Status: design.WithinGap}
	for _, s := range spans {
		from, to := s.id[:1], s.id[1:2]
		for _, node := range []networks.Node{{ID: from}, {ID: to}} {
			if !slices.Contains(n.Nodes, node) {
				n.Nodes = append(n.Nodes, node)
			}
		}
		n.Spans = append(n.Spans, networks.Span{ID: s.id, From: from, To: to, Length: s.length, Cost: s.length})
		d.Spans = append(d.Spans, design.Span{ID: s.id, Working: s.working.Total(), Spare: s.spare})
		for _, class := range networks.Classes() {
			if units := s.working[class]; units > 0 {
				n.Demands = append(n.Demands, networks.Demand{From: from, To: to, Units: units, Class: class})
				d.WorkingRoutes = append(d.WorkingRoutes, design.WorkingRoute{From: from, To: to, Units: units, Class: class, Spans: []string{s.id}})
			}
		}
	}
	reprice(d)
	d.Options.Budget = d.TotalCost
	return d
}

// reprice sets the costs of a design that buys all its capacity by the unit.
func reprice(d *design.Design) {
	d.WorkingCost, d.SpareCost = 0, 0
	for k, s := range d.Spans {
		d.WorkingCost += float64(s.Working) * d.Network.Spans[k].Cost
		d.SpareCost += float64(s.Spare) * d.Network.Spans[k].Cost
	}
	d.TotalCost = d.WorkingCost + d.SpareCost
}

// square has one working unit on each diagonal, the given spare on AB, and one
// spare unit on each other side.
func square(model design.Model, ab int) *design.Design {
	return build(model,
		span{"AB", 1, gold(0), ab}, span{"BC", 1, gold(0), 1}, span{"CD", 1, gold(0), 1}, span{"DA", 1, gold(0), 1},
		span{"AC", 100, gold(1), 0}, span{"BD", 100, gold(1), 0})
}

// randomDesign draws a multigraph that need not be connected, nor have enough spare.
func randomDesign(t *rapid.T, model design.Model, classes ...networks.Class) *design.Design {
	nodes := rapid.IntRange(2, 6).Draw(t, "nodes")
	spans := make([]span, rapid.IntRange(2, 11).Draw(t, "spans"))
	for k := range spans {
		from := rapid.IntRange(0, nodes-1).Draw(t, "from")
		to := (from + rapid.IntRange(1, nodes-1).Draw(t, "step")) % nodes
		spans[k] = span{
			id:     fmt.Sprintf("%c%c%d", 'A'+from, 'A'+to, k),
			length: float64(rapid.IntRange(0, 4).Draw(t, "length")), spare: rapid.IntRange(0, 5).Draw(t, "spare"),
		}
		for _, class := range classes {
			spans[k].working[class] = rapid.IntRange(0, 4).Draw(t, "working")
		}
	}
	return build(model, spans...)
}

func withSolver(t testing.TB) restorability.Options {
	highs := solvertest.HiGHS(t)
	return restorability.Options{Solver: func() (solver.Solver, error) { return highs, nil }}
}

// must returns a result, and panics on an error that no test expects.
func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func wantProblem(t *testing.T, v *restorability.Verdict, text string) {
	t.Helper()
	if v.Valid || !strings.Contains(strings.Join(v.Problems, "\n"), text) {
		t.Errorf("valid %v, problems %q; want %q", v.Valid, v.Problems, text)
	}
}

func wantValid(t *testing.T, v *restorability.Verdict) {
	t.Helper()
	if !v.Valid {
		t.Fatalf("not valid: %q", v.Problems)
	}
}
