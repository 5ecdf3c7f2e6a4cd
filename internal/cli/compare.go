package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/restorability"
)

func init() { register(newCompareCommand) }

type compareFlags struct {
	scenario scenarioFlags
	problem  problemFlags
	years    yearCount
	models   []string
	result   resultFlags
	// designing has the flags that apply only to a NETWORK.
	designing []string
}

func newCompareCommand(a *app) *cobra.Command {
	f := compareFlags{years: 1000}
	cmd := &cobra.Command{
		Use:     "compare NETWORK | DESIGN DESIGN...",
		GroupID: groupAnalyse,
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
		RunE: func(cmd *cobra.Command, args []string) error { return a.compare(cmd, args, &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.years, "years", yearsHelp)
	f.scenario.add(cmd)
	f.result.add(cmd, "the comparison", ".svg", ".html")
	shared := []string{"seed", "solver", "nodes", "column", "input-format", "encoding", "decimal", "coordinates", "opposite-links"}
	flags.VisitAll(func(flag *pflag.Flag) { shared = append(shared, flag.Name) })
	flags.StringSliceVar(&f.models, "models", []string{"scp", "pcycle", "ring"}, "for a network, the `MODELS` to design")
	completeWith(cmd, "models", names(formulation.Models())...)
	f.problem.add(cmd, nil)
	flags.VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(shared, flag.Name) {
			f.designing = append(f.designing, flag.Name)
		}
	})
	setDefault(flags.Lookup("time-limit"), "30s", "stop each design after this `TIME`, with the best so far")
	setDefault(flags.Lookup("seed"), "1", "draw history number `N`")
	return cmd
}

func setDefault(flag *pflag.Flag, value, usage string) {
	_ = flag.Value.Set(value) // a constant, which help shows
	flag.DefValue, flag.Usage = value, usage
}

// contender is a design in a comparison.
type contender struct {
	name   string
	design *design.Design
	// survives is what the design is verified to survive.
	survives string
}

func (a *app) compare(cmd *cobra.Command, args []string, f *compareFlags) error {
	ctx := cmd.Context()
	if err := cmp.Or(f.check(cmd, args), a.checkResultFlags(&f.result, args...)); err != nil {
		return err
	}
	s, err := a.scenario(ctx, &f.scenario, f.problem.solver)
	if err != nil {
		return err
	}
	options := simulation.Options{Years: int(f.years), Seed: uint64(f.problem.seed)}
	f.problem.seed = 0 // another history must not change the designs
	var contenders []contender
	if len(args) == 1 {
		contenders, err = a.designContenders(cmd, args[0], f, s, options)
	} else {
		contenders, err = a.loadContenders(ctx, args, &f.problem.input, s)
	}
	if err != nil {
		return err
	}
	var designs []*design.Design
	for _, c := range contenders {
		designs = append(designs, c.design)
	}
	results, err := a.runSimulation(ctx, designs, s, options)
	if err != nil {
		return err
	}
	a.noteScenario(&f.scenario, designs[0], results[0].Routing)
	c := newComparison(contenders, s, options, results)
	for i, d := range designs {
		if c.Designs[i].Lapse, err = findLapse(ctx, d, s); err != nil {
			return err
		}
	}
	for _, caveat := range c.Caveats {
		a.notef("%s", caveat)
	}
	err = a.present(&f.result, result{
		print: func() { a.printComparison(c) }, document: c, sheet: "Comparison", rows: c.csvRows,
		chart: func() (plot.Chart, error) { return c.charts()[0], nil }, page: c.page,
	})
	a.noteFewOutages(results...)
	return err
}

func (f *compareFlags) check(cmd *cobra.Command, args []string) error {
	if i := slices.IndexFunc(f.designing, cmd.Flags().Changed); i >= 0 && len(args) > 1 {
		return fmt.Errorf("--%s is for designing: leave it out, or give one NETWORK in place of the designs", f.designing[i])
	}
	if f.problem.seed < 0 {
		return errors.New("--seed must be 0 or more")
	}
	if len(f.models) < 2 {
		return errors.New("--models takes two models or more, as in scp,pcycle,ring")
	}
	return nil
}

func (a *app) loadContenders(ctx context.Context, args []string, f *inputFlags, s failures.Scenario) (contenders []contender, err error) {
	for _, arg := range args {
		d, err := a.loadVerified(ctx, arg, f, s.Checker)
		if err != nil {
			return nil, err
		}
		survives, err := verifiedPromise(ctx, d, s.Checker)
		if err != nil {
			return nil, err
		}
		contenders = append(contenders, contender{inputName(arg), d, survives})
	}
	return contenders, nil
}

// verifiedPromise also judges a network's working and spare, which promise nothing by themselves.
func verifiedPromise(ctx context.Context, d *design.Design, o restorability.Options) (string, error) {
	if d.Model != design.Given {
		return newPromise(d, d.Unprotected).brief(), nil
	}
	lenient := *d
	lenient.Options.SkipUnprotectable = true
	verdict, err := restorability.Verify(ctx, &lenient, o)
	if err != nil || !verdict.Valid {
		return "not every failure: it fails the check", err
	}
	return newPromise(d, verdict.Unprotected).brief(), nil
}

// designContenders finds all that is wrong with the request before it solves anything.
func (a *app) designContenders(cmd *cobra.Command, arg string, f *compareFlags, s failures.Scenario, o simulation.Options) ([]contender, error) {
	base, err := a.loadProblem(arg, &f.problem)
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
		p := problemFor(base, design.Model(strings.ToLower(strings.TrimSpace(name))))
		if err := p.Validate(); err != nil {
			return nil, fmt.Errorf("--models %s: %w", name, err)
		}
		problems = append(problems, p)
	}
	var contenders []contender
	for _, p := range problems {
		a.notef("Designing %s.", p.Model)
		ctx, cancel := f.problem.limited(cmd)
		d, err := a.solveDesign(ctx, p, &designFlags{problemFlags: f.problem}, time.Now())
		if cancel(); err == nil {
			err = cmd.Context().Err()
		}
		if err != nil {
			return nil, designError(fmt.Errorf("%s: %w", p.Model, err))
		}
		contenders = append(contenders, contender{string(p.Model), d, newPromise(d, d.Unprotected).brief()})
	}
	return contenders, nil
}

// problemFor leaves out the options that mean nothing to a model.
func problemFor(p formulation.Problem, model design.Model) formulation.Problem {
	if p.Model = model; model != design.DFMR {
		p.Premium, p.Options.Budget = nil, 0
	}
	if model.Cyclic() {
		p.Options.Routes = 0
	} else {
		p.Options.MaxExposure = 0
	}
	return p
}
