package problem

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// obstacle is a failure in which no capacity can restore a span.
type obstacle struct {
	failure Failure
	span    int
	// byLimits says that a route exists, but no eligible one.
	byLimits bool
}

// avoidUnprotectable keeps protected demands off the spans that cannot be
// restored, and fails if a demand has no other way.
func (p *Problem) avoidUnprotectable(ctx context.Context) error {
	obstacles, err := p.obstacles(ctx)
	if err != nil || len(obstacles) == 0 {
		return err
	}
	if !p.Joint {
		return p.explain(obstacles)
	}
	stuck, finder := NewLoads(p.Spans), p.Graph.NewFinder()
	for _, o := range obstacles {
		for t := range o.failure.Tier + 1 {
			p.barred[t][o.span]++
		}
	}
	for i, t := range p.Tiers {
		open := slices.DeleteFunc(slices.Clone(p.Routes[i]), func(r routes.Route) bool { return p.crossesBarred(i, r) })
		if d := p.Demands[i]; len(open) == 0 && p.Free[i] {
			if detour := finder.Shortest(d.Source, d.Target, func(k int) bool { return !p.Barred(t, k) }); p.Allows(i, detour) {
				open = append(open, detour)
			}
		}
		if len(open) == 0 {
			for _, k := range slices.Concat(p.Routes[i]...) {
				stuck[t][k] = p.Demands[i].Units
			}
		}
		p.Routes[i] = open
	}
	if obstacles = slices.DeleteFunc(obstacles, func(o obstacle) bool { return stuck.UpTo(o.failure.Tier, o.span) == 0 }); len(obstacles) > 0 {
		return p.explain(obstacles)
	}
	p.boundLoads()
	return nil
}

func (p *Problem) obstacles(ctx context.Context) (found []obstacle, err error) {
	for f := range p.Failures() {
		if f.Soft || ctx.Err() != nil {
			break // the soft failures come last
		}
		for _, i := range f.Spans {
			// A bridge is reported once, not with every other span.
			if p.Most.UpTo(f.Tier, i) == 0 || p.IsBridge(i) && len(f.Spans) > 1 {
				continue
			}
			severed := !slices.Contains(f.Restore, i)
			if severed && !p.Options.SkipUnprotectable || !severed && !p.hasRoute(f, i) {
				found = append(found, obstacle{f, i, !severed})
			}
		}
	}
	return found, ctx.Err()
}

func (p *Problem) hasRoute(f Failure, i int) bool {
	return p.Eligible == nil || slices.ContainsFunc(p.Eligible[i], func(r routes.Route) bool { return !r.Crosses(f.Spans...) })
}

// explain blames the topology first, since no limit can mend that.
func (p *Problem) explain(obstacles []obstacle) error {
	var limited, causes []string
	severing := map[networks.FailureKind][]string{}
	for _, o := range obstacles {
		f, name := o.failure, strings.Join(p.Graph.SpanIDs(o.failure.Spans), "+")
		if f.Kind == networks.GroupCut {
			name = fmt.Sprintf("risk group %s (%s)", f.ID, name)
		}
		switch {
		case !o.byLimits:
			severing[f.Kind] = append(severing[f.Kind], name)
		case len(f.Spans) == 1:
			limited = append(limited, name)
		default:
			limited = append(limited, fmt.Sprintf("%s when %s fail", p.Network.Spans[o.span].ID, name))
		}
	}
	if names := severing[networks.SpanCut]; names != nil {
		causes = append(causes, fault.Plural("the bridge", names))
	}
	if names := severing[networks.PairCut]; names != nil {
		causes = append(causes, fault.Plural("the two-span cut", slices.Compact(names)))
	}
	if names := severing[networks.GroupCut]; names != nil {
		causes = append(causes, fault.List(slices.Compact(names)))
	}
	if causes != nil {
		return fault.Disconnected(strings.Join(causes, "; and by "))
	}
	return fault.Infeasible("the route limit leaves no eligible route to restore %s.\n"+
		"Other routes exist: raise or drop %s", fault.List(limited), fault.Limits(p.Options))
}
