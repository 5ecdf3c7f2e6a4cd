// Package lagrange relaxes the capacity rows of an end-to-end problem, and finds
// good prices for them by the method of multipliers (Hestenes, 1969; Rockafellar,
// 1973). Between updates of the prices, traffic shifts from dear routes to cheap
// ones, as in the path equilibration of traffic assignment (Dafermos and
// Sparrow, 1969). That gives a nearly optimal fractional plan, on networks far
// too large for the simplex method.
//
// Nothing here is exact, and nothing needs to be: any prices prove a bound.
package lagrange

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
)

const (
	// The width is the overload that raises a price by its span's whole unit cost.
	// Narrower is slower to move traffic, and wider slower to settle the prices.
	// It is the larger of so many mean demands and this share of the mean capacity.
	widthInDemands, widthInNeeds = 6, 0.8
	// damping is the share of its step that a multiplier takes. Whole steps can
	// oscillate, since one sweep does not bring the traffic to rest.
	damping = 0.4
	// sweeps is the shifts of traffic for each search for routes, which then take about equal time.
	sweeps = 10
	// memory is the weight of the past in the average of the prices.
	memory = 0.9
	// tieBreak, as a share of a span's cost, steers new routes to be short and to
	// keep off spans that are nearly full, where the prices are all zero.
	tieBreak = 1e-4
)

// Relaxation holds a fractional plan and the prices of these rows:
//
//	w_k + s_k ≤ y_k   priced μ_k    for each span k, with capacity y_k and spare s_k
//	e_fk ≤ s_k        priced π_fk   for each failure f and span k
type Relaxation struct {
	p      *traffic.Problem
	pricer *price.Pricer
	plan   traffic.Plan

	// stiffness is, by span, the price that one unit of pressure makes.
	stiffness       []float64
	spare, capacity []float64
	// By state and span, multiplier is a row's last price over the stiffness, and
	// pressure is that plus the row's violation. Pressure below zero has no price.
	multiplier, pressure []float64
	// average smooths the multipliers, whose swings would weaken the bound.
	average []float64
	tight   [][]float64
	move    move
}

// New starts from a plan, which it leaves unchanged, and from prices unless they are nil.
func New(p *traffic.Problem, start traffic.Plan, prices price.Table) *Relaxation {
	m := p.Spans()
	r := &Relaxation{
		p: p, pricer: price.New(p), plan: start.Clone(),
		stiffness: make([]float64, m), spare: make([]float64, m), capacity: make([]float64, m), tight: make([][]float64, m),
		multiplier: make([]float64, p.Cells()), pressure: p.Loads(start), average: make([]float64, p.Cells()),
		move: move{change: make([]float64, p.Cells())},
	}
	units := 0
	for _, d := range p.Demands {
		units += d.Units
	}
	width := max(widthInDemands*float64(max(1, units))/float64(max(1, len(p.Demands))), widthInNeeds*floats.Sum(p.Needs(r.pressure))/float64(m))
	r.pricer.Floor = make([]float64, m)
	for k, supply := range p.Supply {
		r.stiffness[k], r.pricer.Floor[k] = supply.Scale/width, supply.Scale*tieBreak
		r.multiplier[k] = supply.Slope / r.stiffness[k]
		r.pressure[k] += r.multiplier[k]
	}
	for cell, price := range prices {
		multiplier := price / r.stiffness[cell%m]
		r.pressure[cell], r.multiplier[cell] = r.pressure[cell]+multiplier-r.multiplier[cell], multiplier
	}
	r.updatePrices()
	copy(r.average, r.multiplier)
	return r
}

// Plan is the fractional plan, which Rounds changes.
func (r *Relaxation) Plan() traffic.Plan { return r.plan }

// Prices returns the smoothed prices, mended.
func (r *Relaxation) Prices() price.Table {
	prices, m := price.Table(slices.Clone(r.average)), r.p.Spans()
	for row := range slices.Chunk(prices, m) {
		for k := range row {
			row[k] *= r.stiffness[k]
		}
	}
	prices.Mend(m, func(k int) float64 { return r.p.Supply[k].HighestPrice() })
	return prices
}

// Cost is that of the fractional plan, at each span's lowest price and with no limits.
func (r *Relaxation) Cost() (cost float64) {
	for k, need := range r.p.Needs(r.p.Loads(r.plan)) {
		cost += r.p.Supply[k].Slope * max(0, need-float64(r.p.Supply[k].Free))
	}
	return cost
}

// Rounds improves the plan and the prices. Each round gives every demand its
// cheapest routes, and then shifts traffic and updates the prices a few times.
func (r *Relaxation) Rounds(ctx context.Context, rounds int) error {
	for range rounds {
		if err := r.round(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (r *Relaxation) round(ctx context.Context) error {
	for i := range r.plan {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		r.addRoutes(i)
	}
	for range sweeps {
		r.updatePrices()
		for i := range r.plan {
			r.equilibrate(&r.plan[i])
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// AddTo implements price.Prices.
func (r *Relaxation) AddTo(weights []float64, state int) {
	for k, pressure := range r.pressure[state*len(weights):][:len(weights)] {
		if pressure > 0 {
			weights[k] += r.stiffness[k]*pressure + r.pricer.Floor[k]
		} else {
			weights[k] += r.pricer.Floor[k] / (1 - pressure)
		}
	}
}

func (r *Relaxation) addRoutes(i int) {
	d, routing := &r.p.Demands[i], &r.plan[i]
	routing.Prune()
	for l := range routing.Legs {
		leg := &routing.Legs[l]
		if slices.ContainsFunc(leg.Flows, func(f traffic.Flow) bool { return r.priceOf(leg, f) > 0 }) {
			if route, _ := r.pricer.Duty(d, leg.Duty, r); route != nil {
				leg.Open(route)
				r.balanceLeg(leg)
			}
		}
	}
	switch {
	case d.Fixed():
		return
	case d.Protection == traffic.Rerouted && d.Options == nil: // its legs have just been priced
		o := *routing.Shares[0].Option
		o.Working = r.pricer.Working(d, r)
		routing.Open(&o)
	default:
		if choice := r.pricer.Demand(d, r); choice.Option != nil {
			routing.Add(choice.Option, choice.Routes, 0)
		}
	}
	r.equilibrate(routing)
}

// updatePrices chooses each span's spare and capacity at least penalised cost,
// and then takes the prices that result as the new multipliers.
func (r *Relaxation) updatePrices() {
	m := r.p.Spans()
	peak := slices.Repeat([]float64{math.Inf(-1)}, m)
	for row := range slices.Chunk(r.pressure[m:], m) {
		for k, pressure := range row {
			if pressure > peak[k] {
				peak[k] = pressure
			}
		}
	}
	// A row can be priced only if it is within reach of the peak: the prices add up to μ.
	for k, supply := range r.p.Supply {
		reach := supply.Slope / r.stiffness[k]
		if supply.Limited() {
			reach = math.Inf(1)
		}
		peak[k], r.tight[k] = max(peak[k]-reach, -r.spare[k]), r.tight[k][:0]
	}
	for row := range slices.Chunk(r.pressure[m:], m) {
		for k, pressure := range row {
			if pressure >= peak[k] {
				r.tight[k] = append(r.tight[k], pressure+r.spare[k])
			}
		}
	}
	drop := make([]float64, m)
	for k := range m {
		working := r.pressure[k] - r.spare[k] + r.capacity[k]
		spare, capacity := r.provide(k, working, peak[k]+r.spare[k])
		drop[k], r.spare[k], r.capacity[k] = r.spare[k]-spare, spare, capacity
		r.pressure[k] = working + spare - capacity - drop[k] // the loop below adds it back
	}
	for first := 0; first < len(r.pressure); first += m {
		pressures, multipliers, averages := r.pressure[first:][:m], r.multiplier[first:][:m], r.average[first:][:m]
		for k, pressure := range pressures {
			pressure += drop[k]
			if pressure > 0 || averages[k] > 0 {
				next := max(0, pressure)
				change := damping * (next - multipliers[k])
				if averages[k] = memory*averages[k] + (1-memory)*next; next == 0 && max(averages[k], multipliers[k]) < dust {
					averages[k], change = 0, -multipliers[k]
				}
				pressure, multipliers[k] = pressure+change, multipliers[k]+change
			}
			pressures[k] = pressure
		}
	}
}

// provide returns span k's spare, which is at least least, and its capacity. A
// capacity that is free to move has the price μ = Slope.
func (r *Relaxation) provide(k int, working, least float64) (spare, capacity float64) {
	supply := r.p.Supply[k]
	slope := supply.Slope / r.stiffness[k]
	spare = level(r.tight[k], least, slope, 0)
	wanted := working + spare - slope
	if capacity = min(max(wanted, float64(supply.Free)), float64(supply.Ceiling())); capacity != wanted {
		spare = level(r.tight[k], least, working-capacity, 1)
	}
	return spare, capacity
}

// level solves Σ max(0, t − s) = a + b·s over the tops t, by Newton's method from
// s, which is not above the answer. It returns s itself if the left side is less.
func level(tops []float64, s, a, b float64) float64 {
	for range len(tops) + 1 {
		sum, count := 0.0, 0.0
		for _, top := range tops {
			if top > s {
				sum, count = sum+top, count+1
			}
		}
		next := (sum - a) / (count + b)
		if count+b == 0 || next <= s {
			break
		}
		s = next
	}
	return s
}
