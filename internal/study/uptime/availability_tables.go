package uptime

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
)

// SummaryRows gives the mean, its error bound and its causes.
func (doc *Availability) SummaryRows() [][]string {
	all := doc.Overall
	mean := MeanText(doc.Mean)
	if all.IsLoose() {
		most := min(1, doc.Mean+all.ErrorBound)
		mean = fmt.Sprintf("from %s to %s on average: %s to %s available", words.Scientific(doc.Mean), words.Scientific(most), words.Availability(most), words.Availability(doc.Mean))
	}
	rows := [][]string{
		{"Unavailability", mean},
		{"Error bound", fmt.Sprintf("at most %s more; the states left out have probability %s", words.Scientific(all.ErrorBound), words.Scientific(doc.ErrorBound))},
		{"Traffic lost", words.Significant(doc.Loss) + " unit-hours a year"},
	}
	var causes []string
	for i, part := range []float64{doc.Causes.Single, doc.Causes.Dual, doc.Causes.Restoring} {
		if total := doc.Causes.Single + doc.Causes.Dual + doc.Causes.Restoring; part > 0 {
			causes = append(causes, words.Percent(part/total)+" "+[]string{"single failures", "dual failures", "restoration time"}[i])
		}
	}
	if len(causes) > 0 {
		rows = append(rows, []string{"Due to", strings.Join(causes, ", ")})
	}
	return rows
}

// IsLoose reports whether the error bound is too wide for one figure to stand alone.
func (f Figures) IsLoose() bool { return f.ErrorBound > max(f.Unavailability, 1e-6) }

// MeanText writes a mean unavailability in the three ways that people quote it.
func MeanText(unavailability float64) string {
	return fmt.Sprintf("%s on average: %s available, %s minutes down a year",
		words.Scientific(unavailability), words.Availability(unavailability), words.Significant(unavailability*failures.Year*60))
}

// FiguresRows has a row in words for each demand or class.
func FiguresRows(title string, list []Figures) [][]string {
	rows := [][]string{{title, "Units", "Unavailability", "Error bound", "Nines", "Minutes a year", "1+ outages", "2+ outages"}}
	for _, f := range list {
		name := f.Class
		if f.From != "" {
			name = study.DemandName(f.ID, f.From, f.To) + ", " + cmp.Or(string(f.Protection), f.Class)
		}
		rows = append(rows, []string{
			name, words.Number(f.Units), words.Scientific(f.Unavailability), words.Scientific(f.ErrorBound), words.Nines(f.Nines),
			words.Significant(f.Minutes), words.Percent(f.OneOutage), words.Percent(f.TwoOutages),
		})
	}
	return rows
}

// FailureRows gives each failure's share of the whole loss.
func FailureRows(title string, list []Failure, loss float64) [][]string {
	rows := [][]string{{title, "Probability", "Units down", "Share of loss"}}
	for _, f := range list {
		rows = append(rows, []string{strings.Join(f.Names, ", "), words.Scientific(f.Probability), words.Significant(f.UnitsDown), words.Percent(min(1, f.Loss/loss))})
	}
	return rows
}
