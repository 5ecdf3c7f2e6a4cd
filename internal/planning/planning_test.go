package planning_test

import (
	"context"
	"errors"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning"
)

func TestStopTellsASignalFromADeadline(t *testing.T) {
	for cause, want := range map[error]design.Status{
		errors.New("interrupt signal received"): design.Interrupted,
		context.Canceled:                        design.Interrupted,
		context.DeadlineExceeded:                design.TimeLimit,
	} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(cause)
		var stop planning.Stop
		if stop.Note(ctx, nil); stop.Status() != want {
			t.Errorf("%v: got %s, want %s", cause, stop.Status(), want)
		}
	}
}
