// Package outage turns a network's reaction to failed spans into the chance
// that each working path is down. Enumeration and simulation both rest on it.
package outage

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Path is units of a demand that share a route.
type Path struct {
	Demand int
	Units  int
	Route  routes.Route
}

// Traffic is what a design carries.
type Traffic struct {
	Routing failures.Routing
	// Demands has one entry for each pair of nodes and class that has units.
	Demands []networks.Demand
	Paths   []Path
	Units   float64
}

// Prioritise returns a copy of an all-gold design in which a share of each
// working route is platinum, and so is restored first. Shares are rounded to
// whole units, and what rounding leaves is carried to the next route. Where the
// design has no routes, each span counts as one.
func Prioritise(d *design.Design, share float64) (*design.Design, error) {
	switch {
	case share == 0:
		return d, nil
	case !(share > 0 && share <= 1):
		return nil, fmt.Errorf("the priority share is %g: give a share from 0 to 1", share)
	case slices.ContainsFunc(d.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Class != networks.Gold }):
		return nil, errors.New("the design's demands have classes, which already decide who is restored first: leave out the priority share")
	}
	working := d.WorkingRoutes
	if len(working) == 0 {
		working = spanRoutes(d)
	}
	prioritised := *d
	prioritised.WorkingRoutes = promote(working, share)
	if !slices.ContainsFunc(prioritised.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Class == networks.Platinum }) {
		return nil, fmt.Errorf("a priority share of %g%% is less than one unit of this design: give a larger share", 100*share)
	}
	return &prioritised, nil
}

func promote(working []design.WorkingRoute, share float64) (split []design.WorkingRoute) {
	owed := 0.0
	for _, rest := range working {
		owed += share * float64(rest.Units)
		first := rest
		first.Class, first.Units = networks.Platinum, max(0, min(rest.Units, int(math.Round(owed))))
		owed -= float64(first.Units)
		rest.Units -= first.Units
		split = append(split, first, rest)
	}
	return slices.DeleteFunc(split, func(w design.WorkingRoute) bool { return w.Units == 0 })
}

func spanRoutes(d *design.Design) (working []design.WorkingRoute) {
	for k, span := range d.Network.Spans {
		working = append(working, design.WorkingRoute{From: span.From, To: span.To, Units: d.Spans[k].Working, Spans: []string{span.ID}})
	}
	return working
}

// shortestRoutes returns nil if a demand has no route over working spans.
func shortestRoutes(d *design.Design, g *routes.Graph) (working []design.WorkingRoute) {
	finder := g.NewFinder()
	for _, demand := range d.Network.Demands {
		if demand.Units == 0 {
			continue
		}
		from, _ := g.Node(demand.From)
		to, _ := g.Node(demand.To)
		route := finder.Shortest(from, to, func(k int) bool { return d.Spans[k].Working > 0 })
		if len(route) == 0 {
			return nil
		}
		working = append(working, design.WorkingRoute{From: demand.From, To: demand.To, Class: demand.Class, Units: demand.Units, Spans: g.SpanIDs(route)})
	}
	return working
}

// trafficOf follows a design's working routes, or else what stands in for them.
// It takes the design as it was given, and as Prioritise returned it.
func trafficOf(given, prioritised *design.Design, g *routes.Graph, priority float64) (Traffic, error) {
	t, working := Traffic{Routing: failures.Designed}, prioritised.WorkingRoutes
	if len(given.WorkingRoutes) == 0 {
		if t.Routing, working = failures.Shortest, shortestRoutes(given, g); working == nil {
			t.Routing, working = failures.PerSpan, spanRoutes(given)
		}
		if priority > 0 {
			working = promote(working, priority)
		}
	}
	index := map[networks.Demand]int{}
	for _, w := range working {
		if w.Units <= 0 {
			continue
		}
		key := networks.Demand{From: min(w.From, w.To), To: max(w.From, w.To), Class: w.Class}
		if _, found := index[key]; !found {
			index[key] = len(t.Demands)
			t.Demands = append(t.Demands, networks.Demand{From: w.From, To: w.To, Class: w.Class})
		}
		p := Path{Demand: index[key], Units: w.Units}
		for _, id := range w.Spans {
			k, found := g.Span(id)
			if !found {
				return t, fmt.Errorf("the working route from %s to %s takes span %q, which the network does not have", w.From, w.To, id)
			}
			p.Route = append(p.Route, k)
		}
		t.Demands[p.Demand].Units += w.Units
		t.Paths, t.Units = append(t.Paths, p), t.Units+float64(w.Units)
	}
	if t.Units == 0 {
		return t, errors.New("the design carries no traffic, so nothing can be unavailable")
	}
	return t, nil
}

// Class is the class of a path's demand.
func (t *Traffic) Class(path int) networks.Class { return t.Demands[t.Paths[path].Demand].Class }
