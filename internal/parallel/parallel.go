// Package parallel shares numbered jobs among the cores. A job writes only its
// own result, so that the number of cores makes no difference to the outcome.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Do runs jobs 0 to n − 1, until one fails or ctx ends. Each core calls
// newWorker once, so a worker can keep scratch memory between its jobs; a job's
// result must not depend on which jobs came before it. The context that a
// worker is given also ends when another's job fails.
func Do(ctx context.Context, n int, newWorker func(context.Context) func(job int) error) error {
	group, running := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			work := newWorker(running)
			for job := int(next.Add(1)) - 1; job < n && running.Err() == nil; job = int(next.Add(1)) - 1 {
				if err := work(job); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// Map is Do for jobs that need no scratch memory. It returns their results in
// job order, so adding them up gives the same rounding on every machine.
func Map[T any](ctx context.Context, n int, do func(ctx context.Context, job int) (T, error)) ([]T, error) {
	results := make([]T, n)
	return results, Do(ctx, n, func(ctx context.Context) func(int) error {
		return func(job int) (err error) {
			results[job], err = do(ctx, job)
			return err
		}
	})
}
