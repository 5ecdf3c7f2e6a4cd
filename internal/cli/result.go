package cli

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// result is what a command found, in each form that it can be shown.
type result struct {
	print    func() // as text
	document any
	// sheet names the main table in a workbook.
	sheet string
	rows  func() [][]any
	// chart and page are needed only where -o takes .svg and .html.
	chart func() (plot.Chart, error)
	page  func() *report.Page
}

// resultFlags say where a result goes: -o, --csv and, where there is a page, --report.
type resultFlags struct {
	kinds, paths []string
	csv          bool
}

// add describes the main table as rowsOf. Every result can be saved as that
// table or as JSON; more names the other kinds of file.
func (f *resultFlags) add(cmd *cobra.Command, rowsOf string, more ...string) {
	f.kinds = append([]string{".csv", ".xlsx", ".json"}, more...)
	cmd.Flags().StringArrayVarP(&f.paths, "output", "o", nil, "save "+rowsOf+" in a `FILE`: "+oneOf(f.kinds)+"; may be repeated")
	if slices.Contains(more, ".html") {
		addReportFlag(cmd, asOutput(cmd))
	}
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print "+rowsOf+" as CSV")
}

// checkResultFlags finds out early whether present would fail, or replace one of the inputs.
func (a *app) checkResultFlags(f *resultFlags, inputs ...string) error {
	if f.csv && a.json {
		return errors.New("--csv and --json both want standard output: keep one, and save the other with -o")
	}
	return cmp.Or(a.claimOutputs(f.paths, f.kinds...), a.files.Read(inputs...))
}

// present saves a result in each file asked for, and prints it even if that fails.
func (a *app) present(f *resultFlags, r result) error {
	saved, err := saveEach(f.paths, func(w io.Writer, path string) error { return r.write(w, extension(path)) })
	switch {
	case a.json:
		return errors.Join(err, a.printJSON(r.document))
	case f.csv:
		return errors.Join(err, table.WriteCSV(a.stdout, r.rows()))
	}
	r.print()
	if len(saved) > 0 {
		a.printf("\nSaved %s\n", listed(saved))
	}
	return err
}

func (r result) write(w io.Writer, kind string) error {
	switch kind {
	case ".csv":
		return writeCSVForExcel(w, r.rows())
	case ".xlsx":
		return table.WriteXLSX(w, table.Output{Name: r.sheet, Rows: r.rows()})
	case ".json":
		return writeJSON(w, r.document)
	case ".svg":
		chart, err := r.chart()
		if err != nil {
			return err
		}
		return chart.Write(w)
	}
	return r.page().Write(w)
}

// cellOf leaves a table's cell empty for a number that is not known.
func cellOf(x *float64) any {
	if x == nil {
		return nil
	}
	return *x
}
