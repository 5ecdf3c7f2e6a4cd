package formulation

import (
	"context"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/span"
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

func (p Problem) takesBudget() bool { return p.Model.Traits().Pairs == design.PairsMinimised }

// settleBudget turns a premium over the cheapest design that survives single
// cuts into a budget, and refuses a budget below that design's bound.
func (r *run) settleBudget(ctx context.Context, p Problem) (Problem, error) {
	if r.cheapest == nil {
		if err := r.findCheapest(ctx, p); err != nil {
			return p, err
		}
	}
	if p.Premium != nil {
		p.Options.Budget, p.Premium = capacity.Tidy(r.cheapest.TotalCost*(1+*p.Premium)), nil
	}
	if err := span.CheckBudget(p.Options.Budget, r.cheapest); err != nil {
		return p, err
	}
	return p, fault.OrEnded(ctx, ctx.Err())
}

// findCheapest solves SCP in half the time left.
func (r *run) findCheapest(ctx context.Context, p Problem) (err error) {
	settings := r.settings.Aside(r.settings.Gap)
	if len(p.Network.Spans) <= span.ExactSpans && !p.modular() {
		settings.Gap = 0
	}
	p.Model, p.Premium, p.Options.Budget = design.SCP, nil, 0
	r.cheapest, err = r.solveInShare(ctx, 2, p, settings)
	return err
}

// hurried reports whether the search for the cheapest design was cut short, to leave the rest some time.
func (r *run) hurried() bool { return r.cheapest != nil && r.cheapest.Status == design.TimeLimit }
