package timeshare_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spanplan/spanplan/internal/timeshare"
)

func TestAShareEndsOnlyOnceThereIsAnAnswer(t *testing.T) {
	for answerAt, want := range map[time.Duration]time.Duration{time.Second: 5 * time.Second, 8 * time.Second: 8 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			started := time.Now()
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			third, _, releaseThird := timeshare.Next(ctx, 3)
			defer releaseThird()
			twelfth, answered, release := timeshare.Next(third, 4)
			defer release()
			time.AfterFunc(answerAt, answered)
			<-twelfth.Done()
			if took := time.Since(started); took != want || !errors.Is(context.Cause(twelfth), context.DeadlineExceeded) {
				t.Errorf("with an answer at %v it ended at %v by %v, want %v by the deadline", answerAt, took, context.Cause(twelfth), want)
			}
		})
	}
}
