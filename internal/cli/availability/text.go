package availability

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

// mostListed keeps a list of all that is wrong to a screenful or two.
const mostListed = 50

func printAvailability(con *console.Console, doc *uptime.Availability, d *design.Design, f *options) {
	con.Printf("Availability of %s: %s, %s\n\n", study.Title(d), words.Count(len(doc.Demands), "demand"), study.Traffic(d.Network, doc.Overall.Units))
	con.PrintTable(append(doc.Assumptions.Rows(d.Model), doc.SummaryRows()...))
	con.PrintWarning(doc.Lapse.Sentences("the design"))
	con.PrintSection(figuresRows("Class", doc.Classes))
	printDemands(con, doc, f)
	con.PrintSection(uptime.FailureRows("Costliest single failures", doc.WorstSingles, doc.Loss))
	con.PrintSection(uptime.FailureRows("Costliest pairs", doc.WorstPairs, doc.Loss))
	if f.spans {
		rows := [][]string{{"Span", "Physical", "R1", "R2", "One cut", "Two cuts", "Three cuts", "Quick estimate"}}
		for _, s := range doc.Spans {
			rows = append(rows, []string{
				s.ID, words.Scientific(s.Physical), words.Percent(s.R1), words.Percent(s.R2),
				words.Scientific(s.Terms[0]), words.Scientific(s.Terms[1]), words.Scientific(s.Terms[2]), words.Scientific(s.Estimate),
			})
		}
		con.PrintSection(rows)
	}
}

func printDemands(con *console.Console, doc *uptime.Availability, f *options) {
	demands := slices.Clone(doc.Demands)
	slices.SortStableFunc(demands, func(a, b uptime.Figures) int { return cmp.Compare(b.Unavailability, a.Unavailability) })
	switch {
	case f.all:
		con.PrintSection(figuresRows("Demand", demands))
	case doc.SLA == nil || doc.SLA.Availability == 0:
		con.PrintSection(figuresRows("Worst demands", demands[:min(f.worst, len(demands))]))
	}
	if doc.SLA == nil {
		return
	}
	promised := fmt.Sprintf("SLA of %.12g%%", 100*doc.SLA.Availability)
	switch {
	case doc.SLA.Availability == 0:
		promised = "The services' own SLA targets"
	case slices.ContainsFunc(demands, func(d uptime.Figures) bool { return d.Target/100 > doc.SLA.Availability }):
		promised += ", or a service's own if stricter"
	}
	outcome := fmt.Sprintf("met by %s, missed by %s", words.Count(doc.SLA.Meets, "demand"), words.Number(doc.SLA.Misses))
	if doc.SLA.Undecided > 0 {
		outcome += fmt.Sprintf("; for %s it lies within the error bound", words.Number(doc.SLA.Undecided))
	}
	con.Printf("\n%s: %s. This assumes that %s never fail.\n", promised, outcome, doc.Assumptions.NeverFail())
	list := func(title string, verdict availability.Verdict) {
		chosen := slices.DeleteFunc(slices.Clone(demands), func(d uptime.Figures) bool { return d.Verdict != verdict })
		shown := len(chosen)
		if !f.all {
			shown = min(shown, max(mostListed, f.worst))
		}
		if con.PrintSection(figuresRows(title, chosen[:shown])); shown < len(chosen) {
			con.Printf("and %s more: see them with --all\n", words.Number(len(chosen)-shown))
		}
	}
	list("Misses the SLA", availability.Misses)
	list("May miss the SLA", availability.Undecided)
}

// figuresRows has a shorter heading than a page does, to leave room for the names.
func figuresRows(title string, list []uptime.Figures) [][]string {
	rows := uptime.FiguresRows(title, list)
	rows[0][slices.Index(rows[0], "Unavailability")] = "Share down"
	return rows
}
