package formulation

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/routes"
)

// obstacle is a failure in which no capacity can restore a span.
type obstacle struct {
	failure
	span int
	// byLimits says that a route exists, but no eligible one.
	byLimits bool
}

// avoidUnprotectable keeps protected demands off the spans that cannot be
// restored, and fails if a demand has no other way.
func (in *instance) avoidUnprotectable(ctx context.Context) error {
	obstacles, err := in.obstacles(ctx)
	if err != nil || len(obstacles) == 0 {
		return err
	}
	if !in.joint() {
		return in.explainObstacles(obstacles)
	}
	var barred [numTiers][]int
	for _, o := range obstacles {
		for t := range o.tier + 1 {
			if !slices.Contains(barred[t], o.span) {
				barred[t] = append(barred[t], o.span)
			}
		}
	}
	stuck := newLoads(in.spans)
	for i := range in.demands {
		d := &in.demands[i]
		open := slices.DeleteFunc(slices.Clone(d.routes), func(r routes.Route) bool { return r.Crosses(barred[d.tier]...) })
		if len(open) == 0 {
			for _, k := range slices.Concat(d.routes...) {
				stuck[d.tier][k] = d.Units
			}
		}
		d.routes = open
	}
	if obstacles = slices.DeleteFunc(obstacles, func(o obstacle) bool { return stuck.upTo(o.tier, o.span) == 0 }); len(obstacles) > 0 {
		return in.explainObstacles(obstacles)
	}
	in.boundLoads()
	return nil
}

func (in *instance) obstacles(ctx context.Context) ([]obstacle, error) {
	var found []obstacle
	for f := range in.failures() {
		if f.soft {
			break // only soft pairs follow
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range f.spans {
			// A bridge is reported once, not with every other span.
			if in.most.upTo(f.tier, i) == 0 || in.isBridge(i) && len(f.spans) > 1 {
				continue
			}
			severed := !slices.Contains(f.restore, i)
			if severed && !in.Options.SkipUnprotectable || !severed && !in.hasRoute(f, i) {
				found = append(found, obstacle{f, i, !severed})
			}
		}
	}
	return found, nil
}

func (in *instance) hasRoute(f failure, i int) bool {
	return in.eligible == nil || slices.ContainsFunc(in.eligible[i], func(r routes.Route) bool { return !r.Crosses(f.spans...) })
}

// explainObstacles blames the topology first, since no limit can mend that.
func (in *instance) explainObstacles(obstacles []obstacle) error {
	var bridges, cuts, groups, limited []string
	for _, o := range obstacles {
		switch name := in.describe(o.failure); {
		case o.byLimits && len(o.spans) == 1:
			limited = append(limited, name)
		case o.byLimits:
			limited = append(limited, fmt.Sprintf("%s when %s fail", in.Network.Spans[o.span].ID, name))
		case o.group != notGroup:
			groups = append(groups, name)
		case len(o.spans) == 1:
			bridges = append(bridges, name)
		default:
			cuts = append(cuts, name)
		}
	}
	var causes []string
	for _, kind := range []struct {
		one, many string
		names     []string
	}{{"the bridge ", "the bridges ", bridges}, {"the two-span cut ", "the two-span cuts ", cuts}, {"", "", groups}} {
		if names := slices.Compact(kind.names); len(names) == 1 {
			causes = append(causes, kind.one+names[0])
		} else if len(names) > 1 {
			causes = append(causes, kind.many+listSome(names))
		}
	}
	if len(causes) == 0 {
		return infeasible("the route limit leaves no eligible route to restore %s.\n"+
			"Other routes exist: raise or drop %s", listSome(limited), limitFlags(in.Options))
	}
	return infeasible("protected traffic is disconnected by %s.\n"+
		"Add --skip-unprotectable to protect all the rest, or run 'spanplan inspect' for new spans that would mend this", strings.Join(causes, "; and by "))
}

func (in *instance) describe(f failure) string {
	spans := strings.Join(in.graph.SpanIDs(f.spans), "+")
	if f.group == notGroup {
		return spans
	}
	return fmt.Sprintf("risk group %s (%s)", in.Network.RiskGroups[f.group].ID, spans)
}

func listSome(names []string) string {
	const shown = 12
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
