package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
)

func (a *app) printSimulation(doc simulateDocument, d *design.Design) {
	a.printf("Simulation of %s: %s\n\n", designTitle(d), count(doc.Overall.Units, "unit"))
	a.printTable(append(doc.rows(d.Model), []string{"Unavailability", meanText(doc.Mean)}))
	a.printWarning(doc.Lapse.sentences("the design"))

	classes := [][]string{append([]string{"Class", "Units"}, groupHeader...)}
	lengths := [][]string{append([]string{"Hops", "Class", "Units"}, groupHeader...)}
	var names []string
	for _, class := range doc.Classes {
		names = append(names, class.Class)
		classes = append(classes, append([]string{class.Class, number(class.Units)}, class.cells()...))
		for _, g := range class.ByHops {
			lengths = append(lengths, append([]string{strconv.Itoa(g.Hops), class.Class, number(g.Units)}, g.cells()...))
		}
	}
	if len(doc.Classes) > 1 {
		classes = append(classes, append([]string{"all", number(doc.Overall.Units)}, doc.Overall.cells()...))
	}
	a.printSection(classes)
	a.printSection(lengths)
	a.printSection(yearlyRows(names, doc.Classes))
	a.printf("\n%s\n", intervalNote)
}

const intervalNote = "± gives the 95% confidence interval."

// rows says what history the designs of some models were put through.
func (doc historyDocument) rows(models ...design.Model) [][]string {
	several := 0.0
	for _, share := range doc.Overlap[min(2, len(doc.Overlap)):] {
		several += share
	}
	return append(doc.Assumptions.rows(models...), []string{"History", fmt.Sprintf("%s from seed %d: %s, overlapping for %s of the time, up to %d at once",
		count(doc.Years, "year"), doc.Seed, count(doc.Cuts, "cut"), percent(min(1, several)), len(doc.Overlap)-1)})
}

var groupHeader = []string{"Unavailability", "Outages a year", "Years without outage"}

func (g groupDocument) cells() []string {
	return []string{g.Unavailability.text(scientific), g.Outages.text(significant), g.OutageFree.text(percent)}
}

// text gives the wider side of an interval that is cut off at zero or one.
func (e estimateDocument) text(format func(float64) string) string {
	switch {
	case e.High == nil || e.Low == 0 && *e.High == 1:
		return format(e.Mean)
	case e.Mean == 0 && *e.High > 0:
		return format(0) + ", under " + format(*e.High)
	}
	return format(e.Mean) + " ± " + format(max(*e.High-e.Mean, e.Mean-e.Low))
}

// yearlyRows has a column for each group, and a row for some of the thresholds.
func yearlyRows(names []string, groups []groupDocument) [][]string {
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
			row = append(row, percent(g.Yearly[n].Share))
		}
		rows = append(rows, row)
	}
	return rows
}
