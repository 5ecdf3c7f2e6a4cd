package formulation

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// tier groups the classes that a model treats alike, best protected first.
type tier int

const (
	survivesTwo tier = iota
	survivesOne
	unprotected
	seizable
	numTiers
)

func tierOf(model design.Model, class networks.Class) tier {
	if model.Seizes(class) {
		return seizable
	}
	return unprotected - tier(model.CutsSurvived(class))
}

// loads holds working units by tier and span.
type loads [numTiers][]int

func newLoads(spans int) (l loads) {
	for t := range l {
		l[t] = make([]int, spans)
	}
	return l
}

// upTo sums a span's units over a tier and the better ones.
func (l *loads) upTo(t tier, span int) (units int) {
	for _, load := range l[:t+1] {
		units += load[span]
	}
	return units
}

func (l *loads) working(span int) int { return l.upTo(seizable, span) }

// topology is what depends on neither traffic nor budget, so the points of a
// sweep share it.
type topology struct {
	graph *routes.Graph
	// eligible holds each span's restoration routes; nil allows all routes.
	eligible [][]routes.Route
	// series is graph.SeriesClasses.
	series []int
	// workingRoutes caches the candidates between two nodes.
	workingRoutes map[[2]int][]routes.Route
	pool          *pool
}

func newTopology(ctx context.Context, p Problem) (*topology, error) {
	g := routes.NewGraph(p.Network)
	limits := routes.Limits{Count: p.Options.Routes, MaxHops: p.Options.MaxHops, MaxLength: p.Options.MaxLength}
	if p.Model.Cyclic() {
		limits = routes.Limits{} // they limit the cycles instead
	}
	eligible, err := g.Eligible(ctx, limits)
	if errors.Is(err, routes.ErrTooManyRoutes) {
		err = fmt.Errorf("%w: %s, or drop the limits, since a design over all routes needs no list of them", err, fewerRoutes(p.Options))
	}
	if err != nil {
		return nil, err
	}
	return &topology{
		graph: g, eligible: eligible, series: g.SeriesClasses(),
		workingRoutes: map[[2]int][]routes.Route{}, pool: newPool(ctx, g),
	}, ctx.Err()
}

func (t *topology) isBridge(span int) bool { return t.series[span] < 0 }

// severs reports whether cutting i and j disconnects the end nodes of i.
func (t *topology) severs(i, j int) bool { return t.isBridge(i) || t.series[i] == t.series[j] }

// demand is a network's demand with the working routes that it may take.
type demand struct {
	networks.Demand
	from, to int
	tier     tier
	routes   []routes.Route
}

// instance is a problem prepared for building models.
type instance struct {
	Problem
	*topology
	spans   int
	demands []demand
	// most bounds each span's load. Where routing is fixed, it is the load.
	most  loads
	shops []*shop
	// groups are the failures of the network's risk groups.
	groups []failure
	// pairTier is the lowest tier that pairs of cuts concern, if hasPairs.
	pairTier tier
	hasPairs bool
	// softPairs lets pairs leave units down, and makes their sum the objective.
	softPairs bool
	// evenSteps says that routing is joint, and every module's size even.
	evenSteps bool
	// onlyFree is as in run.
	onlyFree bool
	// crossing caches demandAcross.
	crossing map[*cut]*[numTiers]int
}

// newInstance prepares a valid problem, and refuses one that the topology or
// the route limits make impossible.
func newInstance(ctx context.Context, p Problem, t *topology) (*instance, error) {
	in := &instance{Problem: p, topology: t, spans: len(p.Network.Spans), softPairs: p.Model == design.DFMR || p.Model == tcmf}
	if in.softPairs {
		in.pairTier = survivesOne
	}
	in.openShops()
	in.evenSteps = in.joint() && !slices.ContainsFunc(in.shops, func(s *shop) bool { return s.step%2 == 1 })
	in.crossing = map[*cut]*[numTiers]int{}
	if err := in.listDemands(ctx); err != nil {
		return nil, err
	}
	in.boundLoads()
	if err := in.avoidUnprotectable(ctx); err != nil {
		return nil, err
	}
	return in, nil
}

func (in *instance) openShops() {
	in.shops = make([]*shop, in.spans)
	for k, span := range in.Network.Spans {
		in.shops[k] = newShop(span, in.Options)
	}
}

// demandAcross returns the units that must cross a cut, summed up to each tier.
func (in *instance) demandAcross(c *cut) *[numTiers]int {
	units, known := in.crossing[c]
	if !known {
		units = new([numTiers]int)
		inside := mark(in.graph, c.side, true)
		for _, d := range in.demands {
			for t := d.tier; t < numTiers && inside[d.from] != inside[d.to]; t++ {
				units[t] += d.Units
			}
		}
		in.crossing[c] = units
	}
	return units
}

func (in *instance) joint() bool { return in.Model.Joint() }

func (in *instance) workingIsGiven() bool { return !in.joint() && in.Network.GivesWorking() }

// maxWorkingRoutes keeps a joint model within a few gigabytes.
const maxWorkingRoutes = 2_000_000

func (in *instance) listDemands(ctx context.Context) error {
	if in.workingIsGiven() {
		return nil
	}
	for _, d := range in.Network.Demands {
		if d.Units > 0 {
			from, _ := in.graph.Node(d.From)
			to, _ := in.graph.Node(d.To)
			in.demands = append(in.demands, demand{Demand: d, from: from, to: to, tier: tierOf(in.Model, d.Class)})
		}
	}
	if !in.joint() {
		return in.routeShortest(ctx)
	}
	tooMany := fmt.Errorf("the demands have more than %d working routes to choose from: lower --working-routes, or use a model with fixed routing", maxWorkingRoutes)
	if len(in.demands)*in.Options.WorkingRoutes > maxWorkingRoutes {
		return tooMany
	}
	finder, total := in.graph.NewFinder(), 0
	for i := range in.demands {
		d := &in.demands[i]
		ends := [2]int{d.from, d.to}
		if in.workingRoutes[ends] == nil {
			found, err := finder.Ranked(ctx, d.from, d.to, routes.Limits{Count: in.Options.WorkingRoutes})
			if errors.Is(err, routes.ErrTooManyRoutes) {
				return fmt.Errorf("too many working routes from %s to %s tie in length: give the spans lengths that differ, or use a model with fixed routing", d.From, d.To)
			} else if err != nil {
				return err
			}
			in.workingRoutes[ends] = found
		}
		d.routes = in.workingRoutes[ends]
		if total += len(d.routes); total > maxWorkingRoutes {
			return tooMany
		}
	}
	return nil
}

// routeShortest searches once for all the demands that end at a node.
func (in *instance) routeShortest(ctx context.Context) error {
	ending := make([][]*demand, in.graph.NumNodes())
	for i := range in.demands {
		d := &in.demands[i]
		ending[d.to] = append(ending[d.to], d)
	}
	finder := in.graph.NewFinder()
	for to, demands := range ending {
		if len(demands) == 0 || ctx.Err() != nil {
			continue
		}
		from := make([]int, len(demands))
		for i, d := range demands {
			from[i] = d.from
		}
		for i, route := range finder.ShortestTo(from, to) {
			demands[i].routes = []routes.Route{route}
		}
	}
	return ctx.Err()
}

func (in *instance) boundLoads() {
	in.most = newLoads(in.spans)
	if in.workingIsGiven() {
		for k, span := range in.Network.Spans {
			if span.Working != nil {
				in.most[tierOf(in.Model, networks.Gold)][k] = *span.Working
			}
		}
	}
	counted := slices.Repeat([]int{-1}, in.spans)
	for i, d := range in.demands {
		for _, route := range d.routes {
			for _, k := range route {
				if counted[k] != i {
					counted[k] = i
					in.most[d.tier][k] += d.Units
				}
			}
		}
	}
	in.hasPairs = in.softPairs || slices.ContainsFunc(in.most[survivesTwo], func(units int) bool { return units > 0 })
	in.listGroups()
}
