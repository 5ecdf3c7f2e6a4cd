package summary

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
)

// PurchaseRows has a row for each span, and a column for each module size bought.
func PurchaseRows(d *design.Design) [][]any {
	purchases := d.Purchases()
	sizes := slices.Sorted(maps.Keys(ModulesBought(purchases...)))
	header := []any{"span", "from", "to", "length", "unit_cost", "installed", "working", "spare", "buy_units"}
	for _, size := range sizes {
		header = append(header, fmt.Sprintf("buy_modules_of_%d", size))
	}
	rows := [][]any{append(header, "buy_cost")}
	for k, p := range purchases {
		row := []any{p.Span, p.From, p.To, p.Length, d.Network.Spans[k].Cost, p.Installed, p.Working, p.Spare, p.Units}
		counts := ModulesBought(p)
		for _, size := range sizes {
			row = append(row, counts[size])
		}
		rows = append(rows, append(row, study.WithoutFloatNoise(p.Cost)))
	}
	return rows
}

// PurchaseSummary gives the totals of the purchase list.
func PurchaseSummary(d *design.Design) [][]any {
	purchases, units := d.Purchases(), 0
	for _, p := range purchases {
		units += p.Units
	}
	rows := [][]any{{"item", "value"}, {"network", d.Network.Name}, {"model", string(d.Model)}, {"status", string(d.Status)}, {"units to buy", units}}
	counts := ModulesBought(purchases...)
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		rows = append(rows, []any{fmt.Sprintf("modules of %d to buy", size), counts[size]})
	}
	rows = append(rows, []any{"total cost", study.WithoutFloatNoise(d.TotalCost)})
	rows = append(rows, []any{"survives", promise.Of(d, d.Unprotected).Brief()})
	for _, failure := range d.Unprotected {
		rows = append(rows, []any{"not protected", strings.Join(failure, " + ")})
	}
	for _, node := range d.UnprotectedNodes {
		rows = append(rows, []any{"not protected", "site " + node})
	}
	return rows
}

// ModulesBought counts modules by size.
func ModulesBought(purchases ...design.Purchase) map[int]int {
	counts := map[int]int{}
	for _, p := range purchases {
		for _, m := range p.Modules {
			counts[m.Size] += m.Count
		}
	}
	return counts
}
