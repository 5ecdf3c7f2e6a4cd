package change

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Inheritance is a network that starts from an earlier design.
type Inheritance struct {
	Network *networks.Network
	// Added has the spans that the old design built and the network did not
	// list, and Dropped its other spans with capacity that the network lacks.
	Added, Dropped []string
	// Kept units stay on their old working routes, and Moved ones would have,
	// but for a span that is gone.
	Kept, Moved int
}

// Inherit returns the network with the old design's capacity as installed, and
// its built spans in place. With keepRoutes, each demand also keeps as many
// units as it still has on its old working routes.
func Inherit(n *networks.Network, old *design.Design, keepRoutes bool) (*Inheritance, error) {
	if err := sameMeasures(old.Network, n); err != nil {
		return nil, err
	}
	if keepRoutes && len(old.WorkingRoutes) == 0 {
		return nil, errors.New("the old design has no working routes to keep, since its spans gave their working units")
	}
	old = old.AsBuilt()
	h := &Inheritance{Network: n.Clone()}
	renamed := map[string]string{}
	for k, was := range matchSpans(old.Network, n) {
		if was == unmatched {
			continue
		}
		span := &h.Network.Spans[k]
		span.Installed, span.BuildCost = max(span.Installed, capacity(old.Spans[was])), nil
		renamed[old.Spans[was].ID] = span.ID
		if span.MaxCapacity != nil && span.Installed > *span.MaxCapacity {
			return nil, fmt.Errorf("the old design has %d units on span %s, over its max_capacity of %d: raise the limit", span.Installed, span.ID, *span.MaxCapacity)
		}
	}
	h.adoptBuiltSpans(old, renamed)
	if keepRoutes {
		h.keepRoutes(old, renamed)
	}
	return h, h.Network.Validate()
}

func capacity(span design.Span) int { return span.Working + span.Spare }

func sameMeasures(old, now *networks.Network) error {
	if old.TrafficUnit != now.TrafficUnit {
		const plain = "plain units"
		return fmt.Errorf("the old design counts traffic in %s, and the new one in %s: read both with the same unit",
			cmp.Or(old.TrafficUnit, plain), cmp.Or(now.TrafficUnit, plain))
	}
	return nil
}

// adoptBuiltSpans keeps a span that was proposed and built, and so is in no
// file of the planner's.
func (h *Inheritance) adoptBuiltSpans(old *design.Design, renamed map[string]string) {
	g := routes.NewGraph(h.Network)
	for k, span := range old.Network.Spans {
		if _, found := renamed[span.ID]; found {
			continue
		}
		_, hasFrom := g.Node(span.From)
		_, hasTo := g.Node(span.To)
		_, idTaken := g.Span(span.ID)
		switch {
		case slices.Contains(old.Built, span.ID) && hasFrom && hasTo && !idTaken:
			span.Installed, renamed[span.ID] = capacity(old.Spans[k]), span.ID
			h.Network.Spans, h.Added = append(h.Network.Spans, span), append(h.Added, span.ID)
		case capacity(old.Spans[k]) > 0:
			h.Dropped = append(h.Dropped, span.ID)
		}
	}
}

// keepRoutes splits each demand into a part fixed on each old route, and the rest.
func (h *Inheritance) keepRoutes(old *design.Design, renamed map[string]string) {
	was, now := servicesOf(old), servicesIn(h.Network)
	stock := map[key][]design.WorkingRoute{}
	for i, at := range matchServices(was, now) {
		if at != unmatched {
			stock[now[i].key] = slices.Clone(was[at].routes)
		}
	}
	var demands []networks.Demand
	for _, d := range h.Network.Demands {
		offered := stock[keyOf(d.ID, d.From, d.To)]
		for i := 0; i < len(offered) && d.Fixed == nil; i++ {
			units := min(d.Units, offered[i].Units)
			offered[i].Units -= units
			spans, intact := translate(offered[i], d.From, renamed)
			if !intact || units == 0 {
				h.Moved += units
				continue
			}
			var part networks.Demand
			part, d = split(d, units)
			part.Fixed = &networks.FixedRoutes{Working: spans}
			demands, h.Kept = append(demands, part), h.Kept+units
		}
		if !d.Empty() {
			demands = append(demands, d)
		}
	}
	h.Network.Demands = demands
}

// split takes some units off a demand, in every year of its forecast too.
func split(d networks.Demand, units int) (part, rest networks.Demand) {
	part, rest = d, d
	part.Units, rest.Units, part.Traffic, rest.Traffic = units, d.Units-units, 0, 0
	if d.Forecast != nil {
		part.Forecast, rest.Forecast = new(networks.Forecast), new(networks.Forecast)
		for _, later := range *d.Forecast {
			*part.Forecast, *rest.Forecast = append(*part.Forecast, min(later, units)), append(*rest.Forecast, max(later-units, 0))
		}
	}
	return part, rest
}

// translate gives an old route in the new ids, listed from the given end.
func translate(route design.WorkingRoute, from string, renamed map[string]string) (spans []string, intact bool) {
	intact = true
	for _, id := range route.Spans {
		spans, intact = append(spans, renamed[id]), intact && renamed[id] != ""
	}
	if route.From != from {
		slices.Reverse(spans)
	}
	return spans, intact
}
