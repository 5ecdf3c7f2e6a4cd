package instance

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// Instance is a valid problem. Nothing may change it, or what it points to.
type Instance struct {
	Network *networks.Network
	Model   design.Model
	Options design.Options
	// Traits is the model's row in the table of models.
	Traits design.Traits
	// Joint says that the model chooses working routes.
	Joint bool

	Graph *routes.Graph
	// Demands are those with any units. There are none where routing is fixed
	// and the network gives its spans' working units.
	Demands    []Demand
	Catalogues capacity.Catalogues
	// The labels stand for ids in the names of rows and columns.
	NodeLabels, SpanLabels, GroupLabels []string
}

// Demand is a network's demand with the positions of its end nodes.
type Demand struct {
	networks.Demand
	Source, Target int
}

// New prepares a problem that has been validated.
func New(n *networks.Network, model design.Model, options design.Options) *Instance {
	in := &Instance{
		Network: n, Model: model, Options: options, Traits: model.Traits(),
		Joint: model.Joint() || options.Joint,
		Graph: routes.NewGraph(n), Catalogues: capacity.NewCatalogues(n, options),
		NodeLabels:  labels(n.Nodes, func(node networks.Node) string { return node.ID }),
		SpanLabels:  labels(n.Spans, func(span networks.Span) string { return span.ID }),
		GroupLabels: labels(n.RiskGroups, func(group networks.RiskGroup) string { return group.ID }),
	}
	if !in.Joint && n.GivesWorking() {
		return in
	}
	for _, d := range n.Demands {
		if d.Units > 0 {
			source, _ := in.Graph.Node(d.From)
			target, _ := in.Graph.Node(d.To)
			in.Demands = append(in.Demands, Demand{d, source, target})
		}
	}
	return in
}

func labels[T any](items []T, id func(T) string) []string {
	ids := make([]string, len(items))
	for x, item := range items {
		ids[x] = id(item)
	}
	return solver.Labels(ids)
}

// GivenWorking is the working units that the network states for span k, where
// they stand in for demands.
func (in *Instance) GivenWorking(k int) int {
	if units := in.Network.Spans[k].Working; units != nil && !in.Joint {
		return *units
	}
	return 0
}

// ShortestRoutes returns each demand's route under fixed routing: its Fixed one,
// or else the shortest. It refuses a demand whose route breaks its latency limit.
func (in *Instance) ShortestRoutes(ctx context.Context) ([]routes.Route, error) {
	ending, sources := make([][]int, in.Graph.NumNodes()), make([][]int, in.Graph.NumNodes())
	for i, d := range in.Demands {
		ending[d.Target], sources[d.Target] = append(ending[d.Target], i), append(sources[d.Target], d.Source)
	}
	shortest, finder := make([]routes.Route, len(in.Demands)), in.Graph.NewFinder()
	for target, demands := range ending {
		if len(demands) > 0 && ctx.Err() == nil {
			for x, route := range finder.SharedTo(sources[target], target) {
				shortest[demands[x]] = route
			}
		}
	}
	for i := 0; i < len(shortest) && ctx.Err() == nil; i++ {
		d, kind := &in.Demands[i], "shortest"
		if d.Fixed != nil {
			shortest[i], kind = in.Route(d.Fixed.Working), "fixed"
		}
		if !in.InTime(i, shortest[i]) {
			km := in.Graph.Length(shortest[i]...)
			return nil, fault.Infeasible("%s from %s to %s may take %g ms, but its %s route takes %.3g ms (%.6g km).\n"+
				"Raise its max_latency_ms, or add a more direct span", cmp.Or(d.ID, "the demand"), d.From, d.To, d.MaxLatencyMs, kind, in.Options.LatencyMs(km), km)
		}
	}
	return shortest, ctx.Err()
}

// OutOfReach reports whether span k can buy nothing because no equipment reaches that far.
func (in *Instance) OutOfReach(k int) bool {
	return len(in.Network.Equipment) > 0 && in.Catalogues[k].ByUnit
}

// TooSmall says that span k cannot have the capacity that some clause describes.
func (in *Instance) TooSmall(k int, needs string, remedy error) error {
	span, most := in.Network.Spans[k], in.Catalogues[k].Ceiling()
	if in.OutOfReach(k) {
		return fault.Infeasible("span %s %s, but has %d installed, and no equipment reaches its %.6g km.\n"+
			"Add equipment with a longer reach_km, or split the span at a new site", span.ID, needs, most, span.Length)
	}
	return fault.Infeasible("span %s %s, but its max_capacity allows only %d%w", span.ID, needs, most, remedy)
}

// NoteReach adds to an error that blames max_capacity the spans whose limit is really the equipment's reach.
func (in *Instance) NoteReach(err error) error {
	var ids []string
	for k, span := range in.Network.Spans {
		if in.OutOfReach(k) {
			ids = append(ids, span.ID)
		}
	}
	if err == nil || ids == nil || !strings.Contains(err.Error(), string(fault.MaxCapacity)) {
		return err
	}
	return fmt.Errorf("%w.\nNo equipment reaches the length of %s, so what is installed there counts as the max_capacity: "+
		"to raise it, add equipment with a longer reach_km", err, fault.List(ids))
}

// InTime reports whether a route meets demand i's latency limit, if it has one.
func (in *Instance) InTime(i int, route routes.Route) bool {
	const rounding = 1e-10 // in a sum of lengths
	d := &in.Demands[i]
	return d.MaxLatencyMs == 0 || in.Graph.Length(route...) <= in.Options.LatencyKm(d.Demand)*(1+rounding)
}

// Route finds the positions of spans that are known to be in the network.
func (in *Instance) Route(ids []string) routes.Route {
	route := make(routes.Route, len(ids))
	for x, id := range ids {
		route[x], _ = in.Graph.Span(id)
	}
	return route
}

// NewDesign starts a design with its capacities and costs. The scheme adds its routes.
func (in *Instance) NewDesign(bought *capacity.Purchase, working func(span int) int) *design.Design {
	d := &design.Design{FormatVersion: design.FormatVersion, Model: in.Model, Options: in.Options, Network: in.Network, Status: design.WithinGap}
	bought.WriteTo(d, working)
	return d
}

// WorkingRoute writes out some units of demand i on a route.
func (in *Instance) WorkingRoute(i int, route routes.Route, units int) design.WorkingRoute {
	return in.Demands[i].on(in.Graph.SpanIDs(route), units)
}

func (d *Demand) on(spans []string, units int) design.WorkingRoute {
	return design.WorkingRoute{From: d.From, To: d.To, Class: d.Class, Units: units, Spans: spans, Demand: d.ID}
}

// WorkingRoutes writes out the units that each demand has on each of its routes.
// With a nil split, all its units take the first.
func (in *Instance) WorkingRoutes(choices [][]routes.Route, split [][]int) []design.WorkingRoute {
	written, ids := slices.Grow([]design.WorkingRoute(nil), len(choices)), in.spanNamer(choices)
	for i := range choices {
		shares := []int{in.Demands[i].Units}
		if split != nil {
			shares = split[i]
		}
		for q, units := range shares {
			if units > 0 {
				written = append(written, in.Demands[i].on(ids(choices[i][q]), units))
			}
		}
	}
	return written
}

// spanNamer returns a function that gives the ids of a route's spans. Long
// routes that share their memory share their ids too: in a ring of 1,000 nodes,
// the routes between all pairs cross 125 million spans.
func (in *Instance) spanNamer(choices [][]routes.Route) func(routes.Route) []string {
	const long = 32
	longest, named := map[*int]routes.Route{}, map[*int][]string{} // by the address of a route's end
	for _, choice := range choices {
		if route := choice[0]; len(route) >= long && len(route) > len(longest[&route[len(route)-1]]) {
			longest[&route[len(route)-1]] = route
		}
	}
	for end, route := range longest {
		named[end] = in.Graph.SpanIDs(route)
	}
	return func(route routes.Route) []string {
		if ids := named[&route[len(route)-1]]; len(ids) >= len(route) {
			return ids[len(ids)-len(route):]
		}
		return in.Graph.SpanIDs(route)
	}
}

// Key makes a list of spans a key for a map.
func Key(spans []int) string {
	key := make([]byte, 0, 2*len(spans))
	for _, k := range spans {
		key = binary.AppendUvarint(key, uint64(k))
	}
	return string(key)
}
