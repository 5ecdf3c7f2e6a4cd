// Package backend holds what the bindings to C solvers have in common.
package backend

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// Tolerance is how far a point may lie outside a row and still be feasible.
const Tolerance = 1e-6

// NoPoint is the result of a solve that stopped with nothing found.
func NoPoint(stop solver.Stop) solver.Result {
	result := solver.Result{Stop: stop, Objective: math.Inf(1), Bound: math.Inf(-1), Message: stop.String()}
	if stop == solver.Infeasible {
		result.Bound = math.Inf(1)
	}
	return result
}

// StopOf names the reason that a context ended.
func StopOf(ctx context.Context) solver.Stop {
	if errors.Is(ctx.Err(), context.Canceled) {
		return solver.Cancelled
	}
	return solver.TimeLimit
}

// Settle checks a solve's input, and answers the cases that need no solver and
// on which solvers disagree: an ended context, crossed bounds, no variables.
func Settle(ctx context.Context, m *solver.Model, options solver.Options) (result solver.Result, settled bool, err error) {
	crossed := func(v solver.Variable) bool {
		return v.Lower > v.Upper || math.IsInf(v.Lower, 1) || math.IsInf(v.Upper, -1)
	}
	switch {
	case m.Err() != nil:
		return result, true, m.Err()
	case options.Start != nil && len(options.Start) != len(m.Vars()):
		return result, true, fmt.Errorf("the start has %d values for %d variables", len(options.Start), len(m.Vars()))
	case !(options.Gap >= 0 && options.AbsoluteGap >= 0 && options.NodeLimit >= 0):
		return result, true, errors.New("the gaps and the node limit must not be negative")
	case ctx.Err() != nil:
		return NoPoint(StopOf(ctx)), true, nil
	case slices.ContainsFunc(m.Vars(), crossed):
		return NoPoint(solver.Infeasible), true, nil
	case len(m.Vars()) > 0:
		return result, false, nil
	case !Satisfies(m, nil):
		return NoPoint(solver.Infeasible), true, nil
	}
	result = solver.Result{Stop: solver.Solved, Feasible: true, Objective: m.Offset, Bound: m.Offset}
	result.Duals = make([]float64, len(m.Rows()))
	return result, true, nil
}

// IsMIP says whether a solve must respect integrality.
func IsMIP(m *solver.Model, options solver.Options) bool {
	return !options.Relax && slices.ContainsFunc(m.Vars(), func(v solver.Variable) bool { return v.Integer })
}

// Snap returns the nearest point that is whole where it must be, and within bounds.
func Snap(m *solver.Model, point []float64) []float64 {
	snapped := slices.Clone(point)
	for j, v := range m.Vars() {
		if v.Integer {
			snapped[j] = math.Round(snapped[j])
		}
		lower, upper := v.Range()
		snapped[j] = min(max(snapped[j], lower), upper)
	}
	return snapped
}

// Satisfies says whether a point meets every row and bound.
func Satisfies(m *solver.Model, point []float64) bool { return Violation(m, point) <= Tolerance }

// Violation is the furthest that a point lies outside a row or a bound, rounding apart.
func Violation(m *solver.Model, point []float64) float64 {
	worst := 0.0
	for j, v := range m.Vars() {
		worst = max(worst, v.Lower-point[j], point[j]-v.Upper)
	}
	for _, row := range m.Rows() {
		activity, size := 0.0, 0.0
		for _, t := range row.Terms {
			activity += t.Coef * point[t.Var]
			size += math.Abs(t.Coef * point[t.Var])
		}
		worst = max(worst, max(row.Lower-activity, activity-row.Upper)-roundingShare*size)
	}
	return worst
}

// Objective evaluates the model's objective at a point.
func Objective(m *solver.Model, point []float64) float64 {
	sum := m.Offset
	for j, v := range m.Vars() {
		sum += v.Cost * point[j]
	}
	return sum
}

// MayFall says whether the variables' bounds let the objective fall without end.
func MayFall(m *solver.Model) bool {
	return slices.ContainsFunc(m.Vars(), func(v solver.Variable) bool {
		return v.Cost > 0 && math.IsInf(v.Lower, -1) || v.Cost < 0 && math.IsInf(v.Upper, 1)
	})
}

func withoutCosts(m *solver.Model) *solver.Model {
	c := m.Filter(nil)
	c.Offset = 0
	for j := range m.Vars() {
		c.SetCost(solver.Var(j), 0)
	}
	return c
}

// InfeasibleOrUnbounded decides between the two for a model known to have no
// optimum, by looking for any point at all.
func InfeasibleOrUnbounded(ctx context.Context, s solver.Solver, m *solver.Model, relax bool) (solver.Result, error) {
	if !MayFall(m) {
		return NoPoint(solver.Infeasible), nil
	}
	result, err := solver.Solve(ctx, s, withoutCosts(m), solver.Options{Relax: relax})
	if result.Feasible {
		return NoPoint(solver.Unbounded), err
	}
	return NoPoint(result.Stop), err
}
