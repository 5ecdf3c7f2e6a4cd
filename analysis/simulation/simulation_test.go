package simulation_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

var yearly = failures.Scenario{MTBF: failures.Year, MTTR: 12, Mechanism: restorability.PartlyAdaptive}

func simulate(d *design.Design, s failures.Scenario, years int) *simulation.Result {
	return fixtures.Must(simulation.Run(context.Background(), d, s, simulation.Options{Years: years, Seed: 1}))
}

// covers widens the interval to four standard errors, so that the many checks
// do not fail by chance.
func covers(e simulation.Estimate, low, high float64) bool {
	reach := 2 * max(e.High-e.Mean, e.Mean-e.Low)
	return e.Mean+reach >= low && e.Mean-reach <= high
}

func checkAgainstEnumeration(t *testing.T, d *design.Design, s failures.Scenario, years int) {
	t.Helper()
	exact, r := fixtures.Must(availability.Analyse(t.Context(), d, s, 0)), simulate(d, s, years)
	for i, want := range exact.Classes {
		got := r.Classes[i]
		if !covers(got.Unavailability, want.Unavailability, want.Unavailability+want.ErrorBound) {
			t.Errorf("%s, %v: simulation gives %v, and enumeration %+v", d.Model, s.Mechanism, got.Unavailability, want)
		}
		// An outage in a state left out is taken to last no less than a fifth of a repair.
		if !covers(got.OutagesPerYear, want.OutagesPerYear, want.OutagesPerYear+want.ErrorBound*failures.Year*5/s.MTTR) {
			t.Errorf("%s, %v: simulation gives %v outages, and enumeration %+v", d.Model, s.Mechanism, got.OutagesPerYear, want)
		}
	}
	if u := r.All.Unavailability; exact.Mean.Unavailability > 0 && u.High-u.Mean > 0.1*u.Mean {
		t.Errorf("%s: the interval %v is too wide to show anything", d.Model, u)
	}
}

func TestAgreesWithEnumeration(t *testing.T) {
	s := failures.Scenario{MTBF: 2000, MTTR: 12}
	for _, b := range []fixtures.Builder{fixtures.PCycle(), fixtures.Ring()} {
		checkAgainstEnumeration(t, b.Design, s, 20000)
	}
	mesh := fixtures.New(design.SCP, "AB BC CD DA AC BD", 3).
		Carry("AC", 2, networks.Gold, "AB BC").Carry("AB", 3, networks.Gold, "AB").Carry("BD", 5, networks.Gold, "BD").Carry("CD", 4, networks.Gold, "CD")
	for _, s.Mechanism = range restorability.Mechanisms() {
		checkAgainstEnumeration(t, mesh.Design, s, 10000)
	}
	s.Mechanism, s.Priority, s.RestorationTime = restorability.PartlyAdaptive, 0.3, 0.1
	checkAgainstEnumeration(t, mesh.Design, s, 10000)
}

func TestAgreesWithEnumerationOnClassesAndRiskGroups(t *testing.T) {
	for seed := range 9 {
		d := rapid.Custom(fixtures.RandomMesh).Example(seed).Design
		spans := d.Network.Spans
		spans[0].MTTRHours = 40
		d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{spans[0].ID, spans[1].ID}, MTBFHours: 9000}}
		checkAgainstEnumeration(t, d, failures.Scenario{MTBF: 1000, MTTR: 12, Mechanism: restorability.Mechanism(seed % 3)}, 4000)
	}
}

// Four parallel spans are all down for U⁴ of the time, which enumeration cannot see.
// Repairs that take years show that each year starts in the steady state.
func TestAgreesWithEnumerationEndToEndAndOnSites(t *testing.T) {
	s := failures.Scenario{MTBF: 2000, MTTR: 12}
	for _, b := range []fixtures.Builder{fixtures.OnePlusOne(), fixtures.Mixed(design.Path), fixtures.Mixed(design.Reroute), fixtures.Ring()} {
		checkAgainstEnumeration(t, b.Design, s, 8000)
		sites := s
		sites.NodeMTBF, sites.NodeMTTR = 20_000, 4
		checkAgainstEnumeration(t, b.Design, sites, 4000)
	}
}

func TestAnyNumberOfFailuresOverlap(t *testing.T) {
	d := fixtures.New(design.SCP, "AB1 AB2 AB3 AB4", 1).Carry("AB", 1, networks.Gold, "AB1").Design
	for _, hours := range []float64{1000, 5 * failures.Year} {
		r := simulate(d, failures.Scenario{MTBF: hours, MTTR: hours, Mechanism: restorability.FullyAdaptive}, 10000)
		if !covers(r.All.Unavailability, 1.0/16, 1.0/16) {
			t.Errorf("the unavailability is %v, want 1/16", r.All.Unavailability)
		}
		for n, ways := range []float64{1, 4, 6, 4, 1} {
			if math.Abs(r.History.Overlap[n]-ways/16) > 0.02 {
				t.Errorf("%d failures last for %v of the time, want %v/16", n, r.History.Overlap[n], ways)
			}
		}
	}
}

// Each cut takes a quarter of the units, so a unit's outages are Poisson with
// mean 1/4. Its yearly time down is the sum of so many exponential repairs.
func TestYearlyDistribution(t *testing.T) {
	r := simulate(fixtures.New(design.SCP, "AB1 AB2", 75).Carry("AB", 100, networks.Gold, "AB1").Design, yearly, 40000)
	if want := math.Exp(-0.25); !covers(r.All.OutageFree, want-0.002, want) {
		t.Errorf("the share without an outage is %v, want %v", r.All.OutageFree, want)
	}
	for _, e := range r.All.Yearly {
		repairs := e.Minutes / 60 / 12
		want, outages, erlang, term := 0.0, math.Exp(-0.25), 0.0, math.Exp(-repairs)
		for n := 1.0; n < 20; n++ {
			outages, erlang, term = outages*0.25/n, erlang+term, term*repairs/n
			want += outages * erlang
		}
		if math.Abs(e.Share-want) > 0.005 {
			t.Errorf("%v of the units are down for over %v minutes, want %v", e.Share, e.Minutes, want)
		}
	}
}

func TestIntervalsHoldTheTruthNineteenTimesInTwenty(t *testing.T) {
	d, held := fixtures.New(design.SCP, "AB", 0).Carry("AB", 1, networks.Gold, "AB").Design, 0
	for seed := range uint64(400) {
		u := fixtures.Must(simulation.Run(t.Context(), d, yearly, simulation.Options{Years: 300, Seed: seed})).All.Unavailability
		if truth := 12.0 / 8778; u.Low <= truth && truth <= u.High {
			held++
		}
	}
	if held < 365 || held > 393 {
		t.Errorf("%d of 400 intervals hold the truth, want about 380", held)
	}
}

func TestSeeingNoOutageProvesNoCertainty(t *testing.T) {
	r := simulate(fixtures.Ring().Design, failures.Scenario{MTBF: 1e12, MTTR: 12}, 100)
	if r.All.Unavailability.Mean != 0 || r.All.Unavailability.High == 0 || r.All.OutageFree.Low != 0.97 {
		t.Errorf("got %+v", r.All.Figures)
	}
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	d := fixtures.Builtin(t, "net-a")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := simulate(d, yearly, 200)
	runtime.GOMAXPROCS(7)
	if !reflect.DeepEqual(one, simulate(d, yearly, 200)) {
		t.Error("one core and seven give different results")
	}
}

func TestCompareGivesEveryDesignTheSameHistory(t *testing.T) {
	cycle, mesh := fixtures.PCycle().Design, fixtures.PCycle().Design
	mesh.Model, mesh.Cycles = design.SCP, nil
	options := simulation.Options{Years: 500, Seed: 1}
	results := fixtures.Must(simulation.Compare(t.Context(), []*design.Design{cycle, mesh}, yearly, options))
	if !reflect.DeepEqual(results, []*simulation.Result{simulate(cycle, yearly, 500), simulate(mesh, yearly, 500)}) || !reflect.DeepEqual(results[0].History, results[1].History) {
		t.Error("a design fares differently beside another than alone")
	}
	mesh.Network.Spans[2].MTBFHours = 99
	for _, other := range []*design.Design{mesh, fixtures.Ring().Design} {
		if _, err := simulation.Compare(t.Context(), []*design.Design{cycle, other}, yearly, options); !errors.Is(err, simulation.ErrOtherNetwork) {
			t.Errorf("got %v", err)
		}
	}
}

func TestOversizedRunsAreRefusedAndLongOnesCanBeStopped(t *testing.T) {
	d := fixtures.Ring().Design
	for years, want := range map[int]string{0: "1 or more", 1e9: "at most"} {
		if _, err := simulation.Run(t.Context(), d, yearly, simulation.Options{Years: years}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%d years give %v", years, err)
		}
	}
	if _, err := simulation.Run(t.Context(), d, failures.Scenario{MTBF: 1e-6, MTTR: 1e-6}, simulation.Options{Years: 1}); err == nil {
		t.Error("billions of cuts a year were simulated")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := simulation.Run(ctx, d, yearly, simulation.Options{Years: 1e7, Progress: func(int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkThousandYears(b *testing.B) {
	for _, name := range []string{"net-b", "mesh300"} {
		d := fixtures.Builtin(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				simulate(d, yearly, 1000)
			}
		})
	}
}
