package targets

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// exposure works out from the topology alone, with every candidate built, how
// available a demand can be.
type exposure struct {
	network *networks.Network
	options design.Options
	graph   *routes.Graph
	events  []failures.Event
	// eventParts has the parts into which each event splits the network.
	eventParts [][]int
	// promised has the failures that a backup must avoid, and promisedParts their parts.
	promised      []networks.Failure
	promisedParts [][]int
	// hazard is −log of the share of time for which a span's own cut leaves it up.
	hazard []float64
}

func newExposure(n *networks.Network, options design.Options, scenario failures.Scenario) (*exposure, error) {
	events, err := scenario.Events(n)
	if err != nil {
		return nil, err
	}
	x := &exposure{network: n, options: options, graph: routes.NewGraph(n), events: events, hazard: make([]float64, len(n.Spans))}
	for _, e := range events {
		x.eventParts = append(x.eventParts, x.graph.Components(e.Spans...))
		if e.OneSpan() {
			x.hazard[e.Spans[0]] -= math.Log1p(-e.Unavailability())
		}
	}
	for f := range n.Failures(options.Failures()...) {
		x.promised, x.promisedParts = append(x.promised, f), append(x.promisedParts, x.graph.Components(f.Spans...))
	}
	return x, nil
}

func (x *exposure) ends(d networks.Demand) (from, to int) {
	from, _ = x.graph.Node(d.From)
	to, _ = x.graph.Node(d.To)
	return from, to
}

// separators returns the events that each cut a demand off, the likeliest
// first, and the share of time for which any lasts. No design does better.
func (x *exposure) separators(d networks.Demand) (events []failures.Event, down float64) {
	from, to := x.ends(d)
	for i, part := range x.eventParts {
		if part[from] != part[to] {
			events, down = append(events, x.events[i]), down+(1-down)*x.events[i].Unavailability()
		}
	}
	slices.SortStableFunc(events, func(a, b failures.Event) int { return cmp.Compare(b.Unavailability(), a.Unavailability()) })
	return events, down
}

// leastUnprotected is a lower bound on a demand's unavailability without protection.
func (x *exposure) leastUnprotected(d networks.Demand) float64 {
	from, to := x.ends(d)
	hazard := 0.0
	for _, k := range x.graph.Cheapest(from, to, func(k int) float64 { return x.hazard[k] }) {
		hazard += x.hazard[k]
	}
	return -math.Expm1(-hazard)
}

// weakestPair returns the likeliest two events that together cut a demand off,
// if any do.
func (x *exposure) weakestPair(d networks.Demand) (pair []failures.Event) {
	from, to := x.ends(d)
	route, most := x.graph.NewFinder().Shortest(from, to, nil), 0.0
	for i, a := range x.events {
		if !route.Crosses(a.Spans...) || x.eventParts[i][from] != x.eventParts[i][to] {
			continue
		}
		for j, b := range x.events {
			if chance := a.Unavailability() * b.Unavailability(); chance > most && x.eventParts[j][from] == x.eventParts[j][to] {
				if part := x.graph.Components(slices.Concat(a.Spans, b.Spans)...); part[from] != part[to] {
					pair, most = []failures.Event{a, b}, chance
				}
			}
		}
	}
	return pair
}

// pairsTried is the number of working routes that safestPair finds a backup for.
const pairsTried = 50

// safestPair returns the working and backup routes, within the demand's limits,
// that are least often down together. It returns nil if it finds no pair.
func (x *exposure) safestPair(ctx context.Context, d networks.Demand) (*networks.FixedRoutes, error) {
	byHazard := x.network.Clone()
	for k := range byHazard.Spans {
		byHazard.Spans[k].Length = x.hazard[k] * 1e6 // routes rank by sums that are rounded
	}
	from, to := x.ends(d)
	ranked, err := routes.NewGraph(byHazard).NewFinder().Ranked(ctx, from, to, routes.Limits{Count: pairsTried, MaxHops: x.options.MaxHops})
	var best *networks.FixedRoutes
	least := math.Inf(1)
	for _, working := range ranked[:min(len(ranked), pairsTried)] {
		backup := x.safestBackup(from, to, working)
		if down := x.downTogether(working, backup); down < least && x.allows(d, working) && x.allows(d, backup) {
			if x.graph.Length(backup...) < x.graph.Length(working...) {
				working, backup = backup, working
			}
			best, least = &networks.FixedRoutes{Working: x.graph.SpanIDs(working), Backup: x.graph.SpanIDs(backup)}, down
		}
	}
	return best, err
}

// safestBackup avoids every promised failure that hits the working route and
// can be avoided. It shuns any other event that would take both down.
func (x *exposure) safestBackup(from, to int, working routes.Route) routes.Route {
	price, down := slices.Clone(x.hazard), x.downTogether(working, working)
	for k := range price {
		price[k] *= down
	}
	for _, e := range x.events {
		if working.Crosses(e.Spans...) {
			for _, k := range e.Spans {
				price[k] += e.Unavailability()
			}
		}
	}
	for i, f := range x.promised {
		if part := x.promisedParts[i]; working.Crosses(f.Spans...) && part[from] == part[to] {
			for _, k := range f.Spans {
				price[k] = math.Inf(1)
			}
		}
	}
	return x.graph.Cheapest(from, to, func(k int) float64 { return price[k] })
}

// downTogether is about the share of time for which both routes are down.
func (x *exposure) downTogether(a, b routes.Route) float64 {
	var onlyA, onlyB, both float64
	for _, e := range x.events {
		switch hitsA, hitsB := a.Crosses(e.Spans...), b.Crosses(e.Spans...); {
		case hitsA && hitsB:
			both += e.Unavailability()
		case hitsA:
			onlyA += e.Unavailability()
		case hitsB:
			onlyB += e.Unavailability()
		}
	}
	return both + onlyA*onlyB
}

func (x *exposure) allows(d networks.Demand, route routes.Route) bool {
	within := func(value, limit float64) bool { return limit == 0 || value <= limit }
	length := x.graph.Length(route...)
	return len(route) > 0 && within(float64(len(route)), float64(x.options.MaxHops)) &&
		within(length, x.options.MaxLength) && within(length, x.options.LatencyKm(d))
}
