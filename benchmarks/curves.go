package benchmarks

import (
	"math"
	"slices"
)

// Curve is a step function: each Y holds from its X to the next.
type Curve struct {
	Name string
	X, Y []float64
}

// add keeps only the points at which Y changes, and the last.
func (c *Curve) add(x, y float64, last bool) {
	if n := len(c.Y); n == 0 || c.Y[n-1] != y || last {
		c.X, c.Y = append(c.X, x), append(c.Y, y)
	}
}

// comparableCases returns, for each case that all the series ran, the records of each series.
func comparableCases(series []Series) (cases [][][]Record) {
	if len(series) == 0 {
		return nil
	}
	bySeries := make([]map[string][]Record, len(series))
	var names []string
	for i, s := range series {
		names, bySeries[i] = s.byCase()
	}
	for _, name := range names {
		var runs [][]Record
		for _, records := range bySeries {
			runs = append(runs, records[name])
		}
		if !slices.ContainsFunc(runs, func(r []Record) bool { return r == nil || !timedAlike(runs[0], r) }) {
			cases = append(cases, runs)
		}
	}
	return cases
}

// Profiles returns the performance profile of each series (Dolan and Moré, 2002):
// the share Y of cases that it solved within X times the time of the fastest.
// A case counts as solved if it was with every seed. Cases that some series did
// not run, or made infeasible, are left out.
func Profiles(series []Series) []Curve {
	cases := comparableCases(series)
	ratios, xs := make([][]float64, len(series)), []float64{1}
	for _, runs := range cases {
		times := slices.Repeat([]float64{math.Inf(1)}, len(series))
		for i, records := range runs {
			if share(records, Record.Solved) == 1 {
				times[i] = typicalSeconds(records, Record.chargedSeconds)
			}
		}
		for i, time := range times {
			if !math.IsInf(time, 1) {
				ratio := time / slices.Min(times)
				ratios[i], xs = append(ratios[i], ratio), append(xs, ratio)
			}
		}
	}
	slices.Sort(xs)
	xs = append(xs, 1.25*xs[len(xs)-1]) // so that the last step shows
	return trace(series, cases, xs, func(i int, x float64) float64 {
		return float64(len(filter(ratios[i], func(ratio float64) bool { return ratio <= x }))) / float64(len(cases))
	})
}

// gapSamples is the number of times, evenly spaced on a log scale, at which gaps are read.
const gapSamples = 200

// GapCurves returns, for each series, the mean gap Y of its runs after X seconds,
// on the same cases as [Profiles]. A run with no design or no bound has a gap of 1.
func GapCurves(series []Series) []Curve {
	cases := comparableCases(series)
	first, last := math.Inf(1), 1e-3
	for _, runs := range cases {
		for _, r := range slices.Concat(runs...) {
			first, last = min(first, r.Seconds), max(last, r.Seconds)
			if r.FirstDesignSeconds != nil {
				first = min(first, *r.FirstDesignSeconds)
			}
		}
	}
	first, last = max(first, 1e-3)/1.25, last*1.25
	xs := make([]float64, gapSamples)
	for i := range xs {
		xs[i] = first * math.Pow(last/first, float64(i)/(gapSamples-1))
	}
	return trace(series, cases, xs, func(i int, seconds float64) float64 {
		return mean(cases, func(runs [][]Record) float64 {
			return mean(runs[i], func(r Record) float64 { return r.gapAt(seconds) })
		})
	})
}

// trace reads each series' value at the xs. With no cases, the curves are empty.
func trace(series []Series, cases [][][]Record, xs []float64, value func(series int, x float64) float64) []Curve {
	curves := make([]Curve, len(series))
	for i, s := range series {
		curves[i].Name = s.Name
		for j := 0; j < len(xs) && len(cases) > 0; j++ {
			curves[i].add(xs[j], value(i, xs[j]), j == len(xs)-1)
		}
	}
	return curves
}
