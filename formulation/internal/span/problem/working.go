package problem

import (
	"context"
	"errors"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const (
	// These keep a joint model within a few gigabytes.
	maxWorkingRoutes, maxWorkingHops = 2_000_000, 25_000_000
	// Over all routes, a demand with at most fewRoutes within its latency limit has them listed.
	fewRoutes = 50
)

// listRoutes gives each demand its working routes, or if it is Free, its shortest.
// With exact, every demand that has a latency limit has its routes listed.
func (t *Topology) listRoutes(ctx context.Context, p *Problem, exact bool) error {
	shortest, err := p.ShortestRoutes(ctx)
	if p.Routes = slices.Collect(slices.Chunk(shortest, 1)); err != nil || !p.Joint {
		return err
	}
	tooMany := func(what string, limit int) error {
		return fault.Errorf("the demands"+what+": lower %s, or use a model with fixed routing", limit, fault.WorkingRoutes)
	}
	const manyRoutes, manyHops = " have more than %d working routes to choose from", "' working routes cross more than %d spans in all"
	if len(p.Demands)*p.Options.WorkingRoutes > maxWorkingRoutes {
		return tooMany(manyRoutes, maxWorkingRoutes)
	}
	finder, total, hops := p.Graph.NewFinder(), 0, 0
	for i, d := range p.Demands {
		limits := routes.Limits{Count: p.Options.WorkingRoutes, MaxLength: p.Options.LatencyKm(d.Demand)}
		if p.AllRoutes {
			if limits.Count = fewRoutes + 1; exact {
				limits.Count = 0
			}
		}
		if p.Free[i] = p.AllRoutes && d.Fixed == nil && limits.MaxLength == 0; p.Free[i] || d.Fixed != nil {
			continue
		}
		key := ranking{d.Source, d.Target, limits}
		if t.ranked[key] == nil {
			if t.ranked[key], err = finder.Ranked(ctx, d.Source, d.Target, limits); errors.Is(err, routes.ErrTooManyRoutes) {
				return fault.Errorf("too many working routes from %s to %s tie in length, or meet its latency limit: "+
					"give the spans lengths that differ, or use a model with fixed routing", d.From, d.To)
			} else if err != nil {
				return err
			}
		}
		if found := t.ranked[key]; found != nil { // else the shortest is over the limit by rounding alone
			p.Routes[i], p.Free[i] = found, p.AllRoutes && !exact && len(found) > fewRoutes
		}
		for _, route := range p.Routes[i] {
			total, hops = total+1, hops+len(route)
		}
		if total > maxWorkingRoutes {
			return tooMany(manyRoutes, maxWorkingRoutes)
		} else if hops > maxWorkingHops {
			return tooMany(manyHops, maxWorkingHops)
		}
	}
	return nil
}

// ranking identifies a list of working routes.
type ranking struct {
	from, to int
	limits   routes.Limits
}

// WithLoad returns the problem that is left once the demands are routed. It has
// no demands of its own, and so makes no designs.
func (p *Problem) WithLoad(load Loads) *Problem {
	in, routed := *p.Instance, *p
	in.Joint, in.Demands = false, nil
	routed.Instance, routed.AllRoutes, routed.Most = &in, false, load
	routed.listFailures()
	return &routed
}

// Barred reports whether a tier must keep off span k, which could not be restored.
func (p *Problem) Barred(t Tier, k int) bool { return p.barred[t][k] > 0 }

// Allows reports whether demand i may work on a route between its ends.
func (p *Problem) Allows(i int, route routes.Route) bool {
	if !p.Free[i] {
		return slices.ContainsFunc(p.Routes[i], func(r routes.Route) bool { return slices.Equal(r, route) })
	}
	return route != nil && !p.crossesBarred(i, route) && p.InTime(i, route)
}

func (p *Problem) crossesBarred(i int, route routes.Route) bool {
	return slices.ContainsFunc(route, func(k int) bool { return p.Barred(p.Tiers[i], k) })
}

func (p *Problem) boundLoads() {
	p.Most = NewLoads(p.Spans)
	var anywhere [NumTiers]int
	counted := slices.Repeat([]int{-1}, p.Spans)
	for i, t := range p.Tiers {
		most, units := p.Most[t], p.Demands[i].Units
		if p.Free[i] {
			anywhere[t] += units
			continue
		}
		for _, route := range p.Routes[i] {
			for _, k := range route {
				if counted[k] != i {
					counted[k] = i
					most[k] += units
				}
			}
		}
	}
	for k := range p.Spans {
		p.Most[TierOf(p.Model, networks.Gold)][k] += p.GivenWorking(k)
		for t, units := range anywhere {
			if !p.Barred(Tier(t), k) {
				p.Most[t][k] += units
			}
		}
	}
	p.listFailures()
}
