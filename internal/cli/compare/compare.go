// Package compare is the command "spanplan compare".
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/internal/words"
)

type options struct {
	scenario subject.ScenarioFlags
	problem  solving.Flags
	years    cmdline.YearCount
	models   []string
	details  bool
	result   output.Flags
	// designing has the flags that apply only to a NETWORK.
	designing []string
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	f := options{years: 1000}
	cmd := &cobra.Command{
		Use:     "compare NETWORK | DESIGN DESIGN...",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Put protection schemes side by side: cost and availability",
		Long: `Put protection schemes side by side: cost, availability and what each survives.

Give two or more designs of one network. Or give one NETWORK, and each of
--models is designed for it first, with the flags of 'spanplan design'. Every
design then meets the same cuts and repairs, as in 'spanplan simulate'.

Without --models, a model that has no design is left out, with the reason. A flag
goes only to the models that take it, so see what each design survives. With a
price list or new spans to choose from, --gap is 1% and the designs share 10s,
unless you set --gap or --time-limit.`,
		Example: `  spanplan compare cost239 -o schemes.svg
  spanplan compare cost239 --failures nodes --node-mtbf 20y
  spanplan compare net-a --models scp,dfmc,pcycle --mtbf 1y -o curves.svg
  spanplan compare mesh.json pcycle.json ring.json --years 10000`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fmt.Errorf("compare takes one NETWORK, or two or more DESIGNs; see '%s --help'", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return run(con, cmd, args, &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.years, "years", subject.YearsHelp)
	flags.BoolVar(&f.details, "details", false, "for a network, also print outages, classes and path lengths")
	f.scenario.Add(cmd)
	f.result.Add(cmd, "the comparison", ".svg", ".html")
	shared := []string{"seed", "solver", "nodes", "column", "input-format", "encoding", "decimal", "coordinates", "opposite-links", "snap"}
	flags.VisitAll(func(flag *pflag.Flag) { shared = append(shared, flag.Name) })
	flags.StringSliceVar(&f.models, "models", words.Names(usualModels), "for a network, the `MODELS` to design")
	cmdline.CompleteWith(cmd, "models", words.Names(formulation.Models())...)
	f.problem.Add(cmd, nil)
	flags.VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(shared, flag.Name) {
			f.designing = append(f.designing, flag.Name)
		}
	})
	cmdline.SetDefault(flags.Lookup("time-limit"), "30s", "stop each design after this `TIME`, with the best so far")
	cmdline.SetDefault(flags.Lookup("seed"), "1", "draw history number `N`")
	return cmd
}

func run(con *console.Console, cmd *cobra.Command, args []string, f *options) error {
	ctx := cmd.Context()
	if err := cmp.Or(f.check(cmd, args), output.Check(con, &f.result, args...)); err != nil {
		return err
	}
	s, err := subject.Scenario(ctx, con, &f.scenario, f.problem.Solver)
	if err != nil {
		return err
	}
	options := simulation.Options{Years: int(f.years), Seed: uint64(f.problem.Seed)}
	f.problem.Seed = 0 // another history must not change the designs
	l := new(lineUp)
	if len(args) == 1 {
		l, err = designContenders(con, cmd, args[0], f, s, options)
	} else {
		l.contenders, err = loadContenders(ctx, con, args, &f.problem.Input, s)
	}
	if err != nil {
		return err
	}
	var designs []*design.Design
	for _, c := range l.contenders {
		designs = append(designs, c.Design)
	}
	if i := slices.IndexFunc(designs, func(d *design.Design) bool { return d.Targets != nil }); i >= 0 {
		if s, err = f.scenario.For(con, designs[i], s); err != nil {
			return fmt.Errorf("%s: %w", l.contenders[i].Name, err)
		}
	}
	results, err := subject.Simulate(ctx, con, designs, s, options)
	if err != nil {
		return err
	}
	subject.NoteScenario(con, &f.scenario, designs[0], results[0].Routing)
	c, err := comparison.New(ctx, l.contenders, s, options, results)
	if err != nil {
		return err
	}
	if c.Skipped = l.skipped; con.JSON || cmd.Flags().Changed("csv") { // the text has these itself
		for _, line := range slices.Concat(c.Caveats, c.Skipped) {
			con.Note(line)
		}
	}
	err = output.Present(con, &f.result, output.Result{
		Print: func() { printComparison(con, c, f.details || len(args) > 1) }, Document: c, Sheet: "Comparison", Rows: c.CSVRows,
		Chart: func() (plot.Chart, error) { return c.Charts()[0], nil }, Page: func() *report.Page { return pages.Comparison(c) },
	})
	subject.NoteFewOutages(con, results...)
	return err
}

func (f *options) check(cmd *cobra.Command, args []string) error {
	if i := slices.IndexFunc(f.designing, cmd.Flags().Changed); i >= 0 && len(args) > 1 {
		return fmt.Errorf("--%s is for designing: leave it out, or give one NETWORK in place of the designs", f.designing[i])
	}
	if f.problem.Seed < 0 {
		return errors.New("--seed must be 0 or more")
	}
	if len(f.models) < 2 {
		return errors.New("--models takes two models or more, as in scp,dpp,sbpp")
	}
	return nil
}

func loadContenders(ctx context.Context, con *console.Console, args []string, f *input.Flags, s failures.Scenario) (contenders []comparison.Contender, err error) {
	for _, arg := range args {
		d, err := input.Verified(ctx, con, arg, f, s.Checker)
		if err != nil {
			return nil, err
		}
		contenders = append(contenders, comparison.Contender{Name: input.Name(arg), Design: d})
	}
	return contenders, nil
}

func designContenders(con *console.Console, cmd *cobra.Command, arg string, f *options, s failures.Scenario, o simulation.Options) (*lineUp, error) {
	base, err := solving.LoadProblem(cmd.Context(), con, arg, &f.problem)
	if err != nil {
		return nil, err
	}
	events, err := s.Events(base.Network)
	if err := cmp.Or(err, o.Check(events)); err != nil {
		return nil, err
	}
	solving.NoteIgnoredTargets(con, base.Network)
	if plain := withOneProtection(base.Network); plain != nil {
		base.Network = plain
		con.Notef("Each model protects all demands in its own way here, whatever protection they ask for.")
	}
	l := &lineUp{con: con, chosen: cmd.Flags().Changed("models")}
	return l, solving.WithExitCode(l.designAll(cmd, base, f))
}
