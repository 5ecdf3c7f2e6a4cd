package formulation

import (
	"maps"
	"math"
	"slices"
)

// scale turns costs into a model's prices. Solvers work to absolute tolerances
// of about 1e-7, so prices must be far above that, and not so large that
// rounding errors are too.
type scale struct {
	// money is the model's price for one unit of cost. As a power of two, it changes no digit.
	money float64
	// dearest is the most that a module can cost and still be in a design of use.
	dearest float64
	// least is the cost below which a module counts as free.
	least float64
	// wide says that the prices up to dearest are too far apart for all to be clear of the tolerances.
	wide bool
}

var unscaled = scale{money: 1, dearest: math.Inf(1)}

const (
	// widestRange is the ratio of prices that solvers take in their stride.
	widestRange = 1e6
	// topPrice is the dearest price on a wide scale.
	topPrice = 1 << 20
)

// price never overstates a cost, so a bound on prices is one on costs.
func (s scale) price(cost float64) float64 {
	if cost < s.least {
		return 0
	}
	return min(cost, s.dearest) * s.money
}

// scaleFor suits the designs that cost at most some sum, and the budget if any.
// Planners bar a span by a huge cost, which must not set the scale for the rest.
func (in *instance) scaleFor(most float64) scale {
	if in.softPairs {
		most = in.spendable()
	}
	s := unscaled
	prices := in.prices(s.dearest)
	if isWide(prices) {
		s.dearest = 2 * most
		prices = in.prices(s.dearest)
	}
	if len(prices) == 0 {
		return s
	}
	switch low, top := prices[len(prices)/4], prices[len(prices)-1]; {
	case isWide(prices):
		s.money, s.wide = powerOfTwoNear(topPrice/top), true
	case low < 0.1 || low > 1e5 || top > widestRange*10:
		s.money = powerOfTwoNear(min(64/low, topPrice/top))
	}
	return s
}

// prices lists in order the modules' costs that are above zero and at most a sum.
func (in *instance) prices(most float64) (prices []float64) {
	for _, shop := range in.shops {
		for _, module := range shop.modules {
			if module.Cost > 0 && module.Cost <= most {
				prices = append(prices, module.Cost)
			}
		}
	}
	slices.Sort(prices)
	return prices
}

func isWide(prices []float64) bool {
	return len(prices) > 0 && prices[len(prices)-1] > widestRange*prices[0]
}

func powerOfTwoNear(x float64) float64 { return math.Exp2(min(math.Round(math.Log2(x)), 900)) }

// negligible returns a cost such that all the cheaper modules that a model may
// buy add up to no more than a sum.
func (b *builder) negligible(sum float64) float64 {
	bill := map[float64]float64{}
	for k, shop := range b.shops {
		for m, module := range shop.modules {
			bill[module.Cost] += module.Cost * b.m.Vars()[b.buy[k][m]].Upper
		}
	}
	for _, cost := range slices.Sorted(maps.Keys(bill)) {
		if sum -= bill[cost]; sum < 0 {
			return cost
		}
	}
	return 0
}

// leeway loosens the budget's row by more than a solver can err in adding it up.
// A design is still held to the budget itself.
func (b *builder) leeway() float64 {
	if !b.wide {
		return 0
	}
	return 1e-9 * b.spendable() * b.money
}
