package negotiate

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
)

const (
	// A penalty grows by historyStep of its base, and by historyGrowth of itself,
	// for each round of overload.
	historyStep, historyGrowth = 0.15, 0.05
	// workingMoves bounds the working routes moved for one overload in one round.
	workingMoves = 4
	// mostRounds, in multiples of the patience, ends a fit that a limit makes hopeless.
	mostRounds = 20
)

// Fit reroutes the plan toward some capacities. A span that has been overloaded
// for more rounds than the patience gets more, if its limit allows. The plan is
// whole at all times, so Cost says how well it went.
func (s *Search) Fit(ctx context.Context, target []int, patience int) {
	for k, units := range target {
		s.provide(k, units)
	}
	pain := make([]int, len(target))
	for range mostRounds * patience {
		overloaded := s.round(ctx)
		if len(overloaded) == 0 || ctx.Err() != nil {
			break
		}
		// Overloads pass from span to span, so helping the worst often ends several.
		helped := 0
		slices.SortStableFunc(overloaded, func(a, b int) int { return pain[b] - pain[a] })
		for _, k := range overloaded {
			if pain[k]++; pain[k] > patience && helped <= len(overloaded)/4 && s.capacity[k] < s.p.Supply[k].Ceiling() {
				s.provide(k, s.capacity[k]+1+(s.need(k)-s.capacity[k])/4)
				pain[k], helped = patience/2, helped+1
			}
		}
	}
	s.forget()
}

// round tries once to relieve each overload, and returns the spans that still have any.
func (s *Search) round(ctx context.Context) (overloaded []int) {
	spans := s.overloaded()
	s.random.Shuffle(len(spans), func(a, b int) { spans[a], spans[b] = spans[b], spans[a] })
	for _, k := range spans {
		for state := 0; state < s.p.States() && ctx.Err() == nil; state++ {
			if s.overload(state, k) <= 0 {
				continue
			}
			cell := state*len(s.peak) + k
			if s.history[cell] == 0 {
				s.troubled = append(s.troubled, cell)
			}
			s.history[cell] += historyStep + historyGrowth*s.history[cell]
			s.moveRecovery(state, k)
			s.moveWorking(state, k)
			if state == traffic.Intact && s.overload(state, k) > 0 {
				break // nearly every failure has the same overload
			}
		}
	}
	return s.overloaded()
}

func (s *Search) overloaded() (spans []int) {
	for k, units := range s.capacity {
		if s.need(k) > units {
			spans = append(spans, k)
		}
	}
	return spans
}

// portion is how many of some units to move, to end an overload.
func (s *Search) portion(d *traffic.Demand, units float64, overload int) int {
	lots := min(int(units)/d.Lot, capacity.CeilDiv(overload, d.Lot))
	if lots > 1 && s.random.IntN(2) == 0 { // a part may fit where the whole does not
		lots = 1 + s.random.IntN(lots)
	}
	return lots * d.Lot
}

// moveRecovery lays again the recovery routes that cross span k in a state, until it fits.
func (s *Search) moveRecovery(state, k int) {
	demands := s.lit[state]
	first := s.random.IntN(len(demands) + 1)
	for x := 0; x < len(demands) && s.overload(state, k) > 0; x++ {
		i := int(demands[(first+x)%len(demands)])
		d, routing := &s.p.Demands[i], &s.plan[i]
		for l := range routing.Legs {
			leg := &routing.Legs[l]
			if !slices.Contains(leg.Lit, state) || slices.Contains(leg.Along, k) {
				continue
			}
			j := slices.IndexFunc(leg.Flows, func(f traffic.Flow) bool { return slices.Contains(f.Route, k) })
			if over := s.overload(state, k); j >= 0 && over > 0 {
				s.save(i)
				s.amount = s.portion(d, leg.Flows[j].Units, over)
				s.carry(leg, j, -s.amount)
				route, _ := s.pricer.Duty(d, leg.Duty, s)
				s.carry(leg, leg.Open(route), s.amount)
			}
		}
	}
}

// moveWorking lays again a few of the working routes that cause an overload: by
// crossing span k, or by having their recovery do so.
func (s *Search) moveWorking(state, k int) {
	first, moves := s.random.IntN(len(s.plan)), 0
	for x := 0; x < len(s.plan) && moves < workingMoves && s.overload(state, k) > 0; x++ {
		i := (first + x) % len(s.plan)
		d, routing := &s.p.Demands[i], &s.plan[i]
		if d.Fixed() || d.Protection == traffic.Rerouted && state != traffic.Intact {
			continue
		}
		at := slices.IndexFunc(routing.Shares, func(share traffic.Share) bool { return burdens(routing, share, state, k) })
		if at < 0 {
			continue
		}
		s.save(i)
		share := &routing.Shares[at]
		units := s.portion(d, share.Units, s.overload(state, k))
		choice := s.lift(routing, share, units)
		if found := s.choose(d, units); found.Option != nil {
			choice = found
		}
		s.place(i, choice, units)
		routing.Prune()
		moves++
	}
}

func burdens(routing *traffic.Routing, share traffic.Share, state, k int) bool {
	if slices.Contains(share.Working, k) && !slices.Contains(share.Frees, state) {
		return true
	}
	return slices.ContainsFunc(share.Legs, func(l int) bool {
		leg := &routing.Legs[l]
		return (leg.Lit[0] == traffic.Intact || slices.Contains(leg.Lit, state)) &&
			slices.ContainsFunc(leg.Flows, func(f traffic.Flow) bool { return slices.Contains(f.Route, k) })
	})
}
