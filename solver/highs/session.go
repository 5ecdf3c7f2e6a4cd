package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

// The model statuses of highs_c_api.h that are not failures.
const (
	statusOptimal               = 7
	statusInfeasible            = 8
	statusInfeasibleOrUnbounded = 9
	statusUnbounded             = 10
	statusObjectiveBound        = 11
	statusTimeLimit             = 13
	statusSolutionLimit         = 16
	statusInterrupted           = 17
)

// Values of the option simplex_strategy.
const (
	primalIfFeasible = 0
	dualSimplex      = 1
)

// An LP with fewer nonzeros than this is over in a moment, so presolve and a
// poll at each iteration would cost more than they save.
const smallLP = 20_000

// session keeps the LP and the MIP in separate instances, because a MIP run
// discards the basis from which the next LP would start.
type session struct {
	c       *library
	model   *solver.Model
	lp, mip *instance
}

func (s *session) Close() {
	s.lp.destroy()
	s.mip.destroy()
	s.lp, s.mip = nil, nil
}

func (s *session) Solve(ctx context.Context, options solver.Options) (solver.Result, error) {
	if result, settled, err := backend.Settle(ctx, s.model, options); settled {
		return result, err
	}
	if backend.IsMIP(s.model, options) {
		return s.solveMIP(ctx, options)
	}
	attempts := []backend.Attempt{func() (solver.Result, error) {
		return s.attempt(ctx, &s.lp, backend.NewRun(options), options, nil)
	}}
	for _, with := range remedies {
		attempts = append(attempts, func() (solver.Result, error) {
			return s.attempt(ctx, &s.lp, backend.NewRun(options), options, &with)
		})
	}
	return backend.Certified(ctx, s.model, attempts...)
}

// solveMIP tries the remedies on a search that fails, and magnifies an optimum
// that is too small for the tolerances. Each search keeps the best point so far.
func (s *session) solveMIP(ctx context.Context, options solver.Options) (solver.Result, error) {
	run := backend.NewRun(options)
	result, err := s.attempt(ctx, &s.mip, run, options, nil)
	for _, with := range remedies {
		if err == nil || errors.Is(err, errRefused) {
			break
		}
		run = run.Again()
		result, err = s.attempt(ctx, &s.mip, run, options, &with)
	}
	if err != nil || result.Stop != solver.Solved || s.mip == nil {
		return result, err
	}
	if with, needed := magnifier(s.model, result.Bound, s.mip.costScale); needed {
		return s.attempt(ctx, &s.mip, run.Again(), options, &with)
	}
	return result, nil
}

// attempt solves with the instance in a slot or, given a remedy, with a new one.
func (s *session) attempt(ctx context.Context, slot **instance, run *backend.Run, options solver.Options, with *remedy) (solver.Result, error) {
	// The session gives up the instance until the run is known to be over.
	in, mip := *slot, slot == &s.mip
	*slot = nil
	switch {
	case with != nil:
		in.destroy()
		in = s.c.newInstance(mip, backend.CostScale(s.model, with.greatestCost))
	case in == nil:
		in = s.c.newInstance(mip, 1)
	}
	if err := in.update(s.model); err != nil {
		in.destroy()
		return solver.Result{}, err
	}
	handle := watches.Add(&watch{c: s.c, run: run, columns: len(s.model.Vars()), costScale: in.costScale})
	s.c.setCallback(in.h, callback(), handle)
	s.prepare(ctx, in, run, options)
	if with != nil {
		with.apply(in)
	}
	if !run.Do(ctx, func() { s.c.run(in.h); watches.Delete(handle) }, in.destroy) {
		return run.Result(run.Halted()), nil
	}
	*slot = in
	result, err := s.result(ctx, in, run)
	if nodes := int64(0); mip && s.c.getInt64Info(in.h, "mip_node_count", &nodes) == 0 {
		result.Nodes = int(max(0, nodes))
	}
	return result, err
}

func (s *session) prepare(ctx context.Context, in *instance, run *backend.Run, options solver.Options) {
	c, h := s.c, in.h
	if options.Seed != in.seed {
		in.seed = options.Seed
		c.setIntOption(h, "random_seed", int32(options.Seed&math.MaxInt32))
	}
	if !in.mip {
		presolve := "off"
		if in.nonzeros >= smallLP {
			presolve = "choose" // which HiGHS skips when it has a basis
			c.startCallback(h, onSimplexPoll)
		}
		c.setStringOption(h, "presolve", presolve)
		// New columns leave the old basis feasible, which suits the primal simplex method.
		strategy := int32(dualSimplex)
		if in.newColumns {
			strategy = primalIfFeasible
		}
		c.setIntOption(h, "simplex_strategy", strategy)
		return
	}
	c.clearSolver(h) // or the last solution would steer this search
	c.startCallback(h, onBetterPoint)
	c.startCallback(h, onMIPPoll)
	c.setDoubleOption(h, "mip_rel_gap", options.Gap)
	c.setDoubleOption(h, "mip_abs_gap", options.AbsoluteGap*in.costScale)
	nodes := math.MaxInt32
	if options.NodeLimit > 0 {
		nodes = min(nodes, options.NodeLimit)
	}
	c.setIntOption(h, "mip_max_nodes", int32(nodes))
	c.setDoubleOption(h, "objective_bound", run.Cutoff()*in.costScale)
	in.tune(options.Lean)
	if options.NoPresolve != in.noPresolve {
		in.noPresolve = options.NoPresolve
		c.setStringOption(h, "presolve", map[bool]string{true: "off", false: "choose"}[in.noPresolve])
	}
	if start := run.Begin(ctx, c.solver, s.model); start != nil {
		c.setSolution(h, start, nil, nil, nil)
	}
	// Presolve and sub-MIPs do not poll, but they do look at the clock.
	seconds := math.Inf(1)
	if deadline, ok := ctx.Deadline(); ok {
		seconds = max(time.Until(deadline).Seconds(), 0)
	}
	c.zeroAllClocks(h)
	c.setDoubleOption(h, "time_limit", seconds)
}

func (s *session) result(ctx context.Context, in *instance, run *backend.Run) (solver.Result, error) {
	var stop solver.Stop
	switch status := s.c.getModelStatus(in.h); status {
	case statusOptimal:
		stop = solver.Solved
	case statusInfeasible, statusObjectiveBound:
		return run.Exhausted(), nil
	case statusUnbounded, statusInfeasibleOrUnbounded:
		if status == statusUnbounded && !backend.MayFall(s.model) {
			return solver.Result{}, errors.New("HiGHS lost accuracy, and called a bounded model unbounded")
		}
		return backend.InfeasibleOrUnbounded(ctx, s.c.solver, s.model, !in.mip)
	case statusTimeLimit:
		<-ctx.Done() // due by now, though its timer may not have fired
		stop = solver.TimeLimit
	case statusSolutionLimit:
		stop = solver.NodeLimit
	case statusInterrupted:
		stop = run.Halted()
	default:
		return solver.Result{}, fmt.Errorf("HiGHS failed with model status %d", status)
	}
	if run.Halted() == solver.Stopped {
		stop = solver.Stopped
	}
	switch {
	case in.mip:
		return s.mipResult(in, run, stop), nil
	case stop == solver.Solved:
		return s.lpResult(in), nil
	}
	return backend.NoPoint(stop), nil
}

func (s *session) lpResult(in *instance) solver.Result {
	columns := len(s.model.Vars())
	result := solver.Result{
		Stop: solver.Solved, Message: "optimal", Feasible: true,
		Values:       make([]float64, columns),
		ReducedCosts: make([]float64, columns),
		Duals:        make([]float64, len(s.model.Rows())),
	}
	s.c.getSolution(in.h, result.Values, result.ReducedCosts, nil, result.Duals)
	result.Objective = backend.Objective(s.model, result.Values)
	backend.Unscale(result, in.costScale)
	return result
}

func (s *session) mipResult(in *instance, run *backend.Run, stop solver.Stop) solver.Result {
	run.Proved(in.doubleInfo("mip_dual_bound", math.Inf(-1)) / in.costScale)
	if in.hasFeasiblePoint() {
		point := make([]float64, len(s.model.Vars()))
		s.c.getSolution(in.h, point, nil, nil, nil)
		run.Keep(point, backend.Objective(s.model, point))
	}
	return run.Result(stop)
}
