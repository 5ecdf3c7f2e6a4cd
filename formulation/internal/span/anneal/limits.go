package anneal

import (
	"math"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
)

const (
	// A limit's penalty goes with the price of its spans to the power priceExponent, within a factor
	// of widestScale. Dear spans then take their modules early, while cheap ones can still adapt.
	priceExponent, widestScale = 0.9, 8
	// In each update a multiplier keeps multiplierKept of itself, and gains multiplierGain of
	// the violation. Slack counts for at most multiplierShrink of the multiplier.
	multiplierKept, multiplierGain, multiplierShrink = 0.95, 0.2, 0.07
)

// limit is an inequality, or a span's capacity, times a scale. Its multiplier grows
// while it stays violated, as in the method of multipliers (Hestenes, 1969).
type limit struct {
	*rows.Inequality
	// loads has its weights by lane.
	loads             []term
	scale, multiplier float64
}

// term is a weight on a lane, or in a limit.
type term struct {
	at     int
	weight float64
}

// lane numbers the load of one tier on one span.
func (a *assignment) lane(t problem.Tier, k int) int { return int(t)*a.p.Spans + k }

// newLimit takes an inequality with no failed span for a span's own capacity.
func (a *assignment) newLimit(q *rows.Inequality) limit {
	price := 0.0
	for _, on := range q.Across {
		price += a.dearness[on.Span] / float64(len(q.Across))
	}
	l := limit{Inequality: q, scale: math.Pow(min(max(price, 1.0/widestScale), widestScale), priceExponent/2)}
	add := func(lowest problem.Tier, spans []rows.Weighted) {
		for _, on := range spans {
			for t := range lowest + 1 {
				if a.p.Most[t][on.Span] > 0 {
					l.loads = append(l.loads, term{a.lane(t, on.Span), l.scale * on.Weight})
				}
			}
		}
	}
	if q.Failed == nil {
		add(problem.Seizable, q.Across)
	} else {
		add(problem.Unprotected, q.Across)
		add(q.Tier, q.Failed)
	}
	return l
}

// watch adds the inequalities that are new, and reports whether any was.
func (a *assignment) watch(found []*rows.Inequality) bool {
	fresh, before := a.watched.Add(found...), len(a.limits)
	for _, q := range fresh {
		a.limits = append(a.limits, a.newLimit(q))
		a.index(len(a.limits) - 1)
	}
	if len(fresh) > 0 {
		a.measure(&a.point, before)
		a.measure(&a.kept, before)
	}
	return len(fresh) > 0
}

// forget drops the inequalities that have no price, since each slows every shift, and measures the rest afresh.
func (a *assignment) forget() {
	var limits []limit
	a.watched = rows.Set{}
	for x, l := range a.limits {
		if l.Failed == nil || a.over[x] > 0 {
			limits = append(limits, l)
			a.watched.Add(l.Inequality)
		}
	}
	a.limits, a.over, a.energy = limits, nil, 0
	clear(a.price)
	clear(a.byLane)
	clear(a.bySpan)
	for x := range a.limits {
		a.index(x)
	}
	a.measure(&a.point, 0)
	a.keep()
}

func (a *assignment) index(x int) {
	l := &a.limits[x]
	for _, t := range l.loads {
		a.byLane[t.at] = append(a.byLane[t.at], term{x, t.weight})
	}
	for _, on := range l.Across {
		a.bySpan[on.Span] = append(a.bySpan[on.Span], term{x, l.scale * on.Weight})
	}
	a.change = append(a.change[:x], 0)
}

// measure gives a point the limits from some position on.
func (a *assignment) measure(at *point, first int) {
	loads := a.loadsAt(at)
	at.over = append(at.over, make([]float64, len(a.limits)-first)...)
	for x := first; x < len(a.limits); x++ {
		l := &a.limits[x]
		over := l.multiplier + l.scale*l.Odd
		for _, t := range l.loads {
			over += t.weight * loads[t.at]
		}
		for _, on := range l.Across {
			over -= l.scale * on.Weight * at.capacity[on.Span]
		}
		a.strain(at, x, over)
	}
}

// strain adds units to the violation of limit x, and updates the prices and the energy.
func (a *assignment) strain(at *point, x int, units float64) {
	was := at.over[x]
	if at.over[x] += units; was <= 0 && at.over[x] <= 0 {
		return
	}
	was, now := positive(was), positive(at.over[x])
	at.energy += (now*now - was*was) / 2
	for _, t := range a.limits[x].loads {
		at.price[t.at] += t.weight * (now - was)
	}
}

// positive is max(0, x) without the care for NaN, which is too slow here.
func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

func (a *assignment) updateMultipliers() {
	for x := range a.limits {
		l := &a.limits[x]
		next := positive(multiplierKept*l.multiplier + multiplierGain*max(a.over[x]-l.multiplier, -multiplierShrink*l.multiplier))
		a.strain(&a.point, x, next-l.multiplier)
		l.multiplier = next
	}
}

// overloaded reports whether any limit is violated by more than some units.
func (a *assignment) overloaded(units float64) bool {
	for x, l := range a.limits {
		if a.over[x]-l.multiplier > l.scale*units {
			return true
		}
	}
	return false
}

// provide sets span k's capacity.
func (a *assignment) provide(k int, capacity float64) {
	for _, t := range a.bySpan[k] {
		a.strain(&a.point, t.at, t.weight*(a.capacity[k]-capacity))
	}
	a.capacity[k] = capacity
}

// relief is what more units on span k would take off the energy, with the traffic as it is.
func (a *assignment) relief(k int, units float64) (energy float64) {
	for _, t := range a.bySpan[k] {
		if was := a.over[t.at]; was > 0 {
			now := positive(was - t.weight*units)
			energy += (was*was - now*now) / 2
		}
	}
	return energy
}
