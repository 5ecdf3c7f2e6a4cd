package restorability_test

import (
	"math"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Only AB1 has units to restore: 2 gold and 4 silver. The short AB2 has 1
// spare and 4 economy, and the long AB3 has 2 spare.
func TestPoliciesByHand(t *testing.T) {
	a := analyzer(t.Context(), build(design.QoP,
		span{"AB1", 1, restorability.ClassUnits{networks.Gold: 2, networks.Silver: 4}, 0},
		span{"AB2", 1, restorability.ClassUnits{networks.Economy: 4}, 1},
		span{"AB3", 2, gold(0), 2}))
	for n, want := range []struct{ goldPreempted, silverR1, silverPreempted, seized float64 }{
		{0.5, 0.5, 0, 1},  // gold fills AB2; silver has AB3
		{0.5, 1, 0.75, 4}, // silver seizes the rest of AB2 first
		{0, 0.25, 0, 0},   // gold takes spare on both; 1 is left
		{0, 1, 0.75, 3},   // and silver seizes 3 more
	} {
		p := must(a.Preemption(t.Context(), restorability.Policies()[n]))
		classes := []restorability.ClassPreemption{
			{Class: networks.Gold, R1: 1, Preempted: want.goldPreempted},
			{Class: networks.Silver, R1: want.silverR1, Preempted: want.silverPreempted},
		}
		if seized := want.seized / 4 / 3; !slices.Equal(p.Classes, classes) || math.Abs(p.Seized-seized) > 1e-12 {
			t.Errorf("policy %d: got %+v, want %+v and %v seized", n+1, p, classes, seized)
		}
		// A one-hop path has its own cut, and each of the two others may seize it.
		if got := p.EconomyOutages(1); math.Abs(got-(1+2*p.Seized)) > 1e-12 {
			t.Errorf("policy %d: %v outages", n+1, got)
		}
	}
}

func TestEquallyShortRoutesPreemptLeast(t *testing.T) {
	a := analyzer(t.Context(), build(design.QoP,
		span{"AB1", 1, gold(2), 0}, span{"AB2", 0.3, restorability.ClassUnits{networks.Economy: 5}, 1},
		span{"AC", 0.1, gold(0), 1}, span{"CB", 0.2, gold(0), 1}))
	if p := must(a.Preemption(t.Context(), restorability.Policy{})); p.Seized != 0 || p.Classes[0].R1 != 1 {
		t.Errorf("got %+v", p)
	}
}

func TestRevenue(t *testing.T) {
	mixed := build(design.QoP, span{"AB1", 1, restorability.ClassUnits{networks.Gold: 2, networks.Economy: 4}, 0}, span{"AB2", 3, gold(0), 2})
	allGold := build(design.QoP, span{"AB1", 1, gold(6), 0}, span{"AB2", 3, gold(0), 6})
	rates := map[networks.Class]float64{networks.Gold: 2, networks.Economy: 0.5}
	r := must(restorability.CompareRevenue(mixed, allGold, rates))
	if r.Earned != 6 || r.Lost() != 6 || r.CostSaved != 12 || r.Gain() != 6 {
		t.Errorf("got %+v", r)
	}
	for name, against := range map[string]*design.Design{
		"not all gold":  mixed,
		"other demands": build(design.QoP, span{"AB1", 1, gold(5), 0}, span{"AB2", 3, gold(0), 6}),
		"other spans":   build(design.QoP, span{"AB1", 1, gold(6), 0}),
	} {
		if _, err := restorability.CompareRevenue(mixed, against, rates); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	delete(rates, networks.Economy)
	if _, err := restorability.CompareRevenue(mixed, allGold, rates); err == nil {
		t.Error("no error for a class without a rate")
	}
}
