package design_test

import (
	"bytes"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

func leaseOffers(t *testing.T) *networks.Network {
	t.Helper()
	n, err := networks.ReadJSON(strings.NewReader(`{
	"equipment": [
		{"name": "400G", "size": 400, "cost": 16000, "cost_per_km": 12, "reach_km": 600},
		{"name": "100G far", "size": 100, "cost": 9000, "reach_km": 2000},
		{"name": "100G near", "size": 100, "cost": 5000, "reach_km": 100}],
	"spans": [
		{"id": "near", "from": "A", "to": "B", "length": 100},
		{"id": "far", "from": "B", "to": "C", "length": 601, "build_cost": 70000},
		{"id": "beyond", "from": "C", "to": "A", "length": 2001, "installed": 30, "build_cost": 1},
		{"id": "own", "from": "C", "to": "A", "length": 5, "modules": [{"size": 10, "cost": 3}]}],
	"risk_groups": [{"id": "duct", "spans": ["beyond", "own"]}, {"id": "sea", "spans": ["beyond"]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestEquipmentIsPricedForEachSpanWithinItsReach(t *testing.T) {
	n := leaseOffers(t)
	for k, want := range [][]networks.Module{
		{{Size: 100, Cost: 5000}, {Size: 400, Cost: 16000 + 12*100}},
		{{Size: 100, Cost: 9000}},
		nil,
		{{Size: 10, Cost: 3}},
	} {
		offer := design.Options{}.Offer(n, k)
		if !reflect.DeepEqual(offer.Modules, want) {
			t.Errorf("%s is offered %v, want %v", offer.ID, offer.Modules, want)
		}
		if capped := offer.MaxCapacity != nil; capped != (want == nil) || capped && *offer.MaxCapacity != 30 {
			t.Errorf("%s has the cap %v; only the span beyond reach should stay at its 30 installed", offer.ID, offer.MaxCapacity)
		}
	}
}

func TestOnlyBuiltCandidatesCostOrExist(t *testing.T) {
	d := &design.Design{Model: design.JCP, Network: leaseOffers(t), Built: []string{"far"}, BuildCost: 70000, Spans: []design.Span{
		{ID: "near"}, {ID: "far", Working: 150, Spare: 50, Modules: []design.ModuleCount{{Size: 100, Count: 2}}}, {ID: "beyond"}, {ID: "own"},
	}}
	bought := d.Purchases()
	if far, beyond := bought[1], bought[2]; far.Cost != 70000+2*9000 || far.Equipment[0].Name != "100G far" || beyond.Cost != 0 || beyond.Installed != 0 {
		t.Errorf("bought %+v and %+v", far, beyond)
	}
	built := d.AsBuilt()
	if want := []networks.RiskGroup{{ID: "duct", Spans: []string{"own"}}}; len(built.Spans) != 3 || built.Network.HasCandidates() || !reflect.DeepEqual(built.Network.RiskGroups, want) {
		t.Errorf("as built, the spans are %v and the groups %v", built.Spans, built.Network.RiskGroups)
	}
	if len(d.Network.Spans) != 4 || len(d.Network.RiskGroups[0].Spans) != 2 {
		t.Error("AsBuilt changed the design")
	}
}

func TestAFileSaysWhenNoCandidateIsBuilt(t *testing.T) {
	var file bytes.Buffer
	if err := (&design.Design{Model: design.JCP, Network: leaseOffers(t)}).Write(&file); err != nil {
		t.Fatal(err)
	}
	if text := file.String(); !strings.Contains(text, `"built": []`) || !strings.Contains(text, `"build_cost": 0`) {
		t.Errorf("the file is silent on what is built:\n%s", text)
	}
	if d, err := design.Read(&file); err != nil || !reflect.DeepEqual(d.Network, leaseOffers(t)) {
		t.Errorf("the network did not come back whole: %v", err)
	}
}

func TestLatency(t *testing.T) {
	if ms := (design.Options{}).LatencyMs(1000); math.Abs(ms-4.9) > 1e-12 {
		t.Errorf("1,000 km take %v ms, want 4.9", ms)
	}
	if km := (design.Options{LatencyPerKm: 5}).LatencyKm(networks.Demand{MaxLatencyMs: 4}); math.Abs(km-800) > 1e-9 {
		t.Errorf("4 ms at 5 µs a km allow %v km, want 800", km)
	}
}
