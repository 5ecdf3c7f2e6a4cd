package highs

import (
	"math"
	"os"
	"testing"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
	"github.com/spanplan/spanplan/solver/internal/sample"
)

func near(a, b float64) bool { return math.Abs(a-b) < 1e-7 }

func openDiet(t *testing.T) *session {
	library, err := Load(t.Context(), Options{})
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	opened, _ := library.Open(sample.Diet())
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
