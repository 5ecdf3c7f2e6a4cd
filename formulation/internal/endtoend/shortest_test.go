package endtoend_test

import (
	"math"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// At the wider gap the search ends on its first design.
func TestNoRecoveryRouteCouldBeShorterInTheSpareThatIsLeft(t *testing.T) {
	n := builtin(t, "net-a")
	g := routes.NewGraph(n)
	spansOf := func(ids []string) (route routes.Route) {
		for _, id := range ids {
			k, _ := g.Span(id)
			route = append(route, k)
		}
		return route
	}
	for _, gap := range []float64{0.02, 0.9} {
		d, err := problem{network: n, model: design.Path}.solve(t.Context(), formulation.Settings{Solver: solvertest.HiGHS(t), Gap: gap})
		if err != nil || len(d.Rerouting) == 0 {
			t.Fatalf("no plans: %v", err)
		}
		for _, plan := range d.Rerouting {
			used := make([]int, len(d.Spans))
			for _, r := range plan.Routes {
				for _, k := range spansOf(r.Spans) {
					used[k] += r.Units
				}
			}
			for _, r := range plan.Routes {
				from, _ := g.Node(r.From)
				to, _ := g.Node(r.To)
				own := spansOf(r.Spans)
				shortest := g.Cheapest(from, to, func(k int) float64 {
					if slices.Contains(plan.Spans, d.Spans[k].ID) || used[k] == d.Spans[k].Spare && !own.Crosses(k) {
						return math.Inf(1)
					}
					return g.Length(k)
				})
				if g.Length(shortest...) < g.Length(own...)*(1-1e-9) {
					t.Fatalf("gap %v, cut of %v: %v has room, and is shorter than %v", gap, plan.Spans, g.SpanIDs(shortest), r.Spans)
				}
			}
		}
	}
}
