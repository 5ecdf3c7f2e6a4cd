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

// Lengths yields the lengths of the ways in Recoveries. After a lone cut it gives
// only the longest, without laying them out, which would be slow on long chains.
func (s Spread) Lengths(g *routes.Graph, t *loading.Traffic, out *protection.Outcome, working []float64, yield func(route int, length float64)) {
	if len(out.Failed) != 1 {
		s.Recoveries(g, t, out, func(way protection.Recovery) { yield(way.Route, g.Length(way.Spans...)) })
		return
	}
	k := out.Failed[0]
	var longest [len(loading.ClassUnits{})]float64
	for class := range longest {
		longest[class] = -1
		for _, path := range out.Paths {
			if s.Classless || int(path.Class) == class {
				longest[class] = max(longest[class], g.Length(path.Route...))
			}
		}
	}
	cut := g.Length(k)
	for p := range t.Crossing(k) {
		if detour := longest[s.restoredAs(k, t.Routes[p].Class)]; detour >= 0 {
			yield(p, working[p]-cut+detour)
		}
	}
}
