package years

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// lot is what one span buys in one year.
type lot struct {
	modules []design.ModuleCount
	cost    float64
	// capacity is what the span then has in all.
	capacity int
}

// mostLevels limits the table of capacities that sizeLots fills for each year.
const mostLevels = 1 << 20

// sizeLots returns the purchases of least present value that give a span the
// capacity that it needs in each year, or nil if its limit allows none. This is
// dynamic lot sizing (Wagner and Whitin, 1958), with capacity as the state.
func (h Horizon) sizeLots(offer networks.Span, need []int) []lot {
	if len(offer.Modules) == 0 {
		return buyAsNeeded(offer, need)
	}
	step, top := levelsOf(offer, slices.Max(need))
	if top > mostLevels {
		return nil
	}
	// value[l] is the least present value of owning l steps of capacity, and
	// last[year][l] the module that was bought last that year to get there, from 1.
	value := slices.Repeat([]float64{math.Inf(1)}, top+1)
	value[0] = 0
	last := make([][]uint8, len(need))
	for year := range need {
		last[year] = make([]uint8, top+1)
		worth := h.worth(year) * (1 - float64(year)*lateness)
		for level := range value {
			for m, module := range offer.Modules {
				if from := level - module.Size/step; from >= 0 && value[from]+worth*module.Cost < value[level] {
					value[level], last[year][level] = value[from]+worth*module.Cost, uint8(m+1)
				}
			}
		}
		for level := 0; level <= top && offer.Installed+level*step < need[year]; level++ {
			value[level] = math.Inf(1)
		}
	}
	level := slices.Index(value, slices.Min(value))
	if math.IsInf(value[level], 1) {
		return nil
	}
	lots := make([]lot, len(need))
	for year := range slices.Backward(need) {
		lots[year].capacity = offer.Installed + level*step
		for last[year][level] > 0 {
			module := offer.Modules[last[year][level]-1]
			lots[year].add(module)
			level -= module.Size / step
		}
	}
	return lots
}

// lateness breaks ties, as with no discount, in favour of buying later.
const lateness = 1e-11

func (l *lot) add(module networks.Module) {
	at, found := slices.BinarySearchFunc(l.modules, module.Size, func(c design.ModuleCount, size int) int { return c.Size - size })
	if !found {
		l.modules = slices.Insert(l.modules, at, design.ModuleCount{Size: module.Size})
	}
	l.modules[at].Count++
	l.cost += module.Cost
}

// levelsOf returns what divides every module's size, and the most such steps
// that can be worth buying for a capacity.
func levelsOf(offer networks.Span, capacity int) (step, top int) {
	largest := 0
	for _, module := range offer.Modules {
		largest = max(largest, module.Size)
		for size := module.Size; size != 0; {
			step, size = size, step%size
		}
	}
	most := max(capacity, offer.Installed) + largest - 1
	if offer.MaxCapacity != nil {
		most = min(most, *offer.MaxCapacity)
	}
	return step, (most - offer.Installed) / step
}

func buyAsNeeded(offer networks.Span, need []int) []lot {
	lots, has := make([]lot, len(need)), offer.Installed
	for year, units := range need {
		lots[year] = lot{capacity: max(has, units), cost: float64(max(0, units-has)) * offer.Cost}
		has = lots[year].capacity
	}
	return lots
}

func (h Horizon) valueOf(lots []lot) (value float64) {
	for year, bought := range lots {
		value += bought.cost * h.worth(year)
	}
	return value
}
