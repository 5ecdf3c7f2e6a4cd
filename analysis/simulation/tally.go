package simulation

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/outage"
	"github.com/spanplan/spanplan/networks"
)

// thresholds are the minutes at which the distribution of yearly outage is given.
var thresholds = [...]float64{
	0, 1, 2, 5, 10, 15, 30, 45, 60, 90, 2 * 60, 3 * 60, 4 * 60, 6 * 60, 8 * 60, 12 * 60, 18 * 60,
	24 * 60, 36 * 60, 48 * 60, 72 * 60, 96 * 60, 168 * 60, 336 * 60, 720 * 60,
}

// cell is a set of paths that is reported on.
type cell struct {
	class networks.Class // or anyClass
	hops  int            // or anyHops
}

const (
	anyClass networks.Class = -1
	anyHops  int            = 0
)

// layout is a design's paths, sorted into cells.
type layout struct {
	model           *outage.Model
	restorationTime float64
	cells           map[cell]int
	units           []int    // by cell
	cellsOf         [][4]int // by path; the first two take any hops
}

func newLayout(m *outage.Model, restorationTime float64) *layout {
	l := &layout{model: m, restorationTime: restorationTime, cells: map[cell]int{}, cellsOf: make([][4]int, len(m.Traffic.Routes))}
	for p, path := range m.Traffic.Routes {
		class, hops := path.Class, len(path.Spans)
		for n, c := range []cell{{anyClass, anyHops}, {class, anyHops}, {anyClass, hops}, {class, hops}} {
			if _, found := l.cells[c]; !found {
				l.cells[c], l.units = len(l.units), append(l.units, 0)
			}
			l.cellsOf[p][n] = l.cells[c]
			l.units[l.cells[c]] += path.Units
		}
	}
	return l
}

// tally is what some years of one design add up to, in units.
type tally struct {
	cells       []cellTally
	demandHours []float64
}

type cellTally struct {
	hours, outages, hit series
	// beyond[n] is the units that passed threshold n in a year, but not the next.
	beyond [len(thresholds)]float64
}

// series is a quantity that is summed within each year.
type series struct{ year, sum, squares float64 }

func (c *cellTally) series() [3]*series { return [3]*series{&c.hours, &c.outages, &c.hit} }

func (l *layout) newTally() *tally {
	return &tally{cells: make([]cellTally, len(l.units)), demandHours: make([]float64, len(l.model.Traffic.Demands))}
}

// book adds one path's year.
func (l *layout) book(t *tally, path int, hours, outages float64, probeHours []float64) {
	units, hit := float64(l.model.Traffic.Routes[path].Units), 0.0
	perProbe := units / float64(len(probeHours))
	for _, down := range probeHours {
		if down > 0 {
			passed, _ := slices.BinarySearch(thresholds[:], 60*down)
			for _, c := range l.cellsOf[path][:2] {
				t.cells[c].beyond[passed-1] += perProbe
			}
			hit += perProbe
		}
	}
	for _, c := range l.cellsOf[path] {
		t.cells[c].hours.year += units * hours
		t.cells[c].outages.year += units * outages
		t.cells[c].hit.year += hit
	}
	t.demandHours[l.model.Traffic.Routes[path].Demand] += units * hours
}

func (t *tally) endYear() {
	for c := range t.cells {
		for _, s := range t.cells[c].series() {
			*s = series{0, s.sum + s.year, s.squares + s.year*s.year}
		}
	}
}

func (t *tally) add(more *tally) {
	floats.Add(t.demandHours, more.demandHours)
	for c := range t.cells {
		floats.Add(t.cells[c].beyond[:], more.cells[c].beyond[:])
		others := more.cells[c].series()
		for n, s := range t.cells[c].series() {
			s.sum, s.squares = s.sum+others[n].sum, s.squares+others[n].squares
		}
	}
}

// estimate divides the series by a scale, and gives Student's interval, up to most.
// Where nothing was seen, up to three years in so many might still have had an
// outage (the rule of three), which is taken to be worth unseen.
func (s series) estimate(years int, scale, unseen, most float64) Estimate {
	n := float64(years)
	mean := min(most, s.sum/n/scale)
	switch {
	case years == 1:
		return Estimate{mean, 0, most}
	case s.sum == 0:
		return Estimate{0, 0, min(most, 3/n*unseen)}
	}
	variance := max(0, s.squares-s.sum*s.sum/n) / (n - 1)
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * math.Sqrt(variance/n) / scale
	return Estimate{mean, max(0, mean-half), min(most, mean+half)}
}

func (l *layout) figures(t *tally, c, years int) Figures {
	longest := 0.0
	for _, e := range l.model.Events {
		longest = max(longest, e.MTTR)
	}
	units := float64(l.units[c])
	hit := t.cells[c].hit.estimate(years, units, 1, 1)
	return Figures{
		Units:          l.units[c],
		Unavailability: t.cells[c].hours.estimate(years, units*failures.Year, longest/failures.Year, 1),
		OutagesPerYear: t.cells[c].outages.estimate(years, units, 1, math.Inf(1)),
		OutageFree:     Estimate{1 - hit.Mean, 1 - hit.High, 1 - hit.Low},
	}
}

func (l *layout) group(t *tally, class networks.Class, years int) Group {
	whole := l.cells[cell{class, anyHops}]
	g := Group{Figures: l.figures(t, whole, years)}
	for _, c := range slices.SortedFunc(maps.Keys(l.cells), func(a, b cell) int { return a.hops - b.hops }) {
		if c.class == class && c.hops != anyHops {
			g.ByHops = append(g.ByHops, Hops{c.hops, l.figures(t, l.cells[c], years)})
		}
	}
	for n, minutes := range thresholds {
		share := floats.Sum(t.cells[whole].beyond[n:]) / float64(g.Units) / float64(years)
		g.Yearly = append(g.Yearly, Exceedance{minutes, min(1, share)})
	}
	return g
}

func (l *layout) result(t *tally, years int) *Result {
	r := &Result{Routing: failures.Routing(l.model.Traffic.Routing), Events: l.model.Events, All: l.group(t, anyClass, years)}
	for _, class := range networks.Classes() {
		if _, present := l.cells[cell{class, anyHops}]; present {
			r.Classes = append(r.Classes, Class{class, l.group(t, class, years)})
		}
	}
	r.Demands = make([]Demand, 0, len(t.demandHours))
	for i, demand := range l.model.Traffic.Demands {
		r.Demands = append(r.Demands, Demand{demand, t.demandHours[i] / float64(demand.Units) / failures.Year / float64(years)})
	}
	return r
}
