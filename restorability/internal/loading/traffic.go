package loading

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// WorkingRoute is units of a demand that share a route.
type WorkingRoute struct {
	// Demand is a position in Traffic.Demands.
	Demand int
	Class  networks.Class
	Units  int
	Spans  routes.Route
}

// Traffic is what a design carries.
type Traffic struct {
	// Routing says where the routes come from: they are "designed", or the design
	// has none and demands take their "shortest" routes, or each span's working
	// units count as one demand, "per_span".
	Routing string
	// Demands has one entry for each id, pair of nodes, class and protection that has
	// units, with the strictest latency limit and availability target of those in it.
	Demands []networks.Demand
	Routes  []WorkingRoute
	Units   int

	// crossing lists each span's routes in runs, which keeps long chains small.
	crossing [][]run
	stored   []*design.WorkingRoute // by route
}

// run is the routes from first up to, but not including, last.
type run struct{ first, last int32 }

// Crossing yields, once and in order, each route that crosses any of the spans.
func (t *Traffic) Crossing(spans ...int) iter.Seq[int] {
	return func(yield func(int) bool) {
		next := int32(0)
		for _, r := range t.runsOver(spans) {
			for next = max(next, r.first); next < r.last; next++ {
				if !yield(int(next)) {
					return
				}
			}
		}
	}
}

// Stored returns a route as the design gives it.
func Stored(t *Traffic, route int) *design.WorkingRoute { return t.stored[route] }

// Start returns the node from which a route's spans are listed.
func Start(g *routes.Graph, t *Traffic, route int) int {
	node, _ := g.Node(t.stored[route].From)
	return node
}

func (t *Traffic) runsOver(spans []int) (runs []run) {
	if len(spans) == 1 {
		return t.crossing[spans[0]]
	}
	for _, k := range spans {
		runs = append(runs, t.crossing[k]...)
	}
	slices.SortFunc(runs, func(a, b run) int { return int(a.first - b.first) })
	return runs
}

// trafficOf follows a design's working routes, or else what stands in for them.
// It takes the design as it was given, and as prioritise returned it. Beside
// the error of a faulty route, it returns the sound ones.
func trafficOf(given, prioritised *design.Design, g *routes.Graph, priority float64) (t *Traffic, err error) {
	t = &Traffic{Routing: "designed", crossing: make([][]run, g.NumSpans())}
	working := prioritised.WorkingRoutes
	if len(given.WorkingRoutes) == 0 {
		if t.Routing, working = "shortest", shortestRoutes(given, g); working == nil {
			t.Routing, working = "per_span", spanRoutes(given)
		}
		if priority > 0 {
			working = promote(working, priority)
		}
	}
	t.Routes, t.Demands = make([]WorkingRoute, 0, len(working)), make([]networks.Demand, 0, len(given.Network.Demands))
	index := make(map[demandKey]int, len(given.Network.Demands))
	for n, spans := range soundRoutes(g, working, func(format string, args ...any) { err = cmp.Or(err, fmt.Errorf(format, args...)) }) {
		w := &working[n]
		if w.Units == 0 {
			continue
		}
		key := demandKey{w.Demand, min(w.From, w.To), max(w.From, w.To), w.Class, w.Protection}
		if _, found := index[key]; !found {
			index[key] = len(t.Demands)
			t.Demands = append(t.Demands, networks.Demand{From: w.From, To: w.To, Class: w.Class, ID: w.Demand, Protection: w.Protection})
		}
		t.add(WorkingRoute{Demand: index[key], Class: w.Class, Units: w.Units, Spans: spans})
		t.stored = append(t.stored, w)
	}
	t.noteTargets(given, index, priority > 0)
	return t, err
}

type demandKey struct {
	id, from, to string
	class        networks.Class
	protection   networks.Protection
}

// noteTargets gives each entry the strictest targets of the demands in it. Routes
// may be gold whatever their demand's class, and platinum by priority.
func (t *Traffic) noteTargets(given *design.Design, index map[demandKey]int, prioritised bool) {
	endToEnd := given.Model.Traits().Scheme == design.EndToEnd
	for _, d := range given.Network.Demands {
		if d.Units == 0 || d.MaxLatencyMs == 0 && d.AvailabilityTarget == 0 {
			continue
		}
		key := demandKey{id: d.ID, from: min(d.From, d.To), to: max(d.From, d.To), class: d.Class}
		if endToEnd {
			key.protection = given.Model.ProtectionOf(d)
		}
		_, own := index[key]
		for _, key.class = range networks.Classes() {
			if n, found := index[key]; found && (key.class == d.Class || !own || prioritised) {
				entry := &t.Demands[n]
				entry.MaxLatencyMs, entry.AvailabilityTarget = Stricter(entry.MaxLatencyMs, d.MaxLatencyMs), max(entry.AvailabilityTarget, d.AvailabilityTarget)
			}
		}
	}
}

// Stricter is the lower of two limits, of which zero means none.
func Stricter(a, b float64) float64 { return min(cmp.Or(a, b), cmp.Or(b, a)) }

func (t *Traffic) add(w WorkingRoute) {
	p := int32(len(t.Routes))
	for _, k := range w.Spans {
		if runs := t.crossing[k]; len(runs) > 0 && runs[len(runs)-1].last >= p {
			runs[len(runs)-1].last = p + 1
		} else {
			t.crossing[k] = append(runs, run{p, p + 1})
		}
	}
	t.Routes = append(t.Routes, w)
	t.Demands[w.Demand].Units += w.Units
	t.Units += w.Units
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
		working = append(working, design.WorkingRoute{From: demand.From, To: demand.To, Class: demand.Class, Demand: demand.ID, Units: demand.Units, Spans: g.SpanIDs(route)})
	}
	return working
}
