package promise

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// gaps are the failures of one kind that a design leaves out.
type gaps struct {
	graph *routes.Graph
	// spans are not restored between their own ends, and members belong to any failure of the kind.
	spans, members map[string]bool
	// splits has, for each failure, the part of the network in which it leaves each node.
	splits  []split
	waivers map[[3]string][]design.Waiver
}

type split struct {
	failure networks.Failure
	part    []int
}

func (p *Promise) findGaps() (single, groups, sites, dual *gaps) {
	d, g := p.design, routes.NewGraph(p.design.Network)
	newGaps := func() *gaps {
		return &gaps{graph: g, spans: map[string]bool{}, members: map[string]bool{}, waivers: map[[3]string][]design.Waiver{}}
	}
	single, groups, sites, dual = newGaps(), newGaps(), newGaps(), newGaps()
	byKey := map[string]networks.Failure{}
	for f := range d.Network.Failures(networks.GroupCut) {
		byKey[setKey(g.SpanIDs(f.Spans))] = f
		mark(groups.members, g.SpanIDs(f.Spans))
	}
	for _, ids := range p.leftOut {
		ids = slices.DeleteFunc(slices.Clone(ids), func(id string) bool { // a risk group may list spans that are not built
			_, exists := g.Span(id)
			return !exists
		})
		lost := ids
		if len(ids) == 1 {
			mark(single.spans, ids)
		}
		if f, isGroup := byKey[setKey(ids)]; isGroup {
			if p.groupsLeftOut++; !d.Model.Traits().IgnoresGroups {
				lost = g.SpanIDs(g.Severed(f.Spans...))
			}
			mark(groups.spans, lost)
			groups.splits = append(groups.splits, split{f, g.Components(f.Spans...)})
		}
		if len(ids) <= 2 {
			mark(dual.spans, lost)
		}
	}
	for f := range d.Network.Failures(networks.NodeLoss) {
		if slices.Contains(d.UnprotectedNodes, f.ID) {
			sites.splits = append(sites.splits, split{f, g.Components(f.Spans...)})
		}
	}
	for _, w := range d.Waivers {
		kind := groups
		if w.Node != "" {
			kind = sites
		} else if len(w.Spans) == 1 {
			kind = single
		}
		key := serviceKey(w.Demand, w.From, w.To)
		kind.waivers[key] = append(kind.waivers[key], w)
	}
	return single, groups, sites, dual
}

// bySplitting divides the failures left out into those that split the network, and the others.
func (p *Promise) bySplitting() (splitting, others [][]string) {
	if !study.ByDemand(p.design.Model) { // a limit is no excuse there, and a long ring has millions of pairs
		return p.leftOut, nil
	}
	g := routes.NewGraph(p.design.Network)
	for _, ids := range p.leftOut {
		var spans []int
		for _, id := range ids {
			if k, built := g.Span(id); built {
				spans = append(spans, k)
			}
		}
		if len(g.Severed(spans...)) > 0 {
			splitting = append(splitting, ids)
		} else {
			others = append(others, ids)
		}
	}
	return splitting, others
}

// exposes reports whether one of the failures takes the route's units down.
func (k *gaps) exposes(route design.WorkingRoute) bool {
	if route.Protection == networks.Unprotected {
		return slices.ContainsFunc(route.Spans, func(id string) bool { return k.members[id] })
	}
	for _, w := range k.waivers[serviceKey(route.Demand, route.From, route.To)] {
		failed := func(id string) bool { return slices.Contains(w.Spans, id) }
		if slices.ContainsFunc(route.Spans, failed) && (route.Backup == nil || slices.ContainsFunc(route.Backup, failed)) {
			return true
		}
	}
	if route.Protection == "" || len(k.splits) == 0 {
		return slices.ContainsFunc(route.Spans, func(id string) bool { return k.spans[id] })
	}
	// A demand that recovers end to end needs only its own ends joined.
	from, _ := k.graph.Node(route.From)
	to, _ := k.graph.Node(route.To)
	return slices.ContainsFunc(k.splits, func(s split) bool { return s.part[from] != s.part[to] && !s.failure.TakesEnd(from, to) })
}

func serviceKey(id, from, to string) [3]string { return [3]string{id, min(from, to), max(from, to)} }

func setKey(ids []string) string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(ids))), "\x00")
}

func mark(set map[string]bool, ids []string) {
	for _, id := range ids {
		set[id] = true
	}
}
