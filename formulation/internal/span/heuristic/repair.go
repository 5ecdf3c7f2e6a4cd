package heuristic

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// Repair adds capacity until the candidate violates no inequality. It gives up
// once the candidate costs more than a limit, or a span's limit is in the way.
func (c *Candidate) Repair(ctx context.Context, s *separate.Separator, costLimit float64) (repaired bool, err error) {
	for c.Bought.Cost() <= costLimit {
		at := c.Point()
		violated, err := s.Violated(ctx, at)
		if err != nil || len(violated) == 0 {
			return err == nil, err
		}
		for _, q := range violated {
			for q.Slack(at) < -tolerance {
				if !c.relieve(q, at) {
					return false, nil
				}
			}
		}
	}
	return false, nil
}

// relieve adds capacity where it meets an inequality's shortage most cheaply,
// and updates the point. It reports whether any span had room.
func (c *Candidate) relieve(q *rows.Inequality, at *rows.Point) bool {
	shortage := -q.Slack(at)
	var best []int
	bestUsable, bestPrice := 0, math.Inf(1)
	for _, a := range q.Across {
		now := c.Bought.Capacity(a.Span)
		capacity := min(now+max(1, int(math.Ceil(shortage/a.Weight-tolerance))), c.p.Catalogues[a.Span].Ceiling())
		if capacity <= now {
			continue
		}
		relief := min(shortage, a.Weight*float64(capacity-now))
		spans, usable, cost := []int{a.Span}, c.Usable(a.Span)+capacity-now, 0.0
		if chain := q.PassedChain(c.p, a.Span); chain >= 0 {
			spans = c.p.Chains[chain]
		}
		for _, k := range spans {
			cost += c.Bought.ExtraCost(k, c.capacityFor(k, usable))
		}
		if price := cost / relief; price < bestPrice {
			best, bestUsable, bestPrice = spans, usable, price
		}
	}
	for _, k := range best {
		c.Provide(k, c.capacityFor(k, bestUsable))
		at.Usable[k] = float64(c.Usable(k))
	}
	return best != nil
}

// capacityFor is the capacity, no less than now, that gives span k some usable
// units, or as many as its limit allows.
func (c *Candidate) capacityFor(k, usable int) int {
	return min(c.Bought.Capacity(k)+max(0, usable-c.Usable(k)), c.p.Catalogues[k].Ceiling())
}

// Reinforce mends failures that meet every inequality and still leave whole
// units down, by buying a route for those units. Failures share what is bought.
func (c *Candidate) Reinforce(shortfalls []restorability.Shortfall) bool {
	extra := make([]int, c.p.Spans)
	for _, short := range shortfalls {
		taken := make([]int, c.p.Spans)
		for x, i := range short.Failed {
			units := short.Down[x]
			if units == 0 {
				continue
			}
			route := c.cheapestRoute(short.Failed, i, func(k int) float64 {
				if taken[k]+units <= extra[k] {
					return 0
				}
				return c.Bought.ExtraCost(k, c.Bought.Capacity(k)+taken[k]+units)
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
		if units > 0 && !c.Provide(k, c.Bought.Capacity(k)+units) {
			return false
		}
	}
	return true
}

// cheapestRoute returns the eligible route of least price for span i in a failure, or nil.
func (c *Candidate) cheapestRoute(failed []int, i int, price func(span int) float64) routes.Route {
	detours := c.p.NewDetours()
	for k := range detours.Weights {
		detours.Weights[k] = price(k)
	}
	detours.Weigh(math.Inf(1), failed...)
	route, _ := detours.Lightest(i, math.Inf(1))
	return route
}
