package lpsolve

import (
	"context"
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

// session keeps the LP from solve to solve, and builds each MIP afresh.
type session struct {
	c     *library
	model *solver.Model
	lp    *instance
}

func (s *session) Close() {
	s.lp.destroy()
	s.lp = nil
}

func (s *session) Solve(ctx context.Context, options solver.Options) (solver.Result, error) {
	if result, settled, err := backend.Settle(ctx, s.model, options); settled {
		return result, err
	}
	warm := s.lp != nil
	relaxed, err := s.solveLP(ctx)
	if warm && ctx.Err() == nil && (err != nil || relaxed.Stop != solver.Solved) {
		// From an old basis, lp_solve sometimes gives up on a sound model.
		s.Close()
		relaxed, err = s.solveLP(ctx)
	}
	switch {
	case err != nil || relaxed.Stop == solver.Infeasible || !backend.IsMIP(s.model, options):
		return relaxed, err
	case relaxed.Stop == solver.Unbounded:
		return backend.InfeasibleOrUnbounded(ctx, s.c.solver, s.model, false)
	}
	return s.solveMIP(ctx, options, relaxed.Bound)
}

// do runs the solver. If the run is not finished, the instance is no longer the caller's.
func (w *watch) do(ctx context.Context) (status int32, finished bool) {
	c, lp, handle := w.in.c, w.in.lp, watches.Add(w)
	c.putAbortFunc(lp, abortCallback(), handle)
	if w.in.mip {
		c.putMessageFunc(lp, messageCallback(), handle, onNewPoint)
	}
	var returned int32
	if !w.run.Do(ctx, func() { returned = c.solve(lp); watches.Delete(handle) }, w.in.destroy) {
		return 0, false
	}
	return returned, true
}

func (s *session) load(in *instance, mip bool) (*instance, error) {
	var err error
	if in == nil {
		if in, err = s.c.newInstance(mip); err != nil {
			return nil, err
		}
	}
	if err := in.update(s.model); err != nil {
		in.destroy()
		return nil, err
	}
	return in, nil
}

func (s *session) solveLP(ctx context.Context) (solver.Result, error) {
	in, err := s.load(s.lp, false)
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
	case status == statusInfeasible:
		return backend.NoPoint(solver.Infeasible), nil
	case status == statusUnbounded:
		return backend.InfeasibleOrUnbounded(ctx, s.c.solver, s.model, true)
	}
	return solver.Result{}, failure(status)
}

func failure(status int32) error { return fmt.Errorf("lp_solve failed with status %d", status) }

func (s *session) lpResult() (solver.Result, error) {
	vars, rows := s.model.Vars(), s.model.Rows()
	values, ok := s.lp.point(s.model)
	duals := make([]float64, 1+len(rows)+len(vars))
	if !ok || !s.c.getDuals(s.lp.lp, duals) {
		return solver.Result{}, errAstray
	}
	result := solver.Result{
		Stop: solver.Solved, Message: "optimal", Feasible: true, Values: values,
		Objective: backend.Objective(s.model, values),
		Duals:     duals[1 : 1+len(rows) : 1+len(rows)], ReducedCosts: duals[1+len(rows):],
	}
	result.Bound = result.Objective
	for j, v := range vars {
		// lp_solve calls it optimal when a column in no row runs off to its infinity.
		if v.Cost != 0 && math.Abs(values[j]) >= infinity {
			return backend.NoPoint(solver.Unbounded), nil
		}
	}
	return result, nil
}

func (s *session) solveMIP(ctx context.Context, options solver.Options, relaxation float64) (result solver.Result, _ error) {
	run := backend.NewRun(options)
	run.Proved(relaxation)
	run.Begin(ctx, s.c.solver, s.model)
	start := run.Result(solver.Solved)
	switch {
	case run.Halted() != 0:
		return run.Result(run.Halted()), nil
	case withinGap(start, options), relaxation >= run.Cutoff():
		return start, nil
	case ctx.Err() != nil:
		return run.Result(backend.StopOf(ctx)), nil
	}
	for _, v := range s.model.Vars() {
		switch lower, upper := v.Range(); {
		case lower > upper:
			return backend.NoPoint(solver.Infeasible), nil
		case v.Integer && math.IsInf(lower, -1):
			return solver.Result{}, fmt.Errorf("lp_solve branches wrongly on an integer with no lower bound; give variable %q one", v.Name)
		}
	}
	in, err := s.load(nil, true)
	if err != nil {
		return solver.Result{}, err
	}
	if beat := min(start.Objective, run.Cutoff()); !math.IsInf(beat, 1) {
		s.c.setObjectiveBound(in.lp, beat-s.model.Offset)
	}
	w := &watch{in: in, run: run, options: options, model: s.model.Filter(nil)}
	status, finished := w.do(ctx)
	if finished {
		defer in.destroy()
		defer func() { result.Nodes = int(s.c.getTotalNodes(in.lp)) }()
	}
	switch {
	case w.astray.Load():
		return solver.Result{}, errAstray
	case run.Halted() != 0:
		return run.Result(run.Halted()), nil
	case status == statusInaccurate && (run.Result(0).Feasible || options.Cutoff != nil): // each point has been checked here
	case status != statusOptimal && status != statusInfeasible:
		return solver.Result{}, failure(status)
	}
	return run.Exhausted(), nil
}
