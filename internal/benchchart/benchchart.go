// Package benchchart turns benchmark results into charts.
package benchchart

import (
	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/plot"
)

// leastGap is where smaller gaps are drawn, since a log axis has no zero.
const leastGap = 1e-5

// Profile charts the performance profiles of the series.
func Profile(series []benchmarks.Series) plot.Chart {
	return plot.Chart{
		Title:    "Performance profile",
		Subtitle: "Higher is better. At 1 it shows how often each was fastest, and at the right how many cases it solved.",
		X:        plot.Axis{Label: "time as a multiple of the fastest", Log: true},
		Y:        plot.Axis{Label: "cases solved", Percent: true, Include: []float64{0, 1}},
		Series:   steps(benchmarks.Profiles(series), 0),
	}
}

// Gaps charts the mean gap of each series against time.
func Gaps(series []benchmarks.Series) plot.Chart {
	return plot.Chart{
		Title:    "Gap against time",
		Subtitle: "Lower is better. A run with no design or no bound counts as 100%, and gaps below 0.001% are drawn there.",
		X:        plot.Axis{Label: "seconds", Log: true},
		Y:        plot.Axis{Label: "mean gap", Percent: true, Log: true, Include: []float64{1}},
		Series:   steps(benchmarks.GapCurves(series), leastGap),
	}
}

func steps(curves []benchmarks.Curve, floor float64) []plot.Series {
	series := make([]plot.Series, len(curves))
	for i, c := range curves {
		series[i] = plot.Series{Name: c.Name, Kind: plot.Steps}
		for j, x := range c.X {
			series[i].Points = append(series[i].Points, plot.Point{X: x, Y: max(c.Y[j], floor)})
		}
	}
	return series
}
