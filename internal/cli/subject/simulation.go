package subject

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
)

// YearsHelp is the usage of --years.
const YearsHelp = "simulate `N` years; four times as many halve the intervals"

// Simulate shows progress: on a terminal's status line, and in a note now
// and then, so that a long run is not silent in a log either.
func Simulate(ctx context.Context, con *console.Console, designs []*design.Design, s failures.Scenario, o simulation.Options) ([]*simulation.Result, error) {
	var done atomic.Int64
	o.Progress = func(years int) { done.Store(int64(years)) }
	started, nextNote := time.Now(), 5*time.Second
	stop := console.Every(500*time.Millisecond, func() {
		elapsed := time.Since(started)
		text := simulationProgress(int(done.Load()), o.Years, elapsed)
		if elapsed >= nextNote {
			con.StatusLine("")
			con.Notef("%s", text)
			nextNote *= 3
		}
		con.StatusLine(text)
	})
	defer con.StatusLine("")
	defer stop()
	return simulation.Compare(ctx, designs, s, o)
}

func simulationProgress(done, years int, elapsed time.Duration) string {
	text := fmt.Sprintf("Simulated %s of %s", words.Number(done), words.Count(years, "year"))
	if done > 0 {
		text += fmt.Sprintf("; about %s to go", failures.FormatDuration(math.Ceil(elapsed.Seconds()*float64(years-done)/float64(done))/3600))
	}
	return text
}

// NoteFewOutages warns if a simulation was too short for its intervals.
func NoteFewOutages(con *console.Console, results ...*simulation.Result) {
	for _, r := range results {
		if u := r.All.Unavailability; u.High > 1.5*u.Mean {
			con.Notef("Too few outages were seen for the intervals to be trusted: raise --years, or use 'spanplan availability'.")
			return
		}
	}
}
