package backend

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spanplan/spanplan/solver"
)

const (
	// grace is how long a solver has to notice that its context has ended.
	grace = 300 * time.Millisecond
	// progressInterval spaces the calls of Options.Progress.
	progressInterval = 200 * time.Millisecond
)

// Run is one call into a solver. C code cannot be pre-empted, so the call is
// made on a goroutine that can be left behind, while the caller's goroutine
// watches the context and runs the caller's callbacks.
type Run struct {
	options solver.Options
	halted  atomic.Int32 // the first solver.Stop asked for

	points  chan []float64
	replies chan struct{}
	left    chan struct{} // closed when the caller no longer listens

	mu   sync.Mutex
	at   solver.Progress
	best []float64
}

// NewRun prepares a run.
func NewRun(options solver.Options) *Run {
	return &Run{
		options: options,
		points:  make(chan []float64),
		replies: make(chan struct{}),
		left:    make(chan struct{}),
		at:      solver.Progress{Objective: math.Inf(1), Bound: math.Inf(-1)},
	}
}

// Again prepares a second run on the same model. It keeps the best point, but no
// bound, since the first run is in doubt.
func (r *Run) Again() *Run {
	next, first := NewRun(r.options), r.Result(0)
	next.best, next.at.Objective = first.Values, first.Objective
	return next
}

// Halt asks the solver to stop. The first reason given is kept.
func (r *Run) Halt(reason solver.Stop) { r.halted.CompareAndSwap(0, int32(reason)) }

// Halted returns the reason to stop, or zero. The solver polls it.
func (r *Run) Halted() solver.Stop { return solver.Stop(r.halted.Load()) }

// Proved records a lower bound.
func (r *Run) Proved(bound float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if bound = min(bound, r.Cutoff()); bound > r.at.Bound {
		r.at.Bound = bound
	}
}

// Cutoff is Options.Cutoff, or +Inf.
func (r *Run) Cutoff() float64 {
	if r.options.Cutoff == nil {
		return math.Inf(1)
	}
	return *r.options.Cutoff
}

// Exhausted is the result of a search that went through its whole tree.
func (r *Run) Exhausted() solver.Result {
	r.Proved(r.Result(0).Objective)
	if result := r.Result(solver.Solved); !math.IsInf(result.Bound, 1) {
		return result
	}
	return NoPoint(solver.Infeasible)
}

// Keep records a point if it is the best so far, and says whether it was.
func (r *Run) Keep(point []float64, objective float64) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	better := objective < min(r.at.Objective, r.Cutoff())
	if better {
		r.best, r.at.Objective = point, objective
	}
	return better
}

// Found keeps a point and, if it is the best so far, waits while
// Options.Improved sees it. Only the call given to Do may use it.
func (r *Run) Found(point []float64, objective float64) {
	if !r.Keep(point, objective) || r.options.Improved == nil || r.Halted() != 0 {
		return
	}
	select {
	case r.points <- slices.Clone(point):
		select {
		case <-r.replies:
		case <-r.left:
		}
	case <-r.left:
	}
}

// Result gives the best point and bound recorded.
func (r *Run) Result(stop solver.Stop) solver.Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	return solver.Result{
		Stop: stop, Message: stop.String(), Feasible: r.best != nil,
		Values: r.best, Objective: r.at.Objective, Bound: min(r.at.Bound, r.at.Objective),
	}
}

func (r *Run) progress() solver.Progress {
	result := r.Result(0)
	return solver.Progress{Objective: result.Objective, Bound: result.Bound}
}

// Do makes the call, and says whether it returned in time. If it did not, or a
// callback panics, the call is abandoned: release runs once it does return,
// and the caller must touch nothing that it uses.
func (r *Run) Do(ctx context.Context, call, release func()) (finished bool) {
	done := make(chan struct{})
	defer func() {
		if !finished {
			r.Halt(solver.Cancelled)
		}
		close(r.left)
	}()
	go func() {
		call()
		select {
		case done <- struct{}{}:
		case <-r.left:
			release()
		}
	}()
	return r.serve(ctx, done)
}

func (r *Run) serve(ctx context.Context, done <-chan struct{}) (finished bool) {
	var ticks, overdue <-chan time.Time
	if r.options.Progress != nil {
		ticks = time.Tick(progressInterval)
	}
	for ended := ctx.Done(); ; {
		select {
		case <-done:
			return true
		case <-overdue:
			return false
		case <-ended:
			r.Halt(StopOf(ctx))
			ended, overdue = nil, time.After(grace)
		case <-ticks:
			r.options.Progress(r.progress())
		case point := <-r.points:
			if !r.options.Improved(point, r.progress()) {
				r.Halt(solver.Stopped)
			}
			r.replies <- struct{}{}
		}
	}
}
