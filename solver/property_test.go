package solver_test

import (
	"flag"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line is parsed later, and may choose another
	m.Run()
}

// enumerate finds the optimum of a bounded, all-integer model by trying every point.
func enumerate(m *solver.Model, point []float64) float64 {
	if len(point) == len(m.Vars()) {
		if feasible(m, point, false) {
			return cost(m, point)
		}
		return inf
	}
	best, v := inf, m.Vars()[len(point)]
	for x := v.Lower; x <= v.Upper; x++ {
		best = min(best, enumerate(m, append(point, x)))
	}
	return best
}

// dualObjective is the bound that a set of duals proves, by weak duality.
func dualObjective(m *solver.Model, duals []float64) float64 {
	bound, reduced := m.Offset, make([]float64, len(m.Vars()))
	lowest := func(price, lower, upper float64) float64 {
		if math.Abs(price) < 1e-9 {
			return 0
		}
		return min(price*lower, price*upper)
	}
	for i, row := range m.Rows() {
		bound += lowest(duals[i], row.Lower, row.Upper)
		for _, t := range row.Terms {
			reduced[t.Var] -= duals[i] * t.Coef
		}
	}
	for j, v := range m.Vars() {
		bound += lowest(v.Cost+reduced[j], v.Lower, v.Upper)
	}
	return bound
}

// edit makes one random change of any kind that a session must take up.
func edit(t *rapid.T, m *solver.Model) {
	draw := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "number")) }
	anyVar := func() solver.Var { return solver.Var(draw(0, len(m.Vars())-1)) }
	switch kind := draw(0, 5); {
	case len(m.Vars()) < 2 || kind == 0 && len(m.Vars()) < 5:
		var entries []solver.Entry
		for range 2 * len(m.Rows()) {
			entries = append(entries, solver.Entry{Row: int(draw(0, m.LastRow())), Coef: draw(-2, 3)})
		}
		m.AddColumn(solver.Variable{Lower: draw(-1, 0), Upper: draw(1, 4), Cost: draw(-9, 9) / 2, Integer: true}, entries)
	case kind == 1:
		m.SetBounds(anyVar(), draw(-2, 1), draw(1, 4))
	case kind == 2:
		m.SetCost(anyVar(), draw(-9, 9))
		m.Offset = draw(-5, 5)
	default:
		var e solver.Expr
		for j := range m.Vars() {
			e.Add(draw(-3, 5), solver.Var(j))
		}
		[]func(string, solver.Expr, float64){m.AtLeast, m.AtMost, m.AtLeast, m.AtMost, m.Equal}[int(draw(0, 4))]("", e, draw(0, 7))
	}
}

func TestSessionFollowsEveryEdit(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		rapid.Check(t, func(t *rapid.T) {
			m := new(solver.Model)
			session, _ := s.Open(m)
			defer session.Close()
			var start []float64
			for range 12 {
				edit(t, m)
				if len(start) != len(m.Vars()) {
					start = nil
				}
				want := enumerate(m, nil)
				mip, err := session.Solve(t.Context(), solver.Options{Start: start, Lean: true})
				if err != nil || !near(mip.Objective, want) || !near(mip.Bound, want) {
					t.Fatalf("MIP: got %+v, %v; want %v", mip, err, want)
				}
				start = mip.Values
				lp, err := session.Solve(t.Context(), solver.Options{Relax: true})
				if err != nil || lp.Objective > want+1e-6 {
					t.Fatalf("LP: got %+v, %v; want at most %v", lp, err, want)
				}
				if lp.Feasible && (!feasible(m, lp.Values, true) || !near(dualObjective(m, lp.Duals), lp.Objective)) {
					t.Fatalf("the duals do not prove %+v", lp)
				}
			}
		})
	})
}

func TestBackEndsAgreeOnCoveringModels(t *testing.T) {
	highs, lpSolve := solvertest.HiGHS(t), solvertest.LPSolve(t)
	for seed := range uint64(30) {
		m := covering(seed, 14, 20)
		m.SetInteger(0, seed%2 == 0)
		for j, v := range m.Vars() {
			m.SetCost(solver.Var(j), v.Cost*[]float64{1, 1.001, 1000.0 / 7}[seed%3])
		}
		a, b := solve(t, highs, m, solver.Options{Lean: true}), solve(t, lpSolve, m, solver.Options{})
		if math.Abs(a.Objective-b.Objective) > 1e-3 {
			t.Errorf("seed %d: HiGHS %v, lp_solve %v", seed, a.Objective, b.Objective)
		}
		if c := solve(t, lpSolve, m, solver.Options{Start: a.Values}); math.Abs(a.Objective-c.Bound) > 1e-3 {
			t.Errorf("seed %d: from the optimum %v, lp_solve proved %v", seed, a.Objective, c.Bound)
		}
	}
}
