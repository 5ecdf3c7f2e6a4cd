package formulation

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

// wholeSplit rounds the fitter's routing, and then moves units between routes
// until the capacities suffice. If it does not get there, it returns the spans
// of the limit that was broken most often.
func (c *cutLoop) wholeSplit(ctx context.Context, capacities []int) (split [][]int, crowded []int, err error) {
	r := newRerouter(c.newLayout(c.fitter.splitNear(c.fitter.result.Values)), capacities, c.random)
	const margin = 4 // rounding seldom moves more units than this across a cut
	for _, t := range c.tight(r.point(), margin) {
		r.watch(t.condition)
	}
	for r.settle(ctx) {
		violated, err := c.separator.violated(ctx, r.point())
		if err != nil {
			return nil, nil, err
		}
		if len(violated) == 0 {
			return r.split, nil, nil
		}
		for _, condition := range violated {
			r.watch(condition)
		}
	}
	worst := slices.MaxFunc(r.limits, func(a, b *loadLimit) int { return cmp.Compare(a.penalty, b.penalty) })
	return nil, worst.spans, ctx.Err()
}

// rerouter is a local search over whole working routes within fixed
// capacities. Like the exchange, it adds weight to the limits that stay broken.
type rerouter struct {
	*layout
	capacities []int
	random     *rand.Rand
	limits     []*loadLimit
	// effects lists, by tier and span, what one more unit takes from each limit.
	effects [numTiers][][]effect
	// users lists the demands that have a route over each span.
	users [][]int
	step  int
	// movedAt is the step at which each demand last moved.
	movedAt []int
	touched []*loadLimit
}

// loadLimit is a condition, or a span's capacity, as a limit on the loads.
type loadLimit struct {
	spans                  []int
	slack, penalty, change float64
}

type effect struct {
	*loadLimit
	weight float64
}

func newRerouter(l *layout, capacities []int, random *rand.Rand) *rerouter {
	r := &rerouter{layout: l, capacities: capacities, random: random, users: make([][]int, l.spans), movedAt: make([]int, len(l.demands))}
	for t := range r.effects {
		r.effects[t] = make([][]effect, l.spans)
	}
	for i, d := range l.demands {
		for _, k := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(d.routes...)))) {
			r.users[k] = append(r.users[k], i)
		}
	}
	for k, capacity := range capacities {
		r.addEffect(r.newLimit(float64(capacity-l.load.working(k))), weighted{k, 1}, seizable)
	}
	return r
}

func (r *rerouter) newLimit(slack float64) *loadLimit {
	limit := &loadLimit{slack: slack + tolerance, penalty: 1}
	r.limits = append(r.limits, limit)
	return limit
}

func (r *rerouter) addEffect(limit *loadLimit, on weighted, lowest tier) {
	limit.spans = append(limit.spans, on.span)
	for t := range lowest + 1 {
		r.effects[t][on.span] = append(r.effects[t][on.span], effect{limit, on.weight})
	}
}

func (r *rerouter) watch(c *condition) {
	limit := r.newLimit(c.slack(r.point()))
	for _, a := range c.across {
		r.addEffect(limit, a, unprotected)
	}
	for _, f := range c.failed {
		r.addEffect(limit, f, c.tier)
	}
}

func (r *rerouter) point() *point {
	p := r.layout.point()
	for k, capacity := range r.capacities {
		p.usable[k] = float64(capacity - r.load.upTo(unprotected, k))
	}
	return p
}

// settle moves units until no watched limit is broken, or its steps are used up.
func (r *rerouter) settle(ctx context.Context) bool {
	const stepsPerSpan = 20
	var broken []*loadLimit
	for ; r.step < stepsPerSpan*r.spans && ctx.Err() == nil; r.step++ {
		broken = broken[:0]
		for _, limit := range r.limits {
			if limit.slack < 0 {
				broken = append(broken, limit)
			}
		}
		if len(broken) == 0 {
			return true
		}
		spans := broken[r.random.IntN(len(broken))].spans
		if !r.relieve(spans[r.random.IntN(len(spans))]) {
			for _, limit := range broken {
				limit.penalty++
			}
		}
	}
	return false
}

// relieve makes the best move of one unit off span k, if it does no harm, and
// reports whether it helped.
func (r *rerouter) relieve(k int) bool {
	best, bestGain := [3]int{-1}, -tolerance
	for _, i := range r.users[k] {
		for from, route := range r.demands[i].routes {
			if r.split[i][from] == 0 || !route.Crosses(k) || r.movedAt[i] > r.step {
				continue
			}
			for to, other := range r.demands[i].routes {
				if other.Crosses(k) {
					continue
				}
				if gain := r.shift(i, from, to, false) + tolerance*r.random.Float64(); gain > bestGain {
					best, bestGain = [3]int{i, from, to}, gain
				}
			}
		}
	}
	if best[0] >= 0 {
		r.shift(best[0], best[1], best[2], true)
		r.movedAt[best[0]] = r.step + 3
	}
	return bestGain > 2*tolerance
}

// shift returns the weighted shortage removed by moving one unit of demand i
// between two of its routes, and makes the move if asked.
func (r *rerouter) shift(i, from, to int, apply bool) (gain float64) {
	d := r.demands[i]
	r.touched = r.touched[:0]
	for _, side := range [2][2]int{{from, -1}, {to, 1}} {
		route, units := side[0], side[1]
		for _, k := range d.routes[route] {
			for _, e := range r.effects[d.tier][k] {
				e.change -= float64(units) * e.weight
				r.touched = append(r.touched, e.loadLimit)
			}
			if apply {
				r.load[d.tier][k] += units
			}
		}
		if apply {
			r.split[i][route] += units
		}
	}
	for _, limit := range r.touched {
		gain += limit.penalty * (min(0, limit.slack+limit.change) - min(0, limit.slack))
		if apply {
			limit.slack += limit.change
		}
		limit.change = 0
	}
	return gain
}
