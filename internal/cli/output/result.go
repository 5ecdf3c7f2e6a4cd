// Package output saves and prints what a command found, in the forms that its flags ask for.
package output

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// Result is what a command found, in each form that it can be shown.
type Result struct {
	Print    func() // as text
	Document any
	// Sheet names the main table in a workbook.
	Sheet string
	Rows  func() [][]any
	// MoreSheets follow it there, if they have more than a header.
	MoreSheets []table.Output
	// Chart and page are needed only where -o takes .svg and .html.
	Chart func() (plot.Chart, error)
	Page  func() *report.Page
}

// Flags say where a result goes: -o, --csv and, where there is a page, --report.
type Flags struct {
	kinds, Paths []string
	csv          bool
}

// Add describes the main table as rowsOf. Every result can be saved as that
// table or as JSON; more names the other kinds of file.
func (f *Flags) Add(cmd *cobra.Command, rowsOf string, more ...string) {
	f.kinds = append([]string{".csv", ".xlsx", ".json"}, more...)
	cmd.Flags().StringArrayVarP(&f.Paths, "output", "o", nil, "save "+rowsOf+" in a `FILE`: "+words.OneOf(f.kinds)+"; may be repeated")
	if slices.Contains(more, ".html") {
		AddReportFlag(cmd, AsOutput(cmd))
	}
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print "+rowsOf+" as CSV")
}

// Check finds out early whether present would fail, or replace one of the inputs.
func Check(con *console.Console, f *Flags, inputs ...string) error {
	if f.csv && con.JSON {
		return errors.New("--csv and --json both want standard output: keep one, and save the other with -o")
	}
	return cmp.Or(Claim(con, f.Paths, f.kinds...), con.Files.Read(inputs...))
}

// Present saves a result in each file asked for, and prints it even if that fails.
func Present(con *console.Console, f *Flags, r Result) error {
	saved, err := SaveEach(f.Paths, func(w io.Writer, path string) error { return r.write(w, Extension(path)) })
	switch {
	case con.JSON:
		return errors.Join(err, con.PrintJSON(r.Document))
	case f.csv:
		return errors.Join(err, table.WriteCSV(con.Stdout, r.Rows()))
	}
	r.Print()
	if len(saved) > 0 {
		con.Printf("\nSaved %s\n", words.Listed(saved))
	}
	return err
}

func (r Result) write(w io.Writer, kind string) error {
	switch kind {
	case ".csv":
		return WriteCSVForExcel(w, r.Rows())
	case ".xlsx":
		return WriteWorkbook(w, table.Output{Name: r.Sheet, Rows: r.Rows()}, r.MoreSheets...)
	case ".json":
		return console.WriteJSON(w, r.Document)
	case ".svg":
		chart, err := r.Chart()
		if err != nil {
			return err
		}
		return chart.Write(w)
	}
	return r.Page().Write(w)
}
