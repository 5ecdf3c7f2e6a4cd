package price

import (
	"math"
	"slices"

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
	toGo  []float64
	via   []int
	queue queue
	// reach holds, by destination, how near each node is. It is filled on demand.
	reach   []*reach
	labels  []label
	settled [][]int32
}

// reach is the fewest spans and the least length from each node to one.
type reach struct{ hops, length []float64 }

// label is a route from the start to a node, as a span added to an earlier label.
type label struct {
	node, via, parent, hops int
	cost, length            float64
}

func newRouter(g *routes.Graph) *router {
	n := g.NumNodes()
	r := &router{g: g, toGo: make([]float64, n), via: make([]int, n), reach: make([]*reach, n), settled: make([][]int32, n)}
	for k := range g.NumSpans() {
		r.lengths = append(r.lengths, g.Length(k))
	}
	return r
}

// spread is Dijkstra's method (1959) from root, until it has settled stop.
func (r *router) spread(root, stop int, weights []float64) {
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
	if !d.Limit.Allows(hops, length) {
		return r.cheapestWithin(d, weights)
	}
	route := make(routes.Route, 0, hops)
	for node := d.From; node != d.To; node = r.g.Across(r.via[node], node) {
		route = append(route, r.via[node])
	}
	return route, r.toGo[d.From]
}

// cheapestWithin sets labels in order of cost (Desrochers and Soumis, 1988),
// steered by the costs to go of the search without a limit. A label that is
// settled later costs no less, so it is kept only if it uses less of the limit.
func (r *router) cheapestWithin(d *traffic.Demand, weights []float64) (routes.Route, float64) {
	near, radius := r.reachOf(d.To), r.toGo[d.From]
	for v := range r.settled {
		r.settled[v] = r.settled[v][:0]
	}
	r.labels, r.queue = append(r.labels[:0], label{node: d.From}), r.queue[:0]
	for r.queue.push(0, 0); len(r.queue) > 0; {
		_, at := r.queue.pop()
		from := r.labels[at]
		if from.node == d.To {
			return trace(r.labels, at), from.cost
		}
		if r.dominated(from, d.Limit) {
			continue
		}
		r.settled[from.node] = append(r.settled[from.node], int32(at))
		for _, arc := range r.g.Arcs(from.node) {
			next := label{arc.To, arc.Span, at, from.hops + 1, from.cost + weights[arc.Span], from.length + r.lengths[arc.Span]}
			if next.cost < inf && near.allows(next, d.Limit) && !r.dominated(next, d.Limit) {
				r.labels = append(r.labels, next)
				r.queue.push(next.cost+min(r.toGo[arc.To], radius), len(r.labels)-1)
			}
		}
	}
	return nil, inf
}

func (r *router) dominated(l label, limit traffic.Limit) bool {
	for _, at := range r.settled[l.node] {
		if old := &r.labels[at]; (limit.Hops == 0 || old.hops <= l.hops) && (limit.Length == 0 || old.length <= l.length) {
			return true
		}
	}
	return false
}

// allows reports whether a label could still reach the destination within a limit.
func (near *reach) allows(l label, limit traffic.Limit) bool {
	return near.hops[l.node] < inf && limit.Allows(l.hops+int(near.hops[l.node]), l.length+near.length[l.node])
}

func (r *router) reachOf(to int) *reach {
	if r.reach[to] == nil {
		distances := func(weights []float64) []float64 {
			apart := router{g: r.g, toGo: make([]float64, len(r.toGo)), via: make([]int, len(r.via))}
			apart.spread(to, -1, weights)
			return apart.toGo
		}
		r.reach[to] = &reach{distances(slices.Repeat([]float64{1}, len(r.lengths))), distances(r.lengths)}
	}
	return r.reach[to]
}

// trace returns the route of a label.
func trace(labels []label, at int) routes.Route {
	route := make(routes.Route, labels[at].hops)
	for ; at != 0; at = labels[at].parent {
		route[labels[at].hops-1] = labels[at].via
	}
	return route
}

func along(route routes.Route, weights []float64) (sum float64) {
	for _, k := range route {
		sum += weights[k]
	}
	return sum
}
