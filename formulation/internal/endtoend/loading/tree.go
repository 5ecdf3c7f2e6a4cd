package loading

import (
	"math"

	"github.com/spanplan/spanplan/routes"
)

// everywhere, as a tree's goal, lets it reach every node.
const everywhere = -1

// tree is Dijkstra's method with its memory kept, since a search grows millions of them.
type tree struct {
	g        *routes.Graph
	root     int
	distance []float64
	via      []int
	frontier []int
	// work counts the arcs looked at.
	work int
}

func newTree(g *routes.Graph) *tree {
	return &tree{g: g, distance: make([]float64, g.NumNodes()), via: make([]int, g.NumNodes())}
}

// grow finds the cheapest routes from a root until it reaches a goal. A weight of +Inf bars a span.
// The frontier is a plain list: in networks of this size, that is quicker than a heap.
func (t *tree) grow(root, goal int, weight func(span int) float64) {
	for v := range t.distance {
		t.distance[v] = math.Inf(1)
	}
	t.root, t.distance[root] = root, 0
	t.frontier = append(t.frontier[:0], root)
	frontier := t.frontier
	for len(frontier) > 0 {
		at, reached := 0, math.Inf(1)
		for x, v := range frontier {
			if t.distance[v] < reached {
				at, reached = x, t.distance[v]
			}
		}
		v := frontier[at]
		if v == goal {
			break
		}
		frontier[at], frontier = frontier[len(frontier)-1], frontier[:len(frontier)-1]
		arcs := t.g.Arcs(v)
		t.work += len(arcs)
		for _, arc := range arcs {
			known := t.distance[arc.To]
			if known <= reached {
				continue
			}
			if further := reached + weight(arc.Span); further < known {
				if t.distance[arc.To], t.via[arc.To] = further, arc.Span; math.IsInf(known, 1) {
					frontier = append(frontier, arc.To)
				}
			}
		}
	}
	t.frontier = frontier
}

// route leads from the root to a node, and is nil if the tree did not reach it.
func (t *tree) route(to int) routes.Route {
	if math.IsInf(t.distance[to], 1) {
		return nil
	}
	hops := 0
	for v := to; v != t.root; v = t.g.Across(t.via[v], v) {
		hops++
	}
	route := make(routes.Route, hops)
	for v := to; v != t.root; v = t.g.Across(t.via[v], v) {
		hops--
		route[hops] = t.via[v]
	}
	return route
}
