package cycle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
)

// plan is a choice of cycles, which may not yet protect every unit.
type plan struct {
	p      *problem
	chosen []chosenCycle
	index  map[string]int
	// lacking is the units that each span still wants, or minus its surplus.
	lacking []int
	// taken is the capacity that each span needs so far.
	taken []int
}

// chosenCycle has a number of copies for each size.
type chosenCycle struct {
	cycle  routes.Cycle
	copies []int
}

func (p *problem) newPlan() *plan {
	pl := &plan{p: p, index: map[string]int{}, lacking: slices.Clone(p.wanted)}
	for k := range p.wanted {
		pl.taken = append(pl.taken, p.beside(k))
	}
	return pl
}

// add adds copies of a cycle, or removes them if the number is negative.
func (pl *plan) add(cycle routes.Cycle, z, copies int) {
	if copies == 0 {
		return
	}
	key, units := instance.Key(cycle.Spans), copies*pl.p.sizes[z]
	if _, known := pl.index[key]; !known {
		pl.index[key] = len(pl.chosen)
		pl.chosen = append(pl.chosen, chosenCycle{cycle, make([]int, len(pl.p.sizes))})
	}
	pl.chosen[pl.index[key]].copies[z] += copies
	pl.p.eachProtected(cycle, func(k, sides int) { pl.lacking[k] -= sides * units })
	for _, k := range cycle.Spans {
		pl.taken[k] += pl.p.held() * units
	}
}

func (pl *plan) cycles() (cycles []routes.Cycle) {
	for _, c := range pl.chosen {
		if slices.Max(c.copies) > 0 {
			cycles = append(cycles, c.cycle)
		}
	}
	return cycles
}

func (pl *plan) complete() bool { return slices.Max(pl.lacking) <= 0 }

// fits is the number of further copies that max_capacity allows.
func (pl *plan) fits(cycle routes.Cycle, z int) int {
	room := capacity.Unlimited
	for _, k := range cycle.Spans {
		room = min(room, pl.p.catalogues[k].Ceiling()-pl.taken[k])
	}
	return max(0, room/(pl.p.held()*pl.p.sizes[z]))
}

// finish adds again and again the cycle that protects most units for its cost,
// until none is lacking or no cycle helps.
func (pl *plan) finish(ctx context.Context, cycles []routes.Cycle) {
	for !pl.complete() && ctx.Err() == nil {
		var best routes.Cycle
		bestSize, bestCopies, cheapest := 0, 0, math.Inf(1)
		for _, cycle := range cycles {
			for z := range pl.p.sizes {
				if rate, copies := pl.rate(cycle, z); rate < cheapest && pl.fits(cycle, z) > 0 {
					best, bestSize, bestCopies, cheapest = cycle, z, copies, rate
				}
			}
		}
		if bestCopies == 0 {
			return
		}
		pl.add(best, bestSize, min(bestCopies, pl.fits(best, bestSize)))
	}
}

// rate is the cost of a further copy for each unit that it would protect, and
// the number of copies that would do as well.
func (pl *plan) rate(cycle routes.Cycle, z int) (perUnit float64, copies int) {
	p, size, useful, cost := pl.p, pl.p.sizes[z], 0, 0.0
	copies = capacity.Unlimited
	p.eachProtected(cycle, func(k, sides int) {
		if pl.lacking[k] > 0 {
			useful, copies = useful+min(pl.lacking[k], sides*size), min(copies, max(1, pl.lacking[k]/(sides*size)))
		}
	})
	if useful == 0 {
		return math.Inf(1), 0
	}
	for _, k := range cycle.Spans {
		free := max(0, p.catalogues[k].Installed-pl.taken[k])
		cost += p.unitPrice(k, z) * float64(max(0, p.held()*size-free))
	}
	return cost / float64(useful), copies
}

// trim removes the copies that a complete plan can do without, the newest first.
func (pl *plan) trim() {
	for _, c := range slices.Backward(pl.chosen) {
		for z, size := range slices.Backward(pl.p.sizes) {
			spare := c.copies[z]
			pl.p.eachProtected(c.cycle, func(k, sides int) { spare = min(spare, -pl.lacking[k]/(sides*size)) })
			pl.add(c.cycle, z, -spare)
		}
	}
}

// purchase buys what the plan takes. It is nil if max_capacity forbids that.
func (pl *plan) purchase() *capacity.Purchase {
	p, bought := pl.p, pl.p.catalogues.NewPurchase()
	if p.sized {
		pl.buyRingModules(bought)
	}
	for k, c := range p.catalogues {
		if (!p.sized || p.bridge[k]) && !bought.Provide(k, max(pl.taken[k], p.working[k])) || bought.Capacity(k) > c.Installed+c.Room {
			return nil
		}
	}
	return bought
}

func (pl *plan) buyRingModules(bought *capacity.Purchase) {
	for _, c := range pl.chosen {
		for _, k := range c.cycle.Spans {
			for z, copies := range c.copies {
				bought.Counts[k][z] += 2 * copies
			}
		}
	}
	for k, counts := range bought.Counts {
		installed := pl.p.catalogues[k].Installed
		for z, size := range slices.Backward(pl.p.sizes) {
			reused := min(counts[z], installed/size)
			counts[z], installed = counts[z]-reused, installed-reused*size
		}
	}
}

// side is a way round a design's cycle for the units of one span.
type side struct{ cycle, via, hops int }

// design writes out the plan with a purchase. Each span's units take its
// shortest sides, which a second cut is least likely to break.
func (pl *plan) design(bought *capacity.Purchase) *design.Design {
	p := pl.p
	d, sides := p.in.NewDesign(bought, p.workingOn), make([][]side, len(p.working))
	d.WorkingRoutes = p.in.WorkingRoutes(slices.Collect(slices.Chunk(p.routes, 1)), nil)
	for _, c := range slices.SortedFunc(slices.Values(pl.chosen), func(a, b chosenCycle) int {
		return cmp.Or(len(a.cycle.Spans)-len(b.cycle.Spans), slices.Compare(a.cycle.Spans, b.cycle.Spans))
	}) {
		for z, copies := range c.copies {
			if copies > 0 {
				p.listSides(sides, c.cycle, len(d.Cycles))
				d.Cycles = append(d.Cycles, design.Cycle{Spans: p.graph.SpanIDs(c.cycle.Spans), Copies: copies, Size: p.sizes[z]})
			}
		}
	}
	for k, left := range p.wanted {
		slices.SortStableFunc(sides[k], func(a, b side) int { return a.hops - b.hops })
		for _, s := range sides[k] {
			c := &d.Cycles[s.cycle]
			if units := min(left, c.Copies*c.Size); units > 0 {
				c.Protects = append(c.Protects, design.Assignment{Span: d.Spans[k].ID, Via: d.Spans[s.via].ID, Units: units})
				left -= units
			}
		}
	}
	return d
}

// listSides appends a cycle's sides to those of each span that it protects.
func (p *problem) listSides(sides [][]side, cycle routes.Cycle, number int) {
	n, place := len(cycle.Spans), map[int]int{}
	node, _ := p.graph.Ends(cycle.Spans[0])
	for x, k := range cycle.Spans {
		place[node], node = x, p.graph.Across(k, node)
	}
	p.eachProtected(cycle, func(k, _ int) {
		from, to := p.graph.Ends(k)
		forward := (place[to] - place[from] + n) % n
		for _, s := range []side{{number, cycle.Spans[place[from]], forward}, {number, cycle.Spans[(place[from]+n-1)%n], n - forward}} {
			if s.via != k {
				sides[k] = append(sides[k], s)
			}
		}
	})
}
