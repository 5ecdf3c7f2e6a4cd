package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/atomicfile"
)

func init() { register(newSweepCommand) }

type sweepFlags struct {
	problemFlags
	budgets, platinum []string
	outputs           []string
	csv               bool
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
	cmd.Flags().StringArrayVarP(&f.outputs, "output", "o", nil, "save the curve as a .csv, .json, .svg or .html `FILE`; may be repeated")
	addReportFlag(cmd, appendTo(&f.outputs))
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print CSV in place of the table")
	f.add(cmd, []design.Model{design.DFMR, design.MRCP, design.QoP})
	cmd.Flags().Lookup("model").DefValue = ""
	return cmd
}

func (a *app) sweep(cmd *cobra.Command, arg string, f *sweepFlags) error {
	started := time.Now()
	ctx, cancel := f.limited(cmd)
	defer cancel()
	if err := f.check(cmd, a.json); err != nil {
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
	progress := a.showProgress(started, false)
	settings.Progress = progress.update
	designs, sweepErr := solve(ctx, p, settings)
	progress.stop()

	// Points already found are worth keeping, whatever stopped the rest.
	curve, err := a.newSweepCurve(context.WithoutCancel(ctx), p, designs, f)
	if err == nil && len(curve.Points) > 0 {
		err = a.writeSweep(curve, f)
	}
	if err = errors.Join(sweepErr, err); err == nil && cmd.Context().Err() != nil {
		return exitError{code: exitInterrupted}
	}
	return err
}

func (f *sweepFlags) check(cmd *cobra.Command, asJSON bool) error {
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
	case f.csv && asJSON:
		return errors.New("--csv and --json both want standard output: keep one, and save the other with -o")
	}
	for _, path := range f.outputs {
		if sweepWriter(path, nil) == nil {
			return fmt.Errorf("cannot tell what to write to %s: end its name in .csv, .json, .svg or .html", path)
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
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
	percent, err := strconv.ParseFloat(strings.Trim(text, " %"), 64)
	if err != nil || !(percent >= 0 && percent <= 100) {
		return 0, fmt.Errorf("--platinum: cannot read %q: give percentages from 0 to 100, such as 0,10,20", text)
	}
	return percent, nil
}

func (a *app) writeSweep(curve *sweepCurve, f *sweepFlags) error {
	for _, path := range f.outputs {
		if err := atomicfile.Write(path, sweepWriter(path, curve)); err != nil {
			return err
		}
	}
	switch {
	case a.json:
		return curve.writeJSON(a.stdout)
	case f.csv:
		return curve.writeCSV(a.stdout)
	}
	a.printTable(curve.table())
	return nil
}

// sweepWriter returns nil for a file name of no known kind.
func sweepWriter(path string, curve *sweepCurve) func(io.Writer) error {
	switch extension(path) {
	case ".csv":
		return curve.writeCSV
	case ".json":
		return curve.writeJSON
	case ".svg":
		return func(w io.Writer) error { return curve.chart().Write(w) }
	case ".html", ".htm":
		return func(w io.Writer) error { return curve.page().Write(w) }
	}
	return nil
}
