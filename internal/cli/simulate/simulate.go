// Package simulate is the command "spanplan simulate".
package simulate

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

type options struct {
	subject.ScenarioFlags
	years   cmdline.YearCount
	seed    uint64
	result  output.Flags
	subject subject.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	f := options{years: 1000}
	cmd := &cobra.Command{
		Use:     "simulate DESIGN",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Put a design through years of random cuts and repairs",
		Long: `Put a design through years of random cuts and repairs.

DESIGN is a design file, or a network whose spans give working and spare. Any
number of failures may overlap. Figures come with 95% confidence intervals, by
class and by path length. The same seed gives the same result on any number of
cores.

A span's or a node's own mtbf_hours and mttr_hours win over the flags. A risk
group that gives mtbf_hours is one more failure. Sites fail only if they give
mtbf_hours, or with --node-mtbf.`,
		Example: `  spanplan simulate design.json
  spanplan simulate design.json --years 10000 --mtbf 1y --mttr 12h --priority 10% -o figures.csv`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.years, "years", subject.YearsHelp)
	flags.Uint64Var(&f.seed, "seed", 1, "draw history number `N`")
	f.Add(cmd)
	f.result.Add(cmd, "the figures by class and path length")
	f.subject.Add(cmd)
	return cmd
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	if err := output.Check(con, &f.result, arg); err != nil {
		return err
	}
	d, s, err := f.subject.Load(ctx, con, arg, &f.ScenarioFlags)
	if err != nil {
		return err
	}
	options := simulation.Options{Years: int(f.years), Seed: f.seed}
	results, err := subject.Simulate(ctx, con, []*design.Design{d}, s, options)
	if err != nil {
		return fmt.Errorf("%s: %w", input.Name(arg), err)
	}
	r := results[0]
	subject.NoteScenario(con, &f.ScenarioFlags, d, r.Routing)
	doc, err := uptime.NewSimulation(ctx, d, s, options, r)
	if err != nil {
		return err
	}
	err = output.Present(con, &f.result, output.Result{Print: func() { printSimulation(con, doc, d) }, Document: doc, Sheet: "Simulation", Rows: doc.GroupRows})
	subject.NoteFewOutages(con, results...)
	return err
}

func printSimulation(con *console.Console, doc uptime.Simulation, d *design.Design) {
	con.Printf("Simulation of %s: %s\n\n", study.Title(d), study.Traffic(d.Network, doc.Overall.Units))
	con.PrintTable(append(doc.Rows(d.Model), []string{"Unavailability", uptime.MeanText(doc.Mean)}))
	con.PrintWarning(doc.Lapse.Sentences("the design"))

	classes := [][]string{append([]string{"Class", "Units"}, uptime.GroupHeader...)}
	lengths := [][]string{append([]string{"Hops", "Class", "Units"}, uptime.GroupHeader...)}
	var names []string
	for _, class := range doc.Classes {
		names = append(names, class.Class)
		classes = append(classes, append([]string{class.Class, words.Number(class.Units)}, class.Cells()...))
		for _, g := range class.ByHops {
			lengths = append(lengths, append([]string{strconv.Itoa(g.Hops), class.Class, words.Number(g.Units)}, g.Cells()...))
		}
	}
	if len(doc.Classes) > 1 {
		classes = append(classes, append([]string{"all", words.Number(doc.Overall.Units)}, doc.Overall.Cells()...))
	}
	con.PrintSection(classes)
	con.PrintSection(lengths)
	con.PrintSection(uptime.YearlyRows(names, doc.Classes))
	con.Printf("\n%s\n", uptime.IntervalNote)
}
