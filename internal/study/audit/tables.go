package audit

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

// HistogramRows has a row of shares restored, and a row with the number of pairs at each.
func HistogramRows(r2 *restorability.R2) [][]string {
	shares, pairs := []string{""}, []string{""}
	for tenths, n := range r2.Histogram {
		label := fmt.Sprintf("%d%%+", 10*tenths)
		if tenths == 10 {
			label = "100%"
		}
		shares, pairs = append(shares, label), append(pairs, words.Number(n))
	}
	return [][]string{shares, pairs}
}

// MostExposed names the spans with the lowest R2.
func MostExposed(d *design.Design, r2 *restorability.R2) string {
	order := study.OrderBy(r2.PerSpan, func(share float64) float64 { return share })
	var names []string
	for _, k := range order[:min(3, len(order))] {
		if r2.PerSpan[k] < 1 {
			names = append(names, d.Spans[k].ID+" "+words.Percent(r2.PerSpan[k]))
		}
	}
	return strings.Join(names, ", ")
}

// WorstPairRows says what each pair of cuts leaves down.
func WorstPairRows(d *design.Design, pairs []restorability.Pair) [][]string {
	rows := [][]string{{"Worst pairs", "Units down", "R2"}}
	for _, p := range pairs {
		rows = append(rows, []string{
			study.SpanWithEnds(d, p.First) + ", " + study.SpanWithEnds(d, p.Second),
			words.Number(p.Down) + " of " + words.Number(p.Protected), words.Percent(p.R2()),
		})
	}
	return rows
}
