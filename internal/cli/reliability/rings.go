package reliability

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/grid"
)

func newRingsCommand(con *console.Console) *cobra.Command {
	return tabulate(con, &cobra.Command{
		Use:   "rings",
		Short: "UPSR, BLSR and p-cycle side by side, all-terminal and two-terminal",
		Long: `The probabilities that a ring works (R) and fails (U) when each working and spare
fibre is up with probability r.`,
		Example: `  spanplan reliability rings --nodes 16 --straddlers 8 --hops 4 --r 0.99999
  spanplan reliability rings --nodes 16 --hops 4 --r 0.9,0.99,0.999,0.9999 -o rings.svg`,
	}, closedModel{
		title: "Protection rings and p-cycles",
		parameters: []*grid.Parameter{
			{Name: "nodes", Label: "nodes on the ring", Usage: "number of nodes, and of spans, on the ring", Whole: true, Values: []float64{16}},
			{Name: "straddlers", Label: "straddling spans", Usage: "number of chords that the p-cycle also protects", Whole: true, Values: []float64{0}},
			{Name: "hops", Label: "spans on the working path", Usage: "length of the working path in spans, for the two-terminal results", Whole: true, Values: []float64{1}},
			{Name: "r", Label: "probability that a fibre is down, 1 − r", Usage: "probability that one fibre is up", Values: []float64{0.999}, Complement: true},
		},
		validate: func(p grid.Point) error { return ringAt(p).Validate() },
		solve:    solveRings,
		plotted:  func() []string { return []string{"U"} },
		tabled:   []string{"U"},
		printOne: printRings,
		warn: func(con *console.Console, t *grid.Table) {
			if slices.ContainsFunc(t.Rows, func(row grid.Row) bool { return 2*row.Point["hops"] > row.Point["nodes"] }) {
				con.Notef("Formulas blsr_two and pcycle_straddling take the shorter way round, so they have no value where --hops is above half of --nodes.")
			}
		},
	})
}

func ringAt(p grid.Point) reliability.Ring {
	return reliability.Ring{Nodes: int(p["nodes"]), Straddlers: int(p["straddlers"]), Hops: int(p["hops"]), R: p["r"]}
}

// solveRings returns R and then U for each formula.
func solveRings(_ context.Context, p grid.Point) ([]grid.Output, error) {
	results, err := ringAt(p).Solve()
	var outputs []grid.Output
	for _, r := range results {
		if !r.Applies {
			r.R, r.U = math.NaN(), math.NaN()
		}
		outputs = append(outputs,
			grid.Output{Name: "R." + r.Name, Value: r.R, Meaning: "probability of success"},
			grid.Output{Name: "U." + r.Name, Value: r.U, Meaning: "probability of failure"})
	}
	return outputs, err
}

func printRings(con *console.Console, outputs []grid.Output) {
	rows := [][]string{{"formula", "terminals", "R", "U = 1 - R"}}
	for pair := range slices.Chunk(outputs, 2) {
		name, terminals := strings.TrimPrefix(pair[0].Name, "R."), "two"
		if strings.HasSuffix(name, "_all") {
			terminals = "all"
		}
		rows = append(rows, []string{name, terminals, grid.Readable(pair[0].Value), grid.Readable(pair[1].Value)})
	}
	con.PrintTable(rows)
}
