package formulation

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// repair adds capacity until the layout violates no condition. It gives up
// once the layout costs more than a limit, or a span's limit is in the way.
func (s *separator) repair(ctx context.Context, l *layout, costLimit float64) (repaired bool, err error) {
	for l.cost() <= costLimit {
		p := l.point()
		violated, err := s.violated(ctx, p)
		if err != nil || len(violated) == 0 {
			return err == nil, err
		}
		for _, c := range violated {
			for c.slack(p) < -tolerance {
				if !l.relieve(c, p) {
					return false, nil
				}
			}
		}
	}
	return false, nil
}

// relieve adds capacity where it meets a condition's shortage most cheaply,
// and updates the point. It reports whether any span had room.
func (l *layout) relieve(c *condition, p *point) bool {
	shortage := -c.slack(p)
	best, bestCapacity, bestPrice := -1, 0, math.Inf(1)
	for _, a := range c.across {
		shop, now := l.shops[a.span], l.capacity(a.span)
		capacity := min(now+max(1, int(math.Ceil(shortage/a.weight-tolerance))), shop.ceiling())
		if capacity <= now {
			continue
		}
		relief := min(shortage, a.weight*float64(capacity-now))
		if price := l.extraCost(a.span, capacity) / relief; price < bestPrice {
			best, bestCapacity, bestPrice = a.span, capacity, price
		}
	}
	if best < 0 {
		return false
	}
	l.provide(best, bestCapacity)
	p.usable[best] = float64(l.usable(best))
	return true
}

// extraCost is +Inf if span k cannot reach the capacity.
func (l *layout) extraCost(k, capacity int) float64 {
	counts := l.shops[k].cover(capacity)
	if counts == nil {
		return math.Inf(1)
	}
	return max(0, l.shops[k].cost(counts)-l.shops[k].cost(l.counts[k]))
}

// reinforce mends failures that meet every condition and still leave whole
// units down, by buying a route for those units. Failures share what is bought.
func (l *layout) reinforce(shortfalls []restorability.Shortfall) bool {
	extra := make([]int, l.spans)
	for _, short := range shortfalls {
		taken := make([]int, l.spans)
		for x, i := range short.Failed {
			units := short.Down[x]
			if units == 0 {
				continue
			}
			route := l.cheapestRoute(failure{spans: short.Failed}, i, func(k int) float64 {
				if taken[k]+units <= extra[k] {
					return 0
				}
				return l.extraCost(k, l.capacity(k)+taken[k]+units)
			})
			if route == nil {
				return false
			}
			for _, k := range route {
				taken[k] += units
				extra[k] = max(extra[k], taken[k])
			}
		}
	}
	for k, units := range extra {
		if units > 0 && !l.provide(k, l.capacity(k)+units) {
			return false
		}
	}
	return true
}

// cheapestRoute returns the eligible route of least price for span i in a failure, or nil.
func (in *instance) cheapestRoute(f failure, i int, price func(span int) float64) routes.Route {
	if in.eligible == nil {
		from, to := in.graph.Ends(i)
		return in.graph.Cheapest(from, to, func(k int) float64 {
			if routes.Route(f.spans).Crosses(k) {
				return math.Inf(1)
			}
			return price(k)
		})
	}
	var best routes.Route
	least := math.Inf(1)
	for _, route := range in.survivors(f, i) {
		total := 0.0
		for _, k := range route {
			total += price(k)
		}
		if total < least {
			best, least = route, total
		}
	}
	return best
}
