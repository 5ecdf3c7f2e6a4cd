// Package solvertest gives tests real solvers. A test that needs a missing one
// is skipped, except where CI=true: there it fails.
package solvertest

import (
	"os"
	"testing"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/highs"
	"github.com/spanplan/spanplan/solver/lpsolve"
)

// HiGHS returns HiGHS, installing it if need be.
func HiGHS(t testing.TB) solver.Solver {
	t.Helper()
	s, err := highs.Load(t.Context(), highs.Options{})
	Need(t, err)
	return s
}

// LPSolve returns lp_solve.
func LPSolve(t testing.TB) solver.Solver {
	t.Helper()
	s, err := lpsolve.Load()
	Need(t, err)
	return s
}

// Each runs a subtest on each back end.
func Each(t *testing.T, test func(t *testing.T, s solver.Solver)) {
	t.Helper()
	t.Run("highs", func(t *testing.T) { test(t, HiGHS(t)) })
	t.Run("lp_solve", func(t *testing.T) { test(t, LPSolve(t)) })
}

// Need ends the test unless missing, the error of looking for a tool, is nil.
func Need(t testing.TB, missing error) {
	t.Helper()
	switch {
	case missing == nil:
	case os.Getenv("CI") == "true":
		t.Fatal(missing)
	default:
		t.Skip(missing)
	}
}
