package detour

import (
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// leastShare is less than one unit of the fullest span, so a smaller share is rounding error.
const leastShare = 1e-14

// Spread says how a span's shortage is shared among its working routes. It falls
// evenly on the units of a class, and independently on different spans.
type Spread struct {
	Working []loading.ClassUnits
	// Classless says that it falls evenly on all classes too.
	Classless bool
	// Spared, if not nil, is the part of a span's share that a route escapes.
	Spared func(span int, working routes.Route) float64
}

// Tally writes an outcome, by working route, into an empty impact.
func (s Spread) Tally(t *loading.Traffic, out *protection.Outcome, impact *protection.Impact) {
	for x, k := range out.Failed {
		if out.Down[x].Total() == 0 {
			continue
		}
		whole := float64(out.Down[x].Total()) / float64(s.Working[k].Total())
		impact.Cuts = append(impact.Cuts, protection.Cut{Span: k, Share: whole})
		for class, units := range s.Working[k] {
			if s.Classless && units > 0 {
				s.lose(t, impact, k, networks.Class(class), whole)
			} else if down := out.Down[x][class]; down > 0 {
				s.lose(t, impact, k, networks.Class(class), float64(down)/float64(units))
			}
		}
	}
	for _, seized := range out.Seized {
		s.lose(t, impact, seized.Span, networks.Economy, float64(seized.Units)/float64(s.Working[seized.Span][networks.Economy]))
	}
}

func (s Spread) lose(t *loading.Traffic, impact *protection.Impact, span int, class networks.Class, share float64) {
	for p := range t.Crossing(span) {
		route, lost := &t.Routes[p], share
		if s.restoredAs(span, route.Class) != class {
			continue
		}
		if s.Spared != nil {
			lost -= s.Spared(span, route.Spans)
		}
		if lost < leastShare {
			continue
		}
		if impact.Share[p] == 0 {
			impact.Down = append(impact.Down, p)
		}
		impact.Share[p] += lost * (1 - impact.Share[p])
	}
}

// restoredAs is gold for working units that were given, and not routed.
func (s Spread) restoredAs(span int, class networks.Class) networks.Class {
	if s.Working[span][class] == 0 {
		return networks.Gold
	}
	return class
}
