package rows

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/solver"
)

// WithinChain reports whether the inequality asks one span of a long chain to restore another.
func (q *Inequality) WithinChain(p *problem.Problem) bool {
	return len(q.Across) == 1 && len(q.Failed) == 1 && q.Duty == problem.Duty{Tier: problem.SurvivesOne} &&
		p.ChainOf[q.Failed[0].Span] >= 0 && p.ChainOf[q.Failed[0].Span] == p.ChainOf[q.Across[0].Span]
}

// PassedChain returns the long chain that holds span k and none of the failed spans, or −1.
func (q *Inequality) PassedChain(p *problem.Problem, k int) int {
	if slices.ContainsFunc(q.Failed, func(f Weighted) bool { return p.ChainOf[f.Span] == p.ChainOf[k] }) {
		return -1
	}
	return p.ChainOf[k]
}

// stateTwins states an inequality for every choice of a span in each long chain
// that it passes, by the least spare on the chain. It reports whether it passes any.
//
//	least_C ≤ s_k    for each span k of chain C
func (b *Builder) stateTwins(q *Inequality) bool {
	p := b.Problem
	if p.Joint && q.WithinChain(p) {
		b.stateChain(p.ChainOf[q.Failed[0].Span])
	}
	if !slices.ContainsFunc(q.Across, func(a Weighted) bool { return q.PassedChain(p, a.Span) >= 0 }) {
		return false
	}
	var e solver.Expr
	twin := *q
	twin.Across = slices.Clone(q.Across)
	for x, a := range q.Across {
		if chain := q.PassedChain(p, a.Span); chain >= 0 {
			e.Add(a.Weight, b.leastOn(chain))
			twin.Across[x].Span = p.Chains[chain][0]
		} else {
			e.AddExpr(a.Weight, b.usable(a.Span))
		}
	}
	slices.SortStableFunc(twin.Across, func(a, b Weighted) int { return a.Span - b.Span })
	if len(b.twins.Add(&twin)) == 0 {
		return true
	}
	for _, f := range q.Failed {
		e.AddExpr(-f.Weight, b.Need(q.Tier, f.Span))
	}
	if q.Soft {
		e.Add(1, b.unitsDown(q.Pair))
	}
	b.Model.AtLeast("twins", e, 0)
	return true
}

func (b *Builder) leastOn(chain int) solver.Var {
	least, found := b.leastSpare[chain]
	if !found {
		least = b.addVar("least", math.Inf(1), false)
		b.leastSpare[chain] = least
		for _, k := range b.Problem.Chains[chain] {
			e := b.usable(k)
			e.Add(-1, least)
			b.Model.AtLeast("least", e, 0)
		}
	}
	return least
}

// stateChain lets every span of a chain restore every other, wherever the load
// goes, by the running maximum of the loads from either end.
//
//	s_k ≥ most_k ≥ r_{k−1}, most_{k−1}
func (b *Builder) stateChain(chain int) {
	if b.statedChains[chain] {
		return
	}
	b.statedChains[chain] = true
	atLeast := func(larger, smaller solver.Expr) {
		var e solver.Expr
		e.AddExpr(1, larger)
		e.AddExpr(-1, smaller)
		b.Model.AtLeast("chain", e, 0)
	}
	spans := slices.Clone(b.Problem.Chains[chain])
	for range 2 {
		var before solver.Expr
		for x, k := range spans[1:] {
			var most solver.Expr
			most.Add(1, b.addVar("most", math.Inf(1), false))
			atLeast(most, before)
			atLeast(most, b.Need(problem.SurvivesOne, spans[x]))
			atLeast(b.usable(k), most)
			before = most
		}
		slices.Reverse(spans)
	}
}
