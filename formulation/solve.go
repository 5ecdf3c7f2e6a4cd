package formulation

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/internal/timeshare"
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
	r, err := newRun(p, settings)
	if err != nil {
		return nil, err
	}
	return r.solve(ctx, p.Settled(), r.settings)
}

// run is a series of searches on one topology.
type run struct {
	scheme   search.Scheme
	settings search.Settings
	// cheapest is the SCP design that a budget is measured from, once it is needed.
	cheapest *design.Design
}

func newRun(p Problem, s Settings) (*run, error) {
	settings := search.Settings{Solver: s.Solver, Gap: s.Gap, Whole: s.Whole, RelaxFlows: s.RelaxFlows, Seed: s.Seed, Started: time.Now()}
	if err := errors.Join(p.Validate(), s.validate()); err != nil {
		return nil, err
	}
	settings.Checker = restorability.NewChecker(restorability.Options{Solver: func() (solver.Solver, error) { return s.Solver, nil }})
	if s.Progress != nil {
		settings.Progress = func(at search.Progress) { s.Progress(Progress{at.Elapsed, at.Objective, at.Bound, Size(at.Size)}) }
	}
	return &run{scheme: newScheme(p.Settled().Model), settings: settings}, nil
}

// solve runs one search.
func (r *run) solve(ctx context.Context, p Problem, settings search.Settings) (d *design.Design, err error) {
	if p.takesBudget() && (p.Premium != nil || !settings.Whole) {
		if p, err = r.settleBudget(ctx, p); err != nil {
			return nil, err
		}
		if settings.Start == nil {
			settings.Start = r.cheapest
		}
	}
	if d, err = search.Run(ctx, r.scheme, p.instance(), settings); err == nil && r.hurried() && d.Status != design.Interrupted {
		d.Status = design.TimeLimit
	}
	return d, err
}

// solveInShare is solve in one of several equal parts of the time left. It takes
// longer only if it has no design by then.
func (r *run) solveInShare(ctx context.Context, parts int, p Problem, settings search.Settings) (*design.Design, error) {
	ctx, answered, release := timeshare.Next(ctx, parts)
	defer release()
	show := settings.Progress
	settings.Progress = func(at search.Progress) {
		if !math.IsInf(at.Objective, 1) {
			answered()
		}
		if show != nil {
			show(at)
		}
	}
	return r.solve(ctx, p, settings)
}
