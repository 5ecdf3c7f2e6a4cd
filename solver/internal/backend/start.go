package backend

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// completionNodes limits the search that fills in a partial start.
const completionNodes = 500

// Begin takes up Options.Start, and returns a point with no unknown or
// fractional value for the solver, or nil. A feasible one is kept as the best.
//
// HiGHS can fill in a start by itself, but it would report the bounds of that
// narrower search as if they held for the whole model.
func (r *Run) Begin(ctx context.Context, s solver.Solver, m *solver.Model) []float64 {
	if r.options.Start == nil {
		return nil
	}
	start := Snap(m, r.options.Start)
	if !slices.ContainsFunc(start, math.IsNaN) {
		if Satisfies(m, start) {
			r.Keep(start, Objective(m, start))
		}
		return start
	}
	fixed := m.Filter(nil)
	for j, v := range m.Vars() {
		if v.Integer && !math.IsNaN(start[j]) {
			fixed.SetBounds(solver.Var(j), start[j], start[j])
		}
	}
	options := solver.Options{Gap: r.options.Gap, AbsoluteGap: r.options.AbsoluteGap, Lean: r.options.Lean, NodeLimit: completionNodes}
	completed, err := solver.Solve(ctx, s, fixed, options)
	if err != nil || !completed.Feasible {
		return nil // a start is only a hint
	}
	start = Snap(m, completed.Values)
	r.Keep(start, Objective(m, start))
	if r.options.Improved != nil && !r.options.Improved(slices.Clone(start), r.progress()) {
		r.Halt(solver.Stopped)
	}
	return start
}
