package restorability_test

import (
	"fmt"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// leased protects one unit on AB over AB2, a candidate that costs 7 to build. AB3 is another.
func leased(model design.Model) *design.Design {
	d := endToEnd(model, "AB AB2:1 AB3", circuit{"AB", 1, "", "AB", ""})
	if model == design.Path {
		plan(plan(d, "AB", "AB2"), "AB AB3", "AB2")
	}
	d.Network.Spans[1].BuildCost, d.Network.Spans[2].BuildCost = new(7.0), new(9.0)
	d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"AB", "AB3"}}}
	d.Built, d.BuildCost, d.TotalCost = []string{"AB2"}, 7, 9
	return d
}

func TestPlanningVerdicts(t *testing.T) {
	cards := func(d *design.Design) { // two cards of 10 + 2 × 1 km
		d.Network.Equipment = []networks.Equipment{{Name: "100G", Size: 1, Cost: 10, CostPerKm: 2, ReachKm: 5}}
		d.Spans[0].Modules, d.Spans[1].Modules = []design.ModuleCount{{Size: 1, Count: 1}}, []design.ModuleCount{{Size: 1, Count: 1}}
		d.WorkingCost, d.SpareCost, d.TotalCost = 12, 12, 31
	}
	for name, c := range map[string]struct {
		change  func(*design.Design)
		problem string
	}{
		"as it is":         {func(*design.Design) {}, ""},
		"used, not built":  {func(d *design.Design) { d.Built, d.BuildCost, d.TotalCost = nil, 0, 2 }, "AB2 has capacity, but is a candidate"},
		"built, not paid":  {func(d *design.Design) { d.Built = append(d.Built, "AB3") }, "build_cost is 7, but the spans come to 16"},
		"left out of cost": {func(d *design.Design) { d.TotalCost = 2 }, "total_cost is 2"},
		"no candidate":     {func(d *design.Design) { d.Built = append(d.Built, "AB") }, `"AB" is listed as built`},
		"a candidate would protect it": {func(d *design.Design) {
			d.Options.SkipUnprotectable, d.Spans[1].Spare, d.Rerouting = true, 0, nil
			d.Built, d.BuildCost, d.SpareCost, d.TotalCost = nil, 0, 0, 1
		}, "leaves 1 protected unit"},
		"equipment":    {cards, ""},
		"out of reach": {func(d *design.Design) { cards(d); d.Network.Spans[1].Length = 6 }, "AB2 buys modules of size 1, which are not on offer"},
		"by the unit":  {func(d *design.Design) { cards(d); d.Spans[1].Modules = nil }, "0 installed and 0 bought"},
		"one module": {func(d *design.Design) {
			d.Network.Spans[1].Modules, d.Network.Spans[1].OneModule = []networks.Module{{Size: 1, Cost: 0.5}}, true
			d.Spans[1].Spare, d.Spans[1].Modules = 2, []design.ModuleCount{{Size: 1, Count: 2}}
		}, "may have only one"},
		"latency just met": {func(d *design.Design) { d.Network.Demands[0].MaxLatencyMs = 0.0049 }, ""},
		"latency missed":   {func(d *design.Design) { d.Network.Demands[0].MaxLatencyMs = 0.004 }, "over its latency limit"},
		"fixed route kept": {func(d *design.Design) { d.Network.Demands[0].Fixed = &networks.FixedRoutes{Working: []string{"AB"}} }, ""},
		"fixed route left": {func(d *design.Design) { d.Network.Demands[0].Fixed = &networks.FixedRoutes{Working: []string{"AB2"}} }, "fixed routes"},
	} {
		for _, model := range []design.Model{design.SCP, design.Path} {
			t.Run(fmt.Sprint(model, " ", name), func(t *testing.T) {
				d := leased(model)
				c.change(d)
				if v := must(restorability.Certify(t.Context(), d, restorability.Options{})); c.problem != "" {
					wantProblem(t, v, c.problem)
					return
				}
				wantValid(t, must(restorability.Verify(t.Context(), d, restorability.Options{})))
				wantValid(t, must(restorability.Verify(t.Context(), d.AsBuilt(), restorability.Options{})))
			})
		}
	}
}

func TestLatencyBindsRecoveryOnlyEndToEnd(t *testing.T) {
	for model, valid := range map[design.Model]bool{design.SCP: true, design.Path: false} {
		d := leased(model)
		d.Network.Spans[1].Length, d.Network.Demands[0].MaxLatencyMs = 300, 1
		if v := must(restorability.Certify(t.Context(), d, restorability.Options{})); v.Valid != valid {
			t.Errorf("%s: got %+v", model, v)
		}
	}
}

func TestDistances(t *testing.T) {
	path := plan(plan(onRing(design.Path), "AB", "DA CD", "DA CD BC"), "BC", "DA CD")
	for _, c := range []struct {
		design *design.Design
		want   string
	}{
		// With AB 10 long, its detour is 3, and that of BC 12, after a first trip over AB.
		{onRing(design.SCP), "d0 11 22 BC true; d1 10 10  false; "},
		{onRing(design.PCycle), "d0 11 22 BC true; d1 10 10  false; "},
		{path, "d0 11 11  false; d1 10 10  false; "},
	} {
		c.design.Network.Spans[0].Length, c.design.Network.Demands[0].MaxLatencyMs = 10, 0.1 // 20.4 km
		got := ""
		for _, d := range must(must(restorability.NewAnalyzer(t.Context(), c.design, restorability.Options{})).Distances(t.Context())) {
			got += fmt.Sprintf("%s %v %v %s %v; ", d.Demand.ID, d.Working, d.Worst, d.Failure, d.TooSlow)
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.design.Model, got, c.want)
		}
	}
	got := must(must(restorability.NewAnalyzer(t.Context(), ladder(design.DPP, 5), restorability.Options{})).Distances(t.Context()))[1]
	if got.Working != 1 || got.Worst != 3 || got.Failure != "CD" {
		t.Errorf("1+1: got %+v", got)
	}
}

// Two demands of one id have the same ends, so only their class, protection or fixed route says whose a route is.
func TestTwinDemandsCannotTradeRoutes(t *testing.T) {
	type D = design.Design
	const short = 0.005 // ms: AB takes 0.0049, and AB2 ten times that
	twins := func(model design.Model) *D {
		d := endToEnd(model, "AB:2 AB2:2", circuit{"AB", 1, "", "AB2", ""}, circuit{"AB", 1, "", "AB", ""})
		d.Network.Spans[1].Length, d.Network.Demands[1].ID, d.WorkingRoutes[1].Demand = 10, "d0", "d0"
		return d
	}
	bronze := func(d *D) { d.Network.Demands[1].Class, d.WorkingRoutes[1].Class = networks.Bronze, networks.Bronze }
	overAB := &networks.FixedRoutes{Working: []string{"AB"}}
	for name, c := range map[string]struct {
		model   design.Model
		change  func(*D)
		problem string
	}{
		"alike, either may be the quick one": {design.JCP, func(d *D) { d.Network.Demands[0].MaxLatencyMs = short }, ""},
		"alike, either may be the fixed one": {design.JCP, func(d *D) { d.Network.Demands[0].Fixed = overAB }, ""},
		"the quick route is bronze":          {design.MRCP, func(d *D) { bronze(d); d.Network.Demands[0].MaxLatencyMs = short }, "over its latency limit"},
		"the fixed route is bronze":          {design.MRCP, func(d *D) { bronze(d); d.Network.Demands[0].Fixed = overAB }, "fixed routes"},
		"the quick route is taken": {design.JCP, func(d *D) {
			d.Network.Demands[0].MaxLatencyMs, d.Network.Demands[1].Fixed = short, overAB
		}, "over its latency limit"},
		"the fixed route is slow": {design.JCP, func(d *D) {
			d.Network.Demands[0].MaxLatencyMs, d.Network.Demands[0].Fixed = short, &networks.FixedRoutes{Working: []string{"AB2"}}
		}, "over its latency limit"},
		"protection in a span model": {design.JCP, func(d *D) { d.Network.Demands[0].Protection = networks.Dedicated }, "asks for the protection 1+1"},
		"unsplit in a span model":    {design.JCP, func(d *D) { d.Options.Unsplit = true }, "does not take"},
		"unsplit, each whole":        {design.None, func(d *D) { d.Options.Unsplit = true }, ""},
		"unsplit, one half listed backwards": {design.None, func(d *D) {
			d.Options.Unsplit, d.Network.Demands = true, []networks.Demand{{ID: "d0", From: "A", To: "B", Units: 2}}
			d.WorkingRoutes[1].From, d.WorkingRoutes[1].To = "B", "A"
		}, "is split"},
	} {
		t.Run(name, func(t *testing.T) {
			d := twins(c.model)
			c.change(d)
			if v := priceAndCertify(t, d); c.problem != "" {
				wantProblem(t, v, c.problem)
			} else {
				wantValid(t, v)
			}
		})
	}
}

func TestLatencyBindsARouteThatIsListedBackwards(t *testing.T) {
	d := endToEnd(design.DPP, "AB AB2:1 AB3:1", circuit{"AB", 1, "", "AB", "AB2"}, circuit{"BA", 1, "", "AB", "AB3"})
	d.Network.Demands, d.WorkingRoutes[1].Demand = []networks.Demand{{ID: "d0", From: "A", To: "B", Units: 2, MaxLatencyMs: 0.005}}, "d0"
	wantValid(t, priceAndCertify(t, d))
	d.Network = d.Network.Clone()
	d.Network.Spans[2].Length = 10
	wantProblem(t, priceAndCertify(t, d), "the backup [AB3] of d0 (B to A) has length 10")
}
