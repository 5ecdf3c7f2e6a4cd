// Package subject has the flags of a command that analyses a design, and the failure rates to put it under.
package subject

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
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

// Load reads and verifies a DESIGN, and returns it with the scenario to put it under.
func (f *Flags) Load(ctx context.Context, con *console.Console, arg string, rates *ScenarioFlags) (*design.Design, failures.Scenario, error) {
	s, err := Scenario(ctx, con, rates, f.Solver)
	if err != nil {
		return nil, s, err
	}
	d, err := input.Verified(ctx, con, arg, &f.Input, s.Checker)
	if err != nil {
		return nil, s, err
	}
	if s, err = rates.For(con, d, s); err != nil {
		return nil, s, fmt.Errorf("%s: %w", input.Name(arg), err)
	}
	return d, s, nil
}
