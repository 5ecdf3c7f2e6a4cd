package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/routes"
)

// idleRoutes is how many routes a free demand keeps beside those in use.
const idleRoutes = 5

// generate gives each free demand its cheapest route at the current prices, in place of its dearest idle ones.
// A unit on a span costs floor times its dearness too, so that routes stay short where there are no prices.
func (a *assignment) generate(floor float64) {
	p := a.p
	price := func(t problem.Tier, k int) float64 {
		if p.Barred(t, k) {
			return math.Inf(1)
		}
		return positive(a.price[a.lane(t, k)]) + floor*a.dearness[k]
	}
	lists, shares := make([][]routes.Route, len(p.Demands)), make([][]float64, len(p.Demands))
	for i, d := range p.Demands {
		var idle []routes.Route
		for x := a.first[i]; x < a.first[i+1]; x++ {
			if a.units[x] > 0 || !p.Free[i] {
				lists[i], shares[i] = append(lists[i], a.routes[x]), append(shares[i], a.units[x])
			} else {
				idle = append(idle, a.routes[x])
			}
		}
		if !p.Free[i] {
			continue
		}
		weight := func(k int) float64 { return price(p.Tiers[i], k) }
		found := p.Graph.Cheapest(d.Source, d.Target, weight)
		if p.Allows(i, found) && !slices.ContainsFunc(a.routes[a.first[i]:a.first[i+1]], func(r routes.Route) bool { return slices.Equal(r, found) }) {
			idle = append(idle, found)
		}
		slices.SortStableFunc(idle, func(r, s routes.Route) int { return cmp.Compare(sum(r, weight), sum(s, weight)) })
		idle = idle[:min(len(idle), idleRoutes)]
		lists[i], shares[i] = append(lists[i], idle...), append(shares[i], make([]float64, len(idle))...)
	}
	a.route(lists, shares)
}

func sum(route routes.Route, weight func(k int) float64) (total float64) {
	for _, k := range route {
		total += weight(k)
	}
	return total
}
