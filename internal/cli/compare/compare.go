// Package compare is the command "spanplan compare".
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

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
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/internal/words"
)

type options struct {
	scenario subject.ScenarioFlags
	problem  solving.Flags
	years    cmdline.YearCount
	models   []string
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
		Short:   "Put mesh, p-cycle and ring designs through the same failures, cost beside availability",
		Long: `Put mesh, p-cycle and ring designs through the same failures, cost beside availability.

Give two or more designs of one network. Or give one NETWORK, and each of
--models is designed for it first, with the flags of 'spanplan design'. Every
design then meets the same cuts and repairs, as in 'spanplan simulate'.`,
		Example: `  spanplan compare cost239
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
	f.scenario.Add(cmd)
	f.result.Add(cmd, "the comparison", ".svg", ".html")
	shared := []string{"seed", "solver", "nodes", "column", "input-format", "encoding", "decimal", "coordinates", "opposite-links"}
	flags.VisitAll(func(flag *pflag.Flag) { shared = append(shared, flag.Name) })
	flags.StringSliceVar(&f.models, "models", []string{"scp", "pcycle", "ring"}, "for a network, the `MODELS` to design")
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
	var contenders []comparison.Contender
	if len(args) == 1 {
		contenders, err = designContenders(con, cmd, args[0], f, s, options)
	} else {
		contenders, err = loadContenders(ctx, con, args, &f.problem.Input, s)
	}
	if err != nil {
		return err
	}
	var designs []*design.Design
	for _, c := range contenders {
		designs = append(designs, c.Design)
	}
	results, err := subject.Simulate(ctx, con, designs, s, options)
	if err != nil {
		return err
	}
	subject.NoteScenario(con, &f.scenario, designs[0], results[0].Routing)
	c, err := comparison.New(ctx, contenders, s, options, results)
	if err != nil {
		return err
	}
	for _, caveat := range c.Caveats {
		con.Notef("%s", caveat)
	}
	err = output.Present(con, &f.result, output.Result{
		Print: func() { printComparison(con, c) }, Document: c, Sheet: "Comparison", Rows: c.CSVRows,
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
		return errors.New("--models takes two models or more, as in scp,pcycle,ring")
	}
	return nil
}

func loadContenders(ctx context.Context, con *console.Console, args []string, f *input.Flags, s failures.Scenario) (contenders []comparison.Contender, err error) {
	for _, arg := range args {
		d, err := subject.Load(ctx, con, arg, f, s.Checker)
		if err != nil {
			return nil, err
		}
		contenders = append(contenders, comparison.Contender{Name: input.Name(arg), Design: d})
	}
	return contenders, nil
}

// designContenders finds all that is wrong with the request before it solves anything.
func designContenders(con *console.Console, cmd *cobra.Command, arg string, f *options, s failures.Scenario, o simulation.Options) ([]comparison.Contender, error) {
	base, err := solving.LoadProblem(con, arg, &f.problem)
	if err != nil {
		return nil, err
	}
	events, err := s.Events(base.Network)
	if err == nil {
		err = o.Check(events)
	}
	if err != nil {
		return nil, err
	}
	var problems []formulation.Problem
	for _, name := range f.models {
		p := problemFor(base, design.ParseModel(name))
		if err := p.Validate(); err != nil {
			return nil, fmt.Errorf("--models %s: %w", name, err)
		}
		problems = append(problems, p)
	}
	var contenders []comparison.Contender
	for _, p := range problems {
		con.Notef("Designing %s.", p.Model)
		ctx, cancel := f.problem.Limited(cmd)
		d, err := solving.Solve(ctx, con, p, &f.problem, time.Now(), false)
		if cancel(); err == nil {
			err = cmd.Context().Err()
		}
		if err != nil {
			return nil, solving.WithExitCode(fmt.Errorf("%s: %w", p.Model, err))
		}
		contenders = append(contenders, comparison.Contender{Name: string(p.Model), Design: d})
	}
	return contenders, nil
}

// problemFor leaves out the options that mean nothing to a model.
func problemFor(p formulation.Problem, model design.Model) formulation.Problem {
	if p.Model = model; !study.Budgeted(model) {
		p.Premium, p.Options.Budget = nil, 0
	}
	if model.Traits().Cycle != "" {
		p.Options.Routes = 0
	} else {
		p.Options.MaxExposure = 0
	}
	return p
}
