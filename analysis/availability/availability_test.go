package availability_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Under onePercent, a span is down with probability u and up with a.
const u, a = 0.01, 0.99

var onePercent = failures.Scenario{MTBF: 990, MTTR: 10, Mechanism: restorability.PartlyAdaptive}

func analyse(d *design.Design, s failures.Scenario) *availability.Result {
	return fixtures.Must(availability.Analyse(context.Background(), d, s, 3))
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

func triangle(spare int) fixtures.Builder { return fixtures.New(design.SCP, "AB BC CA", spare) }

// Clouqueur (2004), chapter 3, which cuts the first term off at 1.38e-8.
func TestPublishedQuickEstimate(t *testing.T) {
	terms := availability.QuickEstimate(3e-4, slices.Repeat([]float64{3e-4}, 19), 2.0/3600, 12, 1, 0.5, 0)
	near(t, "the first term", terms[0], 1.385e-8, 0.004)
	near(t, "the second term", terms[1], 8.55e-7, 0.0006)
	near(t, "the third term", terms[2], 4.62e-9, 0.0011)
}

// A path with one backup is down only in a dual failure, which lasts 6 hours
// when repairs take 12. The same chapter gives the chances at five nines.
func TestPublishedChanceOfOutages(t *testing.T) {
	d := fixtures.New(design.SCP, "AB1 AB2", 1).Carry("AB", 1, networks.Gold, "AB1").Design
	f := analyse(d, failures.Scenario{MTTR: 12, MTBF: 12/math.Sqrt(1e-5) - 12}).Demands[0]
	near(t, "the nines", f.Nines(), 5, 1e-9)
	near(t, "the minutes", f.MinutesPerYear(), 5.2596, 1e-9)
	near(t, "the chance of an outage", f.ChanceOfOutage, 0.015, 0.034)
	near(t, "the chance of two", f.ChanceOfTwoOutages, 1.06e-4, 0.005)
}

func TestTriangleByHand(t *testing.T) {
	r := analyse(triangle(2).Carry("AB", 2, networks.Gold, "AB").Design, onePercent)
	near(t, "the unavailability", r.Mean.Unavailability, 2*u*u*a, 1e-12)
	near(t, "the probability left out", r.Omitted, u*u*u, 1e-12)
	near(t, "the loss", r.Mean.Loss(), 2*2*u*u*a*8766, 1e-12)
	near(t, "the outages", r.Mean.OutagesPerYear, 2*u*u*a*8766/5, 1e-12)
	near(t, "the quick estimate", r.Links[0].Unavailability(), 2*u*u+u*u*u, 1e-12)
	if len(r.WorstSingles) != 0 || len(r.WorstPairs) != 2 || !slices.Equal(r.WorstPairs[1].Events, []int{0, 2}) || r.WorstPairs[1].UnitsDown != 2 {
		t.Errorf("the worst failures are %v and %v", r.WorstSingles, r.WorstPairs)
	}
	for promised, want := range map[float64]availability.Verdict{0.9998: availability.Meets, 0.9998015: availability.Undecided, 0.9999: availability.Misses} {
		if got := r.Mean.Judge(promised); got != want {
			t.Errorf("for %v the verdict is %s, want %s", promised, got, want)
		}
	}
}

func TestAPathOverTwoFailedSpansIsDownOnce(t *testing.T) {
	r := analyse(fixtures.New(design.SCP, "AB BC", 0).Carry("AC", 1, networks.Gold, "AB BC").Design, onePercent)
	near(t, "the unavailability", r.Mean.Unavailability, 1-a*a, 1e-12)
	// It goes down only from the state in which both are up, at twice the rate of one cut.
	near(t, "the outages", r.Mean.OutagesPerYear, a*a*2*8766/990, 1e-12)
}

func TestShortageFallsOnTheWorseClass(t *testing.T) {
	b := fixtures.New(design.QoP, "AB1 AB2", 3)
	b.Carry("AB", 2, networks.Gold, "AB1").Carry("AB", 8, networks.Silver, "AB1").Carry("AB", 1, networks.Bronze, "AB1").Carry("AB", 4, networks.Economy, "AB2")
	r := analyse(b.Design, onePercent)
	// The 3 spare and 4 economy units of AB2 take all the gold and 5 of the silver.
	for i, want := range []float64{u * u, u*u + u*a*3/8, u, u + u*a} {
		near(t, r.Classes[i].Class.String(), r.Classes[i].Unavailability, want, 1e-12)
	}
}

func TestPriorityShareIsRestoredFirst(t *testing.T) {
	s := onePercent
	s.Priority = 0.2
	r := analyse(fixtures.New(design.SCP, "AB1 AB2", 6).Carry("AB", 10, networks.Gold, "AB1").Design, s)
	near(t, "priority", r.Classes[0].Unavailability, u*u, 1e-12)
	near(t, "the rest", r.Classes[1].Unavailability, u*u+u*a/2, 1e-12)
	if _, err := availability.Analyse(t.Context(), triangle(1).Carry("AB", 9, networks.Silver, "AB").Design, s, 0); err == nil {
		t.Error("a priority share was taken on top of classes")
	}
}

func TestRestorationTime(t *testing.T) {
	s := onePercent
	s.RestorationTime = 0.01
	r := analyse(fixtures.New(design.SCP, "AB1 AB2", 1).Carry("AB", 1, networks.Gold, "AB1").Design, s)
	near(t, "the time restoring", r.Restoring, a*a/990*0.01, 1e-12)
	near(t, "the unavailability", r.Mean.Unavailability, u*u+a*a/990*0.01, 1e-12)
}

func TestRiskGroupIsAFailure(t *testing.T) {
	d := fixtures.New(design.SCP, "AB1 AB2", 1).Carry("AB", 1, networks.Gold, "AB1").Design
	d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"AB1", "AB2"}, MTBFHours: 990}}
	r := analyse(d, onePercent)
	near(t, "the unavailability", r.Mean.Unavailability+r.Omitted, u+a*u*u, 1e-12)
	if r.Events[r.WorstSingles[0].Events[0]].ID != "duct" {
		t.Errorf("the worst single failures are %v", r.WorstSingles)
	}
}

// With C = 4 and S = 2, a span of the cycle has C − 1 + S/2 = 4 and a straddler
// 3C/4 + (S − 1)/2 = 3.5 times U².
func TestPCycleAgreesWithTheClosedForms(t *testing.T) {
	r := analyse(fixtures.PCycle().Design, onePercent)
	pair := u * u * a * a * a * a
	near(t, "on the cycle", r.Demands[0].Unavailability, 4*pair, 1e-12)
	near(t, "straddling", r.Demands[4].Unavailability, 3.5*pair, 1e-12)
}

// A path over n of a ring's C spans is down for n·(C − n) pairs.
func TestRingPathSurvivesTwoCutsOnItsOwnWay(t *testing.T) {
	r := analyse(fixtures.Ring().Design, onePercent)
	near(t, "two hops", r.Demands[0].Unavailability, 2*2*u*u*a*a, 1e-12)
	near(t, "one hop", r.Demands[1].Unavailability, 1*3*u*u*a*a, 1e-12)
}

func TestDesignWithoutRoutes(t *testing.T) {
	d := fixtures.New(design.Given, "AB BC", 0).Carry("AC", 2, networks.Silver, "AB BC").Design
	d.WorkingRoutes = nil
	if r := analyse(d, onePercent); r.Routing != failures.Shortest || r.Demands[0].Hops != 2 || r.Demands[0].Class != networks.Silver {
		t.Errorf("with demands: %s, %+v", r.Routing, r.Demands)
	} else {
		near(t, "the demand", r.Mean.Unavailability, 1-a*a, 1e-12)
	}
	d.Network.Demands = nil
	if r := analyse(d, onePercent); r.Routing != failures.PerSpan || len(r.Demands) != 2 {
		t.Errorf("without demands: %s, %+v", r.Routing, r.Demands)
	} else {
		near(t, "a span", r.Mean.Unavailability, u, 1e-12)
	}
	if _, err := availability.Analyse(t.Context(), triangle(1).Design, onePercent, 0); err == nil {
		t.Error("a design without traffic has an availability")
	}
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	d := fixtures.Builtin(t, "net-b")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := analyse(d, failures.DefaultScenario())
	runtime.GOMAXPROCS(7)
	if !reflect.DeepEqual(one, analyse(d, failures.DefaultScenario())) {
		t.Error("one core and seven give different results")
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := availability.Analyse(ctx, fixtures.Ring().Design, onePercent, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkMesh300(b *testing.B) {
	d := fixtures.Builtin(b, "mesh300")
	for b.Loop() {
		analyse(d, failures.DefaultScenario())
	}
}
