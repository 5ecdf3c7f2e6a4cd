package comparison

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/words"
)

// Charts draws time down against cost, unavailability by path length, and the yearly outage.
func (c *Comparison) Charts() []plot.Chart {
	subtitle := fmt.Sprintf("%s, %s", cmp.Or(c.Network, "one network"), words.Count(c.Years, "simulated year"))
	if len(c.Caveats) > 0 {
		subtitle += "; the designs are not like for like"
	}
	unavailability := plot.Axis{Label: "Unavailability", Include: []float64{0}}
	byHops := plot.Chart{Title: "Unavailability by path length", Subtitle: subtitle, X: plot.Axis{Label: "Spans in the path", Whole: true}, Y: unavailability}
	yearly := plot.Chart{
		Title: "Time down in one year", Subtitle: subtitle,
		X: plot.Axis{Label: "Hours", Log: true}, Y: plot.Axis{Label: "Share of units down for longer", Percent: true, Include: []float64{0}},
	}
	// Schemes lie decades apart, but a logarithmic axis cannot show a design that had no outage.
	allFailed := !slices.ContainsFunc(c.Designs, func(d Design) bool { return d.Mean == 0 })
	byCost := plot.Chart{Title: "Time down against cost", Subtitle: subtitle, X: plot.Axis{Label: c.costHeading("Total cost")}, Y: plot.Axis{Label: "Minutes down a year", Log: allFailed}}
	for _, d := range c.Designs {
		lengths, hours := plot.Series{Name: d.Name}, plot.Series{Name: d.Name}
		for _, g := range d.Overall.ByHops {
			lengths.Points = append(lengths.Points, plot.Point{X: float64(g.Hops), Y: g.Unavailability.Mean, Label: g.Unavailability.Text(words.Scientific)})
		}
		for _, e := range d.Overall.Yearly {
			if e.Minutes > 0 && e.Share > 0 {
				hours.Points = append(hours.Points, plot.Point{X: e.Minutes / 60, Y: e.Share, Label: words.Percent(e.Share)})
			}
		}
		point := plot.Point{X: d.TotalCost, Y: d.minutes(), Label: d.Available() + ", survives " + d.Survives}
		byHops.Series, yearly.Series = append(byHops.Series, lengths), append(yearly.Series, hours)
		byCost.Series = append(byCost.Series, plot.Series{Name: d.Name, Kind: plot.Points, Points: []plot.Point{point}})
	}
	return []plot.Chart{byCost, byHops, yearly}
}
