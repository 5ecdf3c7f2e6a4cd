package audit

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// checkServices checks the demands that have fixed routes or a latency limit.
// The demands of one relation may have any of the working routes that they share.
func (a *Audit) checkServices(relations relations) {
	d := a.Design
	var order []relation
	demands, working := map[relation][]networks.Demand{}, map[relation][]design.WorkingRoute{}
	for _, demand := range d.Network.Demands {
		if demand.Units == 0 || demand.Fixed == nil && demand.MaxLatencyMs == 0 {
			continue
		}
		key := relations.ofDemand(d.Model, demand)
		if demands[key] = append(demands[key], demand); len(demands[key]) == 1 {
			order = append(order, key)
		}
	}
	if len(order) == 0 {
		return
	}
	for _, w := range d.WorkingRoutes {
		if key := relations.ofRoute(w); demands[key] != nil {
			working[key] = append(working[key], w)
		}
	}
	for _, key := range order {
		a.checkFixed(key, demands[key], working[key])
		a.checkLatency(key, demands[key], working[key])
	}
}

// checkLatency takes the working units that checkFixed has left. For each limit, it
// wants enough of them on routes within it for all the demands whose limits are no higher.
func (a *Audit) checkLatency(key relation, demands []networks.Demand, working []design.WorkingRoute) {
	asked := 0
	for _, demand := range slices.SortedFunc(slices.Values(demands), func(a, b networks.Demand) int { return cmp.Compare(a.MaxLatencyMs, b.MaxLatencyMs) }) {
		switch {
		case demand.MaxLatencyMs == 0:
			continue
		case demand.Fixed != nil:
			if a.inTime(demand, demand.Fixed.Working) {
				continue
			}
		default:
			carried := 0
			for _, w := range working {
				if a.inTime(demand, w.Spans) {
					carried += w.Units
				}
			}
			if asked += demand.Units; carried >= asked {
				continue
			}
		}
		a.Problemf("a working route of the %v is over its latency limit of %g ms", key, demand.MaxLatencyMs)
		return
	}
}

func (a *Audit) inTime(demand networks.Demand, spans []string) bool {
	route, _ := loading.RouteOf(a.Loading.Graph, spans) // a faulty one is reported already
	km, limit := a.Loading.Graph.Length(route...), a.Design.Options.LatencyKm(demand)
	return km <= limit || SameAmount(km, limit)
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
