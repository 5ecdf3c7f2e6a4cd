package routes

import (
	"math"
	"slices"
)

// nearness is the fewest spans, and the least length, from each node to one.
type nearness struct {
	hops   []int32
	length []float64
}

// Apart returns the fewest spans and the least length between two nodes, which may
// be those of different routes. With no route, they are the number of nodes and +Inf.
// The first call for each to searches the whole graph; later ones look it up.
func (g *Graph) Apart(from, to int) (hops int, length float64) {
	near := g.nearnessTo(to)
	return int(near.hops[from]), near.length[from]
}

func (g *Graph) nearnessTo(to int) *nearness {
	if known := g.near[to].Load(); known != nil {
		return known
	}
	far := int32(g.NumNodes())
	near := &nearness{slices.Repeat([]int32{far}, g.NumNodes()), slices.Repeat([]float64{math.Inf(1)}, g.NumNodes())}
	near.hops[to], near.length[to] = 0, 0
	for queue := []int{to}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range g.arcs[queue[0]] {
			if near.hops[arc.To] == far {
				near.hops[arc.To], queue = near.hops[queue[0]]+1, append(queue, arc.To)
			}
		}
	}
	var queue minHeap[float64, int]
	for queue.push(0, to); len(queue) > 0; {
		length, node := queue.pop()
		for _, arc := range g.arcs[node] {
			if next := length + g.lengths[arc.Span]; next < near.length[arc.To] {
				near.length[arc.To] = next
				queue.push(next, arc.To)
			}
		}
	}
	g.near[to].Store(near)
	return near
}
