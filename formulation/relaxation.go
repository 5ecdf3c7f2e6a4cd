package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// relaxation is an LP with as many conditions as it has needed so far.
type relaxation struct {
	*builder
	session   solver.Session
	separator *separator
	// result is the last optimum.
	result solver.Result
	// rounder, if not nil, finds the rows in rounded.
	rounder *rounder
	rounded []solver.Expr
}

// newRelaxation opens a session, which the caller must close.
func (s *search) newRelaxation(b *builder) (*relaxation, error) {
	session, err := s.Solver.Open(b.m)
	return &relaxation{builder: b, session: session, separator: s.separator}, solverFailure(err)
}

// maxRoundedPerSpan ends rounding where each further row gains next to nothing.
const maxRoundedPerSpan = 30

// tighten solves the LP and adds violated rows until none is left, or until
// goOn, which sees each optimum on the way, says no.
func (r *relaxation) tighten(ctx context.Context, goOn func(objective float64) bool) error {
	for {
		result, err := r.resolve(ctx)
		switch {
		case err != nil:
			return err
		case result.Stop == solver.Infeasible:
			return errCalledInfeasible
		case result.Stop != solver.Solved:
			return solverFailure(fmt.Errorf("an LP ended with %q", result.Message))
		}
		if r.result = result; !goOn(r.objectiveOf(result.Objective)) {
			return nil
		}
		violated, err := r.separator.violated(ctx, r.pointAt(result.Values))
		if err != nil {
			return err
		}
		if r.state(violated) > 0 {
			continue
		}
		if r.rounder == nil || len(r.rounded) > maxRoundedPerSpan*r.spans || r.addRounded(r.rounder.violated(result.Values)) == 0 {
			return nil
		}
	}
}

// resolve gives an LP with no optimum the objective +Inf.
func (r *relaxation) resolve(ctx context.Context) (solver.Result, error) {
	result, err := solveIn(ctx, r.session, solver.Options{Relax: true})
	if result.Stop != solver.Solved {
		result.Objective = math.Inf(1)
	}
	return result, errors.Join(err, ctx.Err())
}

func (r *relaxation) addRounded(rows []solver.Expr) int {
	for _, e := range rows {
		r.m.AtLeast("rounded", e, 0)
	}
	r.rounded = append(r.rounded, rows...)
	return len(rows)
}

// bindingRounded returns the rounded rows with little slack at the last optimum.
func (r *relaxation) bindingRounded() (rows []solver.Expr) {
	const littleSlack = 0.3
	for _, e := range r.rounded {
		if e.Value(r.result.Values) < littleSlack {
			rows = append(rows, e)
		}
	}
	return rows
}
