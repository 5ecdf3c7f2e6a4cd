package routes

import (
	"cmp"
	"math"
	"slices"
)

// A span's rank is its length in fixed point, above hopBits bits that count
// hops. Sums of ranks are exact, so 0.1 + 0.2 ties with 0.3, and they order
// routes by length and then by number of spans.
const (
	hopBits     = 16
	unreachable = math.MaxInt64
)

func (g *Graph) rankSpans() {
	total := 0.0
	for _, length := range g.lengths {
		total += length
	}
	g.rankScale = 1
	if total > 1e-200 {
		g.rankScale = math.Pow(10, math.Floor(math.Log10(5e13/total)))
	}
	for _, length := range g.lengths {
		g.ranks = append(g.ranks, int64(math.Round(length*g.rankScale))<<hopBits+1)
	}
}

func (g *Graph) rank(r Route) int64 {
	var total int64
	for _, k := range r {
		total += g.ranks[k]
	}
	return total
}

// Finder finds shortest routes, reusing its memory. Each goroutine needs its own.
//
// Shortest means least length, then fewest spans, then the smallest sequence
// of span positions read from the start.
type Finder struct {
	g        *Graph
	distance []int64
	touched  []int
	queue    minHeap[int64, int]
}

// NewFinder returns a Finder for the graph.
func (g *Graph) NewFinder() *Finder {
	return &Finder{g: g, distance: slices.Repeat([]int64{unreachable}, g.NumNodes())}
}

// Shortest returns the shortest route over the spans that usable accepts, or
// nil if there is none. A nil usable accepts all. The nodes must differ.
// The method is Dijkstra's (1959), run backwards so that ties can be settled forwards.
func (f *Finder) Shortest(from, to int, usable func(span int) bool) Route {
	f.spread(to, from, usable)
	return f.descend(from, usable)
}

// ShortestTo returns the shortest route from each of several nodes to one.
func (f *Finder) ShortestTo(from []int, to int) []Route {
	f.spread(to, -1, nil)
	found := make([]Route, len(from))
	for i, node := range from {
		found[i] = f.descend(node, nil)
	}
	return found
}

// SharedTo is ShortestTo in far less memory where routes are long: a route
// that is the tail of another is a slice of it. The caller must not change them.
func (f *Finder) SharedTo(from []int, to int) []Route {
	f.spread(to, -1, nil)
	tails := make([]Route, f.g.NumNodes())
	for _, start := range slices.SortedFunc(slices.Values(from), func(a, b int) int { return cmp.Compare(f.distance[b], f.distance[a]) }) {
		if tails[start] != nil {
			continue
		}
		for node, route := start, f.descend(start, nil); len(route) > 0 && tails[node] == nil; route = route[1:] {
			tails[node], node = route, f.g.Across(route[0], node)
		}
	}
	found := make([]Route, len(from))
	for i, node := range from {
		found[i] = tails[node]
	}
	return found
}

// spread labels nodes with their distance to root, until it has settled stop.
func (f *Finder) spread(root, stop int, usable func(int) bool) {
	for _, node := range f.touched {
		f.distance[node] = unreachable
	}
	f.touched = append(f.touched[:0], root)
	f.distance[root] = 0
	f.queue = f.queue[:0]
	for f.queue.push(0, root); len(f.queue) > 0; {
		distance, node := f.queue.pop()
		if node == stop {
			return
		}
		if distance > f.distance[node] {
			continue
		}
		for _, arc := range f.g.arcs[node] {
			next := distance + f.g.ranks[arc.Span]
			if next >= f.distance[arc.To] || usable != nil && !usable(arc.Span) {
				continue
			}
			if f.distance[arc.To] == unreachable {
				f.touched = append(f.touched, arc.To)
			}
			f.distance[arc.To] = next
			f.queue.push(next, arc.To)
		}
	}
}

// descend follows the labels to the root, taking the lowest span at each tie.
func (f *Finder) descend(node int, usable func(int) bool) Route {
	if f.distance[node] == unreachable {
		return nil
	}
	route := make(Route, 0, f.distance[node]&(1<<hopBits-1))
	for f.distance[node] > 0 {
		for _, arc := range f.g.arcs[node] {
			if f.distance[arc.To] == f.distance[node]-f.g.ranks[arc.Span] && (usable == nil || usable(arc.Span)) {
				route, node = append(route, arc.Span), arc.To
				break
			}
		}
	}
	return route
}

// Cheapest returns the route of least total price, or nil if there is none.
// Prices must not be negative; +Inf forbids a span.
func (g *Graph) Cheapest(from, to int, price func(span int) float64) Route {
	return g.cheapestTo([]int{from}, to, from, price)[0]
}

// CheapestTo is Cheapest from each of several nodes to one.
func (g *Graph) CheapestTo(from []int, to int, price func(span int) float64) []Route {
	return g.cheapestTo(from, to, -1, price)
}

// cheapestTo searches outwards from the routes' end, until it has settled stop.
func (g *Graph) cheapestTo(from []int, to, stop int, price func(span int) float64) []Route {
	total := slices.Repeat([]float64{math.Inf(1)}, g.NumNodes())
	via := make([]int, g.NumNodes())
	total[to] = 0
	var queue minHeap[float64, int]
	for queue.push(0, to); len(queue) > 0; {
		sum, node := queue.pop()
		if node == stop {
			break
		}
		if sum > total[node] {
			continue
		}
		for _, arc := range g.arcs[node] {
			if next := sum + price(arc.Span); next < total[arc.To] {
				total[arc.To], via[arc.To] = next, arc.Span
				queue.push(next, arc.To)
			}
		}
	}
	found := make([]Route, len(from))
	for i, node := range from {
		for ; node != to && !math.IsInf(total[node], 1); node = g.Across(via[node], node) {
			found[i] = append(found[i], via[node])
		}
	}
	return found
}
