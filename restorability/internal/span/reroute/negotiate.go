package reroute

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// Under a hop or length limit there can be too many routes to list, and flows
// do not describe them. So they are found one at a time, by their weight.

// evictions is how often a failure's units may push others aside before the solver is asked.
const evictions = 60

// negotiation is a routing within the limits under construction. As in McMurchie
// and Ebeling, "PathFinder" (1995), units that find no room take the route that
// crosses the fewest full spans, and push others off those. A span weighs more
// each time that it is fought over, so that the units with a choice go elsewhere.
type negotiation struct {
	paths   []Path
	lacking []int
	left    []int     // room on each span
	dispute []float64 // what each span weighs when full
	weights []float64
}

// routeWithinLimits routes greedily and then by negotiation, and returns an upper bound.
func (r *Router) routeWithinLimits() (bound int) {
	r.openNegotiation()
	for x := 0; x < len(r.failed) && r.Start != nil; x++ {
		r.keep(r.Start[r.failed[x]])
	}
	if r.negotiate(total(r.want), 0); r.restored() == total(r.want) {
		return r.restored()
	}
	bound = r.limitedBound(r.corridor)
	r.negotiate(bound, evictions)
	return bound
}

func (r *Router) openNegotiation() {
	n := &r.talks
	n.paths, n.lacking, n.left, n.dispute, n.weights = n.paths[:0], append(n.lacking[:0], r.want...), n.left[:0], n.dispute[:0], n.weights[:0]
	for _, room := range r.room {
		dispute, weight := 1.0, 0.0
		if room == 0 {
			dispute, weight = math.Inf(1), math.Inf(1)
		}
		n.left, n.dispute, n.weights = append(n.left, int(room)), append(n.dispute, dispute), append(n.weights, weight)
	}
}

// keep adds as much of some paths as is wanted and fits.
func (r *Router) keep(paths []Path) {
	for _, p := range paths {
		if p.Units = min(p.Units, r.talks.lacking[slices.Index(r.failed, p.Span)], fit(p.Route, r.talks.left)); p.Units > 0 {
			r.put(p)
		}
	}
}

// fit is the least room on a route.
func fit(route routes.Route, left []int) int {
	units := math.MaxInt
	for _, k := range route {
		units = min(units, left[k])
	}
	return units
}

func (r *Router) put(p Path) {
	n := &r.talks
	at := slices.IndexFunc(n.paths, func(old Path) bool { return old.Span == p.Span && slices.Equal(old.Route, p.Route) })
	r.occupy(p)
	if at >= 0 {
		p.Units += n.paths[at].Units
		n.paths = slices.Delete(n.paths, at, at+1)
	}
	n.paths = append(n.paths, p)
}

// occupy books a path's units, which may be negative.
func (r *Router) occupy(p Path) {
	n := &r.talks
	n.lacking[slices.Index(r.failed, p.Span)] -= p.Units
	for _, k := range p.Route {
		if n.left[k] -= p.Units; n.left[k] > 0 {
			n.weights[k] = 0
		} else {
			n.weights[k] = n.dispute[k]
		}
	}
}

// negotiate offers better routings until one restores a goal, or the rounds are spent.
func (r *Router) negotiate(goal, rounds int) {
	n := &r.talks
	for round := 0; ; round++ {
		var claim Path
		for step := range r.failed {
			x := (round + step) % len(r.failed)
			if route := r.fill(x); route != nil {
				claim = Path{r.failed[x], n.lacking[x], route}
			}
		}
		if r.offer(n.paths); r.restored() >= goal || round == rounds || claim.Route == nil {
			return
		}
		r.evict(claim, goal-total(r.want)+total(n.lacking))
	}
}

// fill sends what failed span x lacks over routes that have room. If that is not
// enough, it returns the least disputed route that has none.
func (r *Router) fill(x int) routes.Route {
	for n := &r.talks; n.lacking[x] > 0; {
		route, weight := r.pricer.Cheapest(r.query(r.failed[x], n.weights, math.Inf(1)))
		if weight > 0 {
			return route
		}
		r.put(Path{r.failed[x], min(n.lacking[x], fit(route, n.left)), route})
	}
	return nil
}

func (r *Router) query(span int, weights []float64, below float64) routes.Query {
	from, to := r.Graph.Ends(span)
	return routes.Query{From: from, To: to, Limits: r.Limits, Weights: weights, Below: below}
}

// evict puts some of a claim's units on its route, and takes the oldest paths off
// the spans that this overfills. It moves only a share of what is missing, since
// every unit may push several aside.
func (r *Router) evict(claim Path, missing int) {
	const share = 3
	n := &r.talks
	claim.Units = min(claim.Units, (missing+share-1)/share)
	for _, k := range claim.Route {
		if n.left[k] > 0 {
			claim.Units = min(claim.Units, n.left[k])
		} else {
			claim.Units = min(claim.Units, int(r.room[k]))
			n.dispute[k]++
		}
	}
	r.put(claim)
	for _, k := range claim.Route {
		for i := 0; n.left[k] < 0; i++ {
			if p := &n.paths[i]; slices.Contains(p.Route, k) {
				units := min(p.Units, -n.left[k])
				p.Units -= units
				r.occupy(Path{p.Span, -units, p.Route})
			}
		}
	}
	n.paths = slices.DeleteFunc(n.paths, func(p Path) bool { return p.Units == 0 })
}

// corridor marks the spans with room that lie near enough to a failed span's ends
// for a route within the limits. It marks none if there is no such route.
func (r *Router) corridor(span int, mark func(k int)) {
	if route, _ := r.pricer.Cheapest(r.query(span, r.talks.weights, math.Inf(1))); route == nil {
		return
	}
	from, to := r.Graph.Ends(span)
	between := func(a, k, b int) bool {
		hopsBefore, before := r.Graph.Apart(a, from)
		hopsAfter, after := r.Graph.Apart(b, to)
		return r.Limits.Allow(hopsBefore+1+hopsAfter, before+r.Graph.Length(k)+after)
	}
	for k, room := range r.room {
		if a, b := r.Graph.Ends(k); room > 0 && (between(a, k, b) || between(b, k, a)) {
			mark(k)
		}
	}
}
