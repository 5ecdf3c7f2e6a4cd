package pages

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

const noPrices = "The network gives no prices, so this is capacity times length, not money."

func costAnswer(d *design.Design) report.Answer {
	n := d.Network
	a := report.Answer{Question: "What it costs", Headline: study.Money(n, d.TotalCost), Section: designTitle}
	say := func(tone report.Tone, text string) { a.Lines = append(a.Lines, report.Line{Text: text, Tone: tone}) }
	if d.TotalCost > 0 {
		say("", "Working capacity: "+roughly(n, d.WorkingCost))
		if d.SpareCost > 0 {
			say("", "Protection: "+roughly(n, d.SpareCost))
		}
		if len(d.Built) > 0 {
			say("", "New spans: "+roughly(n, d.BuildCost))
		}
		if charges := d.RoutingCost + d.InstalledCost; charges > 0 {
			say("", "Charges for routing and installed capacity: "+roughly(n, charges))
		}
	}
	if t := d.Targets; t != nil && t.AddedCost != nil && *t.AddedCost > 0 {
		say("", "The availability targets account for "+roughly(n, *t.AddedCost)+".")
	}
	switch {
	case d.Model.Traits().Stated:
		say("", "This prices the capacity that the network gives.")
	case study.Budgeted(d.Model):
		say("", "The budget is "+study.Money(n, d.Options.Budget)+".")
	default:
		a.Lines = append(a.Lines, proofLine("design", d.Status, d.Gap, summary.Among(d)))
	}
	if summary.CostIsLength(d) {
		say(report.Aside, noPrices)
	}
	return a
}

// proofLine says how far from the cheapest a design or a plan can be.
func proofLine(noun string, status design.Status, gap *float64, among string) report.Line {
	switch {
	case gap == nil:
		return report.Line{Text: "It is not known how much cheaper another " + noun + " could be.", Tone: report.Warning}
	case status == design.Optimal:
		return report.Line{Text: "Proven: no " + noun + " of this kind is cheaper" + among + ".", Tone: report.Good}
	}
	// Rounding must not make the claim stronger than the proof.
	return report.Line{Text: fmt.Sprintf("Proven: no %s of this kind is more than %.2f%% cheaper%s.", noun, 100**gap+0.004999, among)}
}

func buyAnswer(d *design.Design) report.Answer {
	n := d.Network
	bought := slices.DeleteFunc(d.Purchases(), func(p design.Purchase) bool { return p.Units == 0 })
	a := report.Answer{Question: "What to buy", Headline: "Nothing", Section: purchasesTitle}
	if d.Model.Traits().Stated {
		a.Question = "What it takes"
	}
	kinds := goods(n, bought...)
	switch units := sumOf(bought, func(p design.Purchase) int { return p.Units }); {
	case len(kinds) > 2:
		a.Headline, a.Lines = study.Traffic(n, units)+" of capacity", []report.Line{{Text: words.Listed(kinds) + "."}}
	case len(kinds) > 0:
		a.Headline = strings.Join(kinds, " and ")
	case len(d.Built) > 0:
		a.Headline = ""
	default:
		a.Lines = []report.Line{{Text: "What is installed is enough."}}
	}
	if spans := len(d.AsBuilt().Spans); len(bought) == spans {
		a.Lines = append(a.Lines, report.Line{Text: "Some of it goes on every span."})
	} else if len(bought) > 0 {
		a.Lines = append(a.Lines, report.Line{Text: fmt.Sprintf("That goes on %s of the %s.", words.Number(len(bought)), words.Count(spans, "span"))})
	}
	if len(d.Built) > 0 {
		a.Headline = strings.TrimPrefix(a.Headline+", with "+words.Count(len(d.Built), "new span"), ", with ")
	}
	var offers int
	var built []report.Line
	for _, span := range n.Spans {
		if slices.Contains(d.Built, span.ID) {
			built = append(built, report.Line{Text: fmt.Sprintf("Build %s to %s: %s km, %s.", span.From, span.To, words.Significant(span.Length), roughly(n, *span.BuildCost))})
		} else if span.Candidate() {
			offers++
		}
	}
	if a.Lines = slices.Concat(a.Lines, firstFew(built), andMore(len(built))); offers > 0 {
		a.Lines = append(a.Lines, report.Line{Text: words.Count(offers, "span") + " on offer " + agree(offers, "is", "are") + " not built.", Tone: report.Aside})
	}
	return a
}

func sumOf[T any, N int | float64](items []T, value func(T) N) (sum N) {
	for _, item := range items {
		sum += value(item)
	}
	return sum
}

// goods lists what some purchases come to: equipment by name, modules by size, and capacity that is bought by the unit.
func goods(n *networks.Network, purchases ...design.Purchase) (kinds []string) {
	for _, item := range summary.ItemsBought(purchases...) {
		kinds = append(kinds, words.Number(item.Count)+" × "+item.Name)
	}
	unnamed := slices.DeleteFunc(slices.Clone(purchases), func(p design.Purchase) bool { return len(p.Equipment) > 0 })
	modules := summary.ModulesBought(unnamed...)
	for _, size := range slices.Backward(slices.Sorted(maps.Keys(modules))) {
		kinds = append(kinds, words.Count(modules[size], "module")+" of "+study.Traffic(n, size))
	}
	loose := slices.DeleteFunc(unnamed, func(p design.Purchase) bool { return len(p.Modules) > 0 })
	if units := sumOf(loose, func(p design.Purchase) int { return p.Units }); units > 0 {
		kinds = append(kinds, study.Traffic(n, units)+" of capacity")
	}
	return kinds
}

// purchaseBlocks list every span that exists, and the ports that each site needs. Spans link to the map if show is not nil.
func purchaseBlocks(d *design.Design, show func(span string) report.Selection) []report.Block {
	n := d.Network
	table := &report.Table{PrintWhole: true, Rows: [][]string{{
		"Span", "From", "To", "km", measured(n, "Installed"), "Working", "Spare", "Added", "Buy", priced(n, "To build"), priced(n, "Cost"),
	}}}
	row := func(p design.Purchase, of ...design.Purchase) []string {
		build := ""
		if p.BuildCost != nil {
			build = words.Number(*p.BuildCost)
		}
		packaged := slices.DeleteFunc(slices.Clone(of), func(p design.Purchase) bool { return len(p.Modules) == 0 })
		return []string{
			p.Span, p.From, p.To, words.Number(p.Length), study.Amount(n, p.Installed), study.Amount(n, p.Working), study.Amount(n, p.Spare),
			study.Amount(n, p.Units), words.Listed(goods(n, packaged...)), build, words.Number(p.Cost),
		}
	}
	purchases, total := d.Purchases(), design.Purchase{Span: "Total", Cost: d.TotalCost - d.RoutingCost - d.InstalledCost}
	if len(d.Built) > 0 {
		total.BuildCost = &d.BuildCost
	}
	for _, k := range study.OrderBy(purchases, func(p design.Purchase) float64 { return -p.Cost }) {
		p := purchases[k]
		if n.Spans[k].Candidate() && p.BuildCost == nil {
			continue
		}
		if table.Rows = append(table.Rows, row(p, p)); show != nil {
			table.Show = append(table.Show, show(p.Span))
		}
		total.Length, total.Installed, total.Units = total.Length+p.Length, total.Installed+p.Installed, total.Units+p.Units
		total.Working, total.Spare = total.Working+p.Working, total.Spare+p.Spare
	}
	table.Total = row(total, purchases...)
	blocks := []report.Block{{Title: "By span", Note: "The dearest come first.", Table: table}}

	if ports := summary.PortRows(d); len(ports) > 1 {
		bySite := &report.Table{PrintWhole: true}
		for _, cells := range ports {
			bySite.Rows = append(bySite.Rows, words.Names(cells))
		}
		header := bySite.Rows[0]
		header[0], header[len(header)-1] = "Site", "In all"
		blocks = append(blocks, report.Block{Title: "Ports by site", Note: "Each item takes a port at both ends of its span.", Table: bySite})
	}
	return blocks
}
