package problem

import (
	"context"
	"errors"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const (
	// These keep a joint model within a few gigabytes.
	maxWorkingRoutes, maxWorkingHops = 2_000_000, 25_000_000
	// budgetSlack leaves room for rounding in a sum of prices.
	budgetSlack = 1e-12
)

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
	// Most bounds each span's load. Where routing is fixed, it is the load.
	Most Loads
	// Eligible holds each span's restoration routes; nil allows all routes.
	Eligible [][]routes.Route
	// Singles and Groups are the failures of each span and of each risk group.
	Singles, Groups []Failure
	// Pairs is what pairs of cuts must restore, or nil if that is nothing.
	Pairs *Duty
	// Chains lists the long runs of spans in series, and ChainOf has each span's, or −1.
	Chains  [][]int
	ChainOf []int

	series []int // routes.Graph.SeriesClasses
}

// Topology makes the problems of one topology, and keeps the routes that it
// lists for them. It is for one goroutine at a time.
type Topology struct {
	eligible [][]routes.Route
	series   []int
	ranked   map[[2]int][]routes.Route
}

// NewTopology lists an instance's restoration routes.
func NewTopology(ctx context.Context, in *instance.Instance) (*Topology, error) {
	o := in.Options
	eligible, err := in.Graph.Eligible(ctx, routes.Limits{Count: o.Routes, MaxHops: o.MaxHops, MaxLength: o.MaxLength})
	if errors.Is(err, routes.ErrTooManyRoutes) {
		err = fault.Errorf("%w: %w, or drop the limits, since a design over all routes needs no list of them", err, fault.FewerRoutes(o))
	}
	return &Topology{eligible, in.Graph.SeriesClasses(), map[[2]int][]routes.Route{}}, err
}

// Problem prepares an instance, and refuses one that the topology or the route
// limits make impossible.
func (t *Topology) Problem(ctx context.Context, in *instance.Instance) (p *Problem, err error) {
	p = &Problem{Instance: in, Spans: in.Graph.NumSpans(), Eligible: t.eligible, series: t.series}
	p.Chains, p.ChainOf = listChains(t.series)
	for _, d := range in.Demands {
		p.Tiers = append(p.Tiers, TierOf(in.Model, d.Class))
	}
	if p.Routes, err = t.workingRoutes(ctx, in); err != nil {
		return nil, err
	}
	p.boundLoads()
	return p, p.avoidUnprotectable(ctx)
}

func (t *Topology) workingRoutes(ctx context.Context, in *instance.Instance) ([][]routes.Route, error) {
	if !in.Joint {
		shortest, err := in.ShortestRoutes(ctx)
		return slices.Collect(slices.Chunk(shortest, 1)), err
	}
	tooMany := fault.Errorf("the demands have more than %d working routes to choose from: lower %s, or use a model with fixed routing", maxWorkingRoutes, fault.WorkingRoutes)
	if len(in.Demands)*in.Options.WorkingRoutes > maxWorkingRoutes {
		return nil, tooMany
	}
	choices, finder, total, hops := make([][]routes.Route, len(in.Demands)), in.Graph.NewFinder(), 0, 0
	for i, d := range in.Demands {
		ends := [2]int{d.Source, d.Target}
		if t.ranked[ends] == nil {
			found, err := finder.Ranked(ctx, d.Source, d.Target, routes.Limits{Count: in.Options.WorkingRoutes})
			if errors.Is(err, routes.ErrTooManyRoutes) {
				return nil, fault.Errorf("too many working routes from %s to %s tie in length: give the spans lengths that differ, or use a model with fixed routing", d.From, d.To)
			} else if err != nil {
				return nil, err
			}
			t.ranked[ends] = found
		}
		choices[i] = t.ranked[ends]
		if total += len(choices[i]); total > maxWorkingRoutes {
			return nil, tooMany
		}
		for _, route := range choices[i] {
			hops += len(route)
		}
		if hops > maxWorkingHops {
			return nil, fault.Errorf("the demands' working routes cross more than %d spans in all: lower %s, or use a model with fixed routing", maxWorkingHops, fault.WorkingRoutes)
		}
	}
	return choices, nil
}

func (p *Problem) boundLoads() {
	p.Most = NewLoads(p.Spans)
	for k, given := 0, p.Most[TierOf(p.Model, networks.Gold)]; k < p.Spans; k++ {
		given[k] = p.GivenWorking(k)
	}
	counted := slices.Repeat([]int{-1}, p.Spans)
	for i, t := range p.Tiers {
		most, units := p.Most[t], p.Demands[i].Units
		for _, route := range p.Routes[i] {
			for _, k := range route {
				if counted[k] != i {
					counted[k] = i
					most[k] += units
				}
			}
		}
	}
	p.listFailures()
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
