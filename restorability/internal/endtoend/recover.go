package endtoend

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// follow lights the backups and takes a plan's routes, as far as there is room.
func (r *reactor) follow(plan *rerouting) {
	y := r.layout
	if plan.stored && y.loading.Traits.Rearranges && len(r.out.Failed) > 0 { // a node may have no spans
		for p := range y.circuits {
			if c := &y.circuits[p]; c.protection == networks.Restored {
				r.vacate(p, c.units-r.fates[p].left)
			}
		}
	}
	for _, p := range r.waiting() {
		r.switchOver(p)
	}
	for _, planned := range plan.routes {
		for _, p := range y.services[planned.service].circuits {
			if y.circuits[p].protection == networks.Restored {
				planned.units -= r.carry(p, planned.units, planned.route)
			}
		}
	}
}

// recover gives each circuit that is down its backup, or its shortest routes with room.
func (r *reactor) recover() {
	for _, p := range r.waiting() {
		if r.layout.circuits[p].protection == networks.Restored {
			r.restore(p)
		} else {
			r.switchOver(p)
		}
	}
}

// waiting lists the circuits with units down in the order of the file, but any
// with priority first. The list is valid until the next call.
func (r *reactor) waiting() []int {
	r.scratch = r.scratch[:0]
	for _, p := range r.touched {
		if r.fates[p].down > 0 {
			r.scratch = append(r.scratch, p)
		}
	}
	slices.Sort(r.scratch)
	if working := r.layout.traffic.Routes; r.layout.loading.Prioritised {
		// The units are platinum or gold, and platinum is the higher constant.
		slices.SortStableFunc(r.scratch, func(p, q int) int { return cmp.Compare(working[q].Class, working[p].Class) })
	}
	return r.scratch
}

func (r *reactor) switchOver(p int) {
	if c, f := &r.layout.circuits[p], r.fates[p]; c.backup != nil {
		r.carry(p, c.units-r.unbacked[p]-(f.left-f.down), c.backup)
	}
}

func (r *reactor) restore(p int) {
	s := &r.layout.services[r.layout.circuits[p].service]
	// An unsplit circuit needs room for all its units, so the search sees only what is beyond that.
	reserve := 0
	if r.layout.loading.Design.Options.Unsplit {
		reserve = r.fates[p].down - 1
	}
	for r.fates[p].down > 0 {
		r.shiftRoom(-reserve)
		route := r.searcher.shortest(s, r.room)
		r.shiftRoom(reserve)
		if route == nil {
			return
		}
		r.carry(p, r.fates[p].down, route)
	}
}

func (r *reactor) shiftRoom(units int) {
	for k := 0; units != 0 && k < len(r.room); k++ {
		r.room[k] += units
	}
}

// carry puts up to so many of a circuit's units that are down on a route, and returns how many fit.
func (r *reactor) carry(p, units int, route routes.Route) int {
	wanted, held := min(units, r.fates[p].down), r.layout.circuits[p].holds(route)
	units = wanted
	for _, k := range held {
		units = min(units, r.room[k])
	}
	if units <= 0 || slices.ContainsFunc(route, r.isClosed) || units < wanted && r.layout.loading.Design.Options.Unsplit {
		return 0
	}
	add(r.room, -units, held)
	r.fates[p].down -= units
	r.flows = append(r.flows, flow{p, units, route})
	return units
}
