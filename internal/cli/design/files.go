package design

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/atlas"
	"github.com/spanplan/spanplan/internal/study/services"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/words"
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

// write writes the design: its purchase list if path ends in .csv
// or .xlsx, its map if in .geojson or .kml, and otherwise its design file.
func (r *delivery) write(w io.Writer, path string) error {
	d := r.design
	switch output.Extension(path) {
	case ".geojson", ".kml":
		return atlas.Write(w, d, formats.Format(output.Extension(path)[1:]))
	case ".csv":
		return output.WriteCSVForExcel(w, summary.PurchaseRows(d))
	case ".xlsx":
		return output.WriteWorkbook(w, table.Output{Name: "Purchases", Rows: summary.PurchaseRows(d)}, table.Output{Name: "Summary", Rows: summary.PurchaseSummary(d)},
			table.Output{Name: "Ports", Rows: summary.PortRows(d)}, table.Output{Name: "Services", Rows: services.Sheet(r.distances)})
	}
	return d.Write(w)
}

// noteOversize warns of a saved design file that other commands would refuse.
func (r *delivery) noteOversize() {
	for _, path := range r.saved {
		if info, err := os.Stat(path); err == nil && isDesignFile(path) && info.Size() > design.MaxFileBytes {
			r.con.Notef("%s has %s MB, and spanplan opens at most %s. Get the purchase list and the report from this command, with -o, or design with fewer demands.",
				path, words.Number(info.Size()/1e6), words.Number(int64(design.MaxFileBytes)/1e6))
		}
	}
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
func (r *delivery) saveReports(ctx context.Context) error {
	paths := slices.DeleteFunc(slices.Clone(r.outputs), func(path string) bool { return !output.IsHTML(path) })
	if len(paths) == 0 {
		return nil
	}
	maker := pages.Design{Status: r.con.StatusLine, Warn: r.con.Note, Design: r.design, Drawing: report.NewMap(r.design, false), File: "DESIGN", Scenario: r.scenario}
	if at := slices.IndexFunc(r.outputs, isDesignFile); at >= 0 {
		maker.File = r.outputs[at]
	}
	left := time.Until(r.deadline)
	if ctx.Err() != nil {
		ctx, left = context.WithoutCancel(ctx), 0
	}
	limited, cancel := context.WithTimeout(ctx, max(left, graceForReport))
	defer cancel()
	page, err := maker.Build(context.WithoutCancel(ctx), limited)
	if err != nil {
		return err
	}
	saved, err := output.SaveEach(paths, func(w io.Writer, _ string) error { return page.Write(w) })
	r.saved = append(r.saved, saved...)
	return err
}
