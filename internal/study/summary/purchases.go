package summary

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/words"
)

// PurchaseRows has a row for each span, and a column for each module size and each item of equipment bought.
func PurchaseRows(d *design.Design) [][]any {
	purchases := d.Purchases()
	sizes, items := slices.Sorted(maps.Keys(unnamedModules(purchases...))), ItemsBought(purchases...)
	header := []any{"span", "from", "to", "length", "unit_cost", "installed", "working", "spare", "buy_units"}
	for _, size := range sizes {
		header = append(header, fmt.Sprintf("buy_modules_of_%d", size))
	}
	for _, item := range items {
		header = append(header, "buy_"+item.Name)
	}
	candidates := d.Network.HasCandidates()
	if candidates {
		header = append(header, "build_cost")
	}
	rows := [][]any{append(header, "buy_cost")}
	for k, p := range purchases {
		span := d.Network.Spans[k]
		if span.Candidate() && p.BuildCost == nil {
			continue // an offer that is not taken up
		}
		row := []any{p.Span, p.From, p.To, p.Length, span.Cost, p.Installed, p.Working, p.Spare, p.Units}
		if len(span.Modules) == 0 && len(d.Options.Modules) == 0 && len(d.Network.Equipment) > 0 {
			row[4] = nil // the price list applies
		}
		counts := unnamedModules(p)
		for _, size := range sizes {
			row = append(row, counts[size])
		}
		for _, item := range items {
			row = append(row, countOf(item.Name, p))
		}
		if candidates {
			row = append(row, study.CellOf(p.BuildCost))
		}
		rows = append(rows, append(row, study.WithoutFloatNoise(p.Cost)))
	}
	return rows
}

// PortRows counts the ports of each item at each site that needs any. An item takes one at each end of its span.
func PortRows(d *design.Design) [][]any {
	purchases := d.Purchases()
	header, items := []any{"site"}, ItemsBought(purchases...)
	for _, item := range items {
		header = append(header, item.Name)
	}
	at := map[string][]design.Purchase{}
	for _, p := range purchases {
		at[p.From], at[p.To] = append(at[p.From], p), append(at[p.To], p)
	}
	rows := [][]any{append(header, "ports")}
	for _, node := range d.Network.Nodes {
		row, total := []any{node.ID}, 0
		for _, item := range items {
			ports := countOf(item.Name, at[node.ID]...)
			row, total = append(row, ports), total+ports
		}
		if total > 0 {
			rows = append(rows, append(row, total))
		}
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
	counts := unnamedModules(purchases...)
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		rows = append(rows, []any{fmt.Sprintf("modules of %d to buy", size), counts[size]})
	}
	for _, item := range ItemsBought(purchases...) {
		rows = append(rows, []any{item.Name + " to buy", item.Count})
	}
	for _, id := range d.Built {
		rows = append(rows, []any{"span to build", id})
	}
	if d.Network.HasCharges() {
		rows = append(rows, []any{"routing cost", d.RoutingCost}, []any{"cost of what is installed", d.InstalledCost})
	}
	rows = append(rows, []any{"total cost", study.WithoutFloatNoise(d.TotalCost)}, []any{"currency", d.Network.Currency},
		[]any{"traffic unit", d.Network.TrafficUnit}, []any{"survives", promise.Of(d, d.Unprotected).Brief()})
	for _, failure := range d.Unprotected {
		rows = append(rows, []any{"not protected", strings.Join(failure, " + ")})
	}
	for _, node := range d.UnprotectedNodes {
		rows = append(rows, []any{"not protected", "site " + node})
	}
	return slices.DeleteFunc(rows, func(row []any) bool { return row[1] == "" && row[0] != "network" })
}

// OrderRows says in words what equipment to buy, and where.
func OrderRows(d *design.Design) [][]string {
	rows := [][]string{{"Buy for span", "Equipment", "Cost"}}
	for k, p := range d.Purchases() {
		cost := 0.0
		for _, item := range p.Equipment {
			cost += item.Cost
		}
		if len(p.Equipment) > 0 {
			rows = append(rows, []string{study.SpanWithEnds(d, k), Goods(p), study.Money(d.Network, cost)})
		}
	}
	return rows
}

// Bought says in a few words all that a design buys and builds.
func Bought(d *design.Design) string {
	purchases, units := d.Purchases(), 0
	for _, p := range purchases {
		if len(p.Modules) == 0 {
			units += p.Units
		}
	}
	parts := []string{Goods(purchases...)}
	if units > 0 {
		parts = append(parts, study.Traffic(d.Network, units))
	}
	if len(d.Built) > 0 {
		parts = append(parts, "new spans: "+words.FirstFew(d.Built))
	}
	return cmp.Or(strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; "), "nothing")
}

// Goods lists what some purchases come to, such as "3 x 400G, 2 modules of 12".
// It is empty where capacity is bought by the unit.
func Goods(purchases ...design.Purchase) string {
	var parts []string
	for _, item := range ItemsBought(purchases...) {
		parts = append(parts, words.Number(item.Count)+" x "+item.Name)
	}
	counts := unnamedModules(purchases...)
	for _, size := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%s of %d", words.Count(counts[size], "module"), size))
	}
	return words.Listed(parts)
}

// ItemsBought adds up equipment by name, in the order of the names.
func ItemsBought(purchases ...design.Purchase) []design.Item {
	byName := map[string]design.Item{}
	for _, p := range purchases {
		for _, item := range p.Equipment {
			sum := byName[item.Name]
			byName[item.Name] = design.Item{Name: item.Name, Count: sum.Count + item.Count, Cost: sum.Cost + item.Cost}
		}
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b design.Item) int { return cmp.Compare(a.Name, b.Name) })
}

func countOf(name string, purchases ...design.Purchase) (count int) {
	for _, item := range ItemsBought(purchases...) {
		if item.Name == name {
			count = item.Count
		}
	}
	return count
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

// unnamedModules is ModulesBought without the equipment.
func unnamedModules(purchases ...design.Purchase) map[int]int {
	return ModulesBought(slices.DeleteFunc(slices.Clone(purchases), func(p design.Purchase) bool { return len(p.Equipment) > 0 })...)
}
