package anneal_test

import (
	"math/rand/v2"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/span/anneal"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// From the shortest routes and no spare, one cycle must find capacities that the feasibility LP
// accepts, for less than the independent MJCP result for net-a in the modular suite.
func TestACycleEndsOnCheapCapacitiesThatFit(t *testing.T) {
	const independent = 306_353
	highs := solvertest.HiGHS(t)
	n, err := networks.Builtin("net-a")
	if err != nil {
		t.Fatal(err)
	}
	for _, workingRoutes := range []int{5, design.AllRoutes} {
		in := instance.New(n, design.MJCP, design.Options{
			WorkingRoutes: workingRoutes, Modules: []design.Module{{Size: 12, Factor: 12}, {Size: 24, Factor: 18}, {Size: 48, Factor: 28}},
		})
		p, err := problem.NewTopology(in).Problem(t.Context(), in, false)
		if err != nil {
			t.Fatal(err)
		}
		first, separator := heuristic.FirstRoutes(p), separate.New(p, separate.NewPool(t.Context(), in.Graph), highs)
		levels, capacities, shares := make([][]capacity.Level, p.Spans), make([]int, p.Spans), make([][]float64, len(p.Demands))
		for k, c := range p.Catalogues {
			capacities[k] = first.Load.Working(k)
			levels[k] = c.Levels(0, capacities[k])
		}
		for i, d := range p.Demands {
			shares[i] = make([]float64, len(p.Routes[i]))
			shares[i][0] = float64(d.Units)
		}
		a := anneal.New(p, separator, levels, rand.New(rand.NewPCG(0, 0)))
		a.Start(capacities, p.Routes, shares)
		if err := a.Cycle(t.Context()); err != nil {
			t.Fatal(err)
		}
		lp, err := heuristic.NewFeasibility(p, separator, p.Routes)
		if err != nil {
			t.Fatal(err)
		}
		missed, err := lp.Shortage(t.Context(), a.Capacities())
		if lp.LP.Close(); err != nil || missed != nil {
			t.Errorf("%d routes: the capacities miss %v: %v", workingRoutes, missed, err)
		}
		if cost := first.With(a.Capacities()).Bought.Cost(); cost > independent {
			t.Errorf("%d routes: they cost %v", workingRoutes, cost)
		}
	}
}
