package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

// Solve finds the best design for a problem, to within the settings' gap.
// Every design that it returns has been verified.
//
// When ctx ends, Solve returns the best design so far, with the status
// TimeLimit or Interrupted. If it has none, the error wraps both ErrNotFound
// and the context's error. If the solver fails, the best design so far, if any,
// comes with the error, and has the status Interrupted.
func Solve(ctx context.Context, p Problem, settings Settings) (*design.Design, error) {
	run, err := newRun(ctx, p, settings)
	if err != nil {
		return nil, err
	}
	found, err := run.solve(ctx, p.withDefaults(), nil)
	if found == nil {
		return nil, err
	}
	return found.design, err
}

// run is a series of searches on one topology.
type run struct {
	Settings
	*topology
	started time.Time
	checker *restorability.Checker
	// cheapest is the SCP design that DFMR starts from, once it is needed.
	cheapest *verified
	// hurried says that the search for it was cut short, to leave DFMR some time.
	hurried bool
	// onlyFree says that the question is only whether some design costs nothing.
	onlyFree bool
}

// verified is a design that the checker has passed, with its layout.
type verified struct {
	design *design.Design
	layout *layout
	// plan is nil in a mesh model.
	plan *cyclePlan
}

func newRun(ctx context.Context, p Problem, settings Settings) (*run, error) {
	started := time.Now()
	if err := errors.Join(p.Validate(), settings.validate()); err != nil {
		return nil, err
	}
	t, err := newTopology(ctx, p)
	checker := restorability.NewChecker(restorability.Options{Solver: func() (solver.Solver, error) { return settings.Solver, nil }})
	return &run{Settings: settings, topology: t, started: started, checker: checker}, notFoundIfEnded(ctx, err)
}

// solve runs one search. Its start, if not nil, comes from a like problem.
func (r *run) solve(ctx context.Context, p Problem, start *layout) (*verified, error) {
	if p.Model == design.DFMR && (p.Premium != nil || !r.Whole) {
		var err error
		if p, err = r.settleBudget(ctx, p); err != nil {
			return nil, err
		}
		if start == nil {
			start = r.cheapest.layout
		}
	}
	in, err := newInstance(ctx, p, r.topology)
	if err != nil {
		return nil, notFoundIfEnded(ctx, err)
	}
	in.onlyFree = r.onlyFree
	s := newSearch(in, r)
	err = r.insist(ctx, s, start)
	if err == nil && s.softPairs && s.objective() == float64(s.severedUnits()) {
		err = r.saveTheRest(ctx, s)
	}
	found, err := s.conclude(ctx, err)
	if err == nil && r.hurried && found.design.Status != design.Interrupted {
		found.design.Status = design.TimeLimit
	}
	return found, err
}

// attempt searches once, from the best design so far or else from start.
func (s *search) attempt(ctx context.Context, start *layout) error {
	if s.Model.Cyclic() {
		return s.solveCycles(ctx)
	}
	if err := s.checkLimits(ctx); err != nil {
		return err
	}
	if start != nil && (!s.Whole || s.wide) {
		if err := s.offer(ctx, s.adopt(start), nil); err != nil {
			return err
		}
	}
	if s.Whole {
		return s.solveWhole(ctx)
	}
	return s.solveByCuts(ctx)
}

// solveInShare is solve in one of several equal parts of the time left. It takes
// longer only if it has no design by then.
func (r *run) solveInShare(ctx context.Context, parts int, p Problem, start *layout) (*verified, error) {
	deadline, limited := ctx.Deadline()
	if !limited || parts == 1 {
		return r.solve(ctx, p, start)
	}
	share, endShare := context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
	defer endShare()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	stopWithShare := sync.OnceFunc(func() { context.AfterFunc(share, func() { stop(share.Err()) }) })
	watched := *r
	watched.Progress = func(at Progress) {
		if !math.IsInf(at.Objective, 1) {
			stopWithShare()
		}
		if r.Progress != nil {
			r.Progress(at)
		}
	}
	return watched.solve(ctx, p, start)
}

// notFoundIfEnded puts an error down to the context, if that has ended.
func notFoundIfEnded(ctx context.Context, err error) error {
	switch {
	case err == nil || errors.Is(err, ErrNotFound) || errors.Is(err, ErrInfeasible):
		return err
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return endedError{"before the time limit: raise --time-limit", ctx.Err()}
	case ctx.Err() != nil:
		return endedError{"before the interrupt", ctx.Err()}
	}
	return err
}

// endedError is both ErrNotFound and a context's error, without the latter's jargon.
type endedError struct {
	when  string
	cause error
}

func (e endedError) Error() string   { return ErrNotFound.Error() + " " + e.when }
func (e endedError) Unwrap() []error { return []error{ErrNotFound, e.cause} }

// conclude gives the best design its bound and status.
func (s *search) conclude(ctx context.Context, err error) (*verified, error) {
	failed := err != nil && ctx.Err() == nil
	if s.best == nil {
		if err == nil {
			err = fmt.Errorf("%w: the search ended without one", ErrNotFound)
			if ctx.Err() != nil {
				err = ctx.Err()
			}
		}
		return nil, notFoundIfEnded(ctx, err)
	}
	d := s.best.design
	d.Solver = design.Solver{
		Name: s.Solver.Name(), Version: s.Solver.Version(), Seconds: time.Since(s.started).Round(time.Millisecond).Seconds(),
	}
	if bound := s.provenBound(); !math.IsInf(bound, -1) {
		if ctx.Err() == nil && s.Gap < closedGap && s.within(closedGap) {
			bound = d.Objective
		}
		gap := 0.0
		if bound < d.Objective {
			gap = (d.Objective - bound) / d.Objective
		}
		d.Bound, d.Gap = &bound, &gap
	}
	switch {
	case d.Gap != nil && *d.Gap == 0:
		d.Status = design.Optimal
	case s.within(s.Gap) || ctx.Err() == nil && !failed:
		d.Status = design.WithinGap
	case errors.Is(errors.Join(ctx.Err(), context.Cause(ctx)), context.DeadlineExceeded):
		d.Status = design.TimeLimit
	default:
		d.Status = design.Interrupted
	}
	if failed {
		return s.best, err
	}
	return s.best, nil
}
