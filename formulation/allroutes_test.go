package formulation_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// drawJointProblem is a problem over all working routes, perhaps with a latency limit.
func drawJointProblem(t *rapid.T, draw func(*rapid.T) formulation.Problem) formulation.Problem {
	p := draw(t)
	p.Model, p.Premium = rapid.SampledFrom([]design.Model{design.JCP, design.DFMC, design.MRCP, design.QoP}).Draw(t, "joint model"), nil
	p.Options.Joint, p.Options.WorkingRoutes, p.Options.LatencyPerKm = true, design.AllRoutes, 1000
	p.Network.Demands[0].MaxLatencyMs = rapid.SampledFrom([]float64{0, 0, 9, 15}).Draw(t, "latency")
	return p
}

func sameOptimum(a, b float64) bool {
	return a == b || math.Abs(a-b) <= formulation.Tolerance*min(a, b)
}

func TestPricedRoutesEqualAListOfThemAll(t *testing.T) {
	highs, lpSolve := solvertest.HiGHS(t), solvertest.LPSolve(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawJointProblem(t, drawAwkwardProblem)
		p.Options.Routes = rapid.SampledFrom([]int{0, 0, 4}).Draw(t, "routes")
		other := rapid.SampledFrom([]formulation.Settings{{Solver: highs, Whole: true}, by(lpSolve)}).Draw(t, "other")
		priced, otherwise := optimum(t, p, by(highs)), optimum(t, p, other)
		p.Options.WorkingRoutes = everyRoute
		if listed := optimum(t, p, by(highs)); !sameOptimum(priced, listed) || !sameOptimum(otherwise, listed) {
			t.Fatalf("pricing gives %v, the other solver or method %v, and a list %v", priced, otherwise, listed)
		}
	})
}

// meetsReference wants a design within a gap, of a problem whose optimum is known to lie in a range.
func meetsReference(t *testing.T, p formulation.Problem, gap, lower, upper float64) {
	t.Helper()
	d := mustSolve(t, p, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: gap})
	if d.Objective < lower || *d.Bound > upper || *d.Gap > gap {
		t.Errorf("%s: cost %v and bound %v, want them within %v around an optimum from %v to %v", p.Network.Name, d.Objective, *d.Bound, gap, lower, upper)
	}
}

// The ranges come from compact arc-flow models, solved independently of spanplan.
func TestAllRoutesMeetTheReferenceOptima(t *testing.T) {
	for name, optimum := range map[string][2]float64{
		"12n20s1": {74366.976, 74366.976}, "16n29s1": {151498.856, 151498.856}, "cost239": {143630, 143630},
		"net-a": {452160.371, 452234.155}, "net-b": {772397.19, 772555.158},
	} {
		p := formulation.Problem{Network: builtin(t, name), Model: design.JCP, Options: design.Options{WorkingRoutes: design.AllRoutes}}
		meetsReference(t, p, 0.001, optimum[0], optimum[1])
	}
}

// Between A and B lie a short, dear span and a long, cheap way round, which
// itself is doubled. The short span is of use only to a demand in a hurry.
func TestWorkingRoutesKeepToLatencyLimitsAndFixedRoutes(t *testing.T) {
	network := func(d networks.Demand) *networks.Network {
		n := sketch("AB:10 AC:1 AC:1 CB:1 CB:1")
		n.Spans[0].Length = 1
		d.ID, d.From, d.To, d.Units = "bank", "A", "B", 2
		n.Demands = []networks.Demand{d}
		return n
	}
	highs, round := by(solvertest.HiGHS(t)), &networks.FixedRoutes{Working: []string{"S2", "S4"}}
	for _, c := range []struct {
		model  design.Model
		routes int
		demand networks.Demand
		cost   float64
	}{
		{design.JCP, 5, networks.Demand{}, 8},
		{design.JCP, design.AllRoutes, networks.Demand{MaxLatencyMs: 2}, 8},
		{design.JCP, 5, networks.Demand{MaxLatencyMs: 1.5}, 24},
		{design.JCP, design.AllRoutes, networks.Demand{MaxLatencyMs: 1.5}, 24},
		{design.JCP, design.AllRoutes, networks.Demand{Fixed: &networks.FixedRoutes{Working: []string{"S1"}}}, 24},
		{design.SCP, 0, networks.Demand{Fixed: round}, 8},
		{design.PCycle, 0, networks.Demand{Fixed: round}, 12},
	} {
		p := formulation.Problem{Network: network(c.demand), Model: c.model, Options: design.Options{WorkingRoutes: c.routes, LatencyPerKm: 1000}}
		d := mustSolve(t, p, highs)
		if d.TotalCost != c.cost || slices.ContainsFunc(d.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Demand != "bank" }) {
			t.Errorf("%+v: cost %v on %v", c, d.TotalCost, d.WorkingRoutes)
		}
	}
	for _, model := range []design.Model{design.SCP, design.JCP, design.Ring} {
		p := formulation.Problem{Network: network(networks.Demand{MaxLatencyMs: 0.5}), Model: model, Options: design.Options{LatencyPerKm: 1000}}
		const want = "bank from A to B may take 0.5 ms, but its shortest route takes 1 ms"
		if _, err := formulation.Solve(t.Context(), p, highs); !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", model, err, want)
		}
	}
}

// A loose limit leaves too many routes to list, so they are priced, and those over it refused.
func TestALooseLatencyLimitStillHolds(t *testing.T) {
	n := builtin(t, "cost239")
	for i := range n.Demands {
		n.Demands[i].MaxLatencyMs = 15
	}
	p := formulation.Problem{Network: n, Model: design.JCP, Options: design.Options{WorkingRoutes: design.AllRoutes}}
	meetsReference(t, p, 0.005, 143630, 146275) // between all routes and five, with no limit
}
