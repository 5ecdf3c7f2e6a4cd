package backend

import (
	"errors"
	"math"
	"testing"

	"github.com/spanplan/spanplan/solver"
)

// The model is min 2x + 3y with x + y ≥ 4 and x, y in [0, 10]. Its optimum is 8, with the dual 2.
func TestCertifiedBelievesOnlyWhatDualsProve(t *testing.T) {
	m := new(solver.Model)
	m.AtLeast("", solver.Expr{}, 4)
	for _, cost := range []float64{2, 3} {
		m.AddColumn(solver.Variable{Upper: 10, Cost: cost}, []solver.Entry{{Coef: 1}})
	}
	claim := func(x, y, dual float64) Attempt {
		return func() (solver.Result, error) {
			return solver.Result{Stop: solver.Solved, Feasible: true, Values: []float64{x, y}, Objective: 2*x + 3*y, Duals: []float64{dual}}, nil
		}
	}
	fail := func() (solver.Result, error) { return solver.Result{}, errors.New("failed") }
	infeasible := func() (solver.Result, error) { return NoPoint(solver.Infeasible), nil }
	for name, c := range map[string]struct {
		attempts         []Attempt
		objective, bound float64
	}{
		"proven at once":          {[]Attempt{claim(4, 0, 2), fail}, 8, 8},
		"proven after two others": {[]Attempt{fail, claim(0, 4, 3), claim(4, 0, 2)}, 8, 8},
		// The dual 3 proves 3·4 − 1·10, and the dual 1.5 proves 1.5·4.
		"a false optimum":        {[]Attempt{claim(0, 4, 3), fail}, 12, 2},
		"the better of two":      {[]Attempt{claim(0, 4, 1.5), claim(0, 4, 3), infeasible}, 12, 6},
		"a dual with wrong sign": {[]Attempt{claim(4, 0, -2)}, 8, 0},
		"infeasible":             {[]Attempt{fail, infeasible}, math.Inf(1), math.Inf(1)},
	} {
		if r, err := Certified(t.Context(), m, c.attempts...); err != nil || r.Objective != c.objective || r.Bound != c.bound {
			t.Errorf("%s: got %+v, %v", name, r, err)
		}
	}
	if _, err := Certified(t.Context(), m, fail, fail); err == nil {
		t.Error("two failures gave no error")
	}
}
