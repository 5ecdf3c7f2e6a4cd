package restorability

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// inParallel does jobs 0 to n − 1 on all cores, each core with its own worker.
// Jobs must not depend on what their worker did before.
func inParallel[W any](ctx context.Context, n int, newWorker func() W, do func(w W, job int) error) error {
	group, running := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			w := newWorker()
			for job := int(next.Add(1)) - 1; job < n && running.Err() == nil; job = int(next.Add(1)) - 1 {
				if err := do(w, job); err != nil {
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
