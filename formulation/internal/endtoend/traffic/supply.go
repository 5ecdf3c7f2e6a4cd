package traffic

import (
	"math"
	"slices"
	"sort"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/networks"
)

// leastScale, as a share of the median price, stands in for the price of a free span.
const leastScale = 0.01

// Supply is what one span's capacity costs.
type Supply struct {
	*capacity.Catalogue
	// Slope is the least that a unit can cost. Scale is the same but never zero,
	// for weights and penalties.
	Slope, Scale float64
	// Free is the capacity that the span has once it exists.
	Free int
}

// NewSupply prices every span.
func NewSupply(n *networks.Network, catalogues capacity.Catalogues) []Supply {
	supply, prices := make([]Supply, len(catalogues)), []float64{}
	for k, c := range catalogues {
		supply[k] = Supply{Catalogue: c, Slope: c.UnitPrice(c.Bulk), Free: n.Spans[k].Installed}
		if supply[k].Slope > 0 {
			prices = append(prices, supply[k].Slope)
		}
	}
	least := 1.0
	if slices.Sort(prices); len(prices) > 0 {
		least = leastScale * prices[(len(prices)-1)/2]
	}
	for k := range supply {
		supply[k].Scale = max(supply[k].Slope, least)
	}
	return supply
}

// Buy returns the cheapest capacity that covers a need, and its cost. Beyond the
// span's limit, it returns that limit and +Inf.
func (s Supply) Buy(need int) (units int, cost float64) {
	if s.ByUnit && !s.Candidate && need <= s.Installed+s.Room {
		return max(need, s.Installed), float64(max(0, need-s.Installed)) * s.Slope
	}
	counts := s.Cover(need)
	if counts == nil {
		return s.Ceiling(), math.Inf(1)
	}
	return s.Capacity(counts), s.Cost(counts)
}

// Below returns the largest capacity that costs less than the one given.
func (s Supply) Below(units int) (lower int, found bool) {
	units, cost := s.Buy(units)
	steps := sort.Search((units-s.Installed)/s.Step, func(steps int) bool {
		_, other := s.Buy(s.Installed + steps*s.Step)
		return other >= cost
	})
	return s.Installed + (steps-1)*s.Step, steps > 0
}

// Linear reports whether every unit on the span costs the same, without end.
func (s Supply) Linear() bool { return s.ByUnit && !s.Candidate && s.Installed == 0 && !s.Limited() }

// HighestPrice is the most that a bound may value a unit of the span at.
func (s Supply) HighestPrice() float64 {
	if s.Limited() {
		return math.Inf(1)
	}
	return s.Slope
}

// Profit is at least the most that capacity sold at a price can earn over its
// cost, once the span exists. The price must not exceed HighestPrice.
func (s Supply) Profit(price float64) float64 {
	profit := price * float64(s.Free)
	if price > s.Slope {
		profit += (price - s.Slope) * float64(s.Ceiling()-s.Free)
	}
	return profit
}
