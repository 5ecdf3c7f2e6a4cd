package negotiate

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
)

// sameLength is the share by which sums of the same lengths may differ.
const sameLength = 1e-12

// room prices a span only if it cannot take s.amount more.
type room struct {
	*Search
	// full is longer than all the routes of a demand together.
	full float64
}

func (r room) AddTo(weights []float64, state int) {
	for k := range weights {
		if r.left(state, k) < r.amount {
			weights[k] += r.full
		}
	}
}

// left is the room on span k for a load in one state, which if intact stays in all.
func (r room) left(state, k int) int {
	if state == traffic.Intact {
		return r.capacity[k] - r.need(k)
	}
	return -r.overload(state, k)
}

// Shorten gives each flow in turn its shortest route in the capacity that the plan
// needs anyway. Where capacity is free, nothing else keeps a route from wandering.
// A move may leave room for others, so it makes up to so many passes. It reports whether it moved any.
func (s *Search) Shorten(ctx context.Context, passes int) (moved bool) {
	if math.IsInf(s.Cost(), 1) {
		return false
	}
	s.buyWhatIsNeeded()
	pricer, prices := price.New(s.p), room{s, 1}
	for k := range s.capacity {
		pricer.Floor = append(pricer.Floor, s.p.Graph.Length(k))
		prices.full += float64(s.p.States()+1) * pricer.Floor[k]
	}
	roomy := slices.ContainsFunc(s.p.Supply, func(supply traffic.Supply) bool { return !supply.ByUnit || supply.Free > 0 || supply.Slope == 0 })
	// Only the states in which something has moved can have new room. An intact load is in them all.
	for freed := slices.Repeat([]bool{true}, s.p.States()); passes > 0 && slices.Contains(freed, true); passes-- {
		changed := freed
		mayGain := func(state int) bool { return state == traffic.Intact || changed[state] || changed[traffic.Intact] }
		freed = make([]bool, len(changed))
		for i := 0; i < len(s.plan) && ctx.Err() == nil; i++ {
			d := &s.p.Demands[i]
			if roomy && !d.Fixed() && s.shortenWorking(i, pricer, prices) {
				freed[traffic.Intact], moved = true, true
			}
			for l := range s.plan[i].Legs {
				if leg := &s.plan[i].Legs[l]; slices.ContainsFunc(leg.Lit, mayGain) && s.shortenLeg(d, leg, pricer, prices) {
					for _, state := range leg.Lit {
						freed[state], moved = true, true
					}
				}
			}
		}
	}
	return moved
}

// shortenLeg moves as many of each flow's lots as shorter routes have room for.
func (s *Search) shortenLeg(d *traffic.Demand, leg *traffic.Leg, pricer *price.Pricer, prices room) (moved bool) {
	s.amount = d.Lot
	for _, flow := range slices.Clone(leg.Flows) {
		left, toBeat := int(flow.Units), s.p.Graph.Length(leg.Takes(flow.Route)...)*(1-sameLength)
		for s.carry(leg, leg.Open(flow.Route), -left); left > 0; {
			route, units := flow.Route, left
			if shorter, length := pricer.Duty(d, leg.Duty, prices); length < toBeat {
				for _, state := range leg.Lit {
					for _, k := range leg.Takes(shorter) {
						units = min(units, prices.left(state, k)/d.Lot*d.Lot)
					}
				}
				route, moved = shorter, true
			}
			s.carry(leg, leg.Open(route), units)
			left -= units
		}
	}
	return moved
}

// shortenWorking keeps a shorter working route if it fits, together with its recovery.
func (s *Search) shortenWorking(i int, pricer *price.Pricer, prices room) (moved bool) {
	d, routing := &s.p.Demands[i], &s.plan[i]
	for _, old := range slices.Clone(routing.Shares) {
		s.saved = map[int]traffic.Routing{i: routing.Clone()}
		s.amount = int(old.Units)
		at := routing.Open(old.Option)
		s.lift(routing, &routing.Shares[at], s.amount)
		choice := pricer.Demand(d, prices)
		shorter := choice.Option != nil && s.p.Graph.Length(choice.Working...) < s.p.Graph.Length(old.Working...)*(1-sameLength)
		if shorter {
			s.place(i, choice, s.amount)
			routing.Prune()
		}
		if !shorter || len(s.overloaded()) > 0 {
			s.undo()
		} else {
			moved = true
		}
	}
	s.saved = nil
	return moved
}
