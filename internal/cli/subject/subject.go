// Package subject has the flags of a command that analyses a design, and the failure rates to put it under.
package subject

import (
	"github.com/spf13/cobra"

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
