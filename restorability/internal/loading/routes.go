package loading

import (
	"fmt"
	"iter"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// RouteOf returns the positions of spans.
func RouteOf(g *routes.Graph, ids []string) (routes.Route, error) { return appendRoute(g, nil, ids) }

func appendRoute(g *routes.Graph, route routes.Route, ids []string) (routes.Route, error) {
	for _, id := range ids {
		k, found := g.Span(id)
		if !found {
			return nil, fmt.Errorf("there is no span %q", id)
		}
		route = append(route, k)
	}
	return route, nil
}

// routeReader reads one stored route after another. Successive routes from one
// node mostly start alike, above all on long chains, so it looks up only the
// spans after their common start, and lets them share memory.
type routeReader struct {
	graph *routes.Graph
	from  string
	ids   []string
	route routes.Route
	nodes []int // nodes[n] is reached after n spans, or is −1 once the route has a gap
}

// read returns a route, and whether it leads from one node to the other.
func (r *routeReader) read(from, to string, ids []string) (route routes.Route, joins bool, err error) {
	if r.nodes == nil || from != r.from {
		start, found := r.graph.Node(from)
		if !found {
			start = -1
		}
		r.from, r.ids, r.route, r.nodes = from, nil, nil, append(r.nodes[:0], start)
	}
	same := 0
	for same < min(len(ids), len(r.ids)) && ids[same] == r.ids[same] {
		same++
	}
	if same < len(ids) {
		if same < len(r.ids) {
			r.route, r.nodes = slices.Clip(r.route[:same]), r.nodes[:same+1]
		}
		if route, err = appendRoute(r.graph, r.route, ids[same:]); err != nil {
			r.nodes = nil
			return nil, false, err
		}
		r.ids, r.route = ids, route
		for _, k := range route[same:] {
			next, node := -1, r.nodes[len(r.nodes)-1]
			if a, b := r.graph.Ends(k); node == a || node == b {
				next = r.graph.Across(k, node)
			}
			r.nodes = append(r.nodes, next)
		}
	}
	end, found := r.graph.Node(to)
	return slices.Clip(r.route[:len(ids)]), found && len(ids) > 0 && r.nodes[len(ids)] == end, nil
}

// soundRoutes yields the position and spans of each sound working route, and reports the others.
func soundRoutes(g *routes.Graph, working []design.WorkingRoute, problemf Problemf) iter.Seq2[int, routes.Route] {
	return func(yield func(int, routes.Route) bool) {
		reader := routeReader{graph: g}
		for n, w := range working {
			switch route, joins, err := reader.read(w.From, w.To, w.Spans); {
			case err != nil:
				problemf("the working route from %s to %s is faulty: %v", w.From, w.To, err)
			case !Countable(w.Units) || w.Class < 0 || w.Class > networks.Economy:
				problemf("the working route from %s to %s cannot carry %d %v units", w.From, w.To, w.Units, w.Class)
			case !joins:
				problemf("the working route %v does not lead from %s to %s", w.Spans, w.From, w.To)
			case !yield(n, route):
				return
			}
		}
	}
}

// Joins reports whether a route leads from one node to another.
func Joins(g *routes.Graph, route routes.Route, from, to int) bool {
	for _, k := range route {
		if a, b := g.Ends(k); from != a && from != b {
			return false
		}
		from = g.Across(k, from)
	}
	return from == to && len(route) > 0
}
