package parallel_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/internal/parallel"
)

func TestResultsComeInJobOrder(t *testing.T) {
	got, err := parallel.Map(t.Context(), 6, func(_ context.Context, job int) (int, error) { return job * job, nil })
	if want := []int{0, 1, 4, 9, 16, 25}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestAFailedJobEndsTheOthers(t *testing.T) {
	broken := errors.New("broken")
	_, err := parallel.Map(t.Context(), 100, func(ctx context.Context, job int) (int, error) {
		if job == 0 {
			return 0, broken
		}
		<-ctx.Done()
		return 0, nil
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want the job's error", err)
	}
}

func TestAnEndedContextRunsNoJob(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	ran, err := parallel.Map(ctx, 3, func(context.Context, int) (bool, error) { return true, nil })
	if !errors.Is(err, context.Canceled) || slices.Contains(ran, true) {
		t.Errorf("ran %v with error %v, want nothing run and the context's error", ran, err)
	}
}
