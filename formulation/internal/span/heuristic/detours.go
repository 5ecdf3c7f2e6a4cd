package heuristic

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
)

// FirstDetours is a quick design against single cuts under route limits, where
// repairing from nothing would take many LPs. The busiest span first, each buys
// the one eligible route that adds least to the cost. It returns nil if the
// working units alone break a capacity limit.
func FirstDetours(p *problem.Problem) *Candidate {
	c := FirstRoutes(p).With(make([]int, p.Spans))
	if c == nil {
		return nil
	}
	need := func(f problem.Failure) int { return c.Load.UpTo(f.Tier, f.Index) }
	for _, f := range slices.SortedStableFunc(slices.Values(p.Singles), func(a, b problem.Failure) int { return need(b) - need(a) }) {
		units := need(f)
		if len(f.Restore) == 0 || units == 0 {
			continue
		}
		route := c.cheapestRoute(f.Spans, f.Index, func(k int) float64 {
			if c.Usable(k) >= units {
				return 0
			}
			return c.Bought.ExtraCost(k, c.capacityFor(k, units))
		})
		for _, k := range route {
			c.Provide(k, c.capacityFor(k, units))
		}
	}
	return c
}
