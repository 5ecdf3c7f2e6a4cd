package uptime

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/words"
)

// IntervalNote explains the cells of a Group.
const IntervalNote = "± gives the 95% confidence interval."

// Rows says what history the designs of some models were put through.
func (doc History) Rows(models ...design.Model) [][]string {
	several, noun := 0.0, "cut"
	if doc.Assumptions.Sites > 0 {
		noun = "failure"
	}
	for _, share := range doc.Overlap[min(2, len(doc.Overlap)):] {
		several += share
	}
	return append(doc.Assumptions.Rows(models...), []string{"History", fmt.Sprintf("%s from seed %d: %s, overlapping for %s of the time, up to %d at once",
		words.Count(doc.Years, "year"), doc.Seed, words.Count(doc.Cuts, noun), words.Percent(min(1, several)), len(doc.Overlap)-1)})
}

// GroupHeader heads the cells of a Group.
var GroupHeader = []string{"Unavailability", "Outages a year", "Years without outage"}

// Cells gives the group's estimates with their intervals.
func (g Group) Cells() []string {
	return []string{g.Unavailability.Text(words.Scientific), g.Outages.Text(words.Significant), g.OutageFree.Text(words.Percent)}
}

// Text gives the wider side of an interval that is cut off at zero or one.
func (e estimateDocument) Text(format func(float64) string) string {
	switch {
	case e.High == nil || e.Low == 0 && *e.High == 1:
		return format(e.Mean)
	case e.Mean == 0 && *e.High > 0:
		return format(0) + ", under " + format(*e.High)
	}
	return format(e.Mean) + " ± " + format(max(*e.High-e.Mean, e.Mean-e.Low))
}

// YearlyRows has a column for each group, and a row for some of the thresholds.
func YearlyRows(names []string, groups []Group) [][]string {
	rows := [][]string{append([]string{"Down in a year for"}, names...)}
	for n, e := range groups[0].Yearly {
		if !slices.Contains([]float64{0, 5, 60, 4 * 60, 12 * 60, 24 * 60, 72 * 60}, e.Minutes) {
			continue
		}
		row := []string{"more than " + failures.FormatDuration(e.Minutes/60)}
		if e.Minutes == 0 {
			row[0] = "any time"
		}
		for _, g := range groups {
			row = append(row, words.Percent(g.Yearly[n].Share))
		}
		rows = append(rows, row)
	}
	return rows
}
