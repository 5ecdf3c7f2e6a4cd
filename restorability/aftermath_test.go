package restorability_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// onRing is a ring of four with two units from A by B to C, and one from A to B.
func onRing(model design.Model) *design.Design {
	d := endToEnd(model, "AB:3 BC:3 CD:3 DA:3", circuit{"AC", 2, "", "AB BC", ""}, circuit{"AB", 1, "", "AB", ""})
	if model.Cyclic() {
		d.Cycles = []design.Cycle{{Spans: strings.Fields("AB BC CD DA"), Copies: 3, Size: 1, Protects: []design.Assignment{
			{Span: "AB", Via: "DA", Units: 3}, {Span: "BC", Via: "AB", Units: 2},
		}}}
	}
	return d
}

func TestAftermathNamesDemandsAndTheirRoutes(t *testing.T) {
	// Both plans take AB3, and AB4 is left for a second failure.
	restored := endToEnd(design.Path, "AB AB2 AB3:2 AB4:1", circuit{"AB", 2, "", "AB", ""}, circuit{"AB", 2, "", "AB2", ""})
	plan(plan(restored, "AB", "AB3"), "AB2", "", "AB3")
	unsplit := *restored
	unsplit.Options.Unsplit = true
	for _, c := range []struct {
		design             *design.Design
		failed, down, ways string
	}{
		{ladder(design.DPP, 5), "AB CD", "", "d0:2[AE EF FB] d1:3[CE EF FD]"},
		{ladder(design.DPP, 5), "EF AB", "d0:2", ""},
		{ladder(design.SBPP, 3), "AB CD", "d1:2", "d0:2[AE EF FB] d1:1[CE EF FD]"},
		{ladder(design.SBPP, 3), "CD AB", "d0:2", "d1:3[CE EF FD]"},
		{ladder(design.SBPP, 3), "CD AB CE", "d1:3", "d0:2[AE EF FB]"},
		{ladder(design.SBPP, 3), "A", "d0:2!", ""},
		{restored, "AB AB2", "d1:1", "d0:2[AB3] d1:1[AB4]"},
		{restored, "AB AB3", "d0:1", "d0:1[AB4]"},
		{&unsplit, "AB AB2", "d1:2", "d0:2[AB3]"},
		{onRing(design.SCP), "BC", "", "d0:2[AB AB DA CD]"},
		{onRing(design.SCP), "AB BC", "d0:2 d1:1", ""},
		{onRing(design.SCP), "B", "d0:2 d1:1!", ""},
		{onRing(design.PCycle), "B", "d0:2 d1:1!", ""},
		{onRing(design.Ring), "B", "d1:1!", "d0:2[DA CD]"},
	} {
		a := must(restorability.NewAnalyzer(t.Context(), c.design, restorability.Options{}))
		for _, m := range restorability.Mechanisms() {
			got := must(a.NewRestorer().Explain(t.Context(), m, named(c.design, c.failed)...))
			var down, ways []string
			for _, loss := range got.Demands {
				down = append(down, fmt.Sprintf("%s:%d%s", loss.Demand.ID, loss.Units, map[bool]string{true: "!"}[loss.AtSite]))
			}
			for _, way := range got.Recoveries {
				ways = append(ways, fmt.Sprintf("d%d:%v%v", way.Route, way.Units, a.Graph().SpanIDs(way.Spans)))
			}
			if strings.Join(down, " ") != c.down || strings.Join(ways, " ") != c.ways {
				t.Errorf("%s, %v, after %s: %v down and %v; want %q and %q", c.design.Model, m, c.failed, down, ways, c.down, c.ways)
			}
		}
	}
}

func TestEveryUnitIsDownOrOnASoundRoute(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		d := randomEndToEnd(rt)
		if rapid.Bool().Draw(rt, "span restoration") {
			d.Model = design.SCP
		}
		all := slices.Collect(d.Network.Failures(networks.SpanCut, networks.GroupCut, networks.NodeLoss))
		failures := rapid.SliceOfN(rapid.SampledFrom(all), 1, 4).Draw(rt, "failures")
		m := rapid.SampledFrom(restorability.Mechanisms()).Draw(rt, "mechanism")
		a := must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{}))
		g, after := a.Graph(), must(a.NewRestorer().Explain(t.Context(), m, failures...))
		impact, load := must(a.NewRestorer().React(t.Context(), m, failures...)), make([]float64, len(d.Spans))
		for p, w := range must(a.Traffic()).Routes {
			ways := slices.DeleteFunc(slices.Clone(after.Recoveries), func(way restorability.Recovery) bool { return way.Route != p })
			up := float64(w.Units) * (1 - impact.Share[p])
			if len(ways) == 0 && up > 0 {
				ways = append(ways, restorability.Recovery{Units: up, Spans: w.Spans})
			}
			for _, way := range ways {
				node, _ := g.Node(d.WorkingRoutes[p].From)
				for _, k := range way.Spans {
					node, load[k] = g.Across(k, node), load[k]+way.Units
				}
				if up -= way.Units; d.Network.Nodes[node].ID != d.WorkingRoutes[p].To || way.Spans.Crosses(after.Outcome.Failed...) {
					rt.Fatalf("route %d takes %v", p, way)
				}
			}
			if math.Abs(up) > 1e-9 {
				rt.Fatalf("%v units of route %d are neither down nor routed", up, p)
			}
		}
		for k, span := range d.Spans {
			if load[k] > float64(span.Working+span.Spare)+1e-9 {
				rt.Fatalf("%+v carries %v", span, load[k])
			}
		}
	})
}

func TestIndependentCutsLoseWhatEachDoesAloneEndToEnd(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		d := randomEndToEnd(rt)
		a := must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{}))
		down := func(spans ...int) []restorability.ClassUnits {
			return must(a.NewRestorer().Restore(t.Context(), restorability.Optimal, spans...)).Down
		}
		for i := range d.Spans {
			for j := range d.Spans {
				if i != j && a.Independent(restorability.Optimal, i, j) && !slices.Equal(down(i, j), append(down(i), down(j)...)) {
					rt.Fatalf("spans %d and %d leave %v down", i, j, down(i, j))
				}
			}
		}
	})
}

func TestEndToEndR2CountsEachHitUnitOnce(t *testing.T) {
	// Of the six pairs, one cuts the backup alone, one the working route alone, and four both.
	r2 := must(must(restorability.NewAnalyzer(t.Context(), bowtie(), restorability.Options{})).R2(t.Context(), restorability.Optimal))
	if both := r2.Pair(0, 1); both.Protected != 1 || both.Down != 0 || r2.Unrestored != 8 || math.Abs(r2.Average-0.2) > 1e-12 || r2.ByClass[0].R2 != r2.Average {
		t.Errorf("got %+v", r2)
	}
}

func TestSiteLossesComeWorstFirst(t *testing.T) {
	for model, down := range map[design.Model]int{design.SCP: 2, design.PCycle: 2, design.Path: 0} {
		a := must(restorability.NewAnalyzer(t.Context(), onRing(model), restorability.Options{}))
		losses := must(a.SiteLosses(t.Context(), restorability.Optimal))
		want := []restorability.SiteLoss{{Node: 1, Ending: 1, Transit: 2, Down: down}, {Node: 0, Ending: 3}, {Node: 2, Ending: 2}, {Node: 3}}
		if down == 0 {
			want = []restorability.SiteLoss{want[1], want[2], want[0], want[3]}
		}
		if !slices.Equal(losses, want) {
			t.Errorf("%s: got %v, want %v", model, losses, want)
		}
	}
}
