package lagrange

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

const (
	// dust is an amount, in units, too small to keep.
	dust = 1e-7
	// lineSteps bounds the search for the best amount to shift.
	lineSteps = 4
)

// move is a change in loads for each unit shifted.
type move struct {
	// change is by state and span, and zero outside cells.
	change []float64
	cells  []cell
	terms  []term
}

type cell struct{ at, span int32 }

// term is a cell whose price matters to a move.
type term struct{ pressure, change, stiffness float64 }

func (r *Relaxation) note(states []int, route routes.Route, change float64) {
	m := &r.move
	for _, state := range states {
		first := state * len(r.stiffness)
		for _, k := range route {
			if m.change[first+k] == 0 {
				m.cells = append(m.cells, cell{int32(first + k), int32(k)})
			}
			m.change[first+k] += change
		}
	}
}

// shift makes the noted move as far as it pays, up to most units, and returns how far.
func (r *Relaxation) shift(most float64) float64 {
	m := &r.move
	m.terms = m.terms[:0]
	for _, c := range m.cells {
		// A cell whose change passed through zero is listed twice, so it is cleared as it is read.
		change, pressure := m.change[c.at], r.pressure[c.at]
		m.change[c.at] = 0
		m.terms = append(m.terms, term{pressure, change, r.stiffness[c.span]})
	}
	units := bestStep(m.terms, most)
	if units > most-dust {
		units = most
	}
	if units > 0 {
		for x, c := range m.cells {
			r.pressure[c.at] += units * m.terms[x].change
		}
	}
	m.cells = m.cells[:0]
	return units
}

// bestStep minimises the penalty along a move. Its slope is piecewise linear and
// rising, so Newton's method is kept within a bracket.
func bestStep(terms []term, most float64) float64 {
	low, high, step := 0.0, most, 0.0
	var lowSlope, highSlope float64
	for range lineSteps {
		slope, curvature := 0.0, 0.0
		for _, t := range terms {
			if pressure := t.pressure + step*t.change; pressure > 0 {
				slope += t.stiffness * t.change * pressure
				curvature += t.stiffness * t.change * t.change
			}
		}
		switch {
		case slope >= 0 && step == 0, slope <= 0 && step == most, slope == 0:
			return step
		case slope < 0:
			low, lowSlope = step, slope
		default:
			high, highSlope = step, slope
		}
		next := step - slope/curvature
		switch {
		case next-step < dust && step-next < dust:
			return step
		case next > low && next < high:
			step = next
		case highSlope == 0:
			step = most
		default:
			step = low + (high-low)*lowSlope/(lowSlope-highSlope)
		}
	}
	return step
}

func (r *Relaxation) priceOf(leg *traffic.Leg, flow traffic.Flow) (price float64) {
	taken, m := leg.Takes(flow.Route), len(r.stiffness)
	for _, state := range leg.Lit {
		pressures := r.pressure[state*m:][:m]
		for _, k := range taken {
			if pressures[k] > 0 {
				price += r.stiffness[k] * pressures[k]
			}
		}
	}
	return price
}

func (r *Relaxation) equilibrate(routing *traffic.Routing) {
	for l := range routing.Legs {
		r.balanceLeg(&routing.Legs[l])
	}
	for from := range routing.Shares {
		for to := range routing.Shares {
			if from != to && routing.Shares[from].Units > 0 {
				r.shiftShare(routing, &routing.Shares[from], &routing.Shares[to])
			}
		}
	}
}

// cheapestFlow also returns the flows that carry something at a higher price, as bits.
func (r *Relaxation) cheapestFlow(leg *traffic.Leg) (best int, dearer uint64) {
	var memory [16]float64
	prices := memory[:0]
	for j, flow := range leg.Flows {
		if prices = append(prices, r.priceOf(leg, flow)); prices[j] < prices[best] {
			best = j
		}
	}
	for j, price := range prices {
		if price > prices[best] && leg.Flows[j].Units > 0 {
			dearer |= 1 << (j % 64)
		}
	}
	return best, dearer
}

func (r *Relaxation) balanceLeg(leg *traffic.Leg) {
	if len(leg.Flows) < 2 {
		return
	}
	best, dearer := r.cheapestFlow(leg)
	to := &leg.Flows[best]
	for j := range leg.Flows {
		if from := &leg.Flows[j]; j != best && dearer>>(j%64)&1 == 1 {
			r.note(leg.Lit, leg.Takes(from.Route), -1)
			r.note(leg.Lit, leg.Takes(to.Route), 1)
			units := r.shift(from.Units)
			from.Units, to.Units = from.Units-units, to.Units+units
		}
	}
}

// shiftShare moves units to another working route. The legs that only the old
// one has shrink evenly, and those that only the new one has grow on their cheapest routes.
func (r *Relaxation) shiftShare(routing *traffic.Routing, from, to *traffic.Share) {
	type part struct {
		flow   *traffic.Flow
		change float64
	}
	var parts []part
	add := func(leg *traffic.Leg, j int, change float64) {
		r.note(leg.Lit, leg.Takes(leg.Flows[j].Route), change)
		parts = append(parts, part{&leg.Flows[j], change})
	}
	if !slices.Equal(from.Legs, to.Legs) {
		for _, l := range from.Legs {
			if leg := &routing.Legs[l]; !slices.Contains(to.Legs, l) {
				volume := routing.Volume(l)
				for j, flow := range leg.Flows {
					add(leg, j, -flow.Units/volume)
				}
			}
		}
		for _, l := range to.Legs {
			if leg := &routing.Legs[l]; !slices.Contains(from.Legs, l) {
				best, _ := r.cheapestFlow(leg)
				add(leg, best, 1)
			}
		}
	}
	intact := []int{traffic.Intact}
	r.note(intact, from.Working, -1)
	r.note(from.Frees, from.Working, 1)
	r.note(intact, to.Working, 1)
	r.note(to.Frees, to.Working, -1)
	units := r.shift(from.Units)
	from.Units, to.Units = from.Units-units, to.Units+units
	for _, p := range parts {
		p.flow.Units = max(0, p.flow.Units+units*p.change)
	}
}
