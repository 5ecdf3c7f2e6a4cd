package cli

import (
	"context"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

// subjectFlags are those of a command that analyses a DESIGN, and solves no model.
type subjectFlags struct {
	input  inputFlags
	solver string
}

func (f *subjectFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.solver, "solver", "highs", "`SOLVER` for the rare failure that search cannot settle: highs or lp_solve")
	f.input.addReading(cmd)
}

// checkerOptions lets the checker load a solver, should it come to need one.
func (a *app) checkerOptions(ctx context.Context, name string) (restorability.Options, error) {
	if name != "highs" && name != "lp_solve" {
		return restorability.Options{}, fmt.Errorf("unknown solver %q; choose highs or lp_solve", name)
	}
	return restorability.Options{Solver: sync.OnceValues(func() (solver.Solver, error) {
		s, err := a.loadSolver(ctx, name)
		if err != nil {
			a.notef("Going on without a solver, so some routings are not proven the best: %v", err)
		}
		return s, err
	})}, nil
}

// loadVerified reads a DESIGN argument, and refuses a design file that is not
// valid. A network's working and spare claim nothing, so they always pass.
func (a *app) loadVerified(ctx context.Context, arg string, f *inputFlags, o restorability.Options) (*design.Design, error) {
	d, err := a.loadDesign(arg, f)
	if err != nil || d.Model == design.Given {
		return d, err
	}
	verdict, err := restorability.Verify(ctx, d, o)
	if err != nil {
		return nil, err
	}
	if !verdict.Valid {
		return nil, exitError{exitCheckFailed, fmt.Errorf("%s is not valid: %s; see 'spanplan check %s'", inputName(arg), verdict.Problems[0], arg)}
	}
	return d, nil
}
