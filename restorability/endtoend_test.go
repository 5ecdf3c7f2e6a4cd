package restorability_test

import (
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// ladder has two demands whose backups both take EF, and whose working routes share nothing.
func ladder(model design.Model, ef int) *design.Design {
	return endToEnd(model, fmt.Sprintf("AB CD AE:2 FB:2 CE:3 FD:3 EF:%d", ef),
		circuit{"AB", 2, "", "AB", "AE EF FB"}, circuit{"CD", 3, "", "CD", "CE EF FD"})
}

// stub has a demand from A by B to C, whose only other way from B is by D.
func stub(ab int) *design.Design {
	d := endToEnd(design.Path, fmt.Sprintf("AB:%d BC:1 BD:1 DC:1 AB2:1", ab), circuit{"AC", 1, "", "AB BC", ""})
	return plan(plan(d, "AB", "AB2 BC"), "BC", "AB BD DC")
}

// spur has a demand from S, at the end of a spur, to B on a triangle.
func spur(protection networks.Protection, backup string) *design.Design {
	d := endToEnd(design.DPP, "SA AB AC:1 CB:1", circuit{"SB", 1, protection, "SA AB", backup})
	d.Options.SkipUnprotectable = true
	return d
}

// bowtie has a demand whose two routes share no span, but both pass M.
func bowtie() *design.Design {
	return endToEnd(design.DPP, "AM MB AM2:1 MB2:1", circuit{"AB", 1, "", "AM MB", "AM2 MB2"})
}

func TestEndToEndVerdicts(t *testing.T) {
	with := func(d *design.Design, change func(*design.Design)) *design.Design {
		change(d)
		return d
	}
	duct := func(spans ...string) func(*design.Design) {
		return func(d *design.Design) { d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: spans}} }
	}
	split := func(d *design.Design) {
		d.Network.Demands[0].Units = 2
		carry(d, circuit{"AB", 1, "", "AB2", ""})
		d.Network.Demands, d.WorkingRoutes[1].Demand = d.Network.Demands[:1], "d0"
		d.Options.Unsplit = true
	}
	// Cutting AB sends d0 by C, where there is room only once d1 has moved to AC2.
	displaced := func(model design.Model) *design.Design {
		d := endToEnd(model, "AB AC CB:1 AC2:1", circuit{"AB", 1, "", "AB", ""}, circuit{"AC", 1, "", "AC", ""})
		return plan(plan(d, "AB", "AC CB", "AC2"), "AC", map[design.Model]string{design.Reroute: "AB"}[model], "AC2")
	}
	for name, c := range map[string]struct {
		design  *design.Design
		problem string
	}{
		"1+1 adds up":           {ladder(design.DPP, 5), ""},
		"1+1 cannot share":      {ladder(design.DPP, 4), "span EF has 4 spare units, but its 1+1 backups take 5"},
		"backups share":         {ladder(design.SBPP, 3), ""},
		"a unit short":          {ladder(design.SBPP, 2), "after cutting CD, span EF has too little spare for the recovery routes: 1 more"},
		"a duct lights both":    {with(ladder(design.SBPP, 3), duct("AB", "CD")), "after cutting AB and CD, span EF"},
		"backup in the duct":    {with(endToEnd(design.DPP, "AB AB2:1 AB3", circuit{"AB", 1, "", "AB", "AB2"}), duct("AB", "AB2")), "cutting AB and AB2 hits both"},
		"no backup":             {with(ladder(design.SBPP, 3), func(d *design.Design) { d.WorkingRoutes[0].Backup = nil }), "cutting AB hits d0 (A to B), which has no backup"},
		"backup with a gap":     {with(ladder(design.SBPP, 3), func(d *design.Design) { d.WorkingRoutes[0].Backup = []string{"AE", "FB"} }), "does not lead"},
		"backup too long":       {with(ladder(design.SBPP, 3), func(d *design.Design) { d.Options.MaxHops = 2 }), "has 3 spans, over the limit of 2"},
		"protection lowered":    {with(ladder(design.DPP, 5), func(d *design.Design) { d.WorkingRoutes[0].Protection = networks.Shared }), `"1+1" demand d0 between A and B is 2`},
		"working too long":      {with(bowtie(), func(d *design.Design) { d.Options.MaxLength = 1.5 }), "the working route of d0 (A to B) has length 2"},
		"stubs stay reserved":   {stub(0), "after cutting BC, span AB"},
		"stubs are bought":      {stub(1), ""},
		"stubs are released":    {with(stub(0), func(d *design.Design) { d.Options.StubRelease = true }), ""},
		"plan missing":          {with(stub(1), func(d *design.Design) { d.Rerouting = d.Rerouting[:1] }), "the rerouting leaves 1 protected unit of d0"},
		"plan repeated":         {plan(stub(1), "AB"), "is a repeat"},
		"plan over the cut":     {with(stub(1), func(d *design.Design) { d.Rerouting[0].Routes[0].Spans[0] = "AB" }), "crosses a failed span"},
		"reroute moves others":  {displaced(design.Reroute), ""},
		"path does not":         {displaced(design.Path), "1 more units of d1"},
		"spur is shared":        {spur("", "SA AC CB"), ""},
		"spur excuses no more":  {spur("", "SA AB"), "cutting AB hits both"},
		"spur needs skipping":   {with(spur("", "SA AC CB"), func(d *design.Design) { d.Options.SkipUnprotectable = false }), "cutting SA leaves d0 (S to B) no route"},
		"unprotected by choice": {spur(networks.Unprotected, ""), ""},
		"routes meet at a node": {bowtie(), ""},
		"and that node fails":   {with(bowtie(), func(d *design.Design) { d.Options.NodeFailures = true }), "losing node M leaves d0"},
		"split demand":          {with(endToEnd(design.None, "AB AB2", circuit{"AB", 1, "", "AB", ""}), split), "is split"},
		"span model":            {ladder(design.SCP, 5), "has end-to-end protection"},
	} {
		t.Run(name, func(t *testing.T) {
			if v := priceAndCertify(t, c.design); c.problem != "" {
				wantProblem(t, v, c.problem)
				return
			}
			wantValid(t, must(restorability.Verify(t.Context(), c.design, restorability.Options{})))
		})
	}
}

func TestCertifyListsWhatEndToEndDesignsLeaveOut(t *testing.T) {
	d := spur("", "SA AC CB")
	d.Options.NodeFailures = true
	if v := priceAndCertify(t, d); !v.Valid || v.R1 != 0.5 || fmt.Sprint(d.Unprotected, d.UnprotectedNodes, d.Waivers) != "[[SA]] [A] []" {
		t.Errorf("got %+v, with nodes %v and waivers %v", v, d.UnprotectedNodes, d.Waivers)
	}
	d.UnprotectedNodes = nil
	wantProblem(t, must(restorability.Verify(t.Context(), d, restorability.Options{})), "nodes listed as unprotected")

	// The working span shares one duct with each of the other two, so no backup survives both.
	d = endToEnd(design.SBPP, "AB AB2:1 AB3", circuit{"AB", 1, "", "AB", "AB2"})
	d.Network.RiskGroups = []networks.RiskGroup{{ID: "east", Spans: []string{"AB", "AB2"}}, {ID: "west", Spans: []string{"AB", "AB3"}}}
	d.Options.SkipUnprotectable = true
	wantValid(t, priceAndCertify(t, d))
	if want := []design.Waiver{{Demand: "d0", From: "A", To: "B", Spans: []string{"AB", "AB2"}}}; !reflect.DeepEqual(d.Waivers, want) {
		t.Errorf("the waivers are %v, want %v", d.Waivers, want)
	}
	wantValid(t, must(restorability.Verify(t.Context(), d, restorability.Options{})))
	d.Waivers = nil
	wantProblem(t, must(restorability.Verify(t.Context(), d, restorability.Options{})), "not listed among the waivers")
	d.Network = d.Network.Clone()
	d.Network.RiskGroups = d.Network.RiskGroups[:1]
	wantProblem(t, priceAndCertify(t, d), "hits both")
}

func TestHopLimitExemptsOnlyWhereNoRouteMeetsIt(t *testing.T) {
	// After AB is cut the shortest way has three spans, and the long way by E has two.
	d := endToEnd(design.Path, "AB AC CD DB AE EB", circuit{"AB", 1, "", "AB", ""})
	d.Network.Spans[4].Length = 9
	d.Options = design.Options{SkipUnprotectable: true, MaxHops: 2}
	wantProblem(t, priceAndCertify(t, d), "the rerouting leaves")
	d.Options.MaxLength = 5
	if v := priceAndCertify(t, d); !v.Valid || fmt.Sprint(d.Unprotected) != "[[AB]]" {
		t.Errorf("got %+v", v)
	}
}

func TestEndToEndDesignNeedsEverySpareUnitAndKeepsItsPromise(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		d := randomEndToEnd(rt)
		if v := priceAndCertify(t, d); !v.Valid {
			rt.Fatal(v.Problems)
		}
		a := must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{}))
		g, r := a.Graph(), a.NewRestorer()
		for f := range d.Network.Failures(d.Options.Failures()...) {
			impact, piece := must(r.React(t.Context(), restorability.Optimal, f)), g.Components(f.Spans...)
			for p, w := range d.WorkingRoutes {
				from, _ := g.Node(w.From)
				to, _ := g.Node(w.To)
				want := 0.0
				if piece[from] != piece[to] || w.Protection == networks.Unprotected && crosses(g, w.Spans, f) {
					want = 1
				}
				if impact.Share[p] != want {
					rt.Fatalf("after %s, %v of %+v is down", f.ID, impact.Share[p], w)
				}
			}
		}
		for k := range d.Spans {
			if d.Spans[k].Spare--; d.Spans[k].Spare >= 0 && priceAndCertify(t, d).Valid {
				rt.Fatalf("the design is valid with a unit less on %s", d.Spans[k].ID)
			}
			d.Spans[k].Spare++
		}
	})
}
