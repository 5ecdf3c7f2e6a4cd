package solver_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// claimTolerance is the share by which "optimal" and a bound may be off.
const claimTolerance = 1e-5

// wideCosts draws a small covering model, in units and modules, whose costs lie
// anywhere from 1e-4 to 1e9.
func wideCosts(t *rapid.T) *solver.Model {
	draw := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "number")) }
	m := new(solver.Model)
	low := int(draw(-4, 8))
	high := int(draw(low, 8))
	for range 5 {
		m.AddVar(solver.Variable{Upper: draw(1, 4), Cost: draw(1000, 9999) / 1000 * math.Pow(10, draw(low, high)), Integer: true})
	}
	for range int(draw(2, 6)) {
		var e solver.Expr
		for j := range m.Vars() {
			e.Add([]float64{0, 1, 4, 12, -1, 3}[int(draw(0, 5))], solver.Var(j))
		}
		m.AtLeast("", e, draw(1, 14))
	}
	return m
}

func TestClaimsHoldForCostsOfAnySize(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		rapid.Check(t, func(t *rapid.T) {
			m := wideCosts(t)
			want := enumerate(m, nil)
			mip, err := solver.Solve(t.Context(), s, m, solver.Options{Lean: true})
			if err != nil || !agree(mip.Objective, want) || !agree(mip.Bound, want) {
				t.Fatalf("MIP: got %+v, %v; want %v", mip, err, want)
			}
			lp, err := solver.Solve(t.Context(), s, m, solver.Options{Relax: true})
			if err != nil || lp.Bound > want*(1+claimTolerance) || lp.Feasible && !agree(lp.Bound, lp.Objective) {
				t.Fatalf("LP: got %+v, %v; want at most %v", lp, err, want)
			}
		})
	})
}

func agree(got, want float64) bool { return got == want || math.Abs(got/want-1) <= claimTolerance }

// Three units are needed: two cost 0.0001, and the third 0.0001001 or 0.0001002.
func TestCostsBelowTheSolversTolerances(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m := withCosts(true, 0.0001002, 0.0001001, 0.0002, 1e9)
		m.AtLeast("", sum(1, 1, 2, 5), 3)
		if r := solve(t, s, m, solver.Options{}); !agree(r.Objective, 0.0003001) || !agree(r.Bound, 0.0003001) {
			t.Errorf("got %+v", r)
		}
	})
}
