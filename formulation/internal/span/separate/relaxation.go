package separate

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/solver"
)

const (
	// maxRoundedPerSpan ends rounding where each further row gains next to nothing.
	maxRoundedPerSpan = 30
	// bindingSlack is the slack, in modules, below which a rounded row is worth handing on.
	bindingSlack = 0.3
)

// Relaxation is an LP with as many inequalities as it has needed so far.
type Relaxation struct {
	Rows      *rows.Builder
	Separator *Separator
	// Result is the last optimum.
	Result solver.Result
	// Divisors, if not nil, are the module sizes by which Tighten rounds rows.
	Divisors []float64

	session solver.Session
	rounded []solver.Expr
}

// Relax opens the LP of a model. The caller must close it.
func (s *Separator) Relax(b *rows.Builder) (*Relaxation, error) {
	session, err := s.solver.Open(b.Model)
	if err != nil {
		return nil, fault.FromSolver(err)
	}
	return &Relaxation{Rows: b, Separator: s, session: session}, nil
}

// Close frees the solver. A nil relaxation has none.
func (r *Relaxation) Close() {
	if r != nil {
		r.session.Close()
	}
}

// Tighten solves the LP and adds violated rows until none is left, or until
// goOn, if not nil, says no to an optimum on the way.
func (r *Relaxation) Tighten(ctx context.Context, goOn func(objective float64) bool) error {
	for {
		result, err := r.Solve(ctx)
		switch {
		case err != nil:
			return err
		case result.Stop == solver.Infeasible:
			return fault.ErrCalledInfeasible
		case result.Stop != solver.Solved:
			return fault.FromSolver(fmt.Errorf("an LP ended with %q", result.Message))
		}
		if r.Result = result; goOn != nil && !goOn(result.Objective) {
			return nil
		}
		violated, err := r.Separator.Violated(ctx, r.Rows.PointAt(result.Values))
		if err != nil {
			return err
		}
		if r.Rows.State(violated...) > 0 {
			continue
		}
		if r.Divisors == nil || len(r.rounded) > maxRoundedPerSpan*r.Rows.Problem.Spans ||
			r.AddRounded(r.Separator.violatedRounded(r.Rows, r.Divisors, result.Values)) == 0 {
			return nil
		}
	}
}

// Solve solves the LP as it stands. One with no optimum has the objective +Inf.
func (r *Relaxation) Solve(ctx context.Context) (solver.Result, error) {
	result, err := r.session.Solve(ctx, solver.Options{Relax: true})
	if result.Stop != solver.Solved {
		result.Objective = math.Inf(1)
	}
	return result, errors.Join(fault.FromSolver(err), ctx.Err())
}

// AddRounded adds rows e ≥ 0 that come from rounding, and returns their number.
func (r *Relaxation) AddRounded(rounded []solver.Expr) int {
	for _, e := range rounded {
		r.Rows.Model.AtLeast("rounded", e, 0)
	}
	r.rounded = append(r.rounded, rounded...)
	return len(rounded)
}

// BindingRounded returns the rounded rows with little slack at the last optimum.
func (r *Relaxation) BindingRounded() (binding []solver.Expr) {
	for _, e := range r.rounded {
		if e.Value(r.Result.Values) < bindingSlack {
			binding = append(binding, e)
		}
	}
	return binding
}
