package problem

import (
	"context"
	"fmt"
	"math"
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
	if stranding := p.stranding(obstacles); len(stranding) > 0 {
		return p.explain(ctx, obstacles, stranding)
	}
	p.barred = p.barredBy(obstacles)
	finder := p.Graph.NewFinder()
	for i := range p.Demands {
		p.Routes[i] = p.openRoutes(i, p.barred, finder)
	}
	p.boundLoads()
	return nil
}

// barredBy is positive for each tier and span that some obstacle rules out.
func (p *Problem) barredBy(obstacles []obstacle) Loads {
	barred := NewLoads(p.Spans)
	for _, o := range obstacles {
		for t := range o.failure.Tier + 1 {
			barred[t][o.span]++
		}
	}
	return barred
}

// openRoutes returns demand i's working routes that keep off the barred spans.
func (p *Problem) openRoutes(i int, barred Loads, finder *routes.Finder) []routes.Route {
	closed := func(k int) bool { return barred[p.Tiers[i]][k] > 0 }
	open := slices.DeleteFunc(slices.Clone(p.Routes[i]), func(r routes.Route) bool { return slices.ContainsFunc(r, closed) })
	if d := p.Demands[i]; len(open) == 0 && p.Free[i] {
		if detour := finder.Shortest(d.Source, d.Target, func(k int) bool { return !closed(k) }); p.Allows(i, detour) {
			open = append(open, detour)
		}
	}
	return open
}

// stranding returns those of the obstacles that lie on the routes of a demand with no way round them all.
func (p *Problem) stranding(obstacles []obstacle) []obstacle {
	if !p.Joint {
		return obstacles
	}
	barred, stuck, finder := p.barredBy(obstacles), NewLoads(p.Spans), p.Graph.NewFinder()
	for i, t := range p.Tiers {
		if len(p.openRoutes(i, barred, finder)) == 0 {
			for _, k := range slices.Concat(p.Routes[i]...) {
				stuck[t][k] = p.Demands[i].Units
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(obstacles), func(o obstacle) bool { return stuck.UpTo(o.failure.Tier, o.span) == 0 })
}

func (p *Problem) obstacles(ctx context.Context) (found []obstacle, err error) {
	// A few routes of a span survive most of its failures between them.
	detours, known, hopeless := p.NewDetours(), make([][]routes.Route, p.Spans), make([]bool, p.Spans)
	hasRoute := func(failed []int, i int) bool {
		if !p.Limited() || slices.ContainsFunc(known[i], func(r routes.Route) bool { return !r.Crosses(failed...) }) {
			return true
		}
		if hopeless[i] {
			return false
		}
		detours.Weigh(math.Inf(1), failed...)
		route, _ := detours.Lightest(i, math.Inf(1))
		if detours.Weigh(0, failed...); route != nil {
			known[i] = append(known[i], route)
		}
		hopeless[i] = route == nil && len(failed) == 1
		return route != nil
	}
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
			if severed && !p.Options.SkipUnprotectable || !severed && !hasRoute(f.Spans, i) {
				found = append(found, obstacle{f, i, !severed})
			}
		}
	}
	return found, ctx.Err()
}

// describe names the span that an obstacle leaves down, and the failure if that is more than its cut.
func (p *Problem) describe(o obstacle) string {
	if len(o.failure.Spans) == 1 {
		return p.nameOf(o.failure)
	}
	return fmt.Sprintf("%s when %s fail", p.Network.Spans[o.span].ID, p.nameOf(o.failure))
}

func (p *Problem) nameOf(f Failure) string {
	name := strings.Join(p.Graph.SpanIDs(f.Spans), "+")
	if f.Kind == networks.GroupCut {
		return fmt.Sprintf("risk group %s (%s)", f.ID, name)
	}
	return name
}

// explain names the obstacles that strand demands. It blames the topology first, since no limit can mend that.
func (p *Problem) explain(ctx context.Context, all, stranding []obstacle) error {
	var limited, causes []string
	named := make([]bool, p.Spans) // for their own cut, and so not again with others
	severing := map[networks.FailureKind][]string{}
	for _, o := range stranding {
		switch {
		case !o.byLimits:
			severing[o.failure.Kind] = append(severing[o.failure.Kind], p.nameOf(o.failure))
		case !named[o.span]:
			limited, named[o.span] = append(limited, p.describe(o)), len(o.failure.Spans) == 1
		}
	}
	if names := severing[networks.SpanCut]; names != nil {
		causes = append(causes, fault.Plural("the bridge", names))
	}
	if names := severing[networks.PairCut]; names != nil {
		causes = append(causes, fault.Plural("the splitting pair", slices.Compact(names)))
	}
	if names := severing[networks.GroupCut]; names != nil {
		causes = append(causes, fault.List(slices.Compact(names)))
	}
	if causes != nil {
		return fault.Disconnected(strings.Join(causes, "; and by "))
	}
	return fault.Infeasible("the route limit leaves no eligible route to restore %s.\n"+
		"Other routes exist: %w", fault.List(limited), p.remedy(ctx, all))
}
