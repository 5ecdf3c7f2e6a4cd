package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/restorability"
)

func init() { register(newSweepCommand) }

type sweepFlags struct {
	problemFlags
	budgets, platinum []string
	result            resultFlags
}

func newSweepCommand(a *app) *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:     "sweep NETWORK",
		GroupID: groupDesign,
		Short:   "Trace cost against R2, or against the share of platinum",
		Long: `Trace cost against R2, or against the share of platinum.

--budgets solves DFMR at each budget. --platinum solves MRCP, or --model qop, with
each share of every demand as platinum and the rest as gold. Every point is a
verified design, and R2 is under optimal restoration. The points share --time-limit.`,
		Example: `  spanplan sweep cost239 --budgets 0%,5%,10%,20%,50%
  spanplan sweep cost239 --platinum 0,25,50,100 -o curve.csv -o curve.svg`,
		Args: oneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return designError(a.sweep(cmd, args[0], &f)) },
	}
	cmd.Flags().StringSliceVar(&f.budgets, "budgets", nil, "DFMR's `BUDGETS`: totals, or shares over the SCP optimum such as 0%,3%,6%")
	cmd.Flags().StringSliceVar(&f.platinum, "platinum", nil, "`PERCENTAGES` of platinum, such as 0,10,20")
	f.result.add(cmd, "the curve", ".svg", ".html")
	f.add(cmd, []design.Model{design.DFMR, design.MRCP, design.QoP})
	cmd.Flags().Lookup("model").DefValue = ""
	return cmd
}

func (a *app) sweep(cmd *cobra.Command, arg string, f *sweepFlags) error {
	started := time.Now()
	ctx, cancel := f.limited(cmd)
	defer cancel()
	if err := cmp.Or(f.check(cmd), a.checkResultFlags(&f.result, arg)); err != nil {
		return err
	}
	solve, err := f.parsePoints()
	if err != nil {
		return err
	}
	p, err := a.loadProblem(arg, &f.problemFlags)
	if err != nil {
		return err
	}
	settings, err := a.loadSettings(ctx, &f.problemFlags)
	if err != nil {
		return err
	}
	options, err := a.checkerOptions(ctx, f.solver)
	if err != nil {
		return err
	}
	// Points already found are worth keeping, whatever stops the rest.
	measured := map[*design.Design]*restorability.R2{}
	var measureErr error
	settings.Swept = func(d *design.Design) {
		r2, err := optimalR2(context.WithoutCancel(ctx), d, options)
		measured[d], measureErr = r2, cmp.Or(measureErr, err)
	}
	progress := a.showProgress(started, false)
	settings.Progress = progress.update
	designs, sweepErr := solve(ctx, p, settings)
	progress.stop()

	curve := newSweepCurve(p, designs, measured, f)
	if len(curve.Points) > 0 {
		err = a.present(&f.result, result{
			print: func() { a.printCurve(curve) }, document: curve, sheet: "Sweep", rows: curve.rows,
			chart: func() (plot.Chart, error) { return curve.chart(), nil }, page: curve.page,
		})
	}
	if cmd.Context().Err() != nil {
		sweepErr = exitError{exitInterrupted, fmt.Errorf("interrupted, with %d of %s found", len(curve.Points), count(len(f.budgets)+len(f.platinum), "point"))}
	} else if sweepErr != nil && len(curve.Points) > 0 {
		a.notef("The sweep ended early, so these are the best designs found before then.")
	}
	return errors.Join(sweepErr, measureErr, err)
}

func (f *sweepFlags) check(cmd *cobra.Command) error {
	if !cmd.Flags().Changed("model") {
		f.model = string(design.MRCP)
		if len(f.budgets) > 0 {
			f.model = string(design.DFMR)
		}
	}
	switch {
	case (len(f.budgets) == 0) == (len(f.platinum) == 0):
		return errors.New("sweep takes either --budgets, as in 0%,3%,6%, or --platinum, as in 0,10,20")
	case f.budget != "":
		return errors.New("sweep takes --budgets, not --budget")
	case len(f.platinum) > 0 && cmd.Flags().Changed("mix"):
		return errors.New("--platinum sets the mix itself: drop --mix")
	}
	return nil
}

type sweeper func(context.Context, formulation.Problem, formulation.Settings) ([]*design.Design, error)

func (f *sweepFlags) parsePoints() (sweeper, error) {
	if len(f.budgets) > 0 {
		budgets := make([]formulation.Budget, len(f.budgets))
		for i, text := range f.budgets {
			var err error
			if budgets[i], err = parseBudget("--budgets", text); err != nil {
				return nil, err
			}
		}
		return func(ctx context.Context, p formulation.Problem, s formulation.Settings) ([]*design.Design, error) {
			return formulation.SweepBudgets(ctx, p, budgets, s)
		}, nil
	}
	percents := make([]float64, len(f.platinum))
	for i, text := range f.platinum {
		var err error
		if percents[i], err = parsePlatinum(text); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context, p formulation.Problem, s formulation.Settings) ([]*design.Design, error) {
		return formulation.SweepPlatinum(ctx, p, percents, s)
	}, nil
}

func parsePlatinum(text string) (float64, error) {
	percent, _, err := parseAmount(text)
	if err != nil || percent > 100 {
		return 0, fmt.Errorf("--platinum: cannot read %q: give percentages from 0 to 100, such as 0,10,20", text)
	}
	return percent, nil
}
