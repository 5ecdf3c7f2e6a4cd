package backend

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spanplan/spanplan/solver"
)

func TestASolverThatOverrunsIsLeftBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		seen, released, began := 0, make(chan struct{}), time.Now()
		run := NewRun(solver.Options{Improved: func([]float64, solver.Progress) bool { seen++; return true }})
		finished := run.Do(ctx, func() {
			run.Proved(3)
			run.Found([]float64{5}, 5)
			time.Sleep(time.Hour)
			run.Found([]float64{4}, 4)
		}, func() { close(released) })

		r := run.Result(run.Halted())
		if finished || time.Since(began) != time.Minute+grace || r.Stop != solver.TimeLimit || r.Objective != 5 || r.Bound != 3 {
			t.Errorf("after %v: finished %v, with %+v", time.Since(began), finished, r)
		}
		if <-released; seen != 1 {
			t.Errorf("Improved was called %d times, want only the one before Do returned", seen)
		}
	})
}

func TestAPanicInACallbackStopsTheSolver(t *testing.T) {
	run := NewRun(solver.Options{Improved: func([]float64, solver.Progress) bool { panic("in the callback") }})
	released := make(chan struct{})
	defer func() {
		if <-released; recover() == nil || run.Halted() == 0 {
			t.Error("the panic was lost, or the solver was not told to stop")
		}
	}()
	run.Do(t.Context(), func() { run.Found([]float64{1}, 1) }, func() { close(released) })
}
