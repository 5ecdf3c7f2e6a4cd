// Package stability is the command "spanplan stability".
package stability

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/words"
)

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var (
		paths int
		by    string
		in    input.Flags
	)
	cmd := &cobra.Command{
		Use:     "stability NETWORK",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Measure how many connections one or two cuts touch",
		Long: `Measure how many connections one or two cuts touch.

Every pair of nodes gets its best set of span-disjoint paths, and spans fail in
proportion to their length. S is the share of connections that lose any path, so lower
is better. R(m) is the share left with exactly m paths. Demands play no part.`,
		Example: `  spanplan stability cost239 --paths 2
  spanplan stability chordal:16,5 --paths 3 --by hops --json`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if by != "length" && by != "hops" {
				return fmt.Errorf("--by is %q: give length or hops", by)
			}
			n, err := input.Network(con, args[0], &in)
			if err != nil {
				return err
			}
			if n.HasCandidates() {
				n = n.WithBuilt()
				con.Notef("Left out the spans that are only on offer.")
			}
			result, err := reliability.Stability(cmd.Context(), n, reliability.StabilityOptions{Paths: paths, ByHops: by == "hops"})
			if err != nil {
				return cmdline.NameFlag(err)
			}
			return printStability(con, result, paths, by)
		},
	}
	cmd.Flags().IntVar(&paths, "paths", 2, "give each pair `K` span-disjoint paths")
	cmd.Flags().StringVar(&by, "by", "length", "choose the paths with the least total `MEASURE`: length or hops")
	cmdline.CompleteWith(cmd, "by", "length", "hops")
	in.AddReading(cmd)
	return cmd
}

func printStability(con *console.Console, r *reliability.StabilityResult, paths int, by string) error {
	if con.JSON {
		return con.PrintJSON(struct {
			Paths int    `json:"paths"`
			By    string `json:"by"`
			*reliability.StabilityResult
		}{paths, by, r})
	}
	con.Printf("%s of nodes, each with %s of least total %s\n", words.Count(r.Pairs, "pair"), words.Count(paths, "disjoint path"), by)
	if r.ShortPairs > 0 {
		con.Printf("The topology allows fewer paths for %s; they keep those that exist.\n", words.Count(r.ShortPairs, "pair"))
	}
	if r.DisconnectedPairs > 0 {
		con.Printf("There is no path at all for %s; they count in R(0), and not in S.\n", words.Count(r.DisconnectedPairs, "pair"))
	}
	rows := [][]string{{"Share of connections", "One cut", "Two cuts"}, {"S     affected (lower is better)", words.Percent(r.Single.S), words.Percent(r.Dual.S)}}
	for m := paths; m >= 0; m-- {
		rows = append(rows, []string{fmt.Sprintf("R(%d)  left with %s", m, words.Count(m, "path")), words.Percent(r.Single.R[m]), words.Percent(r.Dual.R[m])})
	}
	con.Printf("\n")
	con.PrintTable(rows)
	return nil
}
