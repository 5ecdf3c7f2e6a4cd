package capacity

import (
	"math"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/spanplan/spanplan/networks"
)

const (
	// Unlimited is the room of a span with no max_capacity. A few can be added without overflow.
	Unlimited = math.MaxInt / 4
	// maxTable keeps the knapsack table small where sizes are large and share
	// no divisor. Beyond it, Cover may not be the very cheapest.
	maxTable = 1 << 14
	// Levels looks this many of the largest modules either way, but at most
	// this many of the smallest, which keeps its list short.
	largestInReach, smallestInReach = 4, 64
)

// Catalogue lists the modules that one span can buy. A unit is sold as a module
// of size 1. A catalogue never changes, and is safe for concurrent use.
type Catalogue struct {
	Modules   []networks.Module
	ByUnit    bool
	Installed int
	// OnlyOne allows at most one of the modules, once.
	OnlyOne bool
	// A Candidate has no capacity unless its Charge is paid.
	Candidate bool
	Charge    float64
	// Room is the most that may be bought, or Unlimited.
	Room int
	// Bulk is the position of the module that is cheapest by the unit.
	Bulk int
	// Step divides every module's size.
	Step int
	// Ceiling returns the largest capacity that the span can reach.
	Ceiling func() int

	// asBuilt is the catalogue that the span has once it exists. It differs only
	// for a candidate that comes with installed units.
	asBuilt *Catalogue
	// lean memoises withoutRedundant.
	lean func() *Catalogue
	// table memoises, for each n, the cheapest way to buy exactly n steps.
	table atomic.Pointer[[]packing]
}

// packing is a cost, and the last module bought on the way to it.
type packing struct {
	cost float64
	last int
}

// NewCatalogue sells the modules of a span that design.Options.Offer returned, or single units if it has none.
func NewCatalogue(span networks.Span) *Catalogue {
	c := &Catalogue{Modules: span.Modules, Installed: span.Installed, Room: Unlimited, Ceiling: func() int { return Unlimited }}
	if len(span.Modules) == 0 {
		c.Modules, c.ByUnit = []networks.Module{{Size: 1, Cost: span.Cost}}, true
	}
	if span.MaxCapacity != nil {
		c.Room = *span.MaxCapacity - span.Installed
	}
	if c.OnlyOne = span.OneModule && !c.ByUnit; c.OnlyOne {
		c.Room = min(c.Room, c.largest())
	}
	if c.Limited() {
		c.Ceiling = sync.OnceValue(func() int {
			return c.Installed + sort.Search(c.Room, func(bought int) bool { return c.Cover(c.Installed+bought+1) == nil })
		})
	}
	for m, module := range c.Modules {
		c.Step = GCD(c.Step, module.Size)
		if bulk := c.Modules[c.Bulk]; module.Cost*float64(bulk.Size) <= bulk.Cost*float64(module.Size) {
			c.Bulk = m
		}
	}
	c.table.Store(&[]packing{{}})
	c.lean = sync.OnceValue(c.withoutRedundant)
	if c.asBuilt = c; span.Candidate() {
		return c.asCandidate(*span.BuildCost)
	}
	return c
}

// asCandidate makes the span cost a charge. Its installed units are there only if it
// is built, so they become a last, free module that is taken exactly then.
func (c *Catalogue) asCandidate(charge float64) *Catalogue {
	if units := c.Installed; units > 0 {
		c = &Catalogue{
			Modules: append(slices.Clip(c.Modules), networks.Module{Size: units}), ByUnit: c.ByUnit, OnlyOne: c.OnlyOne,
			Room: min(c.Room+units, Unlimited), Bulk: c.Bulk, Step: GCD(c.Step, units), Ceiling: c.Ceiling, asBuilt: c,
		}
	}
	c.Candidate, c.Charge = true, charge
	return c
}

// GCD is the greatest common divisor.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// CeilDiv is a/b, rounded up.
func CeilDiv(a, b int) int { return (a + b - 1) / b }

// Limited reports whether the span has a max_capacity, or only one module.
func (c *Catalogue) Limited() bool { return c.Room != Unlimited }

// UnitPrice is what a unit costs in module m.
func (c *Catalogue) UnitPrice(m int) float64 { return c.Modules[m].Cost / float64(c.Modules[m].Size) }

// Capacity is what the span holds with these numbers of modules.
func (c *Catalogue) Capacity(counts []int) int {
	units := c.Installed
	for m, n := range counts {
		units += n * c.Modules[m].Size
	}
	return units
}

// Cost is the price of these numbers of modules, and of building the span if they need that.
func (c *Catalogue) Cost(counts []int) float64 {
	if c.Builds(counts) {
		return c.equipmentCost(counts) + c.Charge
	}
	return c.equipmentCost(counts)
}

// Builds reports whether these numbers of modules need a candidate to be built.
func (c *Catalogue) Builds(counts []int) bool { return c.Candidate && slices.Max(counts) > 0 }

func (c *Catalogue) equipmentCost(counts []int) (cost float64) {
	for m, n := range counts {
		cost += float64(n) * c.Modules[m].Cost
	}
	return cost
}

func bySize(a, b networks.Module) int { return a.Size - b.Size }

func (c *Catalogue) largest() int { return slices.MaxFunc(c.Modules, bySize).Size }

// Cover returns the cheapest modules that bring the span to a capacity, or nil
// if its limit does not allow that.
func (c *Catalogue) Cover(capacity int) []int {
	counts := make([]int, len(c.Modules))
	wanted := max(0, capacity-c.Installed)
	if wanted > c.Room {
		return nil
	}
	if wanted == 0 {
		return counts
	}
	if c.asBuilt != c {
		if counts = c.asBuilt.Cover(capacity); counts != nil {
			counts = slices.Concat(counts, []int{1})
		}
		return counts
	}
	if c.OnlyOne {
		return c.coverByOne(wanted, counts)
	}
	// Past size·largest units, some of the others add up to whole bulk modules.
	bulk, steps, room := c.Modules[c.Bulk].Size/c.Step, CeilDiv(wanted, c.Step), c.Room/c.Step
	counts[c.Bulk] = max(0, steps-1-min(bulk*c.largest()/c.Step, maxTable)) / bulk
	steps, room = steps-counts[c.Bulk]*bulk, room-counts[c.Bulk]*bulk

	// The rest is an exact purchase that falls short, and one module more.
	table, best, before := c.packings(steps), packing{cost: math.Inf(1)}, 0
	for m, module := range c.Modules {
		size := module.Size / c.Step
		for n := max(0, steps-size); n < steps && n+size <= room; n++ {
			if cost := table[n].cost + module.Cost; cost <= best.cost {
				best, before = packing{cost, m}, n
			}
		}
	}
	if math.IsInf(best.cost, 1) {
		return nil
	}
	for counts[best.last]++; before > 0; before -= c.Modules[table[before].last].Size / c.Step {
		counts[table[before].last]++
	}
	return counts
}

func (c *Catalogue) coverByOne(wanted int, counts []int) []int {
	best := -1
	for m, module := range c.Modules {
		if module.Size >= wanted && module.Size <= c.Room && (best < 0 || module.Cost < c.Modules[best].Cost) {
			best = m
		}
	}
	if best < 0 {
		return nil
	}
	counts[best] = 1
	return counts
}

// packings returns the table with at least so many entries. A longer table
// replaces a shorter one whole, so readers need no lock.
func (c *Catalogue) packings(entries int) []packing {
	table := *c.table.Load()
	if len(table) >= entries {
		return table
	}
	longer := slices.Grow(slices.Clip(table), entries)
	for n := len(longer); n < cap(longer); n++ {
		best := packing{cost: math.Inf(1)}
		for m, module := range c.Modules {
			if rest := n - module.Size/c.Step; rest >= 0 && longer[rest].cost+module.Cost <= best.cost {
				best = packing{longer[rest].cost + module.Cost, m}
			}
		}
		longer = append(longer, best)
	}
	c.table.Store(new(longer))
	return longer
}

// Level is a capacity and its price.
type Level struct {
	Capacity int
	Cost     float64
}

// Levels lists the capacities near a middle one that cost less than every larger one.
func (c *Catalogue) Levels(least, middle int) (levels []Level) {
	reach := min(largestInReach*max(c.largest(), 2), smallestInReach*slices.MinFunc(c.Modules, bySize).Size)
	for capacity := max(least, middle-reach); capacity <= max(least, middle)+reach; {
		counts := c.Cover(capacity)
		if counts == nil {
			break
		}
		level := Level{c.Capacity(counts), c.Cost(counts)}
		if last := len(levels) - 1; last >= 0 && levels[last].Cost >= level.Cost {
			levels = levels[:last]
		}
		levels, capacity = append(levels, level), level.Capacity+1
	}
	return levels
}

// LevelFor returns the position of the lowest of some levels that holds a load, or else the highest.
func LevelFor(levels []Level, load int) int {
	return sort.Search(len(levels)-1, func(l int) bool { return levels[l].Capacity >= load })
}
