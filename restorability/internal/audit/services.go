package audit

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// checkServices checks the demands that have fixed routes or a latency limit.
// Demands with the same id and ends may have any of the working routes that they share.
func (a *Audit) checkServices() {
	d, named := a.Design, a.namesDemands()
	relationOf := func(id, from, to string) relation {
		if !named {
			id = ""
		}
		return relation{id: id, from: min(from, to), to: max(from, to)}
	}
	var order []relation
	demands, working := map[relation][]networks.Demand{}, map[relation][]design.WorkingRoute{}
	for _, demand := range d.Network.Demands {
		if key := relationOf(demand.ID, demand.From, demand.To); demand.Units > 0 && (demand.Fixed != nil || demand.MaxLatencyMs > 0) {
			if demands[key] = append(demands[key], demand); len(demands[key]) == 1 {
				order = append(order, key)
			}
		}
	}
	for _, w := range d.WorkingRoutes {
		if key := relationOf(w.Demand, w.From, w.To); demands[key] != nil {
			working[key] = append(working[key], w)
		}
	}
	for _, key := range order {
		a.checkLatency(key, demands[key], working[key])
		a.checkFixed(key, demands[key], working[key])
	}
}

// checkLatency wants, for each limit, enough units on routes within it for all
// the demands whose limits are no higher.
func (a *Audit) checkLatency(key relation, demands []networks.Demand, working []design.WorkingRoute) {
	o, asked := a.Design.Options, 0
	for _, demand := range slices.SortedFunc(slices.Values(demands), func(a, b networks.Demand) int { return cmp.Compare(a.MaxLatencyMs, b.MaxLatencyMs) }) {
		if demand.MaxLatencyMs == 0 {
			continue
		}
		carried, limit := 0, o.LatencyKm(demand)
		for _, w := range working {
			route, _ := loading.RouteOf(a.Loading.Graph, w.Spans) // a faulty one is reported already
			if km := a.Loading.Graph.Length(route...); km <= limit || SameAmount(km, limit) {
				carried += w.Units
			}
		}
		if asked += demand.Units; carried < asked {
			a.Problemf("a working route of the %v is over its latency limit of %g ms", key, demand.MaxLatencyMs)
			return
		}
	}
}

// checkFixed takes each fixed demand's units from the routes that match it,
// first for those that also fix their backup.
func (a *Audit) checkFixed(key relation, demands []networks.Demand, working []design.WorkingRoute) {
	for _, withBackup := range []bool{true, false} {
		for _, demand := range demands {
			if demand.Fixed == nil || withBackup != (len(demand.Fixed.Backup) > 0 && a.Design.Model.ProtectionOf(demand).HasBackup()) {
				continue
			}
			for n := range working {
				w := &working[n]
				if SameRoute(w.Spans, demand.Fixed.Working) && (!withBackup || SameRoute(w.Backup, demand.Fixed.Backup)) {
					units := min(w.Units, demand.Units)
					w.Units, demand.Units = w.Units-units, demand.Units-units
				}
			}
			if demand.Units > 0 {
				a.Problemf("the %v does not keep to its fixed routes", key)
			}
		}
	}
}

// SameRoute reports whether two lists of spans are one route, in either direction.
func SameRoute(a, b []string) bool {
	reversed := slices.Clone(b)
	slices.Reverse(reversed)
	return slices.Equal(a, b) || slices.Equal(a, reversed)
}
