package solving

import (
	"context"
	"fmt"
	"sync"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/highs"
	"github.com/spanplan/spanplan/solver/lpsolve"
)

// CheckerOptions lets the checker load a solver, should it come to need one.
func CheckerOptions(ctx context.Context, con *console.Console, name string) (restorability.Options, error) {
	if name != "highs" && name != "lp_solve" {
		return restorability.Options{}, fmt.Errorf("unknown solver %q; choose highs or lp_solve", name)
	}
	return restorability.Options{Solver: sync.OnceValues(func() (solver.Solver, error) {
		s, err := LoadSolver(ctx, con, name)
		if err != nil {
			con.Notef("Going on without a solver, so some routings are not proven the best: %v", err)
		}
		return s, err
	})}, nil
}

// LoadSolver returns the back end that --solver names, installing HiGHS if need be.
func LoadSolver(ctx context.Context, con *console.Console, name string) (s solver.Solver, err error) {
	switch name {
	case "highs":
		s, err = highs.Load(ctx, highs.Options{Notify: func(line string) { con.Notef("%s", line) }})
	case "lp_solve":
		s, err = lpsolve.Load()
	default:
		return nil, fmt.Errorf("unknown solver %q; choose highs or lp_solve (for other solvers, see 'spanplan export --help')", name)
	}
	if err != nil {
		return nil, console.ExitError{Code: console.ExitNoneFound, Err: err}
	}
	return s, nil
}
