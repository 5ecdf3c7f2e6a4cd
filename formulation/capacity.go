package formulation

import (
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
)

// provideCapacity buys what each span lacks, within its limit.
//
//	Σ_t w_tk + s_k = installed_k + Σ_m size_m·n_km    for each span k
//	installed_k + Σ_m size_m·n_km ≤ max_capacity_k    where there is a limit
func (b *builder) provideCapacity() {
	usefulSpare := b.mostRerouted()
	for k, shop := range b.shops {
		label := b.spanLabel[k]
		counts := make([]solver.Var, len(shop.modules))
		for m, module := range shop.modules {
			column := name("buy", label)
			if !shop.byUnit {
				column = name(column, "x"+strconv.Itoa(module.Size))
			}
			counts[m] = b.addVar(column, 0, true)
			b.allow(counts[m], module, shop.mostOf(m, b.most.working(k)+usefulSpare))
		}
		b.buy = append(b.buy, counts)
		b.spare = append(b.spare, b.addVar(name("spare", label), math.Inf(1), false))

		used := b.need(seizable, k)
		used.Add(1, b.spare[k])
		used.AddExpr(-1, b.capacity(k))
		b.m.Equal(name("capacity", label), used, 0)
		if shop.room != unlimited && len(counts) > 1 {
			b.m.AtMost(name("limit", label), b.capacity(k), float64(shop.installed+shop.room))
		}
	}
}

// allow bounds the count of a module, by zero if no design of use can afford one.
func (b *builder) allow(count solver.Var, module networks.Module, most int) {
	if module.Cost > b.dearest {
		most = 0
	}
	least := 0
	if b.onlyFree && module.Cost == 0 { // which spares the solver branching on it
		least = most
	}
	b.m.SetBounds(count, float64(least), float64(most))
}

// capacity is installed_k + Σ_m size_m·n_km.
func (b *builder) capacity(k int) solver.Expr {
	e := solver.Expr{Constant: float64(b.shops[k].installed)}
	for m, n := range b.buy[k] {
		e.Add(float64(b.shops[k].modules[m].Size), n)
	}
	return e
}

// mostRerouted bounds the units that any one failure reroutes, and so the
// spare that a span can put to use.
func (in *instance) mostRerouted() int {
	protected := make([]int, in.spans, in.spans+2)
	for k := range protected {
		protected[k] = in.most.upTo(survivesOne, k)
	}
	most := 0
	for _, f := range in.groups {
		units := 0
		for _, k := range f.restore {
			units += protected[k]
		}
		most = max(most, units)
	}
	protected = append(protected, 0, 0)
	slices.Sort(protected)
	slices.Reverse(protected)
	if in.hasPairs {
		return max(most, protected[0]+protected[1])
	}
	return max(most, protected[0])
}

// excludeDominatedModules forbids two small modules together where one larger
// module is as good. It removes designs, but never all the cheapest ones.
//
//	n_ka + n_kb ≤ 1
func (b *builder) excludeDominatedModules() {
	vars := b.m.Vars()
	for k, shop := range b.shops {
		for x, first := range shop.modules {
			for y, second := range shop.modules[:x] {
				if vars[b.buy[k][x]].Upper == 1 && vars[b.buy[k][y]].Upper == 1 &&
					shop.replaceable(first.Size+second.Size, first.Cost+second.Cost, max(first.Size, second.Size)) {
					b.m.AtMost("dominated", solver.Expr{Terms: []solver.Term{{Var: b.buy[k][x], Coef: 1}, {Var: b.buy[k][y], Coef: 1}}}, 1)
				}
			}
		}
	}
}
