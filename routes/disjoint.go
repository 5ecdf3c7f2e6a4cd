package routes

import "slices"

// DisjointFinder finds sets of routes that share no span, reusing its memory.
// Each goroutine needs its own. It is fastest when successive calls have the
// same destination.
//
// The method is Suurballe's (1974): a minimum-cost flow by successive shortest
// routes, where a later route may undo part of an earlier one. Taking the
// shortest route and removing it, again and again, can miss the best set.
type DisjointFinder struct {
	g     *Graph
	costs []int64 // all positive, so a cheapest flow has no cycle

	to        int
	toGo      []int64 // each node's distance from the destination
	potential []int64 // keeps reduced costs from being negative
	flow      []int   // by span: +1 from its From to its To, −1 or 0
	distance  []int64
	via       []Arc
	touched   []int
	queue     minHeap[int64, int]
}

// NewDisjointFinder returns a finder of the sets with least total length and
// then fewest spans or, if byHops, with fewest spans and then least length.
func (g *Graph) NewDisjointFinder(byHops bool) *DisjointFinder {
	costs := g.ranks
	if byHops {
		hop := int64(1)
		for _, rank := range g.ranks {
			hop += rank >> hopBits
		}
		costs = make([]int64, len(g.ranks))
		for k, rank := range g.ranks {
			costs[k] = hop + rank>>hopBits
		}
	}
	nodes := g.NumNodes()
	return &DisjointFinder{
		g: g, costs: costs, to: -1, flow: make([]int, g.NumSpans()),
		toGo: make([]int64, nodes), potential: make([]int64, nodes), via: make([]Arc, nodes),
		distance: slices.Repeat([]int64{unreachable}, nodes),
	}
}

// Disjoint returns the best set of k span-disjoint routes between two different
// nodes, or of as many as exist. Routes may meet at a node; there, the earlier
// route leaves by the lower span.
func (f *DisjointFinder) Disjoint(from, to, k int) []Route {
	if f.to != to {
		f.aimAt(to)
	}
	copy(f.potential, f.toGo)
	k = min(k, len(f.g.arcs[from]), len(f.g.arcs[to]))
	units := 0
	for units < k && f.search(from, to) {
		f.augment(from, to)
		units++
	}
	found := make([]Route, units)
	for i := range found {
		found[i] = f.takeRoute(from, to)
	}
	return found
}

// aimAt makes distances from the destination the first potentials, which steer
// every search towards it.
func (f *DisjointFinder) aimAt(to int) {
	clear(f.potential)
	f.search(to, -1)
	clear(f.toGo)
	for _, node := range f.touched {
		f.toGo[node] = f.distance[node]
	}
	f.to = to
}

// search labels nodes with reduced distances in the residual graph, and
// reports whether it reached stop.
func (f *DisjointFinder) search(from, stop int) bool {
	for _, node := range f.touched {
		f.distance[node] = unreachable
	}
	f.touched, f.queue = append(f.touched[:0], from), f.queue[:0]
	f.distance[from] = 0
	for f.queue.push(0, from); len(f.queue) > 0; {
		distance, node := f.queue.pop()
		if node == stop {
			return true
		}
		if distance == f.distance[node] {
			f.relax(node)
		}
	}
	return false
}

func (f *DisjointFinder) relax(node int) {
	for _, arc := range f.g.arcs[node] {
		cost := f.costs[arc.Span]
		switch f.flow[arc.Span] {
		case arc.Sign:
			continue
		case -arc.Sign:
			cost = -cost
		}
		next := f.distance[node] + cost + f.potential[arc.To] - f.potential[node]
		if next >= f.distance[arc.To] {
			continue
		}
		if f.distance[arc.To] == unreachable {
			f.touched = append(f.touched, arc.To)
		}
		f.distance[arc.To], f.via[arc.To] = next, arc
		f.queue.push(next, arc.To)
	}
}

func (f *DisjointFinder) augment(from, to int) {
	for _, node := range f.touched {
		f.potential[node] += max(f.distance[to]-f.distance[node], 0)
	}
	for node := to; node != from; node = f.g.Across(f.via[node].Span, node) {
		f.flow[f.via[node].Span] += f.via[node].Sign
	}
}

// takeRoute removes one unit from the flow, and returns the way it went.
func (f *DisjointFinder) takeRoute(from, to int) Route {
	var route Route
	for node := from; node != to; {
		for _, arc := range f.g.arcs[node] {
			if f.flow[arc.Span] == arc.Sign {
				f.flow[arc.Span] = 0
				route, node = append(route, arc.Span), arc.To
				break
			}
		}
	}
	return route
}
