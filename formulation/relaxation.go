package formulation

import (
	"context"
	"errors"

	"github.com/spanplan/spanplan/solver"
)

// relaxation is the LP with as many conditions as it has needed so far.
type relaxation struct {
	*builder
	session solver.Session
	// result is the last optimum.
	result solver.Result
}

var errRelaxationInfeasible = errors.New("the relaxation is infeasible")

// tighten solves the LP and adds violated conditions until none is left.
// Each optimum on the way is a bound, and goes to the callback.
func (r *relaxation) tighten(ctx context.Context, sep *separator, bound func(float64)) error {
	for {
		result, err := solveIn(ctx, r.session, solver.Options{Relax: true})
		switch {
		case err != nil:
			return err
		case result.Stop == solver.Infeasible:
			return errRelaxationInfeasible
		case result.Stop != solver.Solved:
			return errors.Join(ctx.Err(), errors.New("the LP stopped: "+result.Message))
		}
		r.result = result
		bound(r.objectiveOf(result.Objective))
		trace(" lp %.2f rows %d", result.Objective, len(r.m.Rows()))
		violated, err := sep.violated(ctx, r.pointAt(result.Values))
		if err != nil {
			return err
		}
		if r.state(violated) == 0 && r.addRoundedRows(result.Values) == 0 {
			return nil
		}
	}
}

func (b *builder) addRoundedRows(values []float64) int { return 0 }
