// Package subject loads the verified design that a command analyses, and the failure rates to put it under.
package subject

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/restorability"
)

// Flags are those of a command that analyses a DESIGN, and solves no model.
type Flags struct {
	Input  input.Flags
	Solver string
}

// Add gives a command the flags.
func (f *Flags) Add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.Solver, "solver", "highs", "`SOLVER` for the rare failure that search cannot settle: highs or lp_solve")
	f.Input.AddReading(cmd)
}

// Load reads a DESIGN argument, and refuses a design file that is not
// valid. A network's working and spare claim nothing, so they always pass.
func Load(ctx context.Context, con *console.Console, arg string, f *input.Flags, o restorability.Options) (*design.Design, error) {
	d, err := input.Design(con, arg, f)
	if err != nil || d.Model.Traits().Stated {
		return d, err
	}
	verdict, err := restorability.Verify(ctx, d, o)
	if err != nil {
		return nil, err
	}
	if !verdict.Valid {
		return nil, console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("%s is not valid: %s; see 'spanplan check %s'", input.Name(arg), verdict.Problems[0], arg)}
	}
	return d, nil
}
