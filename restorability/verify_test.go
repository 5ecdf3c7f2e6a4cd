package restorability_test

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

var noSolver restorability.Options

func certify(t *testing.T, d *design.Design) *restorability.Verdict {
	return must(restorability.Certify(t.Context(), d, noSolver))
}

func verify(t *testing.T, d *design.Design) *restorability.Verdict {
	return must(restorability.Verify(t.Context(), d, noSolver))
}

// One spare unit a side meets every cut, and restores both diagonals in half
// units only.
func TestSquareNeedsWholeUnits(t *testing.T) {
	v := certify(t, square(design.DFMC, 1))
	if want := []restorability.Shortfall{{Failed: []int{4, 5}, Down: []int{0, 1}}}; !reflect.DeepEqual(v.Shortfalls, want) {
		t.Errorf("shortfalls %v, want %v", v.Shortfalls, want)
	}
	if want := []string{"cutting AC and BD leaves 1 protected unit down"}; !slices.Equal(v.Problems, want) {
		t.Errorf("problems %q, want %q, proven with no solver", v.Problems, want)
	}
	wantValid(t, certify(t, square(design.DFMC, 2)))

	d := square(design.DFMR, 1)
	if wantValid(t, certify(t, d)); d.Objective != 2 {
		t.Errorf("DFMR leaves %v down over both orders, want 2", d.Objective)
	}
}

// triangle costs 2·1 + 1·2 for working and 1·1 + 2·2 + 2·3 for spare.
func triangle(t *testing.T) *design.Design {
	d := build(design.SCP, span{"AB", 1, gold(2), 1}, span{"BC", 2, gold(1), 2}, span{"CA", 3, gold(0), 2})
	wantValid(t, certify(t, d))
	d.Status, d.Bound, d.Gap = design.Optimal, new(15.0), new(0.0)
	wantValid(t, verify(t, d))
	return d
}

func TestTampering(t *testing.T) {
	type D = design.Design
	for problem, tamper := range map[string]func(*D){
		"has no network":                         func(d *D) { d.Network = nil },
		"network is faulty":                      func(d *D) { d.Network.Spans[0].To = "Z" },
		`model "best" is unknown`:                func(d *D) { d.Model = "best" },
		"has 2 spans, but its network has 3":     func(d *D) { d.Spans = d.Spans[:2] },
		`span 1 of the design is "BC"`:           func(d *D) { d.Spans[0], d.Spans[1] = d.Spans[1], d.Spans[0] },
		"-1 spare units":                         func(d *D) { d.Spans[0].Spare = -1 },
		"must be from 0 to":                      func(d *D) { d.Spans[0].Spare = math.MaxInt },
		"route limit in the options":             func(d *D) { d.Options.MaxHops = -1 },
		"working routes put 2 on it":             func(d *D) { d.Spans[0].Working = 1 },
		"is 3, but its working routes carry 2":   func(d *D) { d.Network.Demands[0].Units = 3 },
		"silver demand between A and B is 0":     func(d *D) { d.WorkingRoutes[0].Class = networks.Silver },
		"cannot carry 2 class(9) units":          func(d *D) { d.WorkingRoutes[0].Class = 9 },
		"cannot carry -2 gold units":             func(d *D) { d.WorkingRoutes[0].Units = -2 },
		"[BC] does not lead from A to B":         func(d *D) { d.WorkingRoutes[0].Spans = []string{"BC"} },
		"does not lead from \uFFFD[2J to B":      func(d *D) { d.WorkingRoutes[0].From = "\x1b[2J" },
		`there is no span "XY"`:                  func(d *D) { d.WorkingRoutes[0].Spans = []string{"XY"} },
		"but the network gives it 5":             func(d *D) { giveWorking(d, 5, 1, 0) },
		"not those that the network gives":       func(d *D) { d.Model = design.Given },
		"over its max_capacity of 2":             func(d *D) { d.Network.Spans[0].MaxCapacity = new(2) },
		"but 9 installed and 0 bought":           func(d *D) { d.Network.Spans[0].Installed = 9 },
		"size 4, which are not on offer":         func(d *D) { d.Spans[0].Modules = []design.ModuleCount{{Size: 4, Count: 1}} },
		"but 0 installed and 0 bought":           func(d *D) { d.Options.Modules = []design.Module{{Size: 3, Factor: 2}} },
		"total_cost is 14, but":                  func(d *D) { d.TotalCost, d.Objective = 14, 14 },
		"working_cost is 5, but":                 func(d *D) { d.WorkingCost, d.SpareCost = 5, 10 },
		"spare_cost is NaN":                      func(d *D) { d.SpareCost = math.NaN() },
		"objective is 14, but total_cost is 15":  func(d *D) { d.Objective = 14 },
		"bound 16 is above":                      func(d *D) { d.Bound = new(16.0) },
		"gap does not match":                     func(d *D) { d.Bound, d.Status = new(12.0), design.WithinGap },
		"status is optimal, but the bound 12":    func(d *D) { d.Bound, d.Gap = new(12.0), new(0.2) },
		"has no bound":                           func(d *D) { d.Bound, d.Gap = nil, nil },
		`status "great" is unknown`:              func(d *D) { d.Status = "great" },
		"over its budget of 14":                  func(d *D) { d.Model, d.Options.Budget = design.DFMR, 14 },
		"left down over all pairs of cuts is 12": func(d *D) { d.Model = design.DFMR },
		"cutting AB and BC splits the network":   func(d *D) { d.Model = design.DFMC },
		"span AB restores 0 units, but 2":        func(d *D) { d.Restoration = d.Restoration[1:] },
		"span AB restores 1 units, but 2":        func(d *D) { d.Restoration[0].Routes[0].Units = 1 },
		"plan too many":                          func(d *D) { d.Restoration = append(d.Restoration, d.Restoration[0]) },
		"must carry 3, but has 2 to spare":       func(d *D) { d.Restoration[0].Routes[0].Units = 3 },
		"cannot carry -1 units":                  func(d *D) { d.Restoration[0].Routes[0].Units = -1 },
		"crosses a failed span":                  func(d *D) { d.Restoration[0].Routes[0].Spans = []string{"AB"} },
		"does not lead from one end":             func(d *D) { d.Restoration[0].Routes[0].Spans = []string{"CA"} },
		"outside the design's route limits":      func(d *D) { d.Options.MaxLength = 4 },
		"cutting AB leaves 1 protected unit":     func(d *D) { d.Spans[2].Spare--; reprice(d) },
		"[AB] is listed as unprotected":          func(d *D) { d.Unprotected = [][]string{{"AB"}} },
		"failure of [AB BC] fails":               func(d *D) { d.Witnesses = []design.Witness{{Failed: []string{"AB", "BC"}, Restoration: d.Restoration}} },
		"cutting AB and CA splits the network": func(d *D) {
			d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"CA", "AB"}}}
		},
	} {
		t.Run(problem, func(t *testing.T) {
			d := triangle(t)
			tamper(d)
			wantProblem(t, verify(t, d), problem)
			// The analyses take what they can from a faulty design.
			if a, err := restorability.NewAnalyzer(t.Context(), d, noSolver); err == nil {
				must(a.R2(t.Context(), restorability.Static))
			}
		})
	}
}

func giveWorking(d *design.Design, working ...int) {
	for k, units := range working {
		d.Network.Spans[k].Working = &units
	}
}

func TestModulesAndInstalledUnitsArePriced(t *testing.T) {
	d := build(design.MSCP, span{"AB1", 10, gold(5), 1}, span{"AB2", 1, gold(0), 8})
	d.Options.Modules = []design.Module{{Size: 4, Factor: 3}}
	d.Network.Spans[0].Installed = 2
	d.Spans[0].Modules = []design.ModuleCount{{Size: 4, Count: 1}}
	d.Spans[1].Modules = []design.ModuleCount{{Size: 4, Count: 2}}
	// Working takes 3 of the 4 units that AB1 buys for 30. AB2 pays 6.
	d.TotalCost, d.WorkingCost, d.SpareCost = 36, 22.5, 13.5
	wantValid(t, certify(t, d))
}

func TestUnprotectableFailures(t *testing.T) {
	// A bridge hangs off two parallel spans, which are a two-span cut.
	spans := []span{{"AB1", 1, gold(1), 0}, {"AB2", 1, gold(0), 1}, {"BC", 1, gold(3), 0}, {"CD", 1, gold(0), 0}}
	for _, test := range []struct {
		model       design.Model
		unprotected [][]string
		unrestored  int
	}{
		{design.SCP, [][]string{{"BC"}}, 0},
		{design.DFMC, [][]string{{"BC"}, {"AB1", "AB2"}}, 0},
		{design.DFMR, [][]string{{"BC"}, {"AB1", "AB2"}}, 2 * (3*3 + 1)},
	} {
		t.Run(string(test.model), func(t *testing.T) {
			d := build(test.model, spans...)
			wantProblem(t, certify(t, d), "cutting BC splits the network")
			d.Options.SkipUnprotectable = true
			v := certify(t, d)
			wantValid(t, v)
			if !reflect.DeepEqual(d.Unprotected, test.unprotected) || v.Unrestored != test.unrestored || v.R1 != 0.25 {
				t.Errorf("unprotected %v, verdict %+v", d.Unprotected, v)
			}
			wantValid(t, verify(t, d))
			d.Unprotected = d.Unprotected[1:]
			wantProblem(t, verify(t, d), "cutting BC splits the network, but is not listed")
		})
	}
	wantValid(t, certify(t, build(design.DFMR, spans[:2]...)))
}

func TestOnlyTheSeveredSpanIsExempt(t *testing.T) {
	d := build(design.SCP, span{"AB1", 1, gold(2), 1}, span{"AB2", 1, gold(0), 2}, span{"AB3", 1, gold(0), 1}, span{"BC", 1, gold(3), 0})
	d.Options.SkipUnprotectable = true
	d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"AB1", "AB2", "BC"}}}
	v := certify(t, d)
	if want := []restorability.Shortfall{{Failed: []int{0, 1, 3}, Down: []int{1, 0, 0}}}; !reflect.DeepEqual(v.Shortfalls, want) {
		t.Errorf("shortfalls %v, want %v", v.Shortfalls, want)
	}
}

func TestPromisesByClass(t *testing.T) {
	mixed := restorability.ClassUnits{networks.Platinum: 1, networks.Gold: 2, networks.Silver: 4, networks.Bronze: 8}
	economy := restorability.ClassUnits{networks.Economy: 1}
	spans := func(spare2, spare3 int) []span {
		return []span{{"AB1", 1, mixed, 0}, {"AB2", 1, economy, spare2}, {"AB3", 1, economy, spare3}}
	}
	wantValid(t, certify(t, build(design.MRCP, spans(2, 1)...)))
	wantProblem(t, certify(t, build(design.MRCP, spans(3, 0)...)), "cutting AB1 and AB2 leaves 1 protected unit down")
	wantValid(t, certify(t, build(design.QoP, spans(1, 0)...)))
	wantProblem(t, certify(t, build(design.QoP, spans(0, 0)...)), "cutting AB1 leaves 1 protected unit down")
	wantProblem(t, certify(t, build(design.JCP, spans(2, 1)...)), "cutting AB1 leaves 12 protected units down")
}

// Whatever Certify concludes with a solver, Verify must conclude from the file
// with none. Over all routes, DFMR's count must be that of Optimal.
func TestCertifiedDesignsVerifyWithoutASolver(t *testing.T) {
	options := withSolver(t)
	rapid.Check(t, func(t *rapid.T) {
		model := rapid.SampledFrom([]design.Model{design.DFMR, design.DFMC, design.QoP}).Draw(t, "model")
		classes := []networks.Class{networks.Gold}
		if model == design.QoP {
			classes = networks.Classes()
		}
		d := randomDesign(t, model, classes...)
		d.Options.SkipUnprotectable, d.Options.Routes = true, rapid.IntRange(0, 6).Draw(t, "routes")
		if len(d.Spans) > 4 {
			d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{d.Spans[0].ID, d.Spans[1].ID, d.Spans[2].ID}}}
		}
		certified := must(restorability.Certify(t.Context(), d, options))
		var file bytes.Buffer
		if err := d.Write(&file); err != nil {
			t.Fatal(err)
		}
		verified := must(restorability.Verify(t.Context(), must(design.Read(&file)), noSolver))
		if certified.Valid != verified.Valid || certified.R1 != verified.R1 || certified.Unrestored != verified.Unrestored {
			t.Fatalf("certified %+v, but verified %+v", certified, verified)
		}
		if model == design.DFMR {
			r2 := must(analyzer(t.Context(), d).R2(t.Context(), restorability.Optimal))
			if r2.Unrestored > certified.Unrestored || d.Options.Routes == 0 && r2.Unrestored != certified.Unrestored {
				t.Fatalf("DFMR counts %d, and optimal %d", certified.Unrestored, r2.Unrestored)
			}
		}
	})
}
