package heuristic

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
)

const (
	// watchedSlack is more units than rounding usually moves across a cut.
	watchedSlack = 4
	// rerouteStepsPerSpan is when to give up, and try other capacities instead.
	rerouteStepsPerSpan = 20
	// rerouteTenure bars a demand that has moved from moving for so many steps, against cycling.
	rerouteTenure = 3
)

// Reroute moves units between routes until some capacities suffice, and returns c with those.
// If it does not get there, it returns the spans of the limit that was broken most often.
func (c *Candidate) Reroute(ctx context.Context, separator *separate.Separator, capacities []int, random *rand.Rand) (routed *Candidate, crowded []int, err error) {
	r := newRerouter(c, capacities, random)
	for _, t := range separator.Tight(r.point(), watchedSlack) {
		r.watch(t.Inequality, t.Slack)
	}
	for r.settle(ctx) {
		at := r.point()
		violated, err := separator.Violated(ctx, at)
		if err != nil {
			return nil, nil, err
		}
		if len(violated) == 0 {
			return r.c.With(capacities), nil, nil
		}
		for _, q := range violated {
			r.watch(q, q.Slack(at))
		}
	}
	worst := slices.MaxFunc(r.limits, func(a, b *loadLimit) int { return cmp.Compare(a.penalty, b.penalty) })
	return nil, worst.spans, ctx.Err()
}

// rerouter is a local search over whole working routes within fixed capacities.
// Like LocalSearch, it raises the penalty of the limits that stay broken.
type rerouter struct {
	c          *Candidate
	capacities []int
	random     *rand.Rand
	limits     []*loadLimit
	// effects lists, by tier and span, what one more unit takes from each limit.
	effects [problem.NumTiers][][]effect
	// users lists the demands that have a route over each span.
	users [][]int
	step  int
	// tabuUntil is the step from which each demand may move again.
	tabuUntil []int
	touched   []*loadLimit
}

// loadLimit is an inequality, or a span's capacity, as a limit on the loads.
type loadLimit struct {
	spans                  []int
	slack, penalty, change float64
}

type effect struct {
	limit  *loadLimit
	weight float64
}

func newRerouter(c *Candidate, capacities []int, random *rand.Rand) *rerouter {
	r := &rerouter{c: c, capacities: capacities, random: random, users: make([][]int, c.p.Spans), tabuUntil: make([]int, len(c.Split))}
	for t := range r.effects {
		r.effects[t] = make([][]effect, c.p.Spans)
	}
	for i, choices := range c.Routes {
		for _, k := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(choices...)))) {
			r.users[k] = append(r.users[k], i)
		}
	}
	for k, capacity := range capacities {
		r.addEffects(r.newLimit(float64(capacity-c.Load.Working(k))), problem.Seizable, rows.Weighted{Span: k, Weight: 1})
	}
	return r
}

func (r *rerouter) newLimit(slack float64) *loadLimit {
	limit := &loadLimit{slack: slack + tolerance, penalty: 1}
	r.limits = append(r.limits, limit)
	return limit
}

func (r *rerouter) addEffects(limit *loadLimit, lowest problem.Tier, spans ...rows.Weighted) {
	for _, on := range spans {
		limit.spans = append(limit.spans, on.Span)
		for t := range lowest + 1 {
			r.effects[t][on.Span] = append(r.effects[t][on.Span], effect{limit, on.Weight})
		}
	}
}

func (r *rerouter) watch(q *rows.Inequality, slack float64) {
	limit := r.newLimit(slack)
	r.addEffects(limit, problem.Unprotected, q.Across...)
	r.addEffects(limit, q.Tier, q.Failed...)
}

func (r *rerouter) point() *rows.Point {
	at := r.c.Point()
	for k, capacity := range r.capacities {
		at.Usable[k] = float64(capacity - r.c.Load.UpTo(problem.Unprotected, k))
	}
	return at
}

// settle moves units until no watched limit is broken, or its steps are used up.
func (r *rerouter) settle(ctx context.Context) bool {
	var broken []*loadLimit
	for ; r.step < rerouteStepsPerSpan*len(r.users) && ctx.Err() == nil; r.step++ {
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
// reports whether it helped. A trace of chance breaks ties.
func (r *rerouter) relieve(k int) bool {
	best, bestGain := [3]int{-1}, -tolerance
	for _, i := range r.users[k] {
		choices := r.c.Routes[i]
		for from, route := range choices {
			if r.c.Split[i][from] == 0 || !route.Crosses(k) || r.tabuUntil[i] > r.step {
				continue
			}
			for to, other := range choices {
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
		r.tabuUntil[best[0]] = r.step + rerouteTenure
	}
	return bestGain > 2*tolerance
}

// shift returns the weighted shortage removed by moving one unit of demand i
// between two of its routes, and makes the move if asked.
func (r *rerouter) shift(i, from, to int, apply bool) (gain float64) {
	c, t := r.c, r.c.p.Tiers[i]
	r.touched = r.touched[:0]
	for _, side := range [2][2]int{{from, -1}, {to, 1}} {
		route, units := side[0], side[1]
		for _, k := range c.Routes[i][route] {
			for _, e := range r.effects[t][k] {
				e.limit.change -= float64(units) * e.weight
				r.touched = append(r.touched, e.limit)
			}
			if apply {
				c.Load[t][k] += units
			}
		}
		if apply {
			c.Split[i][route] += units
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
