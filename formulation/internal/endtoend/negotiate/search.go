// Package negotiate makes and improves plans in whole units, with no solver.
//
// It builds a first plan one demand at a time, at the marginal cost of capacity
// (Liu, Tipper and Siripongwutikorn, 2005). It fits a plan into given capacities
// by negotiated congestion (McMurchie and Ebeling, 1995): routes that cross an
// overloaded span are laid again, and a span's penalty grows for as long as it
// stays overloaded. It improves a plan by taking capacity away and fitting again.
package negotiate

import (
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

const (
	// floorShare of a span's cost is paid even where it has room, since a short
	// route leaves more room for the others.
	floorShare = 0.02
	// A move tries few beginnings of working routes, as many quick moves beat a few
	// exact ones. With stub release a beginning costs next to nothing.
	effort, releasingEffort = 16, 200
	// The guides weigh a relaxation's prices, which say where room is scarce.
	// With modules, the room that rounding up leaves matters more.
	unitGuide, moduleGuide = 2.5, 0.5
)

// Search holds a plan in whole units, and the capacities that it aims to fit.
type Search struct {
	p      *traffic.Problem
	pricer *price.Pricer
	random *rand.Rand
	plan   traffic.Plan

	// load is w_k and e_fk by state and span. peak is max(0, max_f e_fk), or stale.
	load, peak []int
	capacity   []int
	// penalty is the price of a unit of overload on each span. history raises it
	// for a state and span, and troubled lists where.
	penalty    []float64
	history    []float64
	troubled   []int
	guide      price.Table
	guideShare float64
	// amount is the number of units being priced.
	amount int
	// releasing says that they choose a working route that failures free.
	releasing bool
	// greedy says that capacity follows the load, so a span pays only for its peak.
	greedy bool
	// lit lists, by state, the demands that have had a leg there, and listed marks them.
	lit    [][]int32
	listed []bool
	// saved holds the routings that a trial has changed, as they were.
	saved  map[int]traffic.Routing
	trials int
}

const stale = -1

// New returns a search with no plan.
func New(p *traffic.Problem, seed int) *Search {
	m := p.Spans()
	s := &Search{
		p: p, pricer: price.New(p), random: rand.New(rand.NewPCG(uint64(seed), 0)), plan: make(traffic.Plan, len(p.Demands)),
		load: make([]int, p.Cells()), peak: make([]int, m), capacity: make([]int, m),
		guideShare: unitGuide, penalty: make([]float64, m), history: make([]float64, p.Cells()),
		lit: make([][]int32, p.States()), listed: make([]bool, p.States()*len(p.Demands)),
	}
	s.pricer.Floor = make([]float64, m)
	for k, supply := range p.Supply {
		s.pricer.Floor[k] = floorShare * supply.Scale
		if !supply.ByUnit {
			s.guideShare = moduleGuide
		}
	}
	return s
}

// provide sets span k's capacity to the cheapest that covers some units.
func (s *Search) provide(k, units int) {
	supply := s.p.Supply[k]
	s.capacity[k], _ = supply.Buy(units)
	if s.penalty[k] = supply.Scale; s.capacity[k] == 0 {
		s.penalty[k] += supply.Charge
	}
}

// Guide makes routes prefer the spans that are cheap at a relaxation's prices.
func (s *Search) Guide(prices price.Table) { s.guide = prices }

// work is the effort so far.
func (s *Search) work() int { return s.trials + s.pricer.Searches() }

// Plan returns a copy of the plan.
func (s *Search) Plan() traffic.Plan {
	plan := s.plan.Clone()
	for i := range plan {
		plan[i].Prune()
	}
	return plan
}

// Start takes up a copy of a plan in whole lots.
func (s *Search) Start(plan traffic.Plan) {
	s.plan = plan.Clone()
	clear(s.load)
	clear(s.peak)
	for i := range s.plan {
		s.plan[i].Each(s.add)
		for _, leg := range s.plan[i].Legs {
			s.list(i, leg.Lit)
		}
	}
	s.forget()
}

// Cost is the price of the capacity that the plan needs, or +Inf if that exceeds a limit.
func (s *Search) Cost() (cost float64) {
	for k, supply := range s.p.Supply {
		_, price := supply.Buy(s.need(k))
		cost += price
	}
	return cost
}

func (s *Search) add(state int, route routes.Route, units float64) {
	loads, change := s.load[state*len(s.peak):], int(units)
	for _, k := range route {
		before := loads[k]
		loads[k] += change
		switch {
		case state == traffic.Intact || s.peak[k] == stale:
		case loads[k] > s.peak[k]:
			s.peak[k] = loads[k]
		case before == s.peak[k] && before > 0 && change < 0:
			s.peak[k] = stale
		}
	}
}

// need is the capacity that span k needs.
func (s *Search) need(k int) int {
	if s.peak[k] == stale {
		peak, m := 0, len(s.peak)
		for cell := m + k; cell < len(s.load); cell += m {
			peak = max(peak, s.load[cell])
		}
		s.peak[k] = peak
	}
	return s.load[k] + s.peak[k]
}

// overload is the units by which span k exceeds its capacity in a state.
func (s *Search) overload(state, k int) int {
	if state == traffic.Intact {
		return s.load[k] - s.capacity[k]
	}
	return s.load[k] + s.load[state*len(s.peak)+k] - s.capacity[k]
}

// AddTo implements price.Prices, with the penalty that each unit of s.amount adds.
func (s *Search) AddTo(weights []float64, state int) {
	if m := len(weights); s.guide != nil {
		for k, price := range s.guide[state*m:][:m] {
			weights[k] += s.guideShare * price
		}
	}
	switch {
	case state != traffic.Intact:
		s.addPenalties(weights, state)
	case s.releasing: // the pricer takes off the states that free the route, so each must count in full
		for state := range s.p.States() {
			s.addPenalties(weights, state)
		}
	default:
		s.addPeakPenalties(weights)
	}
}

func (s *Search) addPenalties(weights []float64, state int) {
	m, each := len(weights), 1/float64(s.amount)
	history := s.history[state*m:][:m]
	for k, load := range s.load[state*m:][:m] {
		if state != traffic.Intact {
			load += s.load[k]
		}
		if over := load + s.amount - s.capacity[k]; over > 0 {
			weights[k] += s.penalty[k] * (1 + history[k]) * float64(min(over, s.amount)) * each
		}
	}
}

// addPeakPenalties prices a load that stays in every state.
func (s *Search) addPeakPenalties(weights []float64) {
	m, each := len(weights), 1/float64(s.amount)
	for k := range weights {
		over := s.need(k) + s.amount - s.capacity[k]
		if over <= 0 {
			continue
		}
		// The base penalty is paid once, as capacity is; each state adds its history.
		units := float64(min(over, s.amount))
		for f := 0; f < s.p.States() && !s.greedy; f++ {
			if history := s.history[f*m+k]; history > 0 {
				units += history * float64(min(max(0, s.overload(f, k)+s.amount), s.amount))
			}
		}
		weights[k] += s.penalty[k] * units * each
	}
}

// choose prices some units of a demand.
func (s *Search) choose(d *traffic.Demand, units int) price.Choice {
	s.amount, s.releasing = units, d.Releases && !d.Fixed()
	defer func() { s.releasing = false }()
	if s.pricer.Effort = effort; s.releasing {
		s.pricer.Effort = releasingEffort
	}
	return s.pricer.Demand(d, s)
}

func (s *Search) list(i int, states []int) {
	for _, state := range states {
		if at := i*len(s.lit) + state; !s.listed[at] {
			s.listed[at], s.lit[state] = true, append(s.lit[state], int32(i))
		}
	}
}

// carry adds units, which may be negative, to a flow of a leg.
func (s *Search) carry(leg *traffic.Leg, j, units int) {
	leg.Flows[j].Units += float64(units)
	taken := leg.Takes(leg.Flows[j].Route)
	for _, state := range leg.Lit {
		s.add(state, taken, float64(units))
	}
	if leg.Flows[j].Units == 0 {
		leg.Flows = slices.Delete(leg.Flows, j, j+1)
	}
}

// serve adds units, which may be negative, to a working route.
func (s *Search) serve(share *traffic.Share, units int) {
	share.Units += float64(units)
	s.add(traffic.Intact, share.Working, float64(units))
	for _, state := range share.Frees {
		s.add(state, share.Working, float64(-units))
	}
}

// place adds units of demand i on a choice.
func (s *Search) place(i int, choice price.Choice, units int) {
	routing := &s.plan[i]
	at := routing.Open(choice.Option)
	share := &routing.Shares[at]
	s.serve(share, units)
	for x, l := range share.Legs {
		leg := &routing.Legs[l]
		s.carry(leg, leg.Open(choice.Routes[x]), units)
		s.list(i, leg.Lit)
	}
}

// lift takes units off a share and its legs, and returns a choice that they could go back on.
func (s *Search) lift(routing *traffic.Routing, share *traffic.Share, units int) price.Choice {
	old := price.Choice{Option: share.Option}
	s.serve(share, -units)
	for _, l := range share.Legs {
		leg := &routing.Legs[l]
		old.Routes = append(old.Routes, leg.Flows[0].Route)
		for left := units; left > 0; {
			j := s.random.IntN(len(leg.Flows))
			taken := min(left, int(leg.Flows[j].Units))
			s.carry(leg, j, -taken)
			left -= taken
		}
	}
	return old
}

func (s *Search) forget() {
	for _, cell := range s.troubled {
		s.history[cell] = 0
	}
	s.troubled = s.troubled[:0]
}

func (s *Search) remove(state int, route routes.Route, units float64) { s.add(state, route, -units) }
