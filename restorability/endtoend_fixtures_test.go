package restorability_test

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// circuit is a demand with its routes. Its ends are two letters, and its routes span ids.
type circuit struct {
	ends            string
	units           int
	protection      networks.Protection
	working, backup string
}

// endToEnd makes a design, ready to certify, over spans of length 1 that are
// given as "AB:2" with their spare. Its demands are named d0, d1 and so on.
func endToEnd(model design.Model, spans string, circuits ...circuit) *design.Design {
	var list []span
	for text := range strings.FieldsSeq(spans) {
		id, spare, _ := strings.Cut(text, ":")
		list = append(list, span{id: id, length: 1, spare: must(strconv.Atoi(cmp.Or(spare, "0")))})
	}
	d := build(model, list...)
	for _, c := range circuits {
		carry(d, c)
	}
	return d
}

func carry(d *design.Design, c circuit) {
	demand := networks.Demand{ID: fmt.Sprint("d", len(d.WorkingRoutes)), From: c.ends[:1], To: c.ends[1:], Units: c.units, Protection: c.protection}
	d.Network.Demands = append(d.Network.Demands, demand)
	d.WorkingRoutes = append(d.WorkingRoutes, design.WorkingRoute{
		Demand: demand.ID, From: demand.From, To: demand.To, Units: c.units, Protection: d.Model.ProtectionOf(demand),
		Spans: strings.Fields(c.working), Backup: strings.Fields(c.backup),
	})
	for k := range d.Spans {
		if slices.Contains(strings.Fields(c.working), d.Spans[k].ID) {
			d.Spans[k].Working += c.units
		}
	}
	reprice(d)
}

// plan adds the rerouting for some spans, with one route for each of the first demands. An empty route skips one.
func plan(d *design.Design, failed string, ways ...string) *design.Design {
	rerouting := design.Rerouting{Spans: strings.Fields(failed)}
	for n, way := range ways {
		if w := d.WorkingRoutes[n]; way != "" {
			rerouting.Routes = append(rerouting.Routes, design.Recovery{Demand: w.Demand, From: w.From, To: w.To, Units: w.Units, Spans: strings.Fields(way)})
		}
	}
	d.Rerouting = append(d.Rerouting, rerouting)
	return d
}

func priceAndCertify(t testing.TB, d *design.Design) *restorability.Verdict {
	reprice(d)
	return must(restorability.NewChecker(restorability.Options{}).Certify(t.Context(), d))
}

// named returns the failures of spans, risk groups and nodes, by id.
func named(d *design.Design, ids string) (failures []networks.Failure) {
	for id := range strings.FieldsSeq(ids) {
		for f := range d.Network.Failures(networks.SpanCut, networks.GroupCut, networks.NodeLoss) {
			if f.ID == id {
				failures = append(failures, f)
			}
		}
	}
	return failures
}

// randomEndToEnd draws a design of any mix of protections that skips what it
// cannot protect, with just the spare that the definitions call for.
func randomEndToEnd(t *rapid.T) *design.Design {
	d := randomDesign(t, rapid.SampledFrom([]design.Model{design.Path, design.Reroute}).Draw(t, "model"))
	d.Options = design.Options{SkipUnprotectable: true, NodeFailures: rapid.Bool().Draw(t, "nodes"), StubRelease: rapid.Bool().Draw(t, "stubs")}
	n, g := d.Network, routes.NewGraph(d.Network)
	if rapid.Bool().Draw(t, "duct") {
		n.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{n.Spans[0].ID, n.Spans[1].ID}}}
	}
	failures, finder := slices.Collect(n.Failures(d.Options.Failures()...)), g.NewFinder()
	way := func(from, to int, avoid []int) []string {
		return g.SpanIDs(finder.Shortest(from, to, func(k int) bool { return !slices.Contains(avoid, k) }))
	}
	for range rapid.IntRange(1, 6).Draw(t, "demands") {
		from, to := rapid.IntRange(0, len(n.Nodes)-1).Draw(t, "from"), rapid.IntRange(0, len(n.Nodes)-1).Draw(t, "to")
		if from == to || len(way(from, to, nil)) == 0 {
			continue
		}
		c := circuit{ends: n.Nodes[from].ID + n.Nodes[to].ID, units: rapid.IntRange(1, 4).Draw(t, "units"), working: strings.Join(way(from, to, nil), " ")}
		c.protection = rapid.SampledFrom([]networks.Protection{networks.Restored, networks.Shared, networks.Dedicated, networks.Unprotected}).Draw(t, "protection")
		if c.protection.HasBackup() {
			var avoid []int
			for _, f := range failures {
				if crosses(g, strings.Fields(c.working), f) && len(way(from, to, f.Spans)) > 0 {
					avoid = append(avoid, f.Spans...)
				}
			}
			if c.backup = strings.Join(way(from, to, avoid), " "); c.backup == "" {
				continue
			}
		}
		carry(d, c)
	}
	for k := range d.Spans {
		d.Spans[k].Spare = 0
	}
	for _, f := range failures {
		provide(d, g, f, way)
	}
	return d
}

func crosses(g *routes.Graph, ids []string, f networks.Failure) bool {
	return slices.ContainsFunc(g.SpanIDs(f.Spans), func(id string) bool { return slices.Contains(ids, id) })
}

// provide plans for a failure, and raises the spare to what is then in use beyond the working units.
func provide(d *design.Design, g *routes.Graph, f networks.Failure, way func(from, to int, avoid []int) []string) {
	rerouting, used := design.Rerouting{Spans: g.SpanIDs(f.Spans)}, map[string]int{}
	if f.Kind == networks.NodeLoss {
		rerouting.Node = f.ID
	}
	for _, w := range d.WorkingRoutes {
		from, _ := g.Node(w.From)
		to, _ := g.Node(w.To)
		hit, held := crosses(g, w.Spans, f), w.Spans
		switch {
		case w.Protection == networks.Dedicated, w.Protection == networks.Shared && hit && !crosses(g, w.Backup, f):
			held = slices.Compact(slices.Sorted(slices.Values(slices.Concat(w.Spans, w.Backup))))
		case w.Protection == networks.Restored && (hit || d.Model == design.Reroute):
			if d.Options.StubRelease || d.Model == design.Reroute {
				held = nil
			}
			if spans := way(from, to, f.Spans); len(spans) > 0 {
				rerouting.Routes = append(rerouting.Routes, design.Recovery{Demand: w.Demand, From: w.From, To: w.To, Units: w.Units, Spans: spans})
				held = slices.Concat(held, spans)
			}
		}
		for _, id := range held {
			used[id] += w.Units
		}
	}
	for k, span := range d.Spans {
		d.Spans[k].Spare = max(span.Spare, used[span.ID]-span.Working)
	}
	d.Rerouting = append(d.Rerouting, rerouting)
}
