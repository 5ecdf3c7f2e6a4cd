// Package price finds the cheapest way to carry and protect one demand, given a
// price for each span in each state. It is the pricing step of column
// generation, the subproblem of the Lagrangian relaxation, and the move of the
// local search. Route limits are met by the search itself: no routes are listed.
package price

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

// Prices says what a unit of load costs. The price of a span in the intact
// state covers all states, since that load stays unless it is freed.
type Prices interface {
	// AddTo adds the prices of a state to weights, span by span.
	AddTo(weights []float64, state int)
}

// Choice is an option with a route for each of its duties.
type Choice struct {
	// Option is nil if none was found. Cost is then +Inf.
	*traffic.Option
	Routes []routes.Route
	// Cost is for one unit, and no choice costs less than Lower.
	Cost, Lower float64
}

// defaultEffort finds good working routes in a few milliseconds at most.
const defaultEffort = 200

// Pricer prices demands, reusing its memory. Each goroutine needs its own.
type Pricer struct {
	// Floor, if not nil, is added once to each span of a route. A small floor
	// breaks ties toward short routes.
	Floor []float64
	// Effort is the most partial routes to try in a search over all working routes.
	Effort int

	p      *traffic.Problem
	router *router
	pairs  *pairFinder

	prices                   Prices
	intact, weights, scratch []float64
	// detours caches the current demand's cheapest route in each failure.
	detours []detour
	epoch   int
}

type detour struct {
	route routes.Route
	cost  float64
	epoch int
}

// New returns a Pricer for a problem.
func New(p *traffic.Problem) *Pricer {
	m := p.Spans()
	return &Pricer{
		Effort: defaultEffort, p: p, router: newRouter(p.Graph), detours: make([]detour, len(p.Failures)),
		intact: make([]float64, m), weights: make([]float64, m), scratch: make([]float64, m),
	}
}

// Searches counts the searches for a route so far, as a measure of effort that needs no clock.
func (pr *Pricer) Searches() int { return pr.router.searches }

// Duty returns the cheapest route that meets a duty, or nil and +Inf.
func (pr *Pricer) Duty(d *traffic.Demand, duty traffic.Duty, prices Prices) (routes.Route, float64) {
	pr.reset(pr.weights)
	for _, state := range duty.Lit {
		prices.AddTo(pr.weights, state)
	}
	for _, k := range duty.Along {
		pr.weights[k] = 0
	}
	for _, f := range duty.Avoid {
		for _, k := range pr.p.Failures[f].Spans {
			pr.weights[k] = inf
		}
	}
	if duty.Pinned != nil {
		return duty.Pinned, along(duty.Pinned, pr.weights)
	}
	return pr.router.cheapest(d, pr.weights)
}

func (pr *Pricer) reset(weights []float64) {
	if pr.Floor == nil {
		clear(weights)
	}
	copy(weights, pr.Floor)
	for _, k := range pr.p.Closed {
		weights[k] = inf
	}
}

// Demand returns the cheapest choice that it finds. That is the very cheapest
// if the demand lists its options, and whenever Cost equals Lower.
func (pr *Pricer) Demand(d *traffic.Demand, prices Prices) Choice {
	pr.begin(prices)
	if d.Options == nil {
		return pr.overAllRoutes(d)
	}
	best := Choice{Cost: inf}
	for _, o := range d.Options {
		pr.try(d, o, &best)
	}
	best.Lower = best.Cost
	return best
}

func (pr *Pricer) begin(prices Prices) {
	pr.prices = prices
	pr.epoch++
	pr.reset(pr.intact)
	prices.AddTo(pr.intact, traffic.Intact)
}

// Working returns the cheapest working route of a rerouted demand that may take
// any, or nil. Its duties are the same whichever that is.
func (pr *Pricer) Working(d *traffic.Demand, prices Prices) routes.Route {
	pr.begin(prices)
	route, _ := pr.router.cheapest(d, pr.unshared())
	return route
}

// try prices an option, and keeps it if it beats best.
func (pr *Pricer) try(d *traffic.Demand, o *traffic.Option, best *Choice) {
	cost := along(o.Working, pr.intact)
	if len(o.Frees) > 0 {
		cost -= along(o.Working, pr.sumOf(o.Frees))
	}
	if cost >= best.Cost {
		return
	}
	found := make([]routes.Route, len(o.Duties))
	for i, duty := range o.Duties {
		var more float64
		if found[i], more = pr.meet(d, duty); cost+more >= best.Cost {
			return
		}
		cost += more
	}
	best.Option, best.Routes, best.Cost = o, found, cost
}

func (pr *Pricer) sumOf(states []int) []float64 {
	clear(pr.scratch)
	for _, state := range states {
		pr.prices.AddTo(pr.scratch, state)
	}
	return pr.scratch
}

// meet is Duty at the current demand's prices, with detours remembered.
func (pr *Pricer) meet(d *traffic.Demand, duty traffic.Duty) (routes.Route, float64) {
	if len(duty.Avoid) != 1 || len(duty.Along)+len(duty.Pinned) > 0 || !slices.Equal(duty.Lit, duty.Avoid) {
		return pr.Duty(d, duty, pr.prices)
	}
	known := &pr.detours[duty.Avoid[0]]
	if known.epoch != pr.epoch {
		known.route, known.cost = pr.Duty(d, duty, pr.prices)
		known.epoch = pr.epoch
	}
	return known.route, known.cost
}
