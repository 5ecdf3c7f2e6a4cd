package formulation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/routes"
)

// cyclePlan is a choice of cycles, which may not yet protect every unit.
type cyclePlan struct {
	*cycleProblem
	chosen []chosenCycle
	index  map[string]int
	// lacking is the units that each span still wants, or minus its surplus.
	lacking []int
	// taken is the capacity that each span needs so far.
	taken []int
}

// chosenCycle has a number of copies for each size.
type chosenCycle struct {
	routes.Cycle
	copies []int
}

func cycleKey(c routes.Cycle) string {
	return string(appendSpans(nil, c.Spans))
}

func (c *cycleProblem) newPlan() *cyclePlan {
	p := &cyclePlan{cycleProblem: c, index: map[string]int{}, lacking: slices.Clone(c.wanted)}
	for k := range c.spans {
		p.taken = append(p.taken, c.beside(k))
	}
	return p
}

// add adds copies of a cycle, or removes them if the number is negative.
func (p *cyclePlan) add(cycle routes.Cycle, z, copies int) {
	if copies == 0 {
		return
	}
	at, known := p.index[cycleKey(cycle)]
	if !known {
		at, p.index[cycleKey(cycle)] = len(p.chosen), len(p.chosen)
		p.chosen = append(p.chosen, chosenCycle{cycle, make([]int, len(p.sizes))})
	}
	p.chosen[at].copies[z] += copies
	units := copies * p.sizes[z]
	p.eachProtected(cycle, func(k, sides int) { p.lacking[k] -= sides * units })
	for _, k := range cycle.Spans {
		p.taken[k] += p.held() * units
	}
}

func (p *cyclePlan) copiesOf(cycle routes.Cycle, z int) int {
	if at, known := p.index[cycleKey(cycle)]; known {
		return p.chosen[at].copies[z]
	}
	return 0
}

func (p *cyclePlan) cycles() (cycles []routes.Cycle) {
	for _, c := range p.chosen {
		if slices.Max(c.copies) > 0 {
			cycles = append(cycles, c.Cycle)
		}
	}
	return cycles
}

func (p *cyclePlan) complete() bool { return slices.Max(p.lacking) <= 0 }

// fits is the number of further copies that max_capacity allows.
func (p *cyclePlan) fits(cycle routes.Cycle, z int) int {
	room := unlimited
	for _, k := range cycle.Spans {
		room = min(room, p.shops[k].ceiling()-p.taken[k])
	}
	return max(0, room/(p.held()*p.sizes[z]))
}

// unitPrice is what a unit costs on span k in a cycle of size z, at the least.
func (c *cycleProblem) unitPrice(k, z int) float64 {
	shop := c.shops[k]
	if !c.sized {
		z = shop.bulk
	}
	return shop.modules[z].Cost / float64(shop.modules[z].Size)
}

// finish adds again and again the cycle that protects most units for its cost,
// until none is lacking or no cycle helps.
func (p *cyclePlan) finish(ctx context.Context, cycles []routes.Cycle) {
	for !p.complete() && ctx.Err() == nil {
		var best routes.Cycle
		bestSize, bestCopies, cheapest := 0, 0, math.Inf(1)
		for _, cycle := range cycles {
			for z := range p.sizes {
				if rate, copies := p.rate(cycle, z); rate < cheapest && p.fits(cycle, z) > 0 {
					best, bestSize, bestCopies, cheapest = cycle, z, copies, rate
				}
			}
		}
		if bestCopies == 0 {
			return
		}
		p.add(best, bestSize, min(bestCopies, p.fits(best, bestSize)))
	}
}

// rate is the cost of a further copy for each unit that it would protect, and
// the number of copies that would do as well.
func (p *cyclePlan) rate(cycle routes.Cycle, z int) (perUnit float64, copies int) {
	size, useful, cost := p.sizes[z], 0, 0.0
	copies = unlimited
	p.eachProtected(cycle, func(k, sides int) {
		if p.lacking[k] > 0 {
			useful, copies = useful+min(p.lacking[k], sides*size), min(copies, max(1, p.lacking[k]/(sides*size)))
		}
	})
	if useful == 0 {
		return math.Inf(1), 0
	}
	for _, k := range cycle.Spans {
		free := max(0, p.shops[k].installed-p.taken[k])
		cost += p.unitPrice(k, z) * float64(max(0, p.held()*size-free))
	}
	return cost / float64(useful), copies
}

// trim removes the copies that a complete plan can do without, the newest first.
func (p *cyclePlan) trim() {
	for _, c := range slices.Backward(p.chosen) {
		for z, size := range slices.Backward(p.sizes) {
			spare := c.copies[z]
			p.eachProtected(c.Cycle, func(k, sides int) { spare = min(spare, -p.lacking[k]/(sides*size)) })
			p.add(c.Cycle, z, -spare)
		}
	}
}

// layout buys what the plan takes. It is nil if max_capacity forbids that.
func (p *cyclePlan) layout() *layout {
	l := p.newLayout(nil)
	if p.sized {
		p.buyRingModules(l)
	}
	for k, shop := range p.shops {
		if (!p.sized || p.isBridge(k)) && !l.provide(k, p.taken[k]) || l.capacity(k) > shop.installed+shop.room {
			return nil
		}
	}
	return l
}

func (p *cyclePlan) buyRingModules(l *layout) {
	for _, c := range p.chosen {
		for _, k := range c.Spans {
			for z, copies := range c.copies {
				l.counts[k][z] += 2 * copies
			}
		}
	}
	for k, counts := range l.counts {
		installed := p.shops[k].installed
		for z, size := range slices.Backward(p.sizes) {
			reused := min(counts[z], installed/size)
			counts[z], installed = counts[z]-reused, installed-reused*size
		}
	}
}

// openSide is a way round a design's cycle for the units of one span.
type openSide struct{ cycle, via, hops int }

// design writes out a layout with the plan's cycles. Each span's units take
// its shortest sides, which a second cut is least likely to break.
func (p *cyclePlan) design(l *layout) *design.Design {
	d, sides := l.design(), make([][]openSide, p.spans)
	chosen := slices.SortedFunc(slices.Values(p.chosen), func(a, b chosenCycle) int {
		return cmp.Or(len(a.Spans)-len(b.Spans), slices.Compare(a.Spans, b.Spans))
	})
	for _, c := range chosen {
		for z, copies := range c.copies {
			if copies > 0 {
				p.listSides(sides, c.Cycle, len(d.Cycles))
				d.Cycles = append(d.Cycles, design.Cycle{Spans: p.graph.SpanIDs(c.Spans), Copies: copies, Size: p.sizes[z]})
			}
		}
	}
	for k, left := range p.wanted {
		slices.SortStableFunc(sides[k], func(a, b openSide) int { return a.hops - b.hops })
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
func (c *cycleProblem) listSides(sides [][]openSide, cycle routes.Cycle, number int) {
	n, place := len(cycle.Spans), map[int]int{}
	node, _ := c.graph.Ends(cycle.Spans[0])
	for p, k := range cycle.Spans {
		place[node], node = p, c.graph.Across(k, node)
	}
	c.eachProtected(cycle, func(k, _ int) {
		from, to := c.graph.Ends(k)
		forward := (place[to] - place[from] + n) % n
		for _, s := range []openSide{{number, cycle.Spans[place[from]], forward}, {number, cycle.Spans[(place[from]+n-1)%n], n - forward}} {
			if s.via != k {
				sides[k] = append(sides[k], s)
			}
		}
	})
}
