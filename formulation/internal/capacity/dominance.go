package capacity

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
)

// Some cheapest design does without a module that others can stand in for. A
// model that leaves such modules out has far fewer equal solutions to search.

// withoutRedundant returns the catalogue with an infinite price on each module
// that smaller ones replace for no more. Price lists often have dozens that are
// only multiples of a few.
func (c *Catalogue) withoutRedundant() *Catalogue {
	span := networks.Span{Installed: c.Installed, Modules: slices.Clone(c.Modules)}
	if c.Limited() {
		span.MaxCapacity = new(c.Installed + c.Room)
	}
	var smaller networks.Span
	for _, module := range slices.SortedFunc(slices.Values(c.Modules), bySize) {
		if smaller.Modules != nil && !c.OnlyOne {
			others := NewCatalogue(smaller)
			if counts := others.Cover(module.Size); others.Cost(counts) <= module.Cost && (others.Capacity(counts) == module.Size || !c.Limited()) {
				span.Modules[slices.Index(c.Modules, module)].Cost = math.Inf(1)
				continue
			}
		}
		smaller.Modules = append(smaller.Modules, module)
	}
	if len(smaller.Modules) == len(c.Modules) {
		return c
	}
	return NewCatalogue(span)
}

// Redundant reports whether smaller modules replace module m for no more.
func (c *Catalogue) Redundant(m int) bool {
	return m < len(c.asBuilt.Modules) && math.IsInf(c.asBuilt.lean().Modules[m].Cost, 1)
}

// replaceable reports whether one larger module can stand in for modules of
// this total size and cost. Some cheapest design then does without them.
func (c *Catalogue) replaceable(size int, cost float64, largestPart int) bool {
	return slices.ContainsFunc(c.Modules, func(m networks.Module) bool {
		return m.Size > largestPart && m.Cost <= cost && (m.Size == size || m.Size > size && !c.Limited())
	})
}

// MostOf bounds the count of module m in some cheapest design that needs no
// more than a capacity.
func (c *Catalogue) MostOf(m, capacity int) int {
	if c = c.asBuilt; m == len(c.Modules) {
		return 1
	}
	module := c.Modules[m]
	most := min(CeilDiv(max(0, capacity-c.Installed), module.Size), c.Room/module.Size)
	if c.OnlyOne {
		return min(most, 1)
	}
	for n := 1; n <= most && n*module.Size <= c.largest(); n++ {
		if c.replaceable(n*module.Size, float64(n)*module.Cost, module.Size) {
			return n - 1
		}
	}
	return most
}

// ExcludeDominated bars the redundant modules, and two small modules together
// where one larger module is as good. It removes designs, but never all the cheapest ones.
//
//	n_ka + n_kb ≤ 1
func (cols *Columns) ExcludeDominated() {
	vars := cols.model.Vars()
	for k, full := range cols.catalogues {
		c := full.asBuilt.lean()
		for x, first := range c.Modules {
			a := cols.Buy[k][x]
			if full.Redundant(x) {
				cols.model.SetBounds(a, 0, 0)
			} else if c != full.asBuilt && first.Cost <= cols.dearest {
				cols.model.SetBounds(a, vars[a].Lower, float64(c.MostOf(x, cols.most[k])))
			}
			for y, second := range c.Modules[:x] {
				if b := cols.Buy[k][y]; vars[a].Upper == 1 && vars[b].Upper == 1 &&
					c.replaceable(first.Size+second.Size, first.Cost+second.Cost, max(first.Size, second.Size)) {
					cols.model.AtMost("dominated", solver.Expr{Terms: []solver.Term{{Var: a, Coef: 1}, {Var: b, Coef: 1}}}, 1)
				}
			}
		}
	}
}

// Fix holds span k to a purchase, or to its equal without redundant modules.
func (cols *Columns) Fix(k int, p *Purchase) {
	counts, c := slices.Clone(p.Counts[k]), cols.catalogues[k].asBuilt
	if c.lean() != c {
		copy(counts, c.lean().Cover(p.Capacity(k)))
	}
	for m, n := range counts {
		cols.model.SetBounds(cols.Buy[k][m], float64(n), float64(n))
	}
}
