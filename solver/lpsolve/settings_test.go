package lpsolve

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
	library, err := Load()
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	opened, _ := library.Open(sample.Diet())
	t.Cleanup(opened.Close)
	return opened.(*session)
}

func TestAllSettingsAnswerInTheModelsOwnCosts(t *testing.T) {
	for _, with := range allSettings {
		s := openDiet(t)
		if lp, err := s.attemptLP(t.Context(), with); err != nil || !near(lp.Duals[0], 5.0/6) || !near(lp.Duals[1], 1.0/3) {
			t.Errorf("%v: LP %+v, %v", with, lp, err)
		}
		options := solver.Options{Cutoff: new(15.5)}
		run := backend.NewRun(options)
		if _, err := s.search(t.Context(), run, options, with); err != nil || !near(run.Exhausted().Objective, 15) {
			t.Errorf("%v: MIP %+v, %v", with, run.Exhausted(), err)
		}
	}
}

func TestInfeasibleNeedsAProof(t *testing.T) {
	s := openDiet(t)
	if r, err := s.proveInfeasible(t.Context()); err == nil {
		t.Errorf("a model with points was proved %v", r.Stop)
	}
	s.model.SetBounds(0, 0, 1)
	s.model.SetBounds(1, 0, 0.9999)
	if r, err := s.proveInfeasible(t.Context()); err != nil || r.Stop != solver.Infeasible {
		t.Errorf("got %+v, %v", r, err)
	}
}
