package formulation

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// shop sells capacity for one span. A unit is sold as a module of size 1.
type shop struct {
	modules   []networks.Module
	byUnit    bool
	installed int
	// room is the most that may be bought, or unlimited.
	room int
	// bulk is the module that is cheapest by the unit.
	bulk int
	// step divides every module's size.
	step int
	// table[n] is the cheapest way to buy exactly n steps.
	table []purchase
}

// purchase is a cost, and the last module bought on the way to it.
type purchase struct {
	cost float64
	last int
}

const unlimited = math.MaxInt / 4

func newShop(span networks.Span, options design.Options) *shop {
	s := &shop{modules: options.ModulesOn(span), installed: span.Installed, room: unlimited}
	if len(s.modules) == 0 {
		s.modules, s.byUnit = []networks.Module{{Size: 1, Cost: span.Cost}}, true
	}
	if span.MaxCapacity != nil {
		s.room = *span.MaxCapacity - span.Installed
	}
	for m, module := range s.modules {
		s.step = gcd(s.step, module.Size)
		if bulk := s.modules[s.bulk]; module.Cost*float64(bulk.Size) <= bulk.Cost*float64(module.Size) {
			s.bulk = m
		}
	}
	s.table = []purchase{{}}
	return s
}

// freeShop sells any number of units for nothing.
func freeShop() *shop { return newShop(networks.Span{}, design.Options{}) }

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// capacity is what the span holds with these numbers of modules.
func (s *shop) capacity(counts []int) int {
	units := s.installed
	for m, n := range counts {
		units += n * s.modules[m].Size
	}
	return units
}

func (s *shop) cost(counts []int) (cost float64) {
	for m, n := range counts {
		cost += float64(n) * s.modules[m].Cost
	}
	return cost
}

func (s *shop) largest() int {
	return slices.MaxFunc(s.modules, func(a, b networks.Module) int { return a.Size - b.Size }).Size
}

// maxTable keeps the table small where sizes are large and share no divisor.
// Beyond it, cover may not be the very cheapest.
const maxTable = 1 << 14

// cover returns the cheapest modules that bring the span to a capacity, or nil
// if its limit does not allow that.
func (s *shop) cover(capacity int) []int {
	counts := make([]int, len(s.modules))
	wanted := max(0, capacity-s.installed)
	if wanted > s.room {
		return nil
	}
	// Past size·largest units, some of the others add up to whole bulk modules.
	bulk, largest := s.modules[s.bulk].Size/s.step, s.largest()/s.step
	steps := ceilDiv(wanted, s.step)
	counts[s.bulk] = ceilDiv(max(0, steps-min(bulk*largest, maxTable)), bulk)
	steps -= counts[s.bulk] * bulk
	top := min(steps+largest-1, s.room/s.step-counts[s.bulk]*bulk)
	best := -1
	for n := max(steps, 0); n <= top; n++ {
		if cost := s.exactly(n).cost; !math.IsInf(cost, 1) && (best < 0 || cost < s.table[best].cost) {
			best = n
		}
	}
	if best < 0 {
		return nil
	}
	for ; best > 0; best -= s.modules[s.table[best].last].Size / s.step {
		counts[s.table[best].last]++
	}
	return counts
}

func (s *shop) exactly(steps int) purchase {
	for n := len(s.table); n <= steps; n++ {
		best := purchase{cost: math.Inf(1)}
		for m, module := range s.modules {
			if rest := n - module.Size/s.step; rest >= 0 && s.table[rest].cost+module.Cost <= best.cost {
				best = purchase{s.table[rest].cost + module.Cost, m}
			}
		}
		s.table = append(s.table, best)
	}
	return s.table[steps]
}

// ceiling is the largest capacity that the span can reach.
func (s *shop) ceiling() int {
	if s.room == unlimited {
		return unlimited
	}
	capacity := s.installed + s.room/s.step*s.step
	for s.cover(capacity) == nil {
		capacity -= s.step
	}
	return capacity
}

// replaceable reports whether one larger module can stand in for modules of
// this total size and cost. Some cheapest design then does without them.
func (s *shop) replaceable(size int, cost float64, largestPart int) bool {
	return slices.ContainsFunc(s.modules, func(m networks.Module) bool {
		return m.Size > largestPart && m.Cost <= cost && (m.Size == size || m.Size > size && s.room == unlimited)
	})
}

// mostOf bounds the count of module m in some cheapest design that needs no
// more than a capacity.
func (s *shop) mostOf(m, capacity int) int {
	module := s.modules[m]
	most := min(ceilDiv(max(0, capacity-s.installed), module.Size), s.room/module.Size)
	for n := 1; n <= most && n*module.Size <= s.largest(); n++ {
		if s.replaceable(n*module.Size, float64(n)*module.Cost, module.Size) {
			return n - 1
		}
	}
	return most
}
