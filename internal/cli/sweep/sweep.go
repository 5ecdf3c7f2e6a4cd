// Package sweep is the command "spanplan sweep".
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/curve"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

type options struct {
	solving.Flags
	budgets, platinum []string
	percents          []float64 // platinum, parsed
	result            output.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "sweep NETWORK",
		GroupID: cmdline.GroupDesign,
		Short:   "Trace cost against R2, or against the share of platinum",
		Long: `Trace cost against R2, or against the share of platinum.

--budgets solves DFMR at each budget. --platinum solves MRCP, or --model qop, with
each share of every demand as platinum and the rest as gold. Every point is a
verified design, and R2 is under optimal restoration. The points share --time-limit.`,
		Example: `  spanplan sweep cost239 --budgets 0%,5%,10%,20%,50%
  spanplan sweep cost239 --platinum 0,25,50,100 -o curve.csv -o curve.svg`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return solving.WithExitCode(run(con, cmd, args[0], &f)) },
	}
	cmd.Flags().StringSliceVar(&f.budgets, "budgets", nil, "DFMR's `BUDGETS`: totals, or shares over the SCP optimum such as 0%,3%,6%")
	cmd.Flags().StringSliceVar(&f.platinum, "platinum", nil, "`PERCENTAGES` of platinum, such as 0,10,20")
	f.result.Add(cmd, "the curve", ".svg", ".html")
	f.Add(cmd, []design.Model{design.DFMR, design.MRCP, design.QoP})
	cmd.Flags().Lookup("model").DefValue = ""
	return cmd
}

func run(con *console.Console, cmd *cobra.Command, arg string, f *options) error {
	started := time.Now()
	ctx, cancel := f.Limited(cmd)
	defer cancel()
	if err := cmp.Or(f.check(cmd), output.Check(con, &f.result, arg)); err != nil {
		return err
	}
	solve, err := f.parsePoints()
	if err != nil {
		return err
	}
	p, err := solving.LoadProblem(ctx, con, arg, &f.Flags)
	if err != nil {
		return err
	}
	solving.NoteIgnoredTargets(con, p.Network)
	settings, err := solving.LoadSettings(ctx, con, &f.Flags)
	if err != nil {
		return err
	}
	options, err := solving.CheckerOptions(ctx, con, f.Solver)
	if err != nil {
		return err
	}
	// Points already found are worth keeping, whatever stops the rest.
	measured := map[*design.Design]*restorability.R2{}
	var measureErr error
	settings.Swept = func(d *design.Design) {
		r2, err := curve.OptimalR2(context.WithoutCancel(ctx), d, options)
		measured[d], measureErr = r2, cmp.Or(measureErr, err)
	}
	progress := solving.ShowProgress(con, started, false)
	settings.Progress = progress.Update
	designs, sweepErr := solve(ctx, p, settings)
	progress.Stop()

	points := curve.New(p.Network.Name, p.Model, slices.Concat(f.budgets, f.platinum), f.percents, designs, measured)
	if len(points.Points) > 0 {
		err = output.Present(con, &f.result, output.Result{
			Print: func() { printCurve(con, points) }, Document: points, Sheet: "Sweep", Rows: points.Rows,
			Chart: func() (plot.Chart, error) { return points.Chart(), nil }, Page: func() *report.Page { return pages.Sweep(points) },
		})
	}
	if cmd.Context().Err() != nil {
		sweepErr = console.ExitError{Code: console.ExitInterrupted, Err: fmt.Errorf("interrupted, with %d of %s found", len(points.Points), words.Count(len(f.budgets)+len(f.platinum), "point"))}
	} else if sweepErr != nil && len(points.Points) > 0 {
		con.Notef("The sweep ended early, so these are the best designs found before then.")
	}
	return errors.Join(sweepErr, measureErr, err)
}

func (f *options) check(cmd *cobra.Command) error {
	if !cmd.Flags().Changed("model") {
		f.Model = string(design.MRCP)
		if len(f.budgets) > 0 {
			f.Model = string(design.DFMR)
		}
	}
	switch {
	case (len(f.budgets) == 0) == (len(f.platinum) == 0):
		return errors.New("sweep takes either --budgets, as in 0%,3%,6%, or --platinum, as in 0,10,20")
	case f.Budget != "":
		return errors.New("sweep takes --budgets, not --budget")
	case len(f.platinum) > 0 && cmd.Flags().Changed("mix"):
		return errors.New("--platinum sets the mix itself: drop --mix")
	}
	return nil
}

type sweeper func(context.Context, formulation.Problem, formulation.Settings) ([]*design.Design, error)

func (f *options) parsePoints() (sweeper, error) {
	if len(f.budgets) > 0 {
		budgets := make([]formulation.Budget, len(f.budgets))
		for i, text := range f.budgets {
			var err error
			if budgets[i], err = solving.ParseBudget("--budgets", text); err != nil {
				return nil, err
			}
		}
		return func(ctx context.Context, p formulation.Problem, s formulation.Settings) ([]*design.Design, error) {
			return formulation.SweepBudgets(ctx, p, budgets, s)
		}, nil
	}
	f.percents = make([]float64, len(f.platinum))
	for i, text := range f.platinum {
		var err error
		if f.percents[i], err = parsePlatinum(text); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context, p formulation.Problem, s formulation.Settings) ([]*design.Design, error) {
		return formulation.SweepPlatinum(ctx, p, f.percents, s)
	}, nil
}

func parsePlatinum(text string) (float64, error) {
	percent, _, err := cmdline.ParseAmount(text)
	if err != nil || percent > 100 {
		return 0, fmt.Errorf("--platinum: cannot read %q: give percentages from 0 to 100, such as 0,10,20", text)
	}
	return percent, nil
}

func printCurve(con *console.Console, c *curve.Curve) {
	con.PrintTable(c.Table())
	for _, caveat := range c.Caveats() {
		con.Printf("%s\n", caveat)
	}
}
