package endtoend

import (
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/routes"
)

// gaps judges whether units may stay down in a failure, and keeps the lists of
// what a design therefore leaves out.
type gaps struct {
	audit    *audit.Audit
	layout   *layout
	searcher *searcher
	room     []int // one on each span, between searches

	cuts    [][]int
	nodes   []string
	waivers []design.Waiver
	waived  map[waiverKey]bool
}

type waiverKey struct {
	service int
	failure failureKey
}

func newGaps(a *audit.Audit, y *layout) *gaps {
	return &gaps{audit: a, layout: y, searcher: newSearcher(y.loading.Graph), room: slices.Repeat([]int{1}, len(y.pool)), waived: map[waiverKey]bool{}}
}

// name gives a failure as "cutting S01 and S07" or "losing node N03".
func (g *gaps) name(f networks.Failure) string {
	if f.Kind == networks.NodeLoss {
		return "losing node " + f.ID
	}
	return "cutting " + g.audit.Name(f.Spans)
}

// connected reports whether a service has a route within its limits that avoids the spans.
func (g *gaps) connected(s *service, avoid []int) bool {
	add(g.room, -1, avoid)
	defer add(g.room, 1, avoid)
	g.searcher.arena = g.searcher.arena[:0]
	return g.searcher.shortest(s, g.room) != nil
}

// separated notes a failure that leaves a service no route, and reports whether it is one.
func (g *gaps) separated(s *service, f networks.Failure) bool {
	if g.connected(s, f.Spans) {
		return false
	}
	if f.Kind != networks.NodeLoss {
		g.cuts = append(g.cuts, f.Spans)
	} else if !slices.Contains(g.nodes, f.ID) {
		g.nodes = append(g.nodes, f.ID)
	}
	if !g.audit.Design.Options.SkipUnprotectable {
		g.audit.Problemf("%s leaves %v no route, so no spare can protect it", g.name(f), s.name)
	}
	return true
}

// excuseRerouting judges restored units that a failure's plan leaves out.
func (g *gaps) excuseRerouting(service, units int, f networks.Failure) bool {
	s := &g.layout.services[service]
	if g.separated(s, f) {
		return g.audit.Design.Options.SkipUnprotectable
	}
	g.audit.Problemf("after %s, the rerouting leaves %v of %v down", g.name(f), audit.Units(units), s.name)
	return false
}

// excuseBackup judges a circuit that a failure leaves with neither of its routes.
func (g *gaps) excuseBackup(c *circuit, f networks.Failure) bool {
	s, skips := &g.layout.services[c.service], g.audit.Design.Options.SkipUnprotectable
	switch {
	case g.separated(s, f):
		return skips
	case skips && g.unavoidable(c, f):
		g.waive(c.service, f)
		return true
	case c.backup == nil:
		g.audit.Problemf("%s hits %v, which has no backup", g.name(f), s.name)
	default:
		g.audit.Problemf("%s hits both the working route and the backup of %v", g.name(f), s.name)
	}
	return false
}

// unavoidable reports whether no backup survives a failure as well as all those
// that the circuit's own survives. Without ducts and route limits some pair of
// routes always does, so then a poor working route is no excuse, unless the
// demand fixes it. A fixed backup leaves no choice at all.
func (g *gaps) unavoidable(c *circuit, f networks.Failure) bool {
	s := &g.layout.services[c.service]
	keeps := func(ids []string, route routes.Route) bool {
		return len(ids) > 0 && audit.SameRoute(ids, g.layout.loading.Graph.SpanIDs(route))
	}
	fixed := false
	for _, d := range s.demands {
		if d.Fixed != nil && keeps(d.Fixed.Working, c.working) {
			if fixed = true; keeps(d.Fixed.Backup, c.backup) {
				return true
			}
		}
	}
	if !fixed && len(g.layout.loading.Topology.Groups) == 0 && s.limit == (limit{}) {
		return false
	}
	avoid := slices.Clone(f.Spans)
	for _, other := range g.layout.failures {
		if c.backup != nil && c.working.Crosses(other.Spans...) && !c.backup.Crosses(other.Spans...) {
			avoid = append(avoid, other.Spans...)
		}
	}
	return !g.connected(s, avoid)
}

func (g *gaps) waive(service int, f networks.Failure) {
	key := waiverKey{service, g.layout.planKey(f.Spans, nodeOf(f))}
	if g.waived[key] {
		return
	}
	name := g.layout.services[service].name
	w := design.Waiver{Demand: name.id, From: name.from, To: name.to, Spans: g.layout.loading.Graph.SpanIDs(g.layout.loading.Existing(f.Spans))}
	if f.Kind == networks.NodeLoss {
		w.Node = f.ID
	}
	g.waived[key], g.waivers = true, append(g.waivers, w)
}

// conclude compares the design's lists with those found, or fills them in.
func (g *gaps) conclude() {
	a, d := g.audit, g.audit.Design
	a.CheckUnprotected(g.cuts)
	if a.Certifying {
		d.UnprotectedNodes, d.Waivers = g.nodes, g.waivers
		return
	}
	if !slices.Equal(slices.Sorted(slices.Values(d.UnprotectedNodes)), slices.Sorted(slices.Values(g.nodes))) {
		a.Problemf("the nodes listed as unprotected are %v, but those whose loss leaves a protected demand no route are %v", d.UnprotectedNodes, g.nodes)
	}
	for _, w := range d.Waivers {
		name := serviceName{w.Demand, w.From, w.To}
		service, _, found := g.layout.find(name)
		failure, known := g.layout.readKey(w.Spans, w.Node)
		if !found || !known || !g.waived[waiverKey{service, failure}] {
			a.Problemf("the waiver of %v for %v is a repeat, or is not needed", name, w.Spans)
		}
		delete(g.waived, waiverKey{service, failure})
	}
	for _, w := range g.waivers {
		name := serviceName{w.Demand, w.From, w.To}
		if failure, _ := g.layout.readKey(w.Spans, w.Node); g.waived[waiverKey{g.layout.named[name], failure}] {
			a.Problemf("the failure of %v leaves %v down, but is not listed among the waivers", w.Spans, name)
		}
	}
}
