package negotiate

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
)

// room prices a span only if it cannot take s.amount more.
type room struct {
	*Search
	// full is longer than all the routes of a demand together.
	full float64
}

func (r room) AddTo(weights []float64, state int) {
	for k := range weights {
		over := r.overload(state, k)
		if state == traffic.Intact {
			over = r.need(k) - r.capacity[k]
		}
		if over+r.amount > 0 {
			weights[k] += r.full
		}
	}
}

// Shorten gives each flow in turn its shortest route in the capacity that the plan
// needs anyway. Where capacity is free, nothing else keeps a route from wandering.
func (s *Search) Shorten(ctx context.Context) {
	if math.IsInf(s.Cost(), 1) {
		return
	}
	s.buyWhatIsNeeded()
	pricer, prices := price.New(s.p), room{s, 1}
	for k := range s.capacity {
		pricer.Floor = append(pricer.Floor, s.p.Graph.Length(k))
		prices.full += float64(s.p.States()+1) * pricer.Floor[k]
	}
	roomy := slices.ContainsFunc(s.p.Supply, func(supply traffic.Supply) bool { return !supply.ByUnit || supply.Free > 0 || supply.Slope == 0 })
	for i := 0; i < len(s.plan) && ctx.Err() == nil; i++ {
		if d := &s.p.Demands[i]; roomy && !d.Fixed() {
			s.shortenWorking(i, pricer, prices)
		}
		for l := range s.plan[i].Legs {
			s.shortenLeg(&s.p.Demands[i], &s.plan[i].Legs[l], pricer, prices)
		}
	}
}

func (s *Search) shortenLeg(d *traffic.Demand, leg *traffic.Leg, pricer *price.Pricer, prices room) {
	for _, flow := range slices.Clone(leg.Flows) {
		s.amount = int(flow.Units)
		s.carry(leg, leg.Open(flow.Route), -s.amount)
		route, length := pricer.Duty(d, leg.Duty, prices)
		if length >= s.p.Graph.Length(leg.Takes(flow.Route)...) {
			route = flow.Route
		}
		s.carry(leg, leg.Open(route), s.amount)
	}
}

// shortenWorking keeps a shorter working route if it fits, together with its recovery.
func (s *Search) shortenWorking(i int, pricer *price.Pricer, prices room) {
	d, routing := &s.p.Demands[i], &s.plan[i]
	for _, old := range slices.Clone(routing.Shares) {
		s.saved = map[int]traffic.Routing{i: routing.Clone()}
		s.amount = int(old.Units)
		at := routing.Open(old.Option)
		s.lift(routing, &routing.Shares[at], s.amount)
		choice := pricer.Demand(d, prices)
		shorter := choice.Option != nil && s.p.Graph.Length(choice.Working...) < s.p.Graph.Length(old.Working...)
		if shorter {
			s.place(i, choice, s.amount)
			routing.Prune()
		}
		if !shorter || len(s.overloaded()) > 0 {
			s.undo()
		}
	}
	s.saved = nil
}
