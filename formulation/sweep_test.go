package formulation_test

import (
	"errors"
	"sync/atomic"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// The solver breaks once the first point, all platinum, is done. That design also
// serves the next point.
func TestASweepKeepsItsDesignsWhenTheSolverFails(t *testing.T) {
	s := brokenOnDemand{solvertest.HiGHS(t), new(atomic.Bool)}
	p := formulation.Problem{Network: builtin(t, "06n14s1"), Model: design.MRCP, Options: design.Options{Routes: 10}}
	designs, err := formulation.SweepPlatinum(t.Context(), p, []float64{0, 50, 100}, formulation.Settings{
		Solver: s, Swept: func(*design.Design) { s.broken.Store(true) },
	})
	if !errors.Is(err, formulation.ErrNotFound) || len(designs) != 3 {
		t.Fatalf("got %d designs and %v; want three places and the failure", len(designs), err)
	}
	if first := designs[2]; first == nil || first.Status != design.Optimal {
		t.Fatalf("the point that was done: got %+v, want an optimal design", first)
	}
	if cut := designs[1]; cut == nil || cut.Status != design.Interrupted || cut.TotalCost > designs[2].TotalCost {
		t.Errorf("the point under way: got %+v, want an interrupted design that is no dearer", cut)
	}
	if designs[0] != nil {
		t.Errorf("the point that was not begun has a design")
	}
}
