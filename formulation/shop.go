package formulation

import (
	"math"
	"slices"
	"sort"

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
	// top is the most of room that modules can fill, or −1 until it is needed.
	top int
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
	s := &shop{modules: options.ModulesOn(span), installed: span.Installed, room: unlimited, top: -1}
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
	if wanted == 0 {
		return counts
	}
	// Past size·largest units, some of the others add up to whole bulk modules.
	bulk, steps, room := s.modules[s.bulk].Size/s.step, ceilDiv(wanted, s.step), s.room/s.step
	counts[s.bulk] = max(0, steps-1-min(bulk*s.largest()/s.step, maxTable)) / bulk
	steps, room = steps-counts[s.bulk]*bulk, room-counts[s.bulk]*bulk

	// The rest is an exact purchase that falls short, and one module more.
	best, before := purchase{cost: math.Inf(1)}, 0
	for m, module := range s.modules {
		size := module.Size / s.step
		for n := max(0, steps-size); n < steps && n+size <= room; n++ {
			if cost := s.exactly(n).cost + module.Cost; cost <= best.cost {
				best, before = purchase{cost, m}, n
			}
		}
	}
	if math.IsInf(best.cost, 1) {
		return nil
	}
	for counts[best.last]++; before > 0; before -= s.modules[s.table[before].last].Size / s.step {
		counts[s.table[before].last]++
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
	if s.top < 0 {
		s.top = sort.Search(s.room, func(bought int) bool { return s.cover(s.installed+bought+1) == nil })
	}
	return s.installed + s.top
}

// rung is a capacity and its price.
type rung struct {
	capacity int
	cost     float64
}

// ladder lists the capacities near a middle one that are worth their price.
func (s *shop) ladder(least, middle int) (rungs []rung) {
	smallest := slices.MinFunc(s.modules, func(a, b networks.Module) int { return a.Size - b.Size }).Size
	reach := min(4*max(s.largest(), 2), 64*smallest)
	for capacity := max(least, middle-reach); capacity <= max(least, middle)+reach; {
		counts := s.cover(capacity)
		if counts == nil {
			break
		}
		r := rung{s.capacity(counts), s.cost(counts)}
		if last := len(rungs) - 1; last >= 0 && rungs[last].cost >= r.cost {
			rungs = rungs[:last]
		}
		rungs, capacity = append(rungs, r), r.capacity+1
	}
	return rungs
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
