package instance

import (
	"context"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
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
	// CostScale is what one unit of cost counts for in the models that a search solves.
	CostScale float64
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
		Network: n, Model: model, Options: options, Traits: model.Traits(), Joint: model.Joint(),
		Graph: routes.NewGraph(n), Catalogues: capacity.NewCatalogues(n, options),
		NodeLabels:  labels(n.Nodes, func(node networks.Node) string { return node.ID }),
		SpanLabels:  labels(n.Spans, func(span networks.Span) string { return span.ID }),
		GroupLabels: labels(n.RiskGroups, func(group networks.RiskGroup) string { return group.ID }),
	}
	in.CostScale = in.Catalogues.CostScale()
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

// ShortestRoutes returns each demand's route under fixed routing. It searches
// once for all the demands that end at a node.
func (in *Instance) ShortestRoutes(ctx context.Context) ([]routes.Route, error) {
	ending, sources := make([][]int, in.Graph.NumNodes()), make([][]int, in.Graph.NumNodes())
	for i, d := range in.Demands {
		ending[d.Target], sources[d.Target] = append(ending[d.Target], i), append(sources[d.Target], d.Source)
	}
	shortest, finder := make([]routes.Route, len(in.Demands)), in.Graph.NewFinder()
	for target, demands := range ending {
		if len(demands) > 0 && ctx.Err() == nil {
			for x, route := range finder.ShortestTo(sources[target], target) {
				shortest[demands[x]] = route
			}
		}
	}
	return shortest, ctx.Err()
}

// NewDesign starts a design with its capacities and costs. The scheme adds its routes.
func (in *Instance) NewDesign(bought *capacity.Purchase, working func(span int) int) *design.Design {
	d := &design.Design{FormatVersion: design.FormatVersion, Model: in.Model, Options: in.Options, Network: in.Network, Status: design.WithinGap}
	bought.WriteTo(d, working)
	return d
}

// WorkingRoute writes out some units of demand i on a route.
func (in *Instance) WorkingRoute(i int, route routes.Route, units int) design.WorkingRoute {
	d := in.Demands[i]
	return design.WorkingRoute{From: d.From, To: d.To, Class: d.Class, Units: units, Spans: in.Graph.SpanIDs(route)}
}
