// Package inspect is the command "spanplan inspect".
package inspect

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/study/survey"
)

const mostSuggestions = 200

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var in input.Flags
	var suggest int
	cmd := &cobra.Command{
		Use:     "inspect NETWORK",
		GroupID: cmdline.GroupNetwork,
		Short:   "Describe a network, and find the cuts that no design can survive",
		Long: `Describe a network as it was read: its size, degrees and lengths, and the cuts
that no design can survive. A bridge splits the network alone, and a splitting
pair if both are cut. Short new spans that would remove them are suggested.
On a map, spans that run side by side are listed as likely shared ducts.`,
		Example: `  spanplan inspect cost239
  spanplan inspect spans.csv --demands traffic.csv
  spanplan inspect ring:8 --json`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if suggest < 0 || suggest > mostSuggestions {
				return fmt.Errorf("--suggest is %d: give a number from 0 to %d", suggest, mostSuggestions)
			}
			read, err := input.Load(con, args[0], &in)
			if err != nil {
				return err
			}
			found, err := survey.Of(cmd.Context(), read.Result, suggest)
			if err != nil {
				return err
			}
			if con.JSON {
				return con.PrintJSON(found)
			}
			printInspection(con, found, read.Network, in.AsTyped(args[0]))
			return nil
		},
	}
	cmd.Flags().IntVar(&suggest, "suggest", 10, "suggest at most `N` new spans")
	in.Add(cmd)
	return cmd
}
