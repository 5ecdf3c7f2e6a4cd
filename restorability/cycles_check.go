package restorability

import (
	"context"
	"reflect"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/reroute"
)

// checkCycles checks the promises of a design that relies on p-cycles or rings.
func (a *audit) checkCycles(ctx context.Context) error {
	set := readCycles(a.graph, a.design, a.problemf)
	for x, c := range set.cycles {
		if c.spans != nil {
			a.checkCycleSize(x+1, c)
			a.checkCycleLimits(x+1, c)
		}
	}
	for k := range a.design.Spans {
		a.checkRoomForCycles(set, k)
	}
	a.checkCyclePlans(set)
	unprotected := a.checkAssigned(set)
	a.checkUnprotected(append(unprotected, a.checkCycleGroups(set)...))
	return ctx.Err()
}

func (a *audit) checkCycleSize(number int, c cycle) {
	offered := a.design.Options.Modules
	if a.model == design.PCycle || len(offered) == 0 {
		offered = []design.Module{{Size: 1}}
	}
	if !slices.ContainsFunc(offered, func(m design.Module) bool { return m.Size == c.size }) {
		a.problemf("cycle %d has size %d, which is not on offer", number, c.size)
	}
}

func (a *audit) checkCycleLimits(number int, c cycle) {
	o := a.design.Options
	if o.MaxHops != 0 && len(c.spans) > o.MaxHops {
		a.problemf("cycle %d has %d spans, over the limit of %d", number, len(c.spans), o.MaxHops)
	}
	if length := a.graph.Length(c.spans...); o.MaxLength != 0 && !(length <= o.MaxLength) && !sameAmount(length, o.MaxLength) {
		a.problemf("cycle %d has length %.12g, over the limit of %.12g", number, length, o.MaxLength)
	}
	if o.MaxExposure == 0 {
		return
	}
	exposure := float64(len(c.spans))
	for k := range a.graph.NumSpans() {
		from, to := a.graph.Ends(k)
		if a.model == design.PCycle && slices.Contains(c.nodes, from) && slices.Contains(c.nodes, to) && !slices.Contains(c.spans, k) {
			exposure += 0.5
		}
	}
	if !(exposure <= o.MaxExposure) {
		a.problemf("cycle %d has exposure %v, over the limit of %v", number, exposure, o.MaxExposure)
	}
}

// checkRoomForCycles checks that a span holds all the cycles over it at once.
func (a *audit) checkRoomForCycles(set *cycleSet, k int) {
	span := a.design.Spans[k]
	held, bySize := 0, map[int]int{}
	for _, p := range set.places[k] {
		c := set.cycles[p.cycle]
		held += c.copies * c.size
		bySize[c.size] += 2 * c.copies
	}
	if a.model == design.PCycle {
		if held > span.Spare {
			a.problemf("span %s has %d spare units, but its cycles hold %d", span.ID, span.Spare, held)
		}
		return
	}
	if capacity := span.Working + span.Spare; 2*held > capacity {
		a.problemf("span %s has %d units, but its rings take %d", span.ID, capacity, 2*held)
	} else if len(a.design.Options.Modules) > 0 && unbought(bySize, span.Modules) > a.network.Spans[k].Installed {
		a.problemf("span %s lacks modules for its rings: each takes two of its own size", span.ID)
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

// checkCyclePlans compares the stored plans with the assignments, or fills them in.
func (a *audit) checkCyclePlans(set *cycleSet) {
	var paths []reroute.Path
	for k, sides := range set.sides {
		for _, s := range sides {
			paths = append(paths, reroute.Path{Span: k, Units: s.units, Route: s.route})
		}
	}
	plans := restorationsOf(a.graph, paths)
	switch stored := a.design.Restoration; {
	case a.certifying:
		a.design.Restoration, a.design.Witnesses = plans, nil
	case len(stored)+len(plans) > 0 && !reflect.DeepEqual(stored, plans), len(a.design.Witnesses) > 0:
		a.problemf("the stored restoration routes are not the sides of the cycles, in their order")
	}
}

// checkAssigned checks that every working unit has a side. It returns the
// bridges that carry any.
func (a *audit) checkAssigned(set *cycleSet) (unprotected [][]int) {
	protected, restored := 0, 0
	for k, span := range a.design.Spans {
		down := span.Working
		for _, s := range set.sides[k] {
			down -= s.units
		}
		protected, restored = protected+span.Working, restored+span.Working-down
		if down == 0 {
			continue
		}
		name := failureName{a, []int{k}}
		if a.series()[k] >= 0 {
			a.problemf("cutting %v leaves %v down", name, unitCount(down))
		} else if unprotected = append(unprotected, name.failed); a.design.Options.SkipUnprotectable {
			continue
		} else {
			a.problemf("cutting %v splits the network, so no spare can restore %v", name, unitCount(down))
		}
		a.Shortfalls = append(a.Shortfalls, Shortfall{name.failed, []int{down}})
	}
	a.R1 = share(restored, protected)
	return unprotected
}

// checkCycleGroups returns the risk groups that leave units down. A design may
// have them only if it skips what it cannot protect.
func (a *audit) checkCycleGroups(set *cycleSet) (unprotected [][]int) {
	analyzer := &Analyzer{loading: a.loading, design: a.design, graph: a.graph, cycles: set}
	analyzer.listClasses()
	r := &Restorer{analysis: (*analysis)(analyzer)}
	for _, group := range a.riskGroups() {
		r.begin(group...)
		r.switchCycles()
		short, total := Shortfall{Failed: group}, 0
		for _, down := range r.out.Down {
			short.Down, total = append(short.Down, down.Total()), total+down.Total()
		}
		if total == 0 {
			continue
		}
		if unprotected = append(unprotected, group); !a.design.Options.SkipUnprotectable {
			a.Shortfalls = append(a.Shortfalls, short)
			a.problemf("cutting %v leaves %v down", failureName{a, group}, unitCount(total))
		}
	}
	return unprotected
}
