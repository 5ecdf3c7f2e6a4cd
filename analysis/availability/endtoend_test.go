package availability_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func TestOnePlusOneIsDownForTheProductOfItsRoutes(t *testing.T) {
	inSeries := func(u ...float64) float64 {
		up := 1.0
		for _, down := range u {
			up *= 1 - down
		}
		return 1 - up
	}
	const span, site = 10.0 / 100_010, 4.0 / 200_004
	s := failures.Scenario{MTBF: 100_000, MTTR: 10}
	check := func(d *design.Design, want float64) {
		t.Helper()
		got := fixtures.Must(availability.Analyse(t.Context(), d, s, 0)).Demands[0]
		if got.ID != "bank" || got.Unavailability > want || got.Unavailability+got.ErrorBound < want || got.ErrorBound > want/1000 {
			t.Errorf("got %+v, want %g", got, want)
		}
	}
	d := fixtures.OnePlusOne().Design
	check(d, inSeries(span, span)*inSeries(span, span, span))

	d.Network.Nodes[1].MTBFHours, d.Network.Nodes[1].MTTRHours = 200_000, 4
	check(d, inSeries(span, site, span)*inSeries(span, span, span))

	// The demand's own two ends are in series with the pair of routes.
	s.NodeMTBF, s.NodeMTTR = 200_000, 4
	check(d, inSeries(site, site, inSeries(span, site, span)*inSeries(span, site, span, site, span)))
}

func TestSpanRestorationLosesWhatPassesAFailedSite(t *testing.T) {
	d := fixtures.New(design.SCP, "AB BC CA", 1).Carry("AC", 1, networks.Gold, "AB BC").Design
	d.Network.Nodes[1].MTBFHours = 988
	got := fixtures.Must(availability.Analyse(t.Context(), d, failures.Scenario{MTBF: 1e9, MTTR: 12}, 1))
	if math.Abs(got.Mean.Unavailability-0.012) > 1e-9 || got.Events[got.WorstSingles[0].Events[0]].ID != "B" || len(got.Links) != 2 {
		t.Errorf("got %+v", got)
	}
}

func BenchmarkEndToEnd(b *testing.B) {
	for _, name := range []string{"mesh100", "mesh300"} {
		for _, model := range []design.Model{design.SBPP, design.Path} {
			ctx, d, s := b.Context(), fixtures.BuiltinEndToEnd(b, name, model), failures.DefaultScenario()
			b.Run(fmt.Sprintf("%s/%s/certify", name, model), func(b *testing.B) {
				for b.Loop() {
					if verdict := fixtures.Must(restorability.Certify(ctx, d, s.Checker)); !verdict.Valid {
						b.Fatal(verdict.Problems)
					}
				}
			})
			b.Run(fmt.Sprintf("%s/%s/r2", name, model), func(b *testing.B) {
				for b.Loop() {
					fixtures.Must(fixtures.Must(restorability.NewAnalyzer(ctx, d, s.Checker)).R2(ctx, restorability.Optimal))
				}
			})
		}
	}
}

// A customer's many protected units must not hide its one bare circuit between the same sites.
func TestDemandsOfUnlikeProtectionAreJudgedApart(t *testing.T) {
	b := fixtures.New(design.DPP, "AB BC CA", 99).
		Carry("AB", 99, networks.Gold, "AB").Protect("bank", networks.Dedicated, "CA BC").
		Carry("AB", 1, networks.Gold, "AB").Protect("bank", networks.Unprotected, "")
	b.Network.Demands[1].AvailabilityTarget = 99.99
	got := fixtures.Must(availability.Analyse(t.Context(), b.Design, failures.Scenario{MTBF: 9990, MTTR: 10}, 0)).Demands
	if len(got) != 2 || got[0].Target != 0 || got[1].Target != 99.99 || got[1].Protection != networks.Unprotected ||
		math.Abs(got[1].Unavailability-0.001) > 2e-9 || got[1].Judge(0.9999) != availability.Misses {
		t.Errorf("got %+v", got)
	}
}
