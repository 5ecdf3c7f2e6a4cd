package highs

import (
	"math"
	"os"
	"testing"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

// diet is min 10 + 2x + 3y with 2x + 2y ≥ 3 and x + 4y ≥ 5. The LP's duals are
// 5/6 and 1/3, and the optimum in whole numbers is 15.
func diet() *solver.Model {
	m := &solver.Model{Offset: 10}
	m.AtLeast("", solver.Expr{}, 3)
	m.AtLeast("", solver.Expr{}, 5)
	m.AddColumn(solver.Variable{Upper: 9, Cost: 2, Integer: true}, []solver.Entry{{Row: 0, Coef: 2}, {Row: 1, Coef: 1}})
	m.AddColumn(solver.Variable{Upper: 9, Cost: 3, Integer: true}, []solver.Entry{{Row: 0, Coef: 2}, {Row: 1, Coef: 4}})
	return m
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-7 }

func openDiet(t *testing.T) *session {
	library, err := Load(t.Context(), Options{})
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	opened, _ := library.Open(diet())
	t.Cleanup(opened.Close)
	return opened.(*session)
}

func TestEachRemedyAnswersInTheModelsOwnCosts(t *testing.T) {
	s := openDiet(t)
	for _, with := range remedies {
		lp, err := s.attempt(t.Context(), &s.lp, backend.NewRun(solver.Options{}), solver.Options{}, &with)
		if err != nil || !near(lp.Duals[0], 5.0/6) || !near(lp.Duals[1], 1.0/3) {
			t.Errorf("%v: LP %+v, %v", with, lp, err)
		}
		options := solver.Options{Cutoff: new(15.5), AbsoluteGap: 0.1}
		mip, err := s.attempt(t.Context(), &s.mip, backend.NewRun(options), options, &with)
		if err != nil || !near(mip.Objective, 15) || mip.Bound < 14.9 {
			t.Errorf("%v: MIP %+v, %v", with, mip, err)
		}
	}
}
