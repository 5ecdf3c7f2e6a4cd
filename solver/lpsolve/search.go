package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

const (
	// trustedSpread is the widest ratio of costs or coefficients at which one search is believed.
	trustedSpread = 1e4
	// sameOptimum is the relative difference within which two searches agree.
	sameOptimum = 1e-7
)

var errUnconfirmed = errors.New("no two searches agreed")

// solveMIP searches with one of the settings after another, each from the best
// point so far. Nothing certifies a search tree, and lp_solve prunes a node whose
// LP it fails to solve. So a search that finds no point at all, doubts its own
// accuracy or has widely spread numbers counts only if a second one agrees.
func (s *session) solveMIP(ctx context.Context, options solver.Options, relaxation float64) (result solver.Result, _ error) {
	run := backend.NewRun(options)
	run.Proved(relaxation)
	run.Begin(ctx, s.c.solver, s.model)
	switch start := run.Result(solver.Solved); {
	case run.Halted() != 0:
		return run.Result(run.Halted()), nil
	case withinGap(start, options), relaxation >= run.Cutoff():
		return start, nil
	}
	for _, v := range s.model.Vars() {
		switch lower, upper := v.Range(); {
		case lower > upper:
			return backend.NoPoint(solver.Infeasible), nil
		case v.Integer && math.IsInf(lower, -1):
			return solver.Result{}, fmt.Errorf("lp_solve branches wrongly on an integer with no lower bound; give variable %q one", v.Name)
		}
	}
	nodes, claimed, doubt := 0, math.NaN(), errUnconfirmed
	defer func() { result.Nodes = nodes }()
	for _, with := range allSettings {
		if ctx.Err() != nil {
			return run.Result(backend.StopOf(ctx)), nil
		}
		tree, err := s.search(ctx, run, options, with)
		nodes += tree.nodes
		optimum := min(run.Result(0).Objective, run.Cutoff())
		switch {
		case err != nil:
			doubt = err
		case run.Halted() != 0:
			return run.Result(run.Halted()), nil
		case optimum == claimed, claimed-optimum <= sameOptimum*math.Abs(optimum),
			!tree.inaccurate && !math.IsInf(optimum, 1) && backend.Spread(s.model) <= trustedSpread:
			return run.Exhausted(), nil
		default:
			claimed = optimum
		}
		run = run.Again()
		run.Proved(relaxation)
	}
	return solver.Result{}, lostAccuracy(doubt)
}

// tree describes a search that has ended.
type tree struct {
	nodes      int
	inaccurate bool
}

// search looks for points better than the run's best, until it is halted or has none left.
func (s *session) search(ctx context.Context, run *backend.Run, options solver.Options, with settings) (t tree, _ error) {
	in, err := s.load(nil, true, with)
	if err != nil {
		return t, err
	}
	toBeat := min(run.Result(0).Objective, run.Cutoff())
	if !math.IsInf(toBeat, 1) {
		s.c.setObjectiveBound(in.lp, (toBeat-s.model.Offset)*in.costScale)
	}
	w := &watch{in: in, run: run, options: options, model: s.model.Filter(nil)}
	status, finished := w.do(ctx)
	if finished {
		t.nodes = int(s.c.getTotalNodes(in.lp))
		in.destroy()
	}
	t.inaccurate = status == statusInaccurate && run.Result(0).Objective < toBeat
	switch {
	case w.astray.Load():
		return t, errAstray
	case run.Halted() == 0 && status != statusOptimal && status != statusInfeasible && status != statusInaccurate:
		return t, failure(status)
	}
	return t, nil
}
