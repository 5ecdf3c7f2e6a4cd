// Package reliability is the command "spanplan reliability".
package reliability

import (
	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
)

// New returns the command.
func New(con *console.Console) *cobra.Command {
	return cmdline.WithSubcommands(&cobra.Command{
		Use:     "reliability",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Solve reliability models of rings from the literature",
		Example: `  spanplan reliability drda --k 8 --mtbf-days 60 --mttr-days 1
  spanplan reliability rings --nodes 4:30 --r 0.999 -o rings.svg
  spanplan reliability sid --nodes 8 --beta 1 --target-p-disc 1e-5`,
	}, newDRDACommand(con), newRingsCommand(con), newPCycleCommand(con), newSIDCommand(con))
}
