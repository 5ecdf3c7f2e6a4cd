// Package batch shares work among the cores so that the result does not depend
// on how many there are.
package batch

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Run does batches 0 to n − 1 side by side, and returns their results in order.
// Adding those up in order gives the same rounding on every machine.
func Run[T any](ctx context.Context, n int, do func(ctx context.Context, batch int) (T, error)) ([]T, error) {
	results := make([]T, n)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range results {
		group.Go(func() (err error) {
			if err = running.Err(); err == nil {
				results[i], err = do(running, i)
			}
			return err
		})
	}
	return results, group.Wait()
}
