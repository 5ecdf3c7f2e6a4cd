package price

import (
	"math"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

var inf = math.Inf(1)

// router finds cheapest routes, reusing its memory. Weights are by span; they
// must not be negative, and +Inf closes a span.
type router struct {
	g       *routes.Graph
	lengths []float64
	// toGo is each node's cost to the end of the last search, and via its first span.
	toGo     []float64
	via      []int
	queue    queue
	limited  *routes.Pricer
	searches int
}

func newRouter(g *routes.Graph) *router {
	n := g.NumNodes()
	r := &router{g: g, toGo: make([]float64, n), via: make([]int, n), limited: g.NewPricer()}
	for k := range g.NumSpans() {
		r.lengths = append(r.lengths, g.Length(k))
	}
	return r
}

// spread is Dijkstra's method (1959) from root, until it has settled stop.
func (r *router) spread(root, stop int, weights []float64) {
	r.searches++
	toGo := r.toGo
	for v := range toGo {
		toGo[v] = inf
	}
	toGo[root], r.queue = 0, r.queue[:0]
	for r.queue.push(0, root); len(r.queue) > 0; {
		cost, node := r.queue.pop()
		if node == stop {
			return
		}
		if cost > toGo[node] {
			continue
		}
		for _, arc := range r.g.Arcs(node) {
			if next := cost + weights[arc.Span]; next < toGo[arc.To] {
				toGo[arc.To], r.via[arc.To] = next, arc.Span
				r.queue.push(next, arc.To)
			}
		}
	}
}

// cheapest returns a demand's cheapest route within its limit, or nil and +Inf.
func (r *router) cheapest(d *traffic.Demand, weights []float64) (routes.Route, float64) {
	r.spread(d.To, d.From, weights)
	if r.toGo[d.From] == inf {
		return nil, inf
	}
	hops, length := 0, 0.0
	for node := d.From; node != d.To; node = r.g.Across(r.via[node], node) {
		hops, length = hops+1, length+r.lengths[r.via[node]]
	}
	if !d.Limit.Allow(hops, length) {
		return r.cheapestWithin(d, weights)
	}
	route := make(routes.Route, 0, hops)
	for node := d.From; node != d.To; node = r.g.Across(r.via[node], node) {
		route = append(route, r.via[node])
	}
	return route, r.toGo[d.From]
}

// cheapestWithin is steered by the costs to go of the search without a limit.
func (r *router) cheapestWithin(d *traffic.Demand, weights []float64) (routes.Route, float64) {
	radius := r.toGo[d.From] // that search settled no node further away
	for v, cost := range r.toGo {
		r.toGo[v] = min(cost, radius)
	}
	return r.limited.Cheapest(routes.Query{From: d.From, To: d.To, Limits: d.Limit, Weights: weights, Below: inf, ToGo: r.toGo})
}

func along(route routes.Route, weights []float64) (sum float64) {
	for _, k := range route {
		sum += weights[k]
	}
	return sum
}
