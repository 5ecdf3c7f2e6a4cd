package endtoend

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/routes"
)

// limit bounds a route's spans and its length. Zero sets no bound.
type limit struct {
	hops   int
	length float64
}

func (l limit) allowsLength(length float64) bool {
	return l.length == 0 || length <= l.length || audit.SameAmount(length, l.length)
}

func (l limit) allows(g *routes.Graph, route routes.Route) bool {
	return (l.hops == 0 || len(route) <= l.hops) && (l.length == 0 || l.allowsLength(g.Length(route...)))
}

func (l limit) check(g *routes.Graph, route routes.Route) error {
	switch {
	case l.allows(g, route):
		return nil
	case l.hops != 0 && len(route) > l.hops:
		return fmt.Errorf("has %d spans, over the limit of %d", len(route), l.hops)
	}
	return fmt.Errorf("has length %.12g, over the limit of %.12g", g.Length(route...), l.length)
}

// searcher finds routes within a service's limits. Each goroutine needs its own.
type searcher struct {
	graph  *routes.Graph
	finder *routes.RoomFinder
	arena  routes.Route // holds the routes found, until it is emptied
}

func newSearcher(g *routes.Graph) *searcher { return &searcher{graph: g, finder: g.NewRoomFinder()} }

// shortest returns a service's shortest route over the spans whose room is
// positive, or nil if it has none within its limits.
func (f *searcher) shortest(s *service, room []int) routes.Route {
	arena, found := f.finder.AppendShortest(f.arena, s.from, s.to, room)
	route := slices.Clip(arena[len(f.arena):])
	switch {
	case !found:
		return nil
	case s.limit.allows(f.graph, route):
		f.arena = arena
		return route
	case !s.limit.allowsLength(f.graph.Length(route...)):
		return nil
	}
	if route = f.fewHops(s, room); !s.limit.allows(f.graph, route) {
		return nil
	}
	return route
}

// fewHops returns the shortest route within the hop limit, or nil. The method
// is Bellman and Ford's, stopped after that many rounds.
func (f *searcher) fewHops(s *service, room []int) routes.Route {
	type label struct {
		node, span, parent int
		length             float64
	}
	labels := []label{{node: s.to}}
	best := slices.Repeat([]int{-1}, f.graph.NumNodes()) // each node's shortest label
	best[s.to] = 0
	for round, first := 0, 0; round < s.limit.hops && first < len(labels); round++ {
		last := len(labels)
		for parent := first; parent < last; parent++ {
			for _, arc := range f.graph.Arcs(labels[parent].node) {
				next := label{arc.To, arc.Span, parent, labels[parent].length + f.graph.Length(arc.Span)}
				switch at := best[arc.To]; {
				case room[arc.Span] <= 0 || at >= 0 && labels[at].length <= next.length:
				case at >= last:
					labels[at] = next
				default:
					best[arc.To], labels = len(labels), append(labels, next)
				}
			}
		}
		first = last
	}
	var route routes.Route
	for at := best[s.from]; at > 0; at = labels[at].parent {
		route = append(route, labels[at].span)
	}
	return route
}
