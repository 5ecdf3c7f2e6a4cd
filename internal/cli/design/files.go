package design

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/atlas"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// checkDesignPath refuses a name that promises another kind of file.
func checkDesignPath(path string) error {
	switch output.Extension(path) {
	case ".xls", ".ods", ".tsv":
		return fmt.Errorf("cannot write %s: use .xlsx or .csv for the purchase list, or .json for the design file", path)
	case ".mps", ".lp", ".gz":
		return fmt.Errorf("cannot write %s: 'spanplan export' writes models", path)
	case ".svg", ".png", ".pdf":
		return fmt.Errorf("cannot write %s: use .html for the report; 'spanplan report' also draws a saved design as .svg", path)
	case ".kmz", ".shp", ".gpkg":
		return fmt.Errorf("cannot write %s: use .geojson or .kml for the map", path)
	case ".graphml", ".dot":
		return fmt.Errorf("cannot write %s: save the design as .json, and 'spanplan convert' it", path)
	}
	if path == "-" || path == "" {
		return fmt.Errorf("-o takes a file name: --json prints the design file")
	}
	return nil
}

// writeDesign writes a verified design: its purchase list if path ends in .csv
// or .xlsx, its map if in .geojson or .kml, and otherwise its design file.
func writeDesign(w io.Writer, path string, d *design.Design) error {
	switch output.Extension(path) {
	case ".geojson", ".kml":
		return atlas.Write(w, d, formats.Format(output.Extension(path)[1:]))
	case ".csv":
		return output.WriteCSVForExcel(w, summary.PurchaseRows(d))
	case ".xlsx":
		return table.WriteXLSX(w, table.Output{Name: "Purchases", Rows: summary.PurchaseRows(d)}, table.Output{Name: "Summary", Rows: summary.PurchaseSummary(d)})
	}
	return d.Write(w)
}

func isPurchaseList(path string) bool {
	return output.Extension(path) == ".csv" || output.Extension(path) == ".xlsx"
}

func isDesignFile(path string) bool {
	return !isPurchaseList(path) && !output.IsHTML(path) && !output.IsMap(path)
}

// graceForReport is how long a design's report may take once --time-limit has run out.
const graceForReport = 2 * time.Second

// saveReports writes the pages that "design" was asked for. Like the design
// itself, they are saved even after Ctrl-C.
func saveReports(ctx context.Context, con *console.Console, d *design.Design, deadline time.Time, f *options) (saved []string, err error) {
	paths := slices.DeleteFunc(slices.Clone(f.outputs), func(path string) bool { return !output.IsHTML(path) })
	if len(paths) == 0 {
		return nil, nil
	}
	r := pages.Design{Status: con.StatusLine, Warn: con.Note, Design: d, Drawing: report.NewMap(d, false), File: "DESIGN", Scenario: failures.DefaultScenario()}
	if at := slices.IndexFunc(f.outputs, isDesignFile); at >= 0 {
		r.File = f.outputs[at]
	}
	if ctx.Err() != nil {
		ctx, deadline = context.WithoutCancel(ctx), time.Now()
	}
	limited, cancel := context.WithTimeout(ctx, max(time.Until(deadline), graceForReport))
	defer cancel()
	if r.Scenario.Checker, err = solving.CheckerOptions(ctx, con, f.Solver); err != nil {
		return nil, err
	}
	page, err := r.Build(context.WithoutCancel(ctx), limited)
	if err != nil {
		return nil, err
	}
	return output.SaveEach(paths, func(w io.Writer, _ string) error { return page.Write(w) })
}
