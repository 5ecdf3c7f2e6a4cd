package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

// What solve returns, other than failures.
const (
	statusOptimal    = 0
	statusInfeasible = 2
	statusUnbounded  = 3
	// statusInaccurate also ends a whole search in which nothing beat the start.
	statusInaccurate = 25
)

// leastViolation is the total violation of rows that counts as infeasible. It is
// ten times lp_solve's own tolerance.
const leastViolation = 1e-9

// session keeps the LP from solve to solve, and builds each MIP afresh.
type session struct {
	c     *library
	model *solver.Model
	lp    *instance
	// elastic marks a model from backend.Elastic, which is known to have a point.
	elastic bool
}

func (s *session) Close() {
	s.lp.destroy()
	s.lp = nil
}

func (s *session) Solve(ctx context.Context, options solver.Options) (solver.Result, error) {
	if result, settled, err := backend.Settle(ctx, s.model, options); settled {
		return result, err
	}
	relaxed, err := s.solveLP(ctx)
	switch {
	case err != nil:
		return relaxed, lostAccuracy(err)
	case relaxed.Stop == solver.Infeasible || !backend.IsMIP(s.model, options):
		return relaxed, nil
	case relaxed.Stop == solver.Unbounded:
		return backend.InfeasibleOrUnbounded(ctx, s.c.solver, s.model, false)
	}
	return s.solveMIP(ctx, options, relaxed.Bound)
}

func lostAccuracy(last error) error {
	return fmt.Errorf("lp_solve lost accuracy with each of %d settings (%w); use HiGHS", len(allSettings), last)
}

func failure(status int32) error { return fmt.Errorf("it ended with status %d", status) }

// load brings an instance up to date, or makes one if in is nil.
func (s *session) load(in *instance, mip bool, with settings) (*instance, error) {
	var err error
	if in == nil {
		if in, err = s.c.newInstance(mip, with.scaling, backend.CostScale(s.model, with.greatestCost)); err != nil {
			return nil, err
		}
	}
	if err := in.update(s.model); err != nil {
		in.destroy()
		return nil, err
	}
	return in, nil
}

// solveLP goes on from the last basis, and then starts afresh with each of the
// settings, until it has an answer with a proof.
func (s *session) solveLP(ctx context.Context) (solver.Result, error) {
	var attempts []backend.Attempt
	if s.lp != nil {
		attempts = append(attempts, func() (solver.Result, error) { return s.attemptLP(ctx, allSettings[0]) })
	}
	for _, with := range allSettings {
		attempts = append(attempts, func() (solver.Result, error) {
			s.Close()
			return s.attemptLP(ctx, with)
		})
	}
	return backend.Certified(ctx, s.model, attempts...)
}

func (s *session) attemptLP(ctx context.Context, with settings) (solver.Result, error) {
	warm := s.lp != nil
	in, err := s.load(s.lp, false, with)
	s.lp = nil
	if err != nil {
		return solver.Result{}, err
	}
	w := &watch{in: in, run: backend.NewRun(solver.Options{})}
	status, finished := w.do(ctx)
	if finished {
		s.lp = in
	}
	switch {
	case w.run.Halted() != 0:
		s.Close()
		return backend.NoPoint(w.run.Halted()), nil
	case status == statusOptimal:
		return s.lpResult()
	case status == statusInfeasible && !s.elastic:
		return s.proveInfeasible(ctx)
	case status == statusUnbounded && !warm && backend.MayFall(s.model):
		return backend.InfeasibleOrUnbounded(ctx, s.c.solver, s.model, true)
	}
	return solver.Result{}, failure(status)
}

// proveInfeasible checks lp_solve's word, which is also what it says when it has lost accuracy.
func (s *session) proveInfeasible(ctx context.Context) (solver.Result, error) {
	check := &session{c: s.c, model: backend.Elastic(s.model), elastic: true}
	defer check.Close()
	if violation, err := check.solveLP(ctx); err != nil || violation.Bound < leastViolation {
		return solver.Result{}, errUnproven
	}
	return backend.NoPoint(solver.Infeasible), nil
}

var errUnproven = errors.New("it found no point, but could not prove that there is none")

func (s *session) lpResult() (solver.Result, error) {
	vars, rows := s.model.Vars(), s.model.Rows()
	values, ok := s.lp.point(s.model)
	duals := make([]float64, 1+len(rows)+len(vars))
	if !ok || !s.c.getDuals(s.lp.lp, duals) {
		return solver.Result{}, errAstray
	}
	for j, v := range vars {
		// lp_solve calls it optimal when a column in no row runs off to its infinity.
		if v.Cost != 0 && math.Abs(values[j]) >= infinity {
			return backend.NoPoint(solver.Unbounded), nil
		}
	}
	result := solver.Result{
		Stop: solver.Solved, Message: "optimal", Feasible: true, Values: values,
		Objective: backend.Objective(s.model, values),
		Duals:     duals[1 : 1+len(rows) : 1+len(rows)], ReducedCosts: duals[1+len(rows):],
	}
	backend.Unscale(result, s.lp.costScale)
	return result, nil
}
