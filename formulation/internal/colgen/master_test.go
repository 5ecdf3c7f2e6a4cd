package colgen_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/spanplan/spanplan/formulation/internal/colgen"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// Rolls 10 wide are cut into 9 pieces 3 wide and 5 pieces 4 wide. One width to a
// roll takes 3 + 2.5 rolls. The pattern 3+3+4 wastes nothing, and 4.5 of it with
// 0.25 of 4+4 make 4.75, which the duals 1/4 and 1/2 prove.
func TestCuttingStock(t *testing.T) {
	for _, s := range []solver.Solver{solvertest.HiGHS(t), solvertest.LPSolve(t)} {
		model := new(solver.Model)
		model.AtLeast("narrow", solver.Expr{}, 9)
		model.AtLeast("wide", solver.Expr{}, 5)
		m, err := colgen.Open[[2]float64](s, model)
		if err != nil {
			t.Fatal(err)
		}
		defer m.Close()
		add := func(pieces [2]float64) {
			m.Add(fmt.Sprint(pieces), pieces, solver.Variable{Upper: math.Inf(1), Cost: 1}, []solver.Entry{{Row: 0, Coef: pieces[0]}, {Row: 1, Coef: pieces[1]}})
		}
		add([2]float64{3, 0})
		add([2]float64{0, 2})
		price := func(context.Context) (float64, error) {
			worth := 2*m.Result.Duals[0] + m.Result.Duals[1]
			add([2]float64{2, 1})
			return m.Result.Objective / max(1, worth), nil // Farley's bound
		}
		if bound, err := m.Generate(t.Context(), 0, price); err != nil || math.Abs(m.Result.Objective-5.5) > 1e-9 || !math.IsInf(bound, -1) {
			t.Errorf("%s, no rounds: value %v, bound %v, %v", s.Name(), m.Result.Objective, bound, err)
		}
		if bound, err := m.Generate(t.Context(), 9, price); err != nil || math.Abs(bound-4.75) > 1e-9 || len(m.Columns) != 3 {
			t.Errorf("%s: bound %v with the patterns %v, %v", s.Name(), bound, m.Columns, err)
		}
	}
}
