package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// checkDesignPath refuses a name that promises another kind of file.
func checkDesignPath(path string) error {
	switch extension(path) {
	case ".xls", ".ods", ".tsv":
		return fmt.Errorf("cannot write %s: use .xlsx or .csv for the purchase list, or .json for the design file", path)
	case ".mps", ".lp", ".gz":
		return fmt.Errorf("cannot write %s: 'spanplan export' writes models", path)
	case ".svg", ".png", ".pdf":
		return fmt.Errorf("cannot write %s: use .html for the report; 'spanplan report' also draws a saved design as .svg", path)
	case ".graphml", ".dot":
		return fmt.Errorf("cannot write %s: save the design as .json, and 'spanplan convert' it", path)
	}
	if path == "-" || path == "" {
		return fmt.Errorf("-o takes a file name: --json prints the design file")
	}
	return nil
}

// writeDesign writes a verified design: its purchase list if path ends in .csv
// or .xlsx, and otherwise its design file.
func writeDesign(w io.Writer, path string, d *design.Design) error {
	switch extension(path) {
	case ".csv":
		return writeCSVForExcel(w, purchaseRows(d))
	case ".xlsx":
		return table.WriteXLSX(w, table.Output{Name: "Purchases", Rows: purchaseRows(d)}, table.Output{Name: "Summary", Rows: purchaseSummary(d)})
	}
	return d.Write(w)
}

func isPurchaseList(path string) bool { return extension(path) == ".csv" || extension(path) == ".xlsx" }

func isDesignFile(path string) bool { return !isPurchaseList(path) && !isHTML(path) }

// purchaseRows has a row for each span, and a column for each module size bought.
func purchaseRows(d *design.Design) [][]any {
	purchases := d.Purchases()
	sizes := slices.Sorted(maps.Keys(modulesBought(purchases...)))
	header := []any{"span", "from", "to", "length", "unit_cost", "installed", "working", "spare", "buy_units"}
	for _, size := range sizes {
		header = append(header, fmt.Sprintf("buy_modules_of_%d", size))
	}
	rows := [][]any{append(header, "buy_cost")}
	for k, p := range purchases {
		row := []any{p.Span, p.From, p.To, p.Length, d.Network.Spans[k].Cost, p.Installed, p.Working, p.Spare, p.Units}
		counts := modulesBought(p)
		for _, size := range sizes {
			row = append(row, counts[size])
		}
		rows = append(rows, append(row, withoutFloatNoise(p.Cost)))
	}
	return rows
}

func purchaseSummary(d *design.Design) [][]any {
	purchases, units := d.Purchases(), 0
	for _, p := range purchases {
		units += p.Units
	}
	rows := [][]any{{"item", "value"}, {"network", d.Network.Name}, {"model", string(d.Model)}, {"status", string(d.Status)}, {"units to buy", units}}
	counts := modulesBought(purchases...)
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		rows = append(rows, []any{fmt.Sprintf("modules of %d to buy", size), counts[size]})
	}
	rows = append(rows, []any{"total cost", withoutFloatNoise(d.TotalCost)})
	rows = append(rows, []any{"survives", newPromise(d, d.Unprotected).brief()})
	for _, failure := range d.Unprotected {
		rows = append(rows, []any{"not protected", strings.Join(failure, " + ")})
	}
	return rows
}

// modulesBought counts modules by size.
func modulesBought(purchases ...design.Purchase) map[int]int {
	counts := map[int]int{}
	for _, p := range purchases {
		for _, m := range p.Modules {
			counts[m.Size] += m.Count
		}
	}
	return counts
}
