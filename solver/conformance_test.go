package solver_test

import (
	"math"
	"testing"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestSmoke(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m := &solver.Model{Offset: 10}
		x := m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: 2, Integer: true})
		y := m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: 3, Integer: true})
		ses, _ := s.Open(m)
		defer ses.Close()
		for i, c := range [][]float64{{2, 2, 3}, {1, 4, 5}} {
			m.AtLeast("", solver.Expr{Terms: []solver.Term{{Var: x, Coef: c[0]}, {Var: y, Coef: c[1]}}}, c[2])
			t.Log(ses.Solve(t.Context(), solver.Options{Relax: true}))
			r, err := ses.Solve(t.Context(), solver.Options{Improved: func(v []float64, p solver.Progress) bool { t.Log(v, p); return true }})
			if t.Log(r); err != nil || r.Objective != float64(14+i) {
				t.Fatal(r, err)
			}
		}
	})
}
