package networks

import (
	"cmp"
	"slices"
)

// WithGravityDemand returns a copy with total units spread over the pairs of
// nodes in place of the demands. A pair's share is in proportion to the product
// of its nodes' degrees, the stand-in for population that any topology offers.
// Shares are rounded by largest remainder, so they add up to total exactly.
func (n *Network) WithGravityDemand(total int) *Network {
	degree := map[string]int64{}
	for _, s := range n.Spans {
		degree[s.From]++
		degree[s.To]++
	}
	pull := func(d Demand) int64 { return degree[d.From] * degree[d.To] }

	c := n.WithUniformDemand(0)
	var allPull int64
	for _, d := range c.Demands {
		allPull += pull(d)
	}
	allPull = max(allPull, 1)
	left := total
	pairs := make([]int, len(c.Demands))
	remainder := make([]int64, len(c.Demands))
	for i, d := range c.Demands {
		share := int64(total) * pull(d)
		pairs[i], c.Demands[i].Units, remainder[i] = i, int(share/allPull), share%allPull
		left -= c.Demands[i].Units
	}
	slices.SortStableFunc(pairs, func(i, j int) int { return cmp.Compare(remainder[j], remainder[i]) })
	for _, i := range pairs[:max(0, min(left, len(pairs)))] {
		c.Demands[i].Units++
	}
	c.dropEmptyDemands()
	return c
}
