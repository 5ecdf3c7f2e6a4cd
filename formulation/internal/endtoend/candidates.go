package endtoend

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/lagrange"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
)

const (
	// roundsPerTopology is enough for a relaxation that starts from a neighbour's.
	roundsPerTopology = 6
	// leastUse is the capacity, in units, below which a candidate counts as idle.
	leastUse = 1e-3
	// branchingWork bounds the topologies in the tree, times the cells of each. It keeps their prices within 200 MB.
	branchingWork = 25_000_000
)

// topology is a relaxation with some candidate spans closed.
type topology struct {
	p      *traffic.Problem
	plan   traffic.Plan
	needs  []float64
	prices price.Table
	// cost is that of the plan, with the charges of the candidates that it uses.
	// least is what the demands cost at least at the prices.
	cost, least float64
}

// chooseSpans decides which candidates to build. A relaxation spreads their fixed
// charges too thinly to do that, so it is solved for one set of spans after another.
func (r *run) chooseSpans(ctx context.Context) error {
	var candidates []int
	for k, supply := range r.p.Supply {
		if supply.Charge > 0 {
			candidates = append(candidates, k)
		}
	}
	if candidates == nil {
		return nil
	}
	root, err := r.measure(ctx, r.p, r.relaxation)
	if err != nil {
		return err
	}
	if err := r.dropAndSwap(ctx, root, candidates); err != nil || r.in.Catalogues.Modular() {
		return err // with modules, the bound for whole purchases takes in the candidates too
	}
	return r.branchOnSpans(ctx, root, candidates)
}

func (r *run) measure(ctx context.Context, p *traffic.Problem, relaxation *lagrange.Relaxation) (*topology, error) {
	t := &topology{p: p, plan: relaxation.Plan(), prices: relaxation.Prices(), cost: relaxation.Cost()}
	t.needs = p.Needs(p.Loads(t.plan))
	for k, need := range t.needs {
		if need > leastUse {
			t.cost += p.Supply[k].Charge
		}
	}
	quote, err := t.prices.Quote(ctx, p, boundEffort)
	t.least = quote.Least
	return t, err
}

// close solves the relaxation with other spans closed. It returns nil if it
// finds a demand no routes then, and says whether it is certain that there are none.
func (r *run) close(ctx context.Context, from *topology, closed []int) (t *topology, certain bool, err error) {
	p, plan := r.p.Closing(closed), slices.Clone(from.plan)
	pricer := price.New(p)
	pricer.Effort = boundEffort
	for i := range plan {
		crosses := false
		plan[i].Each(func(_ int, route routes.Route, _ float64) { crosses = crosses || route.Crosses(closed...) })
		if !crosses {
			continue
		}
		choice := pricer.Demand(&p.Demands[i], from.prices)
		if choice.Option == nil {
			return nil, math.IsInf(choice.Lower, 1), nil
		}
		plan[i] = traffic.Routing{}
		plan[i].Add(choice.Option, choice.Routes, float64(p.Demands[i].Units))
	}
	relaxation := lagrange.New(p, plan, from.prices)
	if err := relaxation.Rounds(ctx, roundsPerTopology); err != nil {
		return nil, false, err
	}
	t, err = r.measure(ctx, p, relaxation)
	return t, true, err
}

// build makes a design of a topology's plan, if that could be the best so far.
func (r *run) build(ctx context.Context, t *topology) error {
	if t.cost >= r.inc.Objective() {
		return nil
	}
	r.follow(t.plan, t.prices)
	if err := r.round(ctx); err != nil || r.local.Cost() > r.inc.Objective()*(1+nearBest) {
		return err
	}
	return r.improve(ctx)
}

// nearBest is about what the local search gains on a rounded plan.
const nearBest = 0.01

// dropAndSwap closes one candidate after another while that pays, those that
// cost most for their use first. Then it tries to open one, and to swap two.
func (r *run) dropAndSwap(ctx context.Context, t *topology, candidates []int) error {
	tried := map[string]bool{}
	for improved := true; improved && !r.inc.Done(); {
		improved = false
		for _, closed := range t.neighbours(candidates) {
			if slices.Sort(closed); tried[instance.Key(closed)] {
				continue
			}
			tried[instance.Key(closed)] = true
			next, _, err := r.close(ctx, t, closed)
			if err != nil {
				return err
			}
			if improved = next != nil && next.cost < t.cost; improved {
				t = next
				r.follow(t.plan, t.prices)
				if err := r.round(ctx); err != nil {
					return err
				}
				break
			}
		}
	}
	return r.improve(ctx)
}

// open lists the candidates that a topology uses, those that cost most for their use first, and the others.
func (t *topology) open(candidates []int) (used, idle []int) {
	for _, k := range candidates {
		if t.needs[k] > leastUse {
			used = append(used, k)
		} else {
			idle = append(idle, k)
		}
	}
	burden := func(k int) float64 { return t.p.Supply[k].Charge / (t.needs[k] * t.p.Supply[k].Scale) }
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(burden(b), burden(a)) })
	return used, idle
}

// neighbours lists sets of spans to close: one more, one fewer, and one swapped for another at the same node.
func (t *topology) neighbours(candidates []int) (sets [][]int) {
	used, idle := t.open(candidates)
	for _, k := range used {
		sets = append(sets, append(slices.Clone(idle), k))
	}
	for x := range idle {
		sets = append(sets, slices.Delete(slices.Clone(idle), x, x+1))
	}
	for _, k := range used {
		a, b := t.p.Graph.Ends(k)
		for x, other := range idle {
			if c, d := t.p.Graph.Ends(other); a == c || a == d || b == c || b == d {
				sets = append(sets, slices.Replace(slices.Clone(idle), x, x+1, k))
			}
		}
	}
	return sets
}

// branch is the designs that build some candidates, and none that a topology closes.
type branch struct {
	*topology
	built []int
	bound float64
}

func newBranch(t *topology, built []int, atLeast float64) branch {
	bound := t.prices.Bound(t.p, t.least)
	for _, k := range built {
		bound += max(0, t.p.Supply[k].Charge-t.p.Supply[k].Profit(t.prices[k]))
	}
	return branch{t, built, max(bound, atLeast)}
}

// branchOnSpans is best-first branch and bound. A branch pays the charges of the
// candidates that it builds, and has the undecided ones for nothing.
func (r *run) branchOnSpans(ctx context.Context, root *topology, candidates []int) error {
	open, settled := []branch{newBranch(root, nil, r.inc.Bound())}, math.Inf(1) // the least bound of the branches left as they are
	push := func(b branch) {
		at, _ := slices.BinarySearchFunc(open, b.bound, func(b branch, bound float64) int { return cmp.Compare(bound, b.bound) })
		open = slices.Insert(open, at, b)
	}
	for work := 0; len(open) > 0 && work < branchingWork; work += r.p.Cells() + len(r.p.Demands)*len(candidates) {
		b := open[len(open)-1]
		open = open[:len(open)-1]
		if r.inc.RaiseBound(min(b.bound, settled)); r.inc.Done() || b.bound >= r.goal() {
			return nil
		}
		used, _ := b.open(slices.DeleteFunc(slices.Clone(candidates), func(k int) bool { return slices.Contains(b.built, k) }))
		if used == nil {
			if settled = min(settled, b.bound); len(open) == 0 {
				r.inc.RaiseBound(settled)
			}
			if err := r.build(ctx, b.topology); err != nil {
				return err
			}
			continue
		}
		k := slices.MaxFunc(used, func(a, c int) int { return cmp.Compare(b.stake(a), b.stake(c)) })
		push(newBranch(b.topology, append(slices.Clone(b.built), k), b.bound))
		without, certain, err := r.close(ctx, b.topology, append(slices.Clone(b.p.Closed), k))
		switch {
		case err != nil:
			return err
		case without != nil:
			push(newBranch(without, b.built, b.bound))
		case !certain:
			settled = min(settled, b.bound)
		}
	}
	return nil
}

// stake is large where both building a candidate and closing it are likely to raise the bound.
func (t *topology) stake(k int) float64 {
	return t.p.Supply[k].Charge * t.needs[k] * t.p.Supply[k].Scale
}
