package price

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

const (
	// tolerance is the relative difference below which two costs are the same.
	tolerance = 1e-12
	// searchesPerPair is what a pair of routes takes, in searches for one.
	searchesPerPair = 4
	// releasingReach bounds the price of a working route with stub release, as a multiple of the cheapest's.
	releasingReach = 1.6
)

// overAllRoutes prices a demand that may take any working route. Each scheme has
// weights whose sum along a route is at most the route's full cost. The route
// of least weight is often proven best at once; if not, others follow in order.
func (pr *Pricer) overAllRoutes(d *traffic.Demand) Choice {
	best := Choice{Cost: inf}
	switch {
	case d.Protection == traffic.None:
		pr.tryCheapest(d, pr.intact, &best)
		best.Lower = best.Cost
	case d.Protection == traffic.Rerouted:
		pr.tryCheapest(d, pr.unshared(), &best)
		best.Lower = best.Cost
	case d.Protection == traffic.Dedicated:
		pr.cheapestPair(d, &best)
	case d.Releases:
		pr.cheapestReleasing(d, &best)
	default:
		weights, lower := pr.withDetours(d, &best)
		best.Lower = max(lower, pr.inOrder(d, weights, lower, &best))
	}
	best.Lower = min(best.Lower, best.Cost)
	return best
}

func (pr *Pricer) tryCheapest(d *traffic.Demand, weights []float64, best *Choice) {
	if route, _ := pr.router.cheapest(d, weights); route != nil {
		pr.try(d, pr.p.NewOption(d, route), best)
	}
}

// unshared is the part of each span's price that no failure accounts for.
func (pr *Pricer) unshared() []float64 {
	weights := make([]float64, len(pr.intact))
	for f := 1; f < pr.p.States(); f++ {
		pr.prices.AddTo(weights, f)
	}
	for k := range weights {
		weights[k] = max(0, pr.intact[k]-weights[k])
		if pr.Floor != nil {
			weights[k] = max(weights[k], pr.Floor[k])
		}
	}
	return weights
}

// cheapestPair prices 1+1. The two routes can change places, so the search may
// take the working route to be the cheaper, which is at most half the cost.
func (pr *Pricer) cheapestPair(d *traffic.Demand, best *Choice) {
	if pr.pairs == nil {
		pr.pairs = newPairFinder(pr.p)
	}
	weights := slices.Clone(pr.intact)
	for _, k := range d.Spurs { // both routes may cross it for the price of one
		weights[k] /= 2
	}
	pair, lower := pr.pairs.cheapest(d, weights)
	pr.router.searches += searchesPerPair
	for side, route := range pair {
		if lower >= best.Cost*(1-tolerance) || !pr.p.Fits(d, route) {
			continue
		}
		o, other := pr.p.NewOption(d, route), pair[1-side]
		if len(o.Duties) == 0 || !pr.p.Fits(d, other) || pr.breaks(o.Duties[0].Avoid, other) {
			pr.try(d, o, best)
		} else if cost := along(route, pr.intact) + along(o.Duties[0].Takes(other), pr.intact); cost < best.Cost {
			best.Option, best.Routes, best.Cost = o, []routes.Route{other}, cost
		}
	}
	for k := range weights {
		weights[k] *= 2
	}
	best.Lower = max(lower, pr.inOrder(d, weights, lower, best))
}

func (pr *Pricer) breaks(failures []int, route routes.Route) bool {
	return slices.ContainsFunc(failures, func(f int) bool { return route.Crosses(pr.p.Failures[f].Spans...) })
}

// withDetours spreads the cost of each failure's detour over the failure's
// spans, and tries the route of least weight. A shared backup costs at least as
// much as separate detours. Only the detours of promising routes are worked out.
func (pr *Pricer) withDetours(d *traffic.Demand, best *Choice) (weights []float64, lower float64) {
	weights = slices.Clone(pr.intact)
	spread := make([]bool, len(pr.p.Failures))
	for {
		route, lower := pr.router.cheapest(d, weights)
		fresh := slices.DeleteFunc(pr.p.Hits(d, route), func(f int) bool { return spread[f] })
		if len(fresh) == 0 {
			if route != nil {
				pr.try(d, pr.p.NewOption(d, route), best)
			}
			return weights, lower
		}
		for _, f := range fresh {
			spread[f] = true
			cost := pr.leastFor(d, f)
			failure := pr.p.Failures[f]
			crossed := len(failure.Spans)
			if _, lost := failure.Node(); lost {
				crossed = 2
			}
			for _, k := range failure.Spans {
				weights[k] += cost / float64(crossed)
			}
		}
	}
}

// leastFor is the least that a failure adds to the cost of a route that it hits.
func (pr *Pricer) leastFor(d *traffic.Demand, f int) float64 {
	duty := pr.p.Detour(f)
	if d.Protection == traffic.Restored {
		_, cost := pr.meet(d, duty)
		return cost
	}
	duty.Along = d.Spurs
	detour, cost := pr.meet(d, duty)
	if pr.Floor != nil { // one backup pays the floor only once
		cost = max(0, cost-along(detour, pr.Floor))
	}
	return cost
}

// cheapestReleasing prices restoration with stub release, where a route's cost
// is quadratic in its spans. It tries routes in order of their own price. Unless
// it has tried them all, it proves only the cost of moving in every failure.
func (pr *Pricer) cheapestReleasing(d *traffic.Demand, best *Choice) {
	pr.tryCheapest(d, pr.intact, best)
	none := func(float64, routes.Route) bool { return false }
	// A route that is far dearer than the cheapest is seldom the best, so a mere search stops there.
	enough := func(float64) bool { return false }
	if _, least := pr.router.cheapest(d, pr.intact); pr.Floor != nil {
		enough = func(weight float64) bool { return weight > releasingReach*least }
	}
	if pr.enumerate(d, pr.intact, best, none, enough) == inf && pr.Floor == nil {
		best.Lower = best.Cost
		return
	}
	if pr.Floor != nil { // the costs are not exact, so nobody relies on a bound
		return
	}
	_, best.Lower = pr.router.cheapest(d, pr.unshared())
	for f := range pr.p.States() {
		if pr.p.Threatens(f, d) {
			_, cost := pr.meet(d, pr.p.Detour(f))
			best.Lower += cost
		}
	}
}

// inOrder tries working routes in order of weights that do not exceed their
// costs, until best meets lower or is proven. It returns a lower bound.
func (pr *Pricer) inOrder(d *traffic.Demand, weights []float64, lower float64, best *Choice) float64 {
	proven := func(weight float64) bool { return max(weight, lower) >= best.Cost*(1-tolerance) }
	if proven(lower) {
		return best.Cost
	}
	// A longer working route leaves its backup fewer spans, at prices no lower.
	hopeless := func(weight float64, start routes.Route) bool {
		if d.Protection == traffic.Restored {
			return false
		}
		cost := along(start, pr.intact)
		if d.Protection == traffic.Dedicated {
			cost = weight / 2
		}
		for _, duty := range pr.p.NewOption(d, start).Duties {
			duty.Along = d.Spurs
			_, backup := pr.meet(d, duty)
			cost += backup
		}
		return cost >= best.Cost
	}
	return pr.enumerate(d, weights, best, hopeless, proven)
}
