package reliability

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/grid"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/words"
)

const listsHelp = `Each LIST is a number, a list such as 4,8,16, or a range: 4:16 in steps of 1,
0.5:4:0.25 in steps of 0.25, or 1:1000:log20 for 20 values on a log scale.
Every combination is solved, and shown as a table; -o FILE.svg plots it.`

// closedModel is a reliability model whose flags take lists and ranges.
type closedModel struct {
	title      string
	parameters []*grid.Parameter
	validate   func(grid.Point) error
	solve      func(context.Context, grid.Point) ([]grid.Output, error)
	// plotted names the outputs to plot when --y does not.
	plotted func() []string
	// tabled, if any, names the outputs to put in a text table when --y does not.
	tabled []string
	// printOne, if set, prints the result for single values.
	printOne func(*console.Console, []grid.Output)
	// warn, if set, points out results that may mislead.
	warn func(*console.Console, *grid.Table)
}

// tabulation is one run of a closedModel.
type tabulation struct {
	closedModel
	*console.Console
	result output.Flags
	y      []string
	x, log string
	table  *grid.Table
}

// tabulate completes cmd with the model's flags and the code that runs it.
func tabulate(con *console.Console, cmd *cobra.Command, model closedModel) *cobra.Command {
	t := &tabulation{closedModel: model, Console: con}
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, p := range model.parameters {
		flags.Var(p, grid.Flag(p.Name), p.Usage)
	}
	t.result.Add(cmd, "the results", ".svg")
	flags.StringVar(&t.x, "x", "", "the `FLAG` along the plot's x axis (default: the one with most values)")
	flags.StringSliceVar(&t.y, "y", nil, "the `OUTPUTS` to show in the table, the CSV and the plot")
	flags.StringVar(&t.log, "log", "auto", "the plot's logarithmic `AXES`: x, y, xy, none or auto")
	cmdline.CompleteWith(cmd, "log", "x", "y", "xy", "none", "auto")
	cmd.Long = cmd.Short + ".\n\n" + cmd.Long + "\n\n" + listsHelp
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmdline.NameFlag(t.run(cmd.Context())) }
	return cmd
}

func (t *tabulation) run(ctx context.Context) (err error) {
	if t.table, err = grid.NewTable(t.parameters); err != nil {
		return err
	}
	if err := t.checkRequest(); err != nil {
		return err
	}
	if err := t.fill(ctx); err != nil {
		return err
	}
	if t.warn != nil {
		t.warn(t.Console, t.table)
	}
	return output.Present(t.Console, &t.result, output.Result{
		Print: t.print, Document: t.table, Sheet: "Reliability",
		Rows: func() [][]any { return t.table.Cells(t.outputs(nil)) }, Chart: t.chart,
	})
}

// checkRequest finds what it can before the first solve, which may be slow.
func (t *tabulation) checkRequest() error {
	if err := output.Check(t.Console, &t.result); err != nil {
		return err
	}
	if !slices.Contains([]string{"x", "y", "xy", "none", "auto"}, t.log) {
		return fmt.Errorf("--log is %q: give x, y, xy, none or auto", t.log)
	}
	if slices.ContainsFunc(t.result.Paths, output.IsSVG) {
		if _, err := t.table.Abscissa(t.x); err != nil {
			return err
		}
	}
	for _, row := range t.table.Rows {
		if err := t.validate(row.Point); err != nil {
			return err
		}
	}
	return nil
}

func (t *tabulation) fill(ctx context.Context) (err error) {
	defer t.StatusLine("")
	for i := range t.table.Rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.StatusLine(fmt.Sprintf("Solving %d of %d", i+1, len(t.table.Rows)))
		row := &t.table.Rows[i]
		if row.Outputs, err = t.solve(ctx, row.Point); err != nil {
			return err
		}
		if i == 0 { // the first result tells which outputs there are
			if _, err := t.table.Select(t.y); err != nil {
				return fmt.Errorf("--y: %w", err)
			}
		}
	}
	return nil
}

// outputs returns those that --y names, or else the usual ones.
func (t *tabulation) outputs(usual []string) []int {
	if len(t.y) > 0 {
		usual = t.y
	}
	chosen, _ := t.table.Select(usual) // fill has checked --y
	return chosen
}

func (t *tabulation) chart() (plot.Chart, error) {
	x, err := t.table.Abscissa(t.x)
	if err != nil {
		return plot.Chart{}, err
	}
	chart, err := t.table.Chart(x, t.outputs(t.plotted()))
	if err != nil {
		return plot.Chart{}, err
	}
	chart.Title = t.title
	if t.log != "auto" {
		chart.X.Log, chart.Y.Log = strings.Contains(t.log, "x"), strings.Contains(t.log, "y")
	}
	if omitted := chart.Omitted(); omitted > 0 {
		t.Notef("The plot leaves out %s: no value, or zero on a log axis (see --log).", words.Count(omitted, "point"))
	}
	return chart, nil
}

func (t *tabulation) print() {
	t.Printf("%s\n%s\n\n", t.title, t.table.Fixed())
	switch first := t.table.Rows[0].Outputs; {
	case len(t.table.Rows) > 1:
		outputs := t.outputs(t.tabled)
		rows := t.table.Text(outputs)
		t.PrintKeyed(rows, len(rows[0])-len(outputs))
	case t.printOne != nil && len(t.y) == 0:
		t.printOne(t.Console, first)
	default:
		var rows [][]string
		for _, i := range t.outputs(nil) {
			rows = append(rows, []string{first[i].Name, grid.Readable(first[i].Value), first[i].Meaning})
		}
		t.PrintTable(rows)
	}
}
