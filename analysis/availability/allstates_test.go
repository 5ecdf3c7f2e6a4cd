package availability_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// sumOverStates goes through every set of up to most events, in every order.
// It returns the probability covered, and each working route's unavailability.
func sumOverStates(d *design.Design, s failures.Scenario, most int) (covered float64, down []float64) {
	events := fixtures.Must(s.Events(d.Network))
	analyzer := fixtures.Must(restorability.NewAnalyzer(context.Background(), d, s.Checker))
	restorer := analyzer.NewRestorer()
	down = make([]float64, len(d.WorkingRoutes))
	var visit func(order []int)
	visit = func(order []int) {
		var failed []int
		for _, i := range order {
			failed = append(failed, slices.DeleteFunc(slices.Clone(events[i].Spans), func(k int) bool { return slices.Contains(failed, k) })...)
		}
		probability := probabilityOf(events, order)
		covered += probability
		out := fixtures.Must(restorer.Restore(context.Background(), s.Mechanism, failed...))
		for r, w := range d.WorkingRoutes {
			down[r] += probability * chanceDown(analyzer, restorer, out, w)
		}
		for i := range events {
			if len(order) < most && !slices.Contains(order, i) {
				visit(append(slices.Clone(order), i))
			}
		}
	}
	visit(nil)
	return covered, down
}

// probabilityOf takes the age of each failure to be exponential, so that the
// youngest of several is each one in proportion to its rate of repair.
func probabilityOf(events []failures.Event, order []int) float64 {
	probability, rates := 1.0, 0.0
	for i, e := range events {
		if slices.Contains(order, i) {
			probability *= e.Unavailability()
		} else {
			probability *= 1 - e.Unavailability()
		}
	}
	for _, i := range order {
		rates += 1 / events[i].MTTR
		probability *= 1 / events[i].MTTR / rates
	}
	return probability
}

func chanceDown(analyzer *restorability.Analyzer, restorer *restorability.Restorer, out *restorability.Outcome, w design.WorkingRoute) float64 {
	var route []int
	for _, id := range w.Spans {
		k, _ := analyzer.Graph().Span(id)
		route = append(route, k)
	}
	up := 1.0
	for _, k := range route {
		units := float64(analyzer.Working(k)[w.Class])
		if x := slices.Index(out.Failed, k); x >= 0 {
			up *= 1 - float64(out.Down[x][w.Class])/units + restorer.Bypassed(k, route)
		}
		for _, seized := range out.Seized {
			if seized.Span == k && w.Class == networks.Economy {
				up *= 1 - float64(seized.Units)/units
			}
		}
	}
	return 1 - up
}

func checkAgainstAllStates(t interface{ Fatalf(string, ...any) }, d *design.Design, s failures.Scenario) {
	r := analyse(d, s)
	covered, upToTwo := sumOverStates(d, s, 2)
	whole, all := sumOverStates(d, s, math.MaxInt)
	if math.Abs(whole-1) > 1e-12 || math.Abs(covered+r.Omitted-1) > 1e-12 {
		t.Fatalf("all states have probability %v; those of up to two %v, and the rest %v", whole, covered, r.Omitted)
	}
	for _, demand := range r.Demands {
		var low, exact float64
		for n, w := range d.WorkingRoutes {
			if w.From == demand.From && w.To == demand.To && w.Class == demand.Class {
				share := float64(w.Units) / float64(demand.Units)
				low, exact = low+share*upToTwo[n], exact+share*all[n]
			}
		}
		if math.Abs(demand.Unavailability-low) > 1e-12 || exact > low+demand.ErrorBound+1e-12 || demand.ErrorBound > r.Omitted+1e-12 {
			t.Fatalf("%+v: the sum over up to two failures is %v, and over all %v", demand, low, exact)
		}
	}
}

func TestMeshIsWithinItsBoundOfTheSumOverAllStates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := fixtures.RandomMesh(t).Design
		spans := d.Network.Spans
		spans[0].MTTRHours = float64(rapid.IntRange(0, 40).Draw(t, "mttr"))
		if len(spans) < 6 && rapid.Bool().Draw(t, "group") {
			d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{spans[1].ID, spans[0].ID}, MTBFHours: 300}}
		}
		mechanism := rapid.SampledFrom(restorability.Mechanisms()).Draw(t, "mechanism")
		checkAgainstAllStates(t, d, failures.Scenario{MTTR: 12, LengthPerCut: 0.1, Mechanism: mechanism})
	})
}

func TestCyclesAreWithinTheirBoundOfTheSumOverAllStates(t *testing.T) {
	for _, b := range []fixtures.Builder{fixtures.PCycle(), fixtures.Ring()} {
		b.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"AB", "BC"}, MTBFHours: 300, MTTRHours: 30}}
		checkAgainstAllStates(t, b.Design, onePercent)
	}
}
