package endtoend

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// writer turns plans into designs.
type writer struct {
	in *instance.Instance
	p  *traffic.Problem
}

// design buys the cheapest capacity that a whole plan fits in, which the spans' limits must allow.
func (w writer) design(plan traffic.Plan) *design.Design {
	loads, bought := w.p.Loads(plan), w.in.Catalogues.NewPurchase()
	for k, need := range w.p.Needs(loads) {
		bought.Provide(k, int(math.Round(need)))
	}
	var entries []design.WorkingRoute
	working := make([]int, w.p.Spans())
	for i := range plan {
		for _, e := range w.entries(i, &plan[i]) {
			entry := w.in.WorkingRoute(i, e.working, e.units)
			entry.Demand, entry.Protection = w.in.Demands[i].ID, w.in.Model.ProtectionOf(w.in.Demands[i].Demand)
			if entry.Protection.HasBackup() {
				entry.Backup = w.in.Graph.SpanIDs(e.backup)
			}
			entries = append(entries, entry)
			for _, k := range e.working {
				working[k] += e.units
			}
		}
	}
	d := w.in.NewDesign(bought, func(k int) int { return working[k] })
	d.WorkingRoutes, d.Rerouting = entries, w.rerouting(plan)
	return d
}

// entry is units on one working route, and on one backup if they have any.
type entry struct {
	working, backup routes.Route
	units           int
}

func (w writer) entries(i int, routing *traffic.Routing) (entries []entry) {
	stated, protection := w.in.Demands[i], w.p.Demands[i].Protection
	add := func(e entry) {
		if protection == traffic.Dedicated && stated.Fixed == nil && w.shorter(e.backup, e.working) {
			e.working, e.backup = e.backup, e.working
		}
		at := slices.IndexFunc(entries, func(old entry) bool {
			return slices.Equal(old.working, e.working) && slices.Equal(old.backup, e.backup)
		})
		if at >= 0 {
			entries[at].units += e.units
		} else if e.units > 0 {
			entries = append(entries, e)
		}
	}
	left := routing.Clone()
	for _, share := range routing.Shares {
		units := int(share.Units)
		if protection != traffic.Dedicated && protection != traffic.Shared || len(share.Legs) == 0 {
			add(entry{share.Working, share.Working, units})
			continue
		}
		for j, flow := range left.Legs[share.Legs[0]].Flows {
			taken := min(units, int(flow.Units))
			add(entry{share.Working, flow.Route, taken})
			left.Legs[share.Legs[0]].Flows[j].Units, units = flow.Units-float64(taken), units-taken
		}
	}
	return entries
}

func (w writer) shorter(a, b routes.Route) bool {
	return cmp.Or(cmp.Compare(w.in.RoutingCost(a), w.in.RoutingCost(b)),
		cmp.Compare(w.in.Graph.Length(a...), w.in.Graph.Length(b...)), cmp.Compare(len(a), len(b)), slices.Compare(a, b)) < 0
}

// rerouting lists the plan of each failure that hits a restored demand. Under
// global rerouting, demands may also move to make room for a shared backup.
func (w writer) rerouting(plan traffic.Plan) (plans []design.Rerouting) {
	needed := make([]bool, len(w.p.Failures))
	for i, routing := range plan {
		if d := &w.p.Demands[i]; d.Protection >= traffic.Restored || d.Protection == traffic.Shared && w.in.Traits.Rearranges {
			for _, share := range routing.Shares {
				for _, f := range w.p.Hits(d, share.Working) {
					needed[f] = true
				}
			}
		}
	}
	recoveries := make([][]design.Recovery, len(w.p.Failures))
	for i := range plan {
		if w.p.Demands[i].Protection >= traffic.Restored {
			w.recover(i, &plan[i], needed, recoveries)
		}
	}
	type identity struct{ node, spans string }
	listed := map[identity]bool{}
	for f, failure := range w.p.Failures {
		node := ""
		if failure.Kind == networks.NodeLoss {
			node = failure.ID
		}
		if id := (identity{node, instance.Key(failure.Spans)}); len(recoveries[f]) > 0 && !listed[id] {
			listed[id], plans = true, append(plans, design.Rerouting{Spans: w.in.Graph.SpanIDs(failure.Spans), Node: node, Routes: recoveries[f]})
		}
	}
	return plans
}

// recover adds demand i's routes to the plans that are needed.
func (w writer) recover(i int, routing *traffic.Routing, needed []bool, recoveries [][]design.Recovery) {
	stated, d := w.in.Demands[i], &w.p.Demands[i]
	ids := map[string][]string{} // a route is often the same in many failures
	add := func(f int, route routes.Route, units float64) {
		key := instance.Key(route)
		if ids[key] == nil {
			ids[key] = w.in.Graph.SpanIDs(route)
		}
		recoveries[f] = append(recoveries[f], design.Recovery{Demand: stated.ID, From: stated.From, To: stated.To, Units: int(units), Spans: ids[key]})
	}
	for _, leg := range routing.Legs {
		for _, flow := range leg.Flows {
			if f := leg.Lit[0]; needed[f] && flow.Units > 0 {
				add(f, flow.Route, flow.Units)
			}
		}
	}
	if d.Protection != traffic.Rerouted {
		return
	}
	// A plan made for path restoration serves too: what it does not move stays.
	for _, share := range routing.Shares {
		moves := make([]bool, len(needed))
		for _, duty := range share.Duties {
			moves[duty.Lit[0]] = true
		}
		working := w.in.Graph.SpanIDs(share.Working)
		for f := range needed {
			if needed[f] && !moves[f] && share.Units > 0 && w.p.Threatens(f, d) {
				recoveries[f] = append(recoveries[f], design.Recovery{Demand: stated.ID, From: stated.From, To: stated.To, Units: int(share.Units), Spans: working})
			}
		}
	}
}
