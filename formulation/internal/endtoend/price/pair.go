package price

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

// pairFinder finds the cheapest two routes that share no span and no node that
// can fail, as a minimum-cost flow of two units (Suurballe, 1974). Unlike
// routes.DisjointFinder it takes any weights, and lets routes share a spur.
//
// Where nodes can fail, node v is split into an entrance v and an exit n + v.
// Arc a is undone by arc a^1.
type pairFinder struct {
	p *traffic.Problem
	// lossOf is the failure of each node, or Intact.
	lossOf []int
	exit   int
	arcs   []flowArc
	out    [][]int32

	distance, potential []float64
	via                 []int32
	queue               queue
}

type flowArc struct {
	to, room int32
	cost     float64
}

func newPairFinder(p *traffic.Problem) *pairFinder {
	n := p.Graph.NumNodes()
	f := &pairFinder{p: p, lossOf: make([]int, n)}
	for state, failure := range p.Failures {
		if v, lost := failure.Node(); lost {
			f.lossOf[v], f.exit = state, n
		}
	}
	size := n + f.exit
	f.out, f.via = make([][]int32, size), make([]int32, size)
	f.distance, f.potential = make([]float64, size), make([]float64, size)
	for k := range p.Spans() { // arcs 4k and 4k + 2
		a, b := p.Graph.Ends(k)
		f.join(a+f.exit, b)
		f.join(b+f.exit, a)
	}
	for v := range f.exit {
		f.join(v, v+f.exit)
	}
	return f
}

func (f *pairFinder) join(from, to int) {
	a := int32(len(f.arcs))
	f.arcs = append(f.arcs, flowArc{to: int32(to)}, flowArc{to: int32(from)})
	f.out[from], f.out[to] = append(f.out[from], a), append(f.out[to], a+1)
}

// cheapest returns the pair and its cost, or +Inf. It ignores risk groups and
// the demand's limit, so the cost is a lower bound where those matter.
func (f *pairFinder) cheapest(d *traffic.Demand, weights []float64) (pair [2]routes.Route, cost float64) {
	f.open(d, weights)
	source := d.From + f.exit
	for range 2 {
		if !f.search(source, d.To) {
			return pair, inf
		}
		for v := range f.potential {
			f.potential[v] += min(f.distance[v], f.distance[d.To])
		}
		for v := d.To; v != source; v = int(f.arcs[f.via[v]^1].to) {
			f.arcs[f.via[v]].room--
			f.arcs[f.via[v]^1].room++
		}
	}
	pair = [2]routes.Route{f.take(d), f.take(d)}
	return pair, along(pair[0], weights) + along(pair[1], weights)
}

func (f *pairFinder) open(d *traffic.Demand, weights []float64) {
	set := func(a int, room int32, cost float64) {
		f.arcs[a].room, f.arcs[a].cost, f.arcs[a+1].room, f.arcs[a+1].cost = room, cost, 0, -cost
	}
	for k, weight := range weights {
		room := int32(1)
		switch {
		case weight == inf:
			room = 0
		case slices.Contains(d.Spurs, k):
			room = 2
		}
		set(4*k, room, weight)
		set(4*k+2, room, weight)
	}
	for v := range f.exit {
		room := int32(2)
		if f.p.Threatens(f.lossOf[v], d) {
			room = 1
		}
		set(4*len(weights)+2*v, room, 0)
	}
	clear(f.potential)
}

func (f *pairFinder) search(source, sink int) bool {
	for v := range f.distance {
		f.distance[v] = inf
	}
	f.distance[source], f.queue = 0, f.queue[:0]
	for f.queue.push(0, source); len(f.queue) > 0; {
		distance, v := f.queue.pop()
		if v == sink {
			return true
		}
		if distance > f.distance[v] {
			continue
		}
		for _, a := range f.out[v] {
			arc := &f.arcs[a]
			if arc.room == 0 {
				continue
			}
			// Rounding can leave a reduced cost just below zero.
			if next := distance + max(0, arc.cost+f.potential[v]-f.potential[arc.to]); next < f.distance[arc.to] {
				f.distance[arc.to], f.via[arc.to] = next, a
				f.queue.push(next, int(arc.to))
			}
		}
	}
	return false
}

// take removes one unit from the flow, and returns its way with any loop left out.
func (f *pairFinder) take(d *traffic.Demand) (route routes.Route) {
	visited := []int{d.From}
	for node := d.From; node != d.To; {
		for _, arc := range f.p.Graph.Arcs(node) {
			along, against := &f.arcs[4*arc.Span+2-arc.Sign].room, f.arcs[4*arc.Span+2+arc.Sign].room
			if *along <= against {
				continue
			}
			*along--
			route, node = append(route, arc.Span), arc.To
			if seen := slices.Index(visited, node); seen >= 0 {
				route, visited = route[:seen], visited[:seen]
			}
			visited = append(visited, node)
			break
		}
	}
	return route
}
