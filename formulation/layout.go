package formulation

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/solver"
)

// layout is a design in whole units that has yet to be verified.
type layout struct {
	*instance
	// split gives each demand's units on each of its routes.
	split [][]int
	load  loads
	// counts gives each span's modules to buy.
	counts [][]int
	// wished, if not nil, is the fractional capacity that each span was rounded down from.
	wished []float64
}

// newLayout routes the demands as split says, or on their first routes if it
// is nil. It buys nothing.
func (in *instance) newLayout(split [][]int) *layout {
	l := &layout{instance: in, split: split, load: in.most, counts: make([][]int, in.spans)}
	if split == nil {
		for _, d := range in.demands {
			units := make([]int, len(d.routes))
			units[0] = d.Units
			l.split = append(l.split, units)
		}
	}
	if in.joint() {
		l.load = newLoads(in.spans)
		for i, d := range in.demands {
			for q, route := range d.routes {
				for _, k := range route {
					l.load[d.tier][k] += l.split[i][q]
				}
			}
		}
	}
	for k, shop := range in.shops {
		l.counts[k] = make([]int, len(shop.modules))
	}
	return l
}

// layoutNear rounds a solver's point, and returns nil if the rounded routing
// breaks a capacity limit. Capacity is rounded up, or down under a budget.
func (b *builder) layoutNear(values []float64) *layout {
	l := b.newLayout(b.splitNear(values))
	for k, shop := range b.shops {
		capacity := b.capacity(k).Value(values)
		units := int(math.Ceil(capacity - 0.01))
		if b.softPairs {
			units = shop.installed + (int(capacity+0.01)-shop.installed)/shop.step*shop.step
			l.wished = append(l.wished, capacity)
		}
		if !l.provide(k, min(units, shop.ceiling())) {
			return nil
		}
	}
	return l
}

func (b *builder) splitNear(values []float64) (split [][]int) {
	for i, vars := range b.split {
		split = append(split, apportion(b.demands[i].Units, vars, values))
	}
	return split
}

// spendUpTo rounds up again the spans that lost most, as far as a budget goes.
func (l *layout) spendUpTo(budget float64) {
	lost := func(k int) float64 { return (l.wished[k] - float64(l.capacity(k))) / float64(l.shops[k].step) }
	var short []int
	for k := range l.wished {
		if lost(k) > 0.01 {
			short = append(short, k)
		}
	}
	slices.SortStableFunc(short, func(j, k int) int { return cmp.Compare(lost(k), lost(j)) })
	left := budget - l.cost()
	for _, k := range short {
		if extra := l.extraCost(k, l.capacity(k)+1); extra < left {
			l.provide(k, l.capacity(k)+1)
			left -= extra
		}
	}
}

// apportion rounds shares to whole units that keep their total, by largest remainder.
func apportion(total int, vars []solver.Var, values []float64) []int {
	units := make([]int, len(vars))
	order := make([]int, len(vars))
	for q, v := range vars {
		units[q], order[q] = int(max(0, values[v])), q
		total -= units[q]
	}
	remainder := func(q int) float64 { return values[vars[q]] - float64(units[q]) }
	slices.SortStableFunc(order, func(p, q int) int { return cmp.Compare(remainder(q), remainder(p)) })
	for x := range max(0, total) {
		units[order[x%len(order)]]++
	}
	return units
}

// provide buys the cheapest modules that give span k a capacity, and at least
// its working units. It reports whether the span's limit allows that.
func (l *layout) provide(k, capacity int) bool {
	counts := l.shops[k].cover(max(capacity, l.load.working(k)))
	if counts != nil {
		l.counts[k] = counts
	}
	return counts != nil
}

func (l *layout) provideAll(capacities []int) bool {
	for k, capacity := range capacities {
		if !l.provide(k, capacity) {
			return false
		}
	}
	return true
}

func (l *layout) capacity(k int) int { return l.shops[k].capacity(l.counts[k]) }

func (l *layout) usable(k int) int { return l.capacity(k) - l.load.upTo(unprotected, k) }

func (l *layout) cost() (cost float64) {
	for k, shop := range l.shops {
		cost += shop.cost(l.counts[k])
	}
	return cost
}

// point leaves soft failures out.
func (l *layout) point() *point {
	p := newPoint(l.spans)
	for k := range l.spans {
		p.usable[k] = float64(l.usable(k))
		for t := range p.need {
			p.need[t][k] = float64(l.load.upTo(tier(t), k))
		}
	}
	return p
}

// valuesOf is the layout as a MIP start. The flows of blocks are left unknown.
func (b *builder) valuesOf(l *layout) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(b.m.Vars()))
	for i, vars := range b.split {
		for q, v := range vars {
			values[v] = float64(l.split[i][q])
		}
	}
	for k := range b.spans {
		for m, v := range b.buy[k] {
			values[v] = float64(l.counts[k][m])
		}
		values[b.spare[k]] = float64(l.capacity(k) - l.load.working(k))
		for t, load := range b.load {
			for _, term := range load[k].Terms {
				values[term.Var] = float64(l.load[t][k])
			}
		}
	}
	return values
}

// design writes the layout out, for the checker to plan its restoration.
func (l *layout) design() *design.Design {
	d := &design.Design{FormatVersion: design.FormatVersion, Model: l.Model, Options: l.Options, Network: l.Network, Status: design.WithinGap}
	for k, shop := range l.shops {
		working, capacity := l.load.working(k), l.capacity(k)
		span := design.Span{ID: l.Network.Spans[k].ID, Working: working, Spare: capacity - working}
		for m, count := range l.counts[k] {
			if count > 0 && !shop.byUnit {
				span.Modules = append(span.Modules, design.ModuleCount{Size: shop.modules[m].Size, Count: count})
			}
		}
		d.Spans = append(d.Spans, span)
		if bought := capacity - shop.installed; bought > 0 {
			d.WorkingCost += shop.cost(l.counts[k]) * float64(max(0, working-shop.installed)) / float64(bought)
		}
	}
	d.TotalCost, d.WorkingCost = tidy(l.cost()), tidy(d.WorkingCost)
	d.SpareCost = math.Max(0, roundTo(d.TotalCost-d.WorkingCost, d.TotalCost))
	d.Objective = d.TotalCost
	for i, demand := range l.demands {
		for q, units := range l.split[i] {
			if units > 0 {
				d.WorkingRoutes = append(d.WorkingRoutes, design.WorkingRoute{
					From: demand.From, To: demand.To, Class: demand.Class, Units: units, Spans: l.graph.SpanIDs(demand.routes[q]),
				})
			}
		}
	}
	return d
}

// tidy drops the noise that adding prices leaves in the last digits.
func tidy(x float64) float64 { return roundTo(x, x) }

// roundTo rounds x at the thirteenth significant digit of scale.
func roundTo(x, scale float64) float64 {
	if scale < 1e-200 || scale > 1e13 {
		return x
	}
	shift := math.Pow(10, 12-math.Floor(math.Log10(scale)))
	return math.Round(x*shift) / shift
}
