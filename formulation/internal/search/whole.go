package search

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// A second opinion is sought on models of at most so many nonzeros, for so many
// nodes. That keeps it to a moment, and out of the times of large models.
const (
	doubtedNonzeros = 10_000
	doubtingNodes   = 500
)

// SolveToGap is Solve for a model in one piece. It asks for less than ClosedGap only for ExactNodes.
func (inc *Incumbent) SolveToGap(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	rough := options
	rough.Gap = max(options.Gap, ClosedGap)
	first, err := inc.Solve(ctx, m, rough)
	if err == nil && first.Stop == solver.Solved && inc.Settings.Whole {
		first = inc.secondOpinion(ctx, m, rough, first)
	}
	left := first.Objective - first.Bound
	if err != nil || first.Stop != solver.Solved || options.Gap >= ClosedGap || left <= max(options.Gap, costNoiseShare)*first.Objective {
		return first, err
	}
	options.Start, options.NodeLimit = first.Values, ExactNodes
	if second, err := inc.Solve(ctx, m, options); err == nil && second.Feasible {
		second.Bound = max(second.Bound, first.Bound)
		return second, nil
	}
	return first, nil
}

// secondOpinion searches again without presolve, which in HiGHS 1.15 can remove
// the optimum of a model with modules. Its result stands if it refutes the first.
func (inc *Incumbent) secondOpinion(ctx context.Context, m *solver.Model, options solver.Options, first solver.Result) solver.Result {
	if !first.Feasible || SizeOf(m).Nonzeros > doubtedNonzeros {
		return first
	}
	options.NoPresolve, options.Start, options.NodeLimit = true, first.Values, doubtingNodes
	second, err := inc.Solve(ctx, m, options)
	if err != nil || !second.Feasible || second.Objective >= first.Bound*(1-Tolerance) {
		return first
	}
	inc.bound = math.Inf(-1) // the first search raised it as it went
	return second
}
