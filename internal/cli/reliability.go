package cli

import (
	"github.com/spf13/cobra"
)

func init() { register(newReliabilityCommand) }

func newReliabilityCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "reliability",
		GroupID: groupAnalyse,
		Short:   "Solve reliability models of rings from the literature",
		Example: `  spanplan reliability drda --k 8 --mtbf-days 60 --mttr-days 1
  spanplan reliability rings --nodes 4:30 --r 0.999 -o rings.svg
  spanplan reliability sid --nodes 8 --beta 1 --target-p-disc 1e-5`,
	}, newDRDACommand(a), newRingsCommand(a), newPCycleCommand(a), newSIDCommand(a))
}
