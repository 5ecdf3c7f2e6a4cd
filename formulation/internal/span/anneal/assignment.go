package anneal

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/routes"
)

// assignment routes the demands in fractions as traffic assignment does (Dafermos and Sparrow,
// 1969). A violated limit puts a price on its spans, and traffic shifts to cheaper routes:
//
//	minimise  energy = Σ_limits ½·max(0, violation + multiplier)²
type assignment struct {
	p *problem.Problem
	point
	// kept is what undo returns to.
	kept point

	// Demand i has the routes from first[i] to first[i+1]. Route x has the lanes from starts[x] to starts[x+1].
	routes        []routes.Route
	first, starts []int
	lanes         []int32

	// dearness is each span's price by the unit, over the median's.
	dearness       []float64
	limits         []limit
	watched        rows.Set
	byLane, bySpan [][]term

	// These are scratch memory for shift, and zero between shifts.
	mark    []int8
	change  []float64
	touched []int
}

// point is all that a trial changes.
type point struct {
	// These are by span, route, limit and lane. A price is the slope of the energy.
	capacity, units, over, price []float64
	energy                       float64
}

func newAssignment(p *problem.Problem, dearness []float64) *assignment {
	lanes := int(problem.NumTiers) * p.Spans
	a := &assignment{p: p, dearness: dearness, byLane: make([][]term, lanes), bySpan: make([][]term, p.Spans), mark: make([]int8, lanes)}
	a.capacity, a.price = make([]float64, p.Spans), make([]float64, lanes)
	for k := range p.Spans {
		a.limits = append(a.limits, a.newLimit(&rows.Inequality{Across: []rows.Weighted{{Span: k, Weight: 1}}}))
	}
	return a
}

// route gives each demand its routes, and the units on them.
func (a *assignment) route(lists [][]routes.Route, shares [][]float64) {
	a.routes, a.first, a.starts, a.lanes, a.units = nil, []int{0}, []int{0}, nil, nil
	for i, list := range lists {
		for q, route := range list {
			for _, k := range route {
				a.lanes = append(a.lanes, int32(a.lane(a.p.Tiers[i], k)))
			}
			a.routes, a.starts, a.units = append(a.routes, route), append(a.starts, len(a.lanes)), append(a.units, positive(shares[i][q]))
		}
		a.first = append(a.first, len(a.routes))
	}
	a.forget()
}

// Routing returns each demand's routes, and the units on them.
func (a *assignment) Routing() (lists [][]routes.Route, shares [][]float64) {
	for i, to := range a.first[1:] {
		lists, shares = append(lists, a.routes[a.first[i]:to:to]), append(shares, slices.Clone(a.units[a.first[i]:to]))
	}
	return lists, shares
}

func (a *assignment) lanesOf(x int) []int32 { return a.lanes[a.starts[x]:a.starts[x+1]] }

func (a *assignment) keep() { a.kept.set(&a.point) }
func (a *assignment) undo() { a.set(&a.kept) }

func (to *point) set(from *point) {
	to.capacity, to.units = append(to.capacity[:0], from.capacity...), append(to.units[:0], from.units...)
	to.over, to.price, to.energy = append(to.over[:0], from.over...), append(to.price[:0], from.price...), from.energy
}

func (a *assignment) loadsAt(at *point) []float64 {
	loads := make([]float64, len(at.price))
	for x, units := range at.units {
		if units > 0 {
			for _, lane := range a.lanesOf(x) {
				loads[lane] += units
			}
		}
	}
	return loads
}

// asPoint is the assignment as inequalities see it.
func (a *assignment) asPoint() *rows.Point {
	loads := a.loadsAt(&a.point)
	upTo := func(lowest problem.Tier, k int) (units float64) {
		for t := range lowest + 1 {
			units += loads[a.lane(t, k)]
		}
		return units
	}
	return rows.NewPoint(a.p.Spans, func(k int) float64 { return positive(a.capacity[k] - upTo(problem.Unprotected, k)) }, upTo)
}

func (a *assignment) priceOf(x int) (price float64) {
	for _, lane := range a.lanesOf(x) {
		price += a.price[lane]
	}
	return price
}

// sweep shifts each demand from its dearest route towards its cheapest, if that saves more than some price.
func (a *assignment) sweep(worth float64) {
	for i, to := range a.first[1:] {
		from := a.first[i]
		dearest, highest := from, 0.0
		for x := from; x < to; x++ {
			if a.units[x] > 0 {
				if price := a.priceOf(x); price > highest {
					dearest, highest = x, price
				}
			}
		}
		if highest <= worth {
			continue
		}
		cheapest, lowest := dearest, highest-worth
		for x := from; x < to; x++ {
			if x != dearest {
				if price := a.priceOf(x); price < lowest {
					cheapest, lowest = x, price
				}
			}
		}
		if cheapest != dearest {
			a.shift(dearest, cheapest, highest-lowest)
		}
	}
}

// shift moves about as many units as make two routes cost the same. It takes
// Newton's step, and less if that would overshoot into limits that have no price yet.
func (a *assignment) shift(from, to int, saving float64) {
	a.noteChanges(a.lanesOf(from), a.lanesOf(to))
	curvature, slope := 0.0, 0.0
	for _, x := range a.touched {
		if a.over[x] > 0 {
			curvature += a.change[x] * a.change[x]
		}
	}
	units := min(a.units[from], saving/curvature)
	for _, x := range a.touched {
		slope += a.change[x] * positive(a.over[x]+a.change[x]*units)
	}
	units *= saving / (saving + positive(slope))
	for _, x := range a.touched {
		if a.change[x] != 0 {
			a.strain(&a.point, x, a.change[x]*units)
			a.change[x] = 0
		}
	}
	a.units[from], a.units[to] = a.units[from]-units, a.units[to]+units
}

// noteChanges works out what one unit does to each limit by leaving one route for another.
func (a *assignment) noteChanges(left, taken []int32) {
	for _, lane := range left {
		a.mark[lane]--
	}
	for _, lane := range taken {
		a.mark[lane]++
	}
	touched, change := a.touched[:0], a.change
	for _, lanes := range [...][]int32{left, taken} {
		for _, lane := range lanes {
			sign := float64(a.mark[lane])
			if a.mark[lane] = 0; sign == 0 {
				continue
			}
			for _, t := range a.byLane[lane] {
				if change[t.at] == 0 {
					touched = append(touched, t.at)
				}
				change[t.at] += sign * t.weight
			}
		}
	}
	a.touched = touched
}
