package lpsolve

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/ebitengine/purego"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

// The messages of lp_lib.h that announce a first and a better MIP point.
const onNewPoint = 128 | 512

// watch is what the callbacks know of a run. It has its own copy of the
// model, since a run that is left behind must not read the caller's.
type watch struct {
	in      *instance
	run     *backend.Run
	options solver.Options
	model   *solver.Model
	// astray is set if lp_solve gave a false point, and so pruned by a false bound.
	astray atomic.Bool
}

var watches backend.Handles[watch]

var abortCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_, handle uintptr) uintptr {
		if w := watches.Get(handle); w != nil && w.shouldAbort() {
			return 1
		}
		return 0
	})
})

var messageCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_, handle, _ uintptr) uintptr {
		if w := watches.Get(handle); w != nil {
			w.takePoint()
		}
		return 0
	})
})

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

func (w *watch) shouldAbort() bool {
	if limit := w.options.NodeLimit; limit > 0 && w.in.c.getTotalNodes(w.in.lp) > int64(limit) {
		w.run.Halt(solver.NodeLimit)
	}
	return w.run.Halted() != 0
}

func (w *watch) takePoint() {
	point, ok := w.in.point(w.model)
	if !ok {
		w.astray.Store(true)
		w.run.Halt(solver.Cancelled)
		return
	}
	point = backend.Snap(w.model, point)
	w.run.Found(point, backend.Objective(w.model, point))
	if withinGap(w.run.Result(0), w.options) {
		w.run.Halt(solver.Solved)
	}
}

func withinGap(r solver.Result, options solver.Options) bool {
	return r.Feasible && r.Objective-r.Bound <= max(options.AbsoluteGap, options.Gap*math.Abs(r.Objective), 1e-9)
}
