package summary

import (
	"context"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/restorability"
)

const (
	// R2 may take this long past the time limit, and at most longestR2 in all.
	// Beyond leastR2, it takes no longer than the design did. End to end, most pairs
	// of cuts meet, so a large network would not finish in that time either.
	leastR2ByDemand = 500 * time.Millisecond
	leastR2         = 3 * time.Second
	graceForR2      = time.Second
	longestR2       = 30 * time.Second
	// Up to this many spans, a second mechanism adds no time worth noticing.
	quickR2Spans = 200
)

// MeasureR2 returns the optimal mechanism's R2, and where it is quick a real
// mechanism's too. It returns what it has when time runs out.
func MeasureR2(ctx context.Context, d *design.Design, deadline time.Time, options restorability.Options) ([]*restorability.R2, error) {
	least := leastR2
	if study.ByDemand(d.Model) {
		least = leastR2ByDemand
	}
	allowed := min(time.Until(deadline)+graceForR2, longestR2, max(least, time.Duration(d.Solver.Seconds*float64(time.Second))))
	if ctx.Err() != nil {
		ctx, allowed = context.WithoutCancel(ctx), graceForR2
	}
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	mechanisms := []restorability.Mechanism{restorability.Optimal}
	if len(d.Spans) <= quickR2Spans && study.Adapts(d.Model) {
		mechanisms = append(mechanisms, restorability.FullyAdaptive)
	}
	var measured []*restorability.R2
	analyzer, err := restorability.NewAnalyzer(ctx, d, options)
	for i := 0; i < len(mechanisms) && err == nil; i++ {
		var r2 *restorability.R2
		if r2, err = analyzer.R2(ctx, mechanisms[i]); err == nil {
			measured = append(measured, r2)
		}
	}
	if ctx.Err() != nil {
		return measured, nil
	}
	return measured, err
}
