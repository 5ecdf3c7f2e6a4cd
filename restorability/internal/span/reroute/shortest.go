package reroute

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// shorterBy is the share of a length below which a saving is put down to rounding.
const shorterBy = 1e-9

// Shortest returns a routing of up to want units of a lone failed span, shortest
// route first. With no limits, it restores the most units over the least total
// length, and is the greedy routing given if that is as good. Under limits, it is
// the part of that routing which meets them.
func (r *Router) Shortest(span, want int, greedy []Path) []Path {
	paths := greedy
	if len(greedy) > 1 || Units(greedy, span) < want {
		r.setRoom(span, 0)
		from, to := r.Graph.Ends(span)
		units := r.first.Shortest(from, to, float64(want))
		r.setRoom(span, r.Capacity[span])
		r.arena, r.amounts = r.arena[:0], r.first.AppendTo(r.amounts[:0])
		least := r.appendPaths(nil, span, int(units), r.amounts)
		if int(units) > Units(greedy, span) || r.length(least) < r.length(greedy)*(1-shorterBy) {
			paths = Clone(least)
			r.sortByLength(paths)
		}
	}
	return slices.DeleteFunc(paths, func(p Path) bool { return !r.allows(p) })
}

// length sums the lengths of all units' routes.
func (r *Router) length(paths []Path) (sum float64) {
	for _, p := range paths {
		sum += float64(p.Units) * r.Graph.Length(p.Route...)
	}
	return sum
}

func (r *Router) sortByLength(paths []Path) {
	slices.SortStableFunc(paths, func(a, b Path) int { return cmp.Compare(r.Graph.Length(a.Route...), r.Graph.Length(b.Route...)) })
}

// Shorten improves the routing of a lone failed span under limits, until no unit
// has a shorter route within them that has room. It may change paths.
func (r *Router) Shorten(paths []Path) []Path {
	if len(paths) == 0 {
		return paths
	}
	span, left := paths[0].Span, slices.Clone(r.Capacity)
	left[span] = 0
	weights := make([]float64, len(left))
	weigh := func(k int) {
		if weights[k] = r.Graph.Length(k); left[k] == 0 {
			weights[k] = math.Inf(1)
		}
	}
	take := func(units int, route routes.Route) {
		for _, k := range route {
			left[k] -= units
			weigh(k)
		}
	}
	for k := range left {
		weigh(k)
	}
	for _, p := range paths {
		take(p.Units, p.Route)
	}
	for moved := true; moved; {
		moved = false
		r.sortByLength(paths)
		for i := len(paths) - 1; i >= 0; i-- {
			p := paths[i]
			take(-p.Units, p.Route)
			if route := r.lighter(span, weights, r.Graph.Length(p.Route...)*(1-shorterBy)); route != nil {
				units := min(p.Units, fit(route, left))
				take(units, route)
				paths[i].Units -= units
				paths, moved = addUnits(paths, Path{span, units, route}), true
			}
			take(paths[i].Units, p.Route)
		}
		paths = slices.DeleteFunc(paths, func(p Path) bool { return p.Units == 0 })
	}
	return paths
}

// lighter returns the first listed route, or else the lightest within the limits, that weighs less than some amount.
func (r *Router) lighter(span int, weights []float64, below float64) routes.Route {
	if r.Eligible == nil {
		route, _ := r.pricer.Cheapest(r.query(span, weights, below))
		return route
	}
	for _, route := range r.Eligible[span] {
		weight := 0.0
		for _, k := range route {
			weight += weights[k]
		}
		if weight < below {
			return route
		}
	}
	return nil
}

// addUnits adds a path's units to the one with its route, or appends it.
func addUnits(paths []Path, p Path) []Path {
	if at := slices.IndexFunc(paths, func(old Path) bool { return slices.Equal(old.Route, p.Route) }); at >= 0 {
		paths[at].Units += p.Units
		return paths
	}
	return append(paths, p)
}
