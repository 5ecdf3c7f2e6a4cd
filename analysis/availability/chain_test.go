package availability_test

import (
	"fmt"
	"testing"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/restorability"
)

// BenchmarkLongRing has one hub, and then a demand between every two nodes.
func BenchmarkLongRing(b *testing.B) {
	for _, hubs := range []int{1, 999} {
		ctx, d, s := b.Context(), fixtures.LongRing(1000, hubs), failures.DefaultScenario()
		run := func(name string, do func()) {
			b.Run(fmt.Sprintf("hubs=%d/%s", hubs, name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					do()
				}
			})
		}
		run("certify", func() {
			if verdict := fixtures.Must(restorability.Certify(ctx, d, s.Checker)); !verdict.Valid {
				panic(verdict.Problems[0])
			}
		})
		run("r2", func() {
			fixtures.Must(fixtures.Must(restorability.NewAnalyzer(ctx, d, s.Checker)).R2(ctx, restorability.Optimal))
		})
		run("distances", func() { fixtures.Must(fixtures.Must(restorability.NewAnalyzer(ctx, d, s.Checker)).Distances(ctx)) })
		run("maintenance", func() {
			fixtures.Must(fixtures.Must(maintenance.NewPlanner(ctx, d, 0, s.Checker)).Fields(ctx, maintenance.TakeDown))
		})
		run("simulate", func() { fixtures.Must(simulation.Run(ctx, d, s, simulation.Options{Years: 1000})) })
		if hubs == 1 { // its work is the pairs of spans times the routes that they cut
			run("availability", func() { fixtures.Must(availability.Analyse(ctx, d, s, 5)) })
		}
	}
}
