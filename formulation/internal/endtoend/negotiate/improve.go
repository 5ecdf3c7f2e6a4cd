package negotiate

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
)

const (
	// trialRounds is how long a trial has to find a plan that costs less.
	trialRounds = 20
	// temperature is the mean rise in cost that is accepted at the start, as a
	// share of a typical step in capacity. It falls to zero by the end.
	temperature = 0.2
	// In swapShare of the trials, up to swapTries other spans get what one span
	// saves. Without that, large modules could never move from span to span.
	swapShare, swapTries = 0.7, 4
)

// Improve takes capacity from one span after another, and accepts the result as
// simulated annealing does. It stops after so much work, counted in searches for a route,
// or when the cost reaches a goal, and ends on the best plan that it met.
func (s *Search) Improve(ctx context.Context, work int, goal float64) {
	cost, end := s.Cost(), s.work()+work
	if math.IsInf(cost, 1) {
		return
	}
	least, heat := cost, temperature*s.typicalStep()
	var best traffic.Plan // nil while the current plan is the best
	for order := []int(nil); s.work() < end && least > goal && ctx.Err() == nil; order = order[1:] {
		if len(order) == 0 {
			order = s.random.Perm(len(s.capacity))
		}
		allowance := heat * s.random.ExpFloat64() * float64(end-s.work()) / float64(work)
		now := s.trial(ctx, order[0], cost, allowance)
		switch {
		case now > cost+allowance:
			s.undo()
			continue
		case now <= least:
			least, best = now, nil
		case best == nil:
			best = s.plan.Clone()
			for i, routing := range s.saved {
				best[i] = routing
			}
		}
		cost = now
	}
	if s.saved = nil; best != nil {
		s.Start(best)
	}
}

// saving returns span k's next cheaper capacity, and what that saves. It is zero if there is none.
func (s *Search) saving(k int) (lower int, saved float64) {
	supply := s.p.Supply[k]
	lower, found := supply.Below(s.need(k))
	if !found {
		return 0, 0
	}
	_, now := supply.Buy(s.need(k))
	_, less := supply.Buy(lower)
	return lower, now - less
}

// typicalStep is the median saving.
func (s *Search) typicalStep() float64 {
	var savings []float64
	for k := range s.capacity {
		if _, saved := s.saving(k); saved > 0 {
			savings = append(savings, saved)
		}
	}
	if slices.Sort(savings); len(savings) == 0 {
		return 0
	}
	return savings[len(savings)/2]
}

// buyWhatIsNeeded sets the capacities to those of the plan's design.
func (s *Search) buyWhatIsNeeded() {
	for k := range s.capacity {
		s.provide(k, s.need(k))
	}
}

// trial lowers span k to its next cheaper capacity, and returns the cost that it ends with.
func (s *Search) trial(ctx context.Context, k int, cost, allowance float64) float64 {
	s.trials++
	s.saved = map[int]traffic.Routing{}
	lower, saved := s.saving(k)
	if saved == 0 {
		return cost
	}
	s.buyWhatIsNeeded()
	if s.random.Float64() < swapShare {
		s.spend(saved + allowance)
	}
	s.provide(k, lower)
	defer s.forget()
	now := cost
	for range trialRounds {
		overloaded := s.round(ctx)
		if now = s.Cost(); now < cost || len(overloaded) == 0 || len(s.saved) == 0 {
			break
		}
	}
	return now
}

// spend raises random spans to their next capacity, within a budget.
func (s *Search) spend(budget float64) {
	for range swapTries {
		k := s.random.IntN(len(s.capacity))
		_, now := s.p.Supply[k].Buy(s.capacity[k])
		if units, more := s.p.Supply[k].Buy(s.capacity[k] + 1); more-now <= budget {
			s.provide(k, units)
			budget -= more - now
		}
	}
}

// save remembers demand i's routing before a trial first changes it.
func (s *Search) save(i int) {
	if _, known := s.saved[i]; s.saved != nil && !known {
		s.saved[i] = s.plan[i].Clone()
	}
}

// undo puts back the routings that a trial changed. Their order makes no difference.
func (s *Search) undo() {
	for i, routing := range s.saved {
		s.plan[i].Each(s.remove)
		s.plan[i] = routing
		routing.Each(s.add)
	}
}
