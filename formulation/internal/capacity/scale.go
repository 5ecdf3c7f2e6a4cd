package capacity

import (
	"maps"
	"math"
	"slices"
)

const (
	// WidestRange is the ratio of prices that solvers take in their stride.
	WidestRange = 1e6
	// TopPrice is the dearest price on a wide scale.
	TopPrice = 1 << 20
	// Costs are left as they are if the lower quartile is from lowestPlain to
	// highestPlain, and none is above dearestPlain. Otherwise it becomes about lowScaled.
	lowestPlain, highestPlain, dearestPlain, lowScaled = 0.1, 1e5, 1e7, 64
	// largestExponent keeps a scale finite for the tiniest costs.
	largestExponent = 900
	// largestWholePrice is about where a float64 stops holding whole numbers exactly.
	largestWholePrice = 1e15
)

// Scale turns costs into a model's prices. Solvers work to absolute tolerances
// of about 1e-7, so prices must be far above that, and not so large that
// rounding errors are too.
type Scale struct {
	// Factor is the model's price for one unit of cost. As a power of two, it changes no digit.
	Factor float64
	// Dearest is the most that a module can cost and still be in a design of use.
	Dearest float64
	// A module counts as free if it costs less than Least, or if it and all cheaper
	// ones that a model may buy add up to no more than Negligible.
	Least, Negligible float64
	// TakeFree has a model buy all that costs nothing, which spares the solver branching on it.
	TakeFree bool
	// Wide says that the prices up to Dearest are too far apart for all to be clear of the tolerances.
	Wide bool
}

// Unscaled leaves costs as they are.
var Unscaled = Scale{Factor: 1, Dearest: math.Inf(1)}

// Price never overstates a cost, so a bound on prices is one on costs.
func (s Scale) Price(cost float64) float64 {
	if cost < s.Least {
		return 0
	}
	return min(cost, s.Dearest) * s.Factor
}

// ScaleFor suits the designs that cost at most some sum. Planners bar a span by
// a huge cost, which must not set the scale for the rest.
func (cs Catalogues) ScaleFor(most float64) Scale {
	s := Unscaled
	prices := cs.prices(s.Dearest)
	if isWide(prices) {
		s.Dearest = 2 * most
		prices = cs.prices(s.Dearest)
	}
	if len(prices) == 0 {
		return s
	}
	switch low, top := prices[len(prices)/4], prices[len(prices)-1]; {
	case isWide(prices):
		s.Factor, s.Wide = powerOfTwoNear(TopPrice/top), true
	case low < lowestPlain || low > highestPlain || top > dearestPlain:
		s.Factor = powerOfTwoNear(min(lowScaled/low, TopPrice/top))
	}
	return s
}

// prices lists in order the costs that are above zero and at most a sum.
func (cs Catalogues) prices(most float64) (prices []float64) {
	for _, c := range cs {
		prices = append(prices, c.Charge)
		for _, module := range c.Modules {
			prices = append(prices, module.Cost)
		}
	}
	prices = slices.DeleteFunc(prices, func(price float64) bool { return price == 0 || price > most })
	slices.Sort(prices)
	return prices
}

func isWide(prices []float64) bool {
	return len(prices) > 0 && prices[len(prices)-1] > WidestRange*prices[0]
}

func powerOfTwoNear(x float64) float64 {
	return math.Exp2(min(math.Round(math.Log2(x)), largestExponent))
}

// CostStep returns a number that divides the cost of every purchase, or 0 if it finds none.
func (cs Catalogues) CostStep() float64 {
	step := 0
	for _, price := range cs.prices(math.Inf(1)) {
		if price != math.Trunc(price) || price > largestWholePrice {
			return 0
		}
		step = GCD(step, int(price))
	}
	return float64(step)
}

// leastPriced returns a cost such that all the cheaper things that the model
// may buy add up to no more than a sum.
func (cols *Columns) leastPriced(sum float64) float64 {
	bill := map[float64]float64{}
	for _, t := range cols.costs {
		bill[t.Coef] += t.Coef * cols.model.Vars()[t.Var].Upper
	}
	for _, cost := range slices.Sorted(maps.Keys(bill)) {
		if sum -= bill[cost]; sum < 0 {
			return cost
		}
	}
	return 0
}
