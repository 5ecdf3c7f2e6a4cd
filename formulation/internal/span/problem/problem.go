package problem

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// budgetSlack leaves room for rounding in a sum of prices.
const budgetSlack = 1e-12

// Tier groups the classes that a model treats alike.
type Tier int

// The tiers, best protected first.
const (
	SurvivesTwo Tier = iota
	SurvivesOne
	Unprotected
	Seizable
	NumTiers
)

// TierOf is the tier of a class in a model.
func TierOf(model design.Model, class networks.Class) Tier {
	if model.Seizes(class) {
		return Seizable
	}
	return Unprotected - Tier(model.CutsSurvived(class))
}

// Loads holds working units by tier and span.
type Loads [NumTiers][]int

// NewLoads has no units on any span.
func NewLoads(spans int) (l Loads) {
	for t := range l {
		l[t] = make([]int, spans)
	}
	return l
}

// UpTo sums a span's units over a tier and the better ones.
func (l *Loads) UpTo(t Tier, span int) (units int) {
	for _, load := range l[:t+1] {
		units += load[span]
	}
	return units
}

// Working is all of a span's units.
func (l *Loads) Working(span int) int { return l.UpTo(Seizable, span) }

// Problem is an instance of span restoration.
type Problem struct {
	*instance.Instance
	Spans int
	// Tiers and Routes give each demand's tier, and the working routes that it may take.
	Tiers  []Tier
	Routes [][]routes.Route
	// AllRoutes says that the model may choose among all working routes. Demands
	// that are Free can then take others than those listed.
	AllRoutes bool
	Free      []bool
	// Most bounds each span's load. Where routing is fixed, it is the load.
	Most Loads
	// Limits bound the restoration routes. Eligible holds each span's, if they are listed.
	Limits   routes.Limits
	Eligible [][]routes.Route
	// Singles and Groups are the failures of each span and of each risk group.
	Singles, Groups []Failure
	// Pairs is what pairs of cuts must restore, or nil if that is nothing.
	Pairs *Duty
	// Chains lists the long runs of spans in series, and ChainOf has each span's, or −1.
	Chains  [][]int
	ChainOf []int

	barred Loads // positive where Barred
	series []int // routes.Graph.SeriesClasses
}

// Topology makes the problems of one topology, and keeps the routes that it
// lists for them. It is for one goroutine at a time.
type Topology struct {
	eligible [][]routes.Route
	series   []int
	ranked   map[ranking][]routes.Route
}

// NewTopology starts on an instance's topology.
func NewTopology(in *instance.Instance) *Topology {
	return &Topology{series: in.Graph.SeriesClasses(), ranked: map[ranking][]routes.Route{}}
}

// Problem prepares an instance, and refuses one that the topology or the route
// limits make impossible. With exact, no Free demand has a latency limit, so
// that flows describe its routes exactly, and limited restoration routes are listed.
func (t *Topology) Problem(ctx context.Context, in *instance.Instance, exact bool) (*Problem, error) {
	spans := in.Graph.NumSpans()
	p := &Problem{
		Instance: in, Spans: spans, series: t.series, barred: NewLoads(spans),
		AllRoutes: in.Joint && in.Options.WorkingRoutes == design.AllRoutes, Free: make([]bool, len(in.Demands)),
	}
	p.Chains, p.ChainOf = listChains(t.series)
	for _, d := range in.Demands {
		p.Tiers = append(p.Tiers, TierOf(in.Model, d.Class))
	}
	if err := t.limitDetours(ctx, p, exact); err != nil {
		return nil, err
	}
	if err := t.listRoutes(ctx, p, exact); err != nil {
		return nil, err
	}
	p.boundLoads()
	return p, p.avoidUnprotectable(ctx)
}

// Budget returns the most that a design may cost, if there is such a limit.
func (p *Problem) Budget() (limit float64, given bool) {
	return p.Options.Budget * (1 + budgetSlack), p.Traits.Pairs == design.PairsMinimised && !p.Traits.Stated
}

// MostRerouted bounds the units that any one failure reroutes, and so the
// spare that a span can put to use.
func (p *Problem) MostRerouted() (most int) {
	protected := make([]int, p.Spans+2) // two zeros stand in for spans that a tiny network lacks
	for k := range p.Spans {
		protected[k] = p.Most.UpTo(SurvivesOne, k)
	}
	for _, f := range p.Groups {
		units := 0
		for _, k := range f.Restore {
			units += protected[k]
		}
		most = max(most, units)
	}
	slices.Sort(protected)
	slices.Reverse(protected)
	if p.Pairs != nil {
		return max(most, protected[0]+protected[1])
	}
	return max(most, protected[0])
}
