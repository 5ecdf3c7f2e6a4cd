package loading

import (
	"math"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
)

// mostLevels on one span is capacity that is as good as sold by the unit.
const mostLevels = 50_000

// stairs lists the capacities of a span that cost less than every larger one, in rising order.
type stairs []capacity.Level

// newStairs goes up to a capacity, or to the span's limit. It returns nil if there are too many levels.
func newStairs(supply traffic.Supply, installed, most int) stairs {
	s := stairs{{Capacity: supply.Installed}}
	next := func() (capacity.Level, bool) {
		counts := supply.Cover(s[len(s)-1].Capacity + 1)
		if counts == nil {
			return capacity.Level{}, false
		}
		return capacity.Level{Capacity: supply.Capacity(counts), Cost: supply.Cost(counts)}, true
	}
	if !supply.Limited() && (!supply.Candidate || installed == 0) {
		// Each level is a lower one and a module, which is quicker to find than to pack it afresh.
		next = func() (capacity.Level, bool) {
			best := capacity.Level{Cost: math.Inf(1)}
			for _, module := range supply.Modules {
				lower := s[s.level(s[len(s)-1].Capacity+1-module.Size)]
				if lower.Capacity == 0 {
					lower.Cost = supply.Charge
				}
				if lower.Cost+module.Cost < best.Cost {
					best = capacity.Level{Capacity: lower.Capacity + module.Size, Cost: lower.Cost + module.Cost}
				}
			}
			return best, true
		}
	}
	for range mostLevels {
		level, found := next()
		if !found || s[len(s)-1].Capacity >= most {
			return s
		}
		if last := s[len(s)-1]; level.Cost <= last.Cost*(1+samePrice) {
			s = s[:len(s)-1]
		}
		s = append(s, level)
	}
	return nil
}

// samePrice is the share by which sums of the same prices may differ.
const samePrice = 1e-12

// level returns the lowest level that holds a load, or else the highest.
func (s stairs) level(load int) int { return capacity.LevelFor(s, load) }
