package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
)

// mostListed keeps a list of all that is wrong to a screenful or two.
const mostListed = 50

func (a *app) printAvailability(doc *availabilityDocument, d *design.Design, f *availabilityFlags) {
	a.printf("Availability of %s: %s, %s\n\n", designTitle(d), count(len(doc.Demands), "demand"), count(doc.Overall.Units, "unit"))
	a.printTable(append(doc.Assumptions.rows(d.Model), doc.summaryRows()...))
	a.printWarning(doc.Lapse.sentences("the design"))
	a.printSection(figuresRows("Class", doc.Classes))
	a.printDemands(doc, f)
	a.printSection(failureRows("Costliest single failures", doc.WorstSingles, doc.Loss))
	a.printSection(failureRows("Costliest pairs", doc.WorstPairs, doc.Loss))
	if f.spans {
		rows := [][]string{{"Span", "Physical", "R1", "R2", "One cut", "Two cuts", "Three cuts", "Quick estimate"}}
		for _, s := range doc.Spans {
			rows = append(rows, []string{
				s.ID, scientific(s.Physical), percent(s.R1), percent(s.R2),
				scientific(s.Terms[0]), scientific(s.Terms[1]), scientific(s.Terms[2]), scientific(s.Estimate),
			})
		}
		a.printSection(rows)
	}
}

func designTitle(d *design.Design) string {
	return fmt.Sprintf("%s (%s)", cmp.Or(d.Network.Name, "the network"), d.Model)
}

func (doc *availabilityDocument) summaryRows() [][]string {
	all := doc.Overall
	mean := meanText(doc.Mean)
	if all.isLoose() {
		most := min(1, doc.Mean+all.ErrorBound)
		mean = fmt.Sprintf("from %s to %s on average: %s to %s available", scientific(doc.Mean), scientific(most), availabilityText(most), availabilityText(doc.Mean))
	}
	rows := [][]string{
		{"Unavailability", mean},
		{"Error bound", fmt.Sprintf("at most %s more; the states left out have probability %s", scientific(all.ErrorBound), scientific(doc.ErrorBound))},
		{"Traffic lost", significant(doc.Loss) + " unit-hours a year"},
	}
	var causes []string
	for i, part := range []float64{doc.Causes.Single, doc.Causes.Dual, doc.Causes.Restoring} {
		if total := doc.Causes.Single + doc.Causes.Dual + doc.Causes.Restoring; part > 0 {
			causes = append(causes, percent(part/total)+" "+[]string{"single failures", "dual failures", "restoration time"}[i])
		}
	}
	if len(causes) > 0 {
		rows = append(rows, []string{"Due to", strings.Join(causes, ", ")})
	}
	return rows
}

// isLoose reports whether the error bound is too wide for one figure to stand alone.
func (f figuresDocument) isLoose() bool { return f.ErrorBound > max(f.Unavailability, 1e-6) }

func meanText(unavailability float64) string {
	return fmt.Sprintf("%s on average: %s available, %s minutes down a year",
		scientific(unavailability), availabilityText(unavailability), significant(unavailability*failures.Year*60))
}

// availabilityText writes a percentage with two digits after its nines, rounded down.
func availabilityText(unavailability float64) string {
	if unavailability == 0 {
		return "100%"
	}
	decimals := min(max(int(-math.Log10(unavailability)), 1), 12)
	scale := math.Pow10(decimals)
	return fmt.Sprintf("%.*f%%", decimals, 100-math.Ceil(100*unavailability*scale)/scale)
}

func ninesText(nines *float64) string {
	if nines == nil {
		return "-"
	}
	return fmt.Sprintf("%.2f", math.Floor(math.Abs(*nines)*100+1e-9)/100)
}

func figuresRows(title string, list []figuresDocument) [][]string {
	rows := [][]string{{title, "Units", "Unavailability", "Error bound", "Nines", "Minutes a year", "1+ outages", "2+ outages"}}
	for _, f := range list {
		name := f.Class
		if f.From != "" {
			name = f.From + " - " + f.To + ", " + f.Class
		}
		rows = append(rows, []string{
			name, number(f.Units), scientific(f.Unavailability), scientific(f.ErrorBound), ninesText(f.Nines),
			significant(f.Minutes), percent(f.OneOutage), percent(f.TwoOutages),
		})
	}
	return rows
}

func (a *app) printDemands(doc *availabilityDocument, f *availabilityFlags) {
	demands := slices.Clone(doc.Demands)
	slices.SortStableFunc(demands, func(a, b figuresDocument) int { return cmp.Compare(b.Unavailability, a.Unavailability) })
	switch {
	case f.all:
		a.printSection(figuresRows("Demand", demands))
	case doc.SLA == nil:
		a.printSection(figuresRows("Worst demands", demands[:min(f.worst, len(demands))]))
	}
	if doc.SLA == nil {
		return
	}
	a.printf("\nSLA of %.12g%%: met by %s, missed by %s", 100*doc.SLA.Availability, count(doc.SLA.Meets, "demand"), number(doc.SLA.Misses))
	if doc.SLA.Undecided > 0 {
		a.printf("; for %s it lies within the error bound", number(doc.SLA.Undecided))
	}
	a.printf(". This assumes that %s never fail.\n", doc.Assumptions.neverFail())
	list := func(title string, verdict availability.Verdict) {
		chosen := slices.DeleteFunc(slices.Clone(demands), func(d figuresDocument) bool { return d.Verdict != verdict })
		shown := len(chosen)
		if !f.all {
			shown = min(shown, max(mostListed, f.worst))
		}
		if a.printSection(figuresRows(title, chosen[:shown])); shown < len(chosen) {
			a.printf("and %s more: see them with --all\n", number(len(chosen)-shown))
		}
	}
	list("Misses the SLA", availability.Misses)
	list("May miss the SLA", availability.Undecided)
}

func failureRows(title string, list []failureDocument, loss float64) [][]string {
	rows := [][]string{{title, "Probability", "Units down", "Share of loss"}}
	for _, f := range list {
		rows = append(rows, []string{strings.Join(f.names, ", "), scientific(f.Probability), significant(f.UnitsDown), percent(min(1, f.Loss/loss))})
	}
	return rows
}
