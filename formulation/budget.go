package formulation

import (
	"context"

	"github.com/spanplan/spanplan/design"
)

// Budget is a limit on DFMR's total cost.
type Budget struct {
	// Amount is a cost, or if Relative, a share over the SCP optimum.
	Amount   float64
	Relative bool
}

// With returns the DFMR problem that has the budget.
func (p Problem) With(b Budget) Problem {
	p.Options.Budget, p.Premium = b.Amount, nil
	if b.Relative {
		p.Options.Budget, p.Premium = 0, &b.Amount
	}
	return p
}

// settleBudget turns a premium over the cheapest design that survives single
// cuts into a budget, and refuses a budget below that design's bound.
func (r *run) settleBudget(ctx context.Context, p Problem) (Problem, error) {
	if r.cheapest == nil {
		if err := r.findCheapest(ctx, p); err != nil {
			return p, err
		}
	}
	cheapest := r.cheapest.design
	if p.Premium != nil {
		p.Options.Budget, p.Premium = tidy(cheapest.TotalCost*(1+*p.Premium)), nil
	}
	if cheapest.Bound != nil && p.Options.Budget < *cheapest.Bound*(1-r.cheapest.layout.doubt()) {
		return p, infeasible("a budget of %.12g does not cover even single cuts, for which the cheapest design found costs %.12g.\n"+
			"Raise --budget, or give it as a share over that cost, such as +12%%", p.Options.Budget, cheapest.TotalCost)
	}
	return p, notFoundIfEnded(ctx, ctx.Err())
}

// findCheapest solves SCP in half the time left.
func (r *run) findCheapest(ctx context.Context, p Problem) (err error) {
	scp := r.aside()
	if len(p.Network.Spans) <= exactSpans && !p.modular() {
		scp.Gap = 0
	}
	p.Model, p.Premium, p.Options.Budget = design.SCP, nil, 0
	if r.cheapest, err = scp.solveInShare(ctx, 2, p, nil); err == nil {
		r.hurried = r.cheapest.design.Status == design.TimeLimit
	}
	return err
}

// aside returns a run for a search that only serves another.
func (r *run) aside() *run {
	other := *r
	other.Progress, other.Whole = nil, false
	return &other
}

// saveTheRest keeps DFMR from spending more of its budget than it takes to
// restore all that can be restored.
func (r *run) saveTheRest(ctx context.Context, s *search) error {
	dfmc := s.Problem
	dfmc.Model, dfmc.Options.Budget, dfmc.Options.SkipUnprotectable = design.DFMC, 0, true
	found, err := r.aside().solve(ctx, dfmc, s.best.layout)
	if err != nil || found.design.TotalCost >= s.best.design.TotalCost {
		return err
	}
	thrifty := *s
	thrifty.best, thrifty.Progress = nil, nil
	if err = thrifty.offer(ctx, s.adopt(found.layout), nil); thrifty.objective() <= s.objective() {
		s.best = thrifty.best
	}
	return err
}
