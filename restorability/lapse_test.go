package restorability_test

import (
	"reflect"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func TestLapseNamesTheMechanismsThatKeepThePromise(t *testing.T) {
	// The shortest detour of AD, by B and C, blocks both routes of the maximum flow.
	trap := build(design.SCP,
		span{"AD", 1, gold(2), 0}, span{"AB", 1, gold(0), 1}, span{"BC", 1, gold(0), 1}, span{"CD", 1, gold(0), 1},
		span{"AC", 5, gold(0), 1}, span{"BD", 5, gold(0), 1})
	// The plan of AB0 runs over AB1, although only AB2 survives both.
	parallel := func(model design.Model, groups ...networks.RiskGroup) *design.Design {
		d := build(model, span{"AB0", 1, gold(1), 0}, span{"AB1", 1, gold(0), 1}, span{"AB2", 2, gold(0), 1})
		d.Network.RiskGroups = groups
		return d
	}
	adaptive := restorability.Mechanisms()[1:]
	for name, c := range map[string]struct {
		design    *design.Design
		mechanism restorability.Mechanism
		want      *restorability.Lapse
	}{
		"single cut": {trap, restorability.PartlyAdaptive, &restorability.Lapse{
			Cuts: 1, Worst: []int{0}, Units: 1, KeptBy: []restorability.Mechanism{restorability.Static, restorability.Optimal},
		}},
		"stored plan": {trap, restorability.Static, nil},
		"risk group": {
			parallel(design.SCP, networks.RiskGroup{ID: "duct", Spans: []string{"AB0", "AB1"}}), restorability.Static,
			&restorability.Lapse{Groups: 1, Worst: []int{0, 1}, Units: 1, KeptBy: adaptive},
		},
		"promised pair":     {parallel(design.DFMC), restorability.Static, &restorability.Lapse{Pairs: 1, Worst: []int{0, 1}, Units: 1, KeptBy: adaptive}},
		"pair not promised": {parallel(design.SCP), restorability.Static, nil},
	} {
		t.Run(name, func(t *testing.T) {
			wantValid(t, must(restorability.Certify(t.Context(), c.design, restorability.Options{})))
			a := must(restorability.NewAnalyzer(t.Context(), c.design, restorability.Options{}))
			if got := must(a.Lapse(t.Context(), c.mechanism)); !reflect.DeepEqual(got, c.want) {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
		})
	}
}
