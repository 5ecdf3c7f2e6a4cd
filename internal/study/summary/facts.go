// Package summary sums up a design: its costs, its status, its restorability and what to buy.
package summary

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// CycleRows sums up a design's cycles, if it has any.
func CycleRows(d *design.Design) [][]string {
	if len(d.Cycles) == 0 {
		return nil
	}
	copies, fewest, most := 0, len(d.Cycles[0].Spans), 0
	for _, c := range d.Cycles {
		copies, fewest, most = copies+c.Copies, min(fewest, len(c.Spans)), max(most, len(c.Spans))
	}
	spans := words.Count(most, "span")
	if fewest < most {
		spans = fmt.Sprintf("%d to %s", fewest, spans)
	}
	return [][]string{{"Cycles", fmt.Sprintf("%s of %s, with %s", words.Count(copies, d.Model.Traits().Cycle), words.Count(len(d.Cycles), "kind"), spans)}}
}

// CostRows says what a design costs, and how near the optimum that is.
func CostRows(d *design.Design) [][]string {
	n := d.Network
	cost := fmt.Sprintf("%s = working %s + spare %s", study.Money(n, d.TotalCost), words.Number(d.WorkingCost), words.Number(d.SpareCost))
	if len(d.Built) > 0 {
		cost += " + new spans " + words.Number(d.BuildCost)
	}
	if d.RoutingCost > 0 {
		cost += " + routing " + words.Number(d.RoutingCost)
	}
	if d.InstalledCost > 0 {
		cost += " + installed " + words.Number(d.InstalledCost)
	}
	rows := [][]string{{"Total cost", cost}}
	if CostIsLength(d) {
		rows = append(rows, []string{"Prices", "none but length: a unit costs the length of its span"})
	}
	if study.Budgeted(d.Model) {
		rows = append(rows, []string{"Budget", study.Money(n, d.Options.Budget)}, []string{"Units down", words.Number(d.Objective) + " over all ordered pairs of cuts"})
	}
	var working, spare, bought, modules int
	for _, p := range d.Purchases() {
		working, spare, bought = working+p.Working, spare+p.Spare, bought+p.Units
		for _, m := range p.Modules {
			modules += m.Count
		}
	}
	capacity := fmt.Sprintf("%s working and %s spare units", words.Number(working), words.Number(spare))
	if n.TrafficUnit != "" {
		capacity = fmt.Sprintf("%s working and %s spare", study.Traffic(n, working), study.Traffic(n, spare))
	}
	switch {
	case len(n.Equipment) > 0:
		rows = append(rows, []string{"Buy", Bought(d)})
	case modules > 0:
		capacity += "; buy " + words.Count(modules, "module")
	case bought != working+spare:
		capacity += "; buy " + study.Traffic(n, bought)
	}
	rows = append(rows, []string{"Capacity", capacity})
	if share := d.Redundancy(); share != nil {
		rows = append(rows, []string{"Redundancy", words.Percent(*share) + " (spare over working, weighted by unit cost)"})
	}
	if rows = append(rows, []string{"Status", statusText(d)}); d.Bound != nil {
		rows = append(rows, []string{"Tolerance", fmt.Sprintf("the bound and the gap hold to a relative %g", formulation.Tolerance)})
	}
	return rows
}

// CostIsLength reports whether the network gives no prices, so that costs are not money.
func CostIsLength(d *design.Design) bool {
	return (len(d.Network.Equipment) == 0 || len(d.Options.Modules) > 0) && !slices.ContainsFunc(d.Network.Spans, func(s networks.Span) bool {
		return s.Cost != s.Length || len(s.Modules) > 0 && len(d.Options.Modules) == 0
	})
}

func statusText(d *design.Design) string {
	if d.Solver.Version == "" {
		return fmt.Sprintf("read from a %s solution, which proves no bound", d.Solver.Name)
	}
	return fmt.Sprintf("%s%s (%s %s, %.2f s)", ProofText(d.Status, d.Bound, d.Gap), Among(d), d.Solver.Name, d.Solver.Version, d.Solver.Seconds)
}

// ProofText says why a search ended, and how near the optimum it came.
func ProofText(status design.Status, bound, gap *float64) string {
	text := map[design.Status]string{
		design.Optimal: "optimal", design.WithinGap: "search finished",
		design.TimeLimit: "stopped at the time limit", design.Interrupted: "interrupted",
	}[status]
	switch {
	case bound == nil || gap == nil:
		text += ", with no bound yet"
	case status == design.Optimal:
		text += ", gap 0%"
	default:
		text += fmt.Sprintf(", gap %s to the bound %s", words.Percent(*gap), words.Number(*bound))
	}
	return text
}

// Among qualifies a status that holds only among some routes, and is otherwise empty.
func Among(d *design.Design) string {
	var limits []string
	if n := d.Options.WorkingRoutes; n > 0 {
		limits = append(limits, words.Count(n, "working route")+" a demand")
	}
	if n := d.Options.Routes; n > 0 {
		limits = append(limits, words.Count(n, "restoration route")+" a span")
	}
	if len(limits) == 0 {
		return ""
	}
	return ", among " + strings.Join(limits, " and ")
}

// ProtectionRows counts the units under each protection, if any is not the model's.
func ProtectionRows(d *design.Design) [][]string {
	if !study.OwnProtections(d) {
		return nil
	}
	units := map[networks.Protection]int{}
	for _, route := range d.WorkingRoutes {
		units[route.Protection] += route.Units
	}
	var parts []string
	for _, protection := range slices.Sorted(maps.Keys(units)) {
		parts = append(parts, fmt.Sprintf("%s for %s", protection, study.Traffic(d.Network, units[protection])))
	}
	return [][]string{{"Protection", words.Listed(parts)}}
}

// RestorationRows gives R1, R2 and the longest route, from what MeasureR2 returned.
func RestorationRows(d *design.Design, measured []*restorability.R2) [][]string {
	rows := [][]string{{"R2", "not measured in the time left: 'spanplan check' gives it"}}
	if len(measured) > 0 {
		best := measured[0]
		how := "under optimal restoration"
		if !study.Adapts(d.Model) {
			how = "under " + study.ReactionName(d, best.Mechanism)
		}
		counted := study.ProtectedNote(d)
		if study.PartlyProtected(d) {
			counted = " (R1 and R2 count the units without a protection too)"
		}
		rows = [][]string{
			{"R1", words.Percent(best.R1) + counted},
			{"R2", fmt.Sprintf("%s %s; worst pair %s", words.Percent(best.Average), how, words.Percent(best.Min))},
		}
		for _, other := range measured[1:] {
			rows = append(rows, []string{"", fmt.Sprintf("%s under %s restoration", words.Percent(other.Average), other.Mechanism)})
		}
	}
	if longest := LongestRestoration(d); longest != "" {
		rows = append(rows, []string{"Longest route", longest})
	}
	return rows
}

// LongestRestoration describes the longest stored route that a failure puts units on, if there is one.
func LongestRestoration(d *design.Design) (text string) {
	g := routes.NewGraph(d.Network)
	greatest := -1.0
	measure := func(spans []string, what func() string) {
		length := 0.0
		for _, id := range spans {
			k, _ := g.Span(id)
			length += g.Length(k)
		}
		if length > greatest && len(spans) > 0 {
			greatest = length
			text = fmt.Sprintf("length %s over %s, to %s", words.Number(length), words.Count(len(spans), "span"), what())
		}
	}
	for _, plan := range d.Restoration {
		for _, route := range plan.Routes {
			measure(route.Spans, func() string { return "restore " + plan.Failed })
		}
	}
	for _, w := range d.WorkingRoutes {
		measure(w.Backup, func() string { return "back up " + study.DemandName(w.Demand, w.From, w.To) })
	}
	for _, plan := range d.Rerouting {
		for _, r := range plan.Routes {
			measure(r.Spans, func() string { return "reroute " + study.DemandName(r.Demand, r.From, r.To) })
		}
	}
	return text
}
