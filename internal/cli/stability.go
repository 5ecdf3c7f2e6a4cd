package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/reliability"
)

func init() { register(newStabilityCommand) }

func newStabilityCommand(a *app) *cobra.Command {
	var (
		paths int
		by    string
		input inputFlags
	)
	cmd := &cobra.Command{
		Use:     "stability NETWORK",
		GroupID: groupAnalyse,
		Short:   "Measure how many connections one or two cuts touch, with disjoint paths for every pair",
		Long: `Measure how many connections one or two cuts touch.

Every pair of nodes gets its best set of span-disjoint paths, and spans fail in
proportion to their length. S is the share of connections that lose any path, so lower
is better. R(m) is the share left with exactly m paths. Demands play no part.`,
		Example: `  spanplan stability cost239 --paths 2
  spanplan stability chordal:16,5 --paths 3 --by hops --json`,
		Args: oneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if by != "length" && by != "hops" {
				return fmt.Errorf("--by is %q: give length or hops", by)
			}
			n, err := a.loadNetwork(args[0], &input)
			if err != nil {
				return err
			}
			result, err := reliability.Stability(cmd.Context(), n, reliability.StabilityOptions{Paths: paths, ByHops: by == "hops"})
			if err != nil {
				return nameFlag(err)
			}
			return a.printStability(result, paths, by)
		},
	}
	cmd.Flags().IntVar(&paths, "paths", 2, "give each pair `K` span-disjoint paths")
	cmd.Flags().StringVar(&by, "by", "length", "choose the paths with the least total `MEASURE`: length or hops")
	completeWith(cmd, "by", "length", "hops")
	input.addReading(cmd)
	return cmd
}

func (a *app) printStability(r *reliability.StabilityResult, paths int, by string) error {
	if a.json {
		return a.printJSON(struct {
			Paths int    `json:"paths"`
			By    string `json:"by"`
			*reliability.StabilityResult
		}{paths, by, r})
	}
	a.printf("%s of nodes, each with %s of least total %s\n", count(r.Pairs, "pair"), count(paths, "disjoint path"), by)
	if r.ShortPairs > 0 {
		a.printf("The topology allows fewer paths for %s; they keep those that exist.\n", count(r.ShortPairs, "pair"))
	}
	if r.DisconnectedPairs > 0 {
		a.printf("There is no path at all for %s; they count in R(0), and not in S.\n", count(r.DisconnectedPairs, "pair"))
	}
	rows := [][]string{{"Share of connections", "One cut", "Two cuts"}, {"S     affected (lower is better)", percent(r.Single.S), percent(r.Dual.S)}}
	for m := paths; m >= 0; m-- {
		rows = append(rows, []string{fmt.Sprintf("R(%d)  left with %s", m, count(m, "path")), percent(r.Single.R[m]), percent(r.Dual.R[m])})
	}
	a.printf("\n")
	a.printTable(rows)
	return nil
}
