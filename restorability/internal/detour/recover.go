package detour

import (
	"slices"

	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// Recoveries yields the ways that the surviving units of each broken working route
// now take. Each class spreads evenly over its paths round a span, and
// independently round different spans. A way may double back on itself.
func (s Spread) Recoveries(g *routes.Graph, t *loading.Traffic, out *protection.Outcome, yield func(protection.Recovery)) {
	var way routes.Route
	var walk func(p, at, node int, units float64)
	walk = func(p, at, node int, units float64) {
		working, before := &t.Routes[p], len(way)
		defer func() { way = way[:before] }()
		for ; at < len(working.Spans) && !slices.Contains(out.Failed, working.Spans[at]); at++ {
			way, node = append(way, working.Spans[at]), g.Across(working.Spans[at], node)
		}
		if at == len(working.Spans) {
			yield(protection.Recovery{Route: p, Units: units, Spans: way})
			return
		}
		k, start := working.Spans[at], len(way)
		class := s.restoredAs(k, working.Class)
		among := s.Working[k][class]
		if s.Classless {
			among = s.Working[k].Total()
		}
		for _, path := range out.Paths {
			if path.Span != k || path.Class != class && !s.Classless {
				continue
			}
			way = append(way[:start], path.Route...)
			if from, _ := g.Ends(k); from != node {
				slices.Reverse(way[start:])
			}
			walk(p, at+1, g.Across(k, node), units*float64(path.Units)/float64(among))
		}
	}
	for p := range t.Crossing(out.Failed...) {
		walk(p, 0, loading.Start(g, t, p), float64(t.Routes[p].Units))
	}
}
