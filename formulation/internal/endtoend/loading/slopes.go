package loading

import (
	"math"
	"math/rand/v2"
)

const (
	slopeRounds = 30
	// slopeMemory is the share of its price that a span keeps from one round to the next.
	slopeMemory = 0.5
)

// scaleSlopes makes a first routing by slope scaling (Kim and Pardalos, 1999). All
// traffic takes its cheapest routes, and each span is then priced at what a unit
// cost on it. Noise, a share, varies the prices that it starts from.
func scaleSlopes(p *problem, t *tree, random *rand.Rand, noise float64) (best *routing) {
	prices := make([]float64, len(p.slope))
	for k, slope := range p.slope {
		prices[k] = slope * math.Exp(noise*random.NormFloat64())
	}
	for k, s := range p.stairs {
		if s[len(s)-1].Capacity == 0 {
			prices[k] = p.overload
		}
	}
	for range slopeRounds {
		r := newRouting(p)
		for v, commodities := range p.from {
			if len(commodities) > 0 {
				t.grow(v, everywhere, func(k int) float64 { return p.toll[k] + prices[k] })
			}
			for _, i := range commodities {
				r.add(i, t.route(p.commodities[i].To), p.commodities[i].Units)
			}
		}
		if best == nil || r.cost() < best.cost() {
			best = r
		}
		for k, load := range r.load {
			if top := p.stairs[k][p.stairs[k].level(load)]; load > top.Capacity {
				prices[k] = 2 * max(prices[k], p.slope[k])
			} else if load > 0 {
				prices[k] = slopeMemory*prices[k] + (1-slopeMemory)*top.Cost/float64(load)
			}
		}
	}
	return best
}
