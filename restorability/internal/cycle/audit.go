package cycle

import (
	"context"
	"reflect"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// Audit checks that the cycles fit, and that every working unit has a side.
func (Protection) Audit(ctx context.Context, a *audit.Audit) error {
	set := readCycles(a.Loading.Graph, a.Design, a.Problemf)
	for x, c := range set.cycles {
		if c.spans != nil {
			checkSize(a, x+1, c)
			checkLimits(a, x+1, c)
		}
	}
	for k := range a.Design.Spans {
		checkRoomForCycles(a, set, k)
	}
	checkPlans(a, set)
	unprotected := checkAssigned(a, set)
	a.CheckUnprotected(append(unprotected, checkGroups(a, set)...))
	return ctx.Err()
}

func checkSize(a *audit.Audit, number int, c cycle) {
	offered := a.Design.Options.Modules
	if a.Design.Model == design.PCycle || len(offered) == 0 {
		offered = []design.Module{{Size: 1}}
	}
	if !slices.ContainsFunc(offered, func(m design.Module) bool { return m.Size == c.size }) {
		a.Problemf("cycle %d has size %d, which is not on offer", number, c.size)
	}
}

func checkLimits(a *audit.Audit, number int, c cycle) {
	o := a.Design.Options
	if o.MaxHops != 0 && len(c.spans) > o.MaxHops {
		a.Problemf("cycle %d has %d spans, over the limit of %d", number, len(c.spans), o.MaxHops)
	}
	if length := a.Loading.Graph.Length(c.spans...); o.MaxLength != 0 && !(length <= o.MaxLength) && !audit.SameAmount(length, o.MaxLength) {
		a.Problemf("cycle %d has length %.12g, over the limit of %.12g", number, length, o.MaxLength)
	}
	if o.MaxExposure == 0 {
		return
	}
	exposure := float64(len(c.spans))
	for k := range a.Loading.Graph.NumSpans() {
		from, to := a.Loading.Graph.Ends(k)
		if a.Design.Model == design.PCycle && slices.Contains(c.nodes, from) && slices.Contains(c.nodes, to) && !slices.Contains(c.spans, k) {
			exposure += 0.5
		}
	}
	if !(exposure <= o.MaxExposure) {
		a.Problemf("cycle %d has exposure %v, over the limit of %v", number, exposure, o.MaxExposure)
	}
}

// checkRoomForCycles checks that a span holds all the cycles over it at once.
func checkRoomForCycles(a *audit.Audit, set *cycleSet, k int) {
	span := a.Design.Spans[k]
	held, bySize := 0, map[int]int{}
	for _, p := range set.places[k] {
		c := set.cycles[p.cycle]
		held += c.copies * c.size
		bySize[c.size] += 2 * c.copies
	}
	if a.Design.Model == design.PCycle {
		if held > span.Spare {
			a.Problemf("span %s has %d spare units, but its cycles hold %d", span.ID, span.Spare, held)
		}
		return
	}
	if capacity := span.Working + span.Spare; 2*held > capacity {
		a.Problemf("span %s has %d units, but its rings take %d", span.ID, capacity, 2*held)
	} else if len(a.Design.Options.Modules) > 0 && unbought(bySize, span.Modules) > a.Design.Network.Spans[k].Installed {
		a.Problemf("span %s lacks modules for its rings: each takes two of its own size", span.ID)
	}
}

// unbought is the units in the modules that are needed, by size, and not bought.
func unbought(needed map[int]int, bought []design.ModuleCount) (units int) {
	for _, m := range bought {
		needed[m.Size] -= m.Count
	}
	for size, count := range needed {
		units += size * max(0, count)
	}
	return units
}

// checkPlans compares the stored plans with the assignments, or fills them in.
func checkPlans(a *audit.Audit, set *cycleSet) {
	plans := []design.Restoration{}
	for k, sides := range set.sides {
		plan := design.Restoration{Failed: a.Design.Spans[k].ID}
		for _, s := range sides {
			plan.Routes = append(plan.Routes, design.Route{Units: s.units, Spans: a.Loading.Graph.SpanIDs(s.route)})
		}
		if len(sides) > 0 {
			plans = append(plans, plan)
		}
	}
	switch stored := a.Design.Restoration; {
	case a.Certifying:
		a.Design.Restoration, a.Design.Witnesses = plans, nil
	case len(stored)+len(plans) > 0 && !reflect.DeepEqual(stored, plans), len(a.Design.Witnesses) > 0:
		a.Problemf("the stored restoration routes are not the sides of the cycles, in their order")
	}
}

// checkAssigned checks that every working unit has a side. It returns the
// bridges that carry any.
func checkAssigned(a *audit.Audit, set *cycleSet) (unprotected [][]int) {
	protected, restored := 0, 0
	for k, span := range a.Design.Spans {
		down := span.Working
		for _, s := range set.sides[k] {
			down -= s.units
		}
		protected, restored = protected+span.Working, restored+span.Working-down
		if down == 0 {
			continue
		}
		name := a.Name([]int{k})
		if !a.Loading.Topology.Bridge(k) {
			a.Problemf("cutting %v leaves %v down", name, audit.Units(down))
		} else if unprotected = append(unprotected, []int{k}); a.Design.Options.SkipUnprotectable {
			continue
		} else {
			a.Problemf("cutting %v splits the network, so no spare can restore %v", name, audit.Units(down))
		}
		a.Shortfalls = append(a.Shortfalls, audit.Shortfall{Failed: []int{k}, Down: []int{down}})
	}
	a.R1 = loading.Share(restored, protected)
	return unprotected
}

// checkGroups returns the risk groups that leave units down. A design may
// have them only if it skips what it cannot protect.
func checkGroups(a *audit.Audit, set *cycleSet) (unprotected [][]int) {
	r := newReactor(a.Loading, set)
	for _, group := range a.Loading.Topology.Groups {
		r.meet(networks.Failure{Kind: networks.GroupCut, Spans: a.Loading.Existing(group)})
		short, total := audit.Shortfall{Failed: a.Loading.Existing(group)}, 0
		for _, down := range r.out.Down {
			short.Down, total = append(short.Down, down.Total()), total+down.Total()
		}
		if total == 0 {
			continue
		}
		if unprotected = append(unprotected, group); !a.Design.Options.SkipUnprotectable {
			a.Shortfalls = append(a.Shortfalls, short)
			a.Problemf("cutting %v leaves %v down", a.Name(group), audit.Units(total))
		}
	}
	return unprotected
}
