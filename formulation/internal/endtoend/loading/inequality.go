package loading

import (
	"cmp"
	"slices"
)

// tieShare of the highest price is added to each span's.
const tieShare = 1e-11

// noise is the share of an amount that counts as none.
const noise = 1e-7

// inequality holds for the capacities y of every design: Σ weight_k·y_k ≥ need.
// One that is tolled holds with the design's routing cost, less the least, added on the left.
type inequality struct {
	spans   []int
	weights []float64
	need    float64
	tolled  bool
}

// excess is by how much some capacities and a budget for the routing cost violate the inequality.
func (q *inequality) excess(capacities []float64, budget float64) float64 {
	if q.tolled {
		return -q.slack(capacities) - budget
	}
	return -q.slack(capacities) - noise*q.need
}

func (q *inequality) slack(capacities []float64) float64 {
	sum := -q.need
	for x, k := range q.spans {
		sum += q.weights[x] * capacities[k]
	}
	return sum
}

// metric returns the metric inequality of any prices μ ≥ 0 on the spans: the traffic
// pays at least its cheapest routes, at μ or at toll + μ. It calls visit, unless
// that is nil, for each commodity while the tree holds its route.
func (p *problem) metric(t *tree, prices []float64, tolled bool, visit func(commodity int)) *inequality {
	q, toll := &inequality{tolled: tolled}, make([]float64, len(prices))
	if tolled {
		toll, q.need = p.toll, -p.leastToll
	}
	// Among routes of one price, those of few spans leave most room.
	tie := tieShare * cmp.Or(slices.Max(prices), p.slope[0])
	ties, lowered := tie*float64(len(p.from)), slices.Clone(prices)
	for v, commodities := range p.from {
		if len(commodities) == 0 {
			continue
		}
		t.grow(v, everywhere, func(k int) float64 { return toll[k] + prices[k] + tie })
		for _, arc := range p.g.Arcs(v) { // a span is worth no more than the way round it
			lowered[arc.Span] = min(lowered[arc.Span], t.distance[arc.To]-toll[arc.Span])
		}
		for _, i := range commodities {
			if q.need += float64(p.commodities[i].Units) * (t.distance[p.commodities[i].To] - ties); visit != nil {
				visit(i)
			}
		}
	}
	for k, price := range lowered {
		if price > ties {
			q.spans, q.weights = append(q.spans, k), append(q.weights, price)
		} else {
			q.need -= max(0, price) * float64(p.units)
		}
	}
	return q
}
