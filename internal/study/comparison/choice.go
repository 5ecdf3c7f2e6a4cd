package comparison

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// longestRecovery is the greatest length, from end to end, of a route that a
// unit takes after one cut. It is nil if no unit takes another route.
func longestRecovery(ctx context.Context, d *design.Design, o restorability.Options) (longest *float64, err error) {
	analyzer, err := restorability.NewAnalyzer(ctx, d, o)
	if err != nil {
		return nil, err
	}
	restorer := analyzer.NewRestorer()
	for cut := range d.Network.Failures(networks.SpanCut) {
		after, err := restorer.Explain(ctx, restorability.Static, cut)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, way := range after.Recoveries {
			if length := study.WithoutFloatNoise(analyzer.Graph().Length(way.Spans...)); longest == nil || length > *longest {
				longest = &length
			}
		}
	}
	return longest, nil
}

// ChoiceRows is the one table to choose from: cost, availability, the longest
// recovery route and what is survived. The cheapest design comes first, and
// costs are also given as multiples of the first design that was asked for.
func (c *Comparison) ChoiceRows() [][]string {
	rows := [][]string{{"Design", c.costHeading("Cost"), "Relative", "Available", "Minutes down", "Longest route", "Survives"}}
	for _, d := range slices.SortedStableFunc(slices.Values(c.Designs), byCost) {
		longest := "-"
		if d.LongestRecovery != nil {
			longest = words.Number(*d.LongestRecovery)
		}
		rows = append(rows, []string{
			d.title(), words.Number(d.TotalCost), times(d.TotalCost, c.Designs[0].TotalCost),
			d.Available(), words.Significant(d.minutes()), longest, d.Survives,
		})
	}
	return rows
}

// ChoiceNote explains the columns of ChoiceRows.
const ChoiceNote = "Minutes down are a unit's mean for a year. The longest route is from end to end, after one cut."

// Available never says 100%, since a simulation can only fail to see an outage.
func (d Design) Available() string {
	if d.Mean == 0 {
		return "no outage seen"
	}
	return words.Availability(d.Mean)
}

func (d Design) minutes() float64 { return d.Mean * failures.Year * 60 }

func (d Design) title() string {
	if d.Name == string(d.Model) {
		return d.Name
	}
	return d.Name + " (" + string(d.Model) + ")"
}

func byCost(a, b Design) int { return cmp.Compare(a.TotalCost, b.TotalCost) }

func times(x, first float64) string {
	if first == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2fx", x/first)
}

// Advice names the cheapest design for each promise, and the most available.
// It ranks nothing where the designs carry different traffic.
func (c *Comparison) Advice() (lines []string) {
	if c.unlikeTraffic() {
		return nil
	}
	seen := map[string]bool{"nothing": true, promise.Broken: true}
	for _, d := range slices.SortedStableFunc(slices.Values(c.Designs), byCost) {
		if !seen[d.Survives] {
			lines = append(lines, fmt.Sprintf("Cheapest that survives %s: %s.", d.Survives, d.Name))
		}
		seen[d.Survives] = true
	}
	best := slices.MinFunc(c.Designs, func(a, b Design) int { return cmp.Or(cmp.Compare(a.Mean, b.Mean), byCost(a, b)) })
	var near []string
	for _, d := range c.Designs {
		if d.Name != best.Name && d.Interval[0] <= best.Interval[1] {
			near = append(near, d.Name)
		}
	}
	if len(near) > 0 {
		return append(lines, fmt.Sprintf("Most available: %s, but this history is too short to tell it from %s.", best.Name, words.OneOf(near)))
	}
	return append(lines, fmt.Sprintf("Most available: %s.", best.Name))
}

func (c *Comparison) unlikeTraffic() bool {
	return slices.ContainsFunc(c.Designs, func(d Design) bool { return d.Overall.Units != c.Designs[0].Overall.Units })
}

// Warnings say where a figure is not all that it seems.
func (c *Comparison) Warnings() (lines []string) {
	var stopped []string
	for _, d := range c.Designs {
		lines = append(lines, d.Lapse.Sentences(d.Name)...)
		switch {
		case d.Status != design.TimeLimit:
		case d.Gap == nil:
			stopped = append(stopped, d.Name+" (no bound yet)")
		default:
			stopped = append(stopped, d.Name+" (gap "+words.Percent(*d.Gap)+")")
		}
	}
	if len(stopped) > 0 {
		lines = append(lines, "Stopped at the time limit, so a cheaper design may exist: "+words.Listed(stopped)+".")
	}
	if lines = append(lines, c.Skipped...); len(c.Skipped) > 0 {
		lines = append(lines, "For the remedy, run 'spanplan design' with such a --model.")
	}
	return lines
}

func (c *Comparison) costHeading(text string) string {
	if c.Currency == "" {
		return text
	}
	return text + ", " + c.Currency
}
