package restorability_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// protects reads assignments written as "span/via/units".
func protects(text string) (assigned []design.Assignment) {
	for field := range strings.FieldsSeq(text) {
		parts := strings.Split(field, "/")
		assigned = append(assigned, design.Assignment{Span: parts[0], Via: parts[1], Units: int(parts[2][0] - '0')})
	}
	return assigned
}

// cycledSquare is one fully loaded p-cycle, ABCD, with the straddlers AC and BD.
func cycledSquare(t *testing.T) *design.Design {
	d := build(design.PCycle,
		span{"AB", 1, gold(1), 1}, span{"BC", 1, gold(1), 1}, span{"CD", 1, gold(1), 1}, span{"DA", 1, gold(1), 1},
		span{"AC", 2, gold(2), 0}, span{"BD", 2, gold(2), 0})
	d.Cycles = []design.Cycle{{
		Spans: []string{"AB", "BC", "CD", "DA"}, Copies: 1, Size: 1,
		Protects: protects("AB/DA/1 BC/AB/1 CD/BC/1 DA/CD/1 AC/AB/1 AC/DA/1 BD/BC/1 BD/AB/1"),
	}}
	wantValid(t, must(restorability.Certify(t.Context(), d, restorability.Options{})))
	return d
}

// ringedSquare is one ring of size 2, in modules of that size.
func ringedSquare(t *testing.T) *design.Design {
	d := build(design.Ring, span{"AB", 1, gold(2), 2}, span{"BC", 1, gold(1), 3}, span{"CD", 1, gold(2), 2}, span{"DA", 1, gold(2), 2})
	d.Options.Modules = []design.Module{{Size: 2, Factor: 2}, {Size: 4, Factor: 4}}
	for k := range d.Spans {
		d.Spans[k].Modules = []design.ModuleCount{{Size: 2, Count: 2}}
	}
	d.Cycles = []design.Cycle{{Spans: []string{"AB", "BC", "CD", "DA"}, Copies: 1, Size: 2, Protects: protects("AB/DA/2 BC/AB/1 CD/BC/2 DA/CD/2")}}
	wantValid(t, must(restorability.Certify(t.Context(), d, restorability.Options{})))
	return d
}

func TestTamperedCyclesFail(t *testing.T) {
	type dsgn = *design.Design
	for _, c := range []struct {
		start   func(*testing.T) dsgn
		problem string
		tamper  func(dsgn)
	}{
		{cycledSquare, "do not form a loop", func(d dsgn) { d.Cycles[0].Spans = d.Cycles[0].Spans[:3] }},
		{cycledSquare, "do not form a loop", func(d dsgn) { d.Cycles[0].Spans = []string{"AB", "BC", "AC", "DA", "CD", "AC"} }},
		{cycledSquare, "two different spans", func(d dsgn) { d.Cycles[0].Spans = []string{"AB", "AB"} }},
		{cycledSquare, `no span "XY"`, func(d dsgn) { d.Cycles[0].Spans[1] = "XY" }},
		{cycledSquare, "cannot have 0 copies", func(d dsgn) { d.Cycles[0].Copies = 0 }},
		{cycledSquare, "1 spare units, but its cycles hold 2", func(d dsgn) { d.Cycles[0].Copies = 2 }},
		{cycledSquare, "size 2, which is not on offer", func(d dsgn) { d.Cycles[0].Size = 2 }},
		{cycledSquare, "cutting AB leaves 1 protected unit down", func(d dsgn) { d.Cycles[0].Protects = d.Cycles[0].Protects[1:] }},
		{cycledSquare, "no side starts that way", func(d dsgn) { d.Cycles[0].Protects[0].Via = "AB" }},
		{cycledSquare, "assigned twice", func(d dsgn) { d.Cycles[0].Protects[5].Via = "AB" }},
		{cycledSquare, "a side takes from 1 to 1", func(d dsgn) { d.Cycles[0].Protects[4].Units = 2 }},
		{cycledSquare, "does not pass both its ends", func(d dsgn) { d.Cycles[0].Spans = []string{"AB", "BC", "AC"} }},
		{cycledSquare, "has only 1 working units", func(d dsgn) { d.Cycles = append(d.Cycles, d.Cycles[0]) }},
		{cycledSquare, "not the sides of the cycles", func(d dsgn) { d.Restoration[0].Routes[0].Spans = []string{"AC", "BC"} }},
		{cycledSquare, "4 spans, over the limit of 3", func(d dsgn) { d.Options.MaxHops = 3 }},
		{cycledSquare, "length 4, over the limit of 3.5", func(d dsgn) { d.Options.MaxLength = 3.5 }},
		{cycledSquare, "exposure 5, over the limit of 4.5", func(d dsgn) { d.Options.MaxExposure = 4.5 }},
		{cycledSquare, "a ring protects only its own spans", func(d dsgn) { d.Model = design.Ring }},
		{cycledSquare, "although its model is scp", func(d dsgn) { d.Model = design.SCP }},
		{cycledSquare, "cutting AB and CD leaves 2 protected units down", func(d dsgn) {
			d.Network.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"AB", "CD"}}}
		}},
		{cycledSquare, "is not listed as unprotected", func(d dsgn) {
			d.Network.RiskGroups, d.Options.SkipUnprotectable = []networks.RiskGroup{{ID: "duct", Spans: []string{"AB", "CD"}}}, true
		}},
		{ringedSquare, "4 units, but its rings take 8", func(d dsgn) { d.Cycles[0].Copies = 2 }},
		{ringedSquare, "size 3, which is not on offer", func(d dsgn) { d.Cycles[0].Size = 3 }},
		{ringedSquare, "lacks modules for its rings", func(d dsgn) { d.Spans[0].Modules = []design.ModuleCount{{Size: 4, Count: 1}} }},
	} {
		d := c.start(t)
		wantValid(t, must(restorability.Verify(t.Context(), d, restorability.Options{})))
		c.tamper(d)
		wantProblem(t, must(restorability.Verify(t.Context(), d, restorability.Options{})), c.problem)
		// A faulty design can still be analysed.
		must(must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{})).R2(t.Context(), restorability.Static))
	}
}

// Over ordered pairs, two spans of the cycle lose 2 units (12 pairs); a span of
// the cycle and then a straddler 2, and the reverse 1 + 1 (8 pairs each); and
// two straddlers 2 (2 pairs). That is 60 of 2·5·8.
func TestEveryMechanismGivesTheR2OfTheFixedReaction(t *testing.T) {
	analyzer := must(restorability.NewAnalyzer(t.Context(), cycledSquare(t), restorability.Options{}))
	for _, m := range restorability.Mechanisms() {
		if r2 := must(analyzer.R2(t.Context(), m)); r2.R1 != 1 || r2.Unrestored != 60 || r2.Average != 0.25 {
			t.Errorf("%v: R1 %v, R2 %v, %d units down", m, r2.R1, r2.Average, r2.Unrestored)
		}
	}
}

func TestARingSavesOnlyThePathsThroughAllItsCuts(t *testing.T) {
	const ab, bc, cd, da = 0, 1, 2, 3
	restorer := must(restorability.NewAnalyzer(t.Context(), ringedSquare(t), restorability.Options{})).NewRestorer()
	if out := must(restorer.Restore(t.Context(), restorability.Static, ab, cd)); out.Down[0] != gold(2) || out.Down[1] != gold(2) {
		t.Errorf("down %v, want all", out.Down)
	}
	for want, route := range []routes.Route{{da, ab, bc}, {ab, bc, cd}} {
		if got := restorer.Bypassed(ab, route); got != float64(want) {
			t.Errorf("%v of the path %v is saved, want %v", got, route, want)
		}
	}
}

// lostCopyByCopy follows each unit over its own copy of the cycle whose spans
// are 0 to n − 1. A side lists its spans.
func lostCopyByCopy(sides map[int][][]int, units map[int][]int, failed []int) (lost []int) {
	taken := map[[2]int]bool{}
	for x, k := range failed {
		lost = append(lost, 0)
		for s, side := range sides[k] {
			for n := range units[k][s] {
				if routes.Route(side).Crosses(failed[:x]...) || slices.ContainsFunc(side, func(k int) bool { return taken[[2]int{k, n}] }) {
					lost[x]++
					continue
				}
				for _, k := range side {
					taken[[2]int{k, n}] = true
				}
				if routes.Route(side).Crosses(failed...) {
					lost[x]++
				}
			}
		}
	}
	return lost
}

func TestReactionMatchesFollowingEachCopy(t *testing.T) {
	const nodes, copies = 6, 4
	rapid.Check(t, func(t *rapid.T) {
		id := func(from, to, k int) string { return fmt.Sprintf("%c%c%d", 'A'+from%nodes, 'A'+to%nodes, k) }
		cycle, spans := design.Cycle{Copies: copies, Size: 1}, []span(nil)
		sides, units, order := map[int][][]int{}, map[int][]int{}, []int(nil)
		for k := range nodes + 5 {
			from, step := k, 1
			if k < nodes {
				cycle.Spans = append(cycle.Spans, id(k, k+1, k))
			} else {
				from, step = rapid.IntRange(0, nodes-1).Draw(t, "from"), rapid.IntRange(1, nodes-1).Draw(t, "step")
			}
			var round []int
			for p := range nodes {
				round = append(round, (from+p)%nodes)
			}
			slices.Reverse(round[step:])
			s, working := span{id: id(from, from+step, k), length: 1}, 0
			for _, side := range [][]int{round[:step], round[step:]} {
				if n := rapid.IntRange(0, copies).Draw(t, "units"); n > 0 && side[0] != k {
					sides[k], units[k], working = append(sides[k], side), append(units[k], n), working+n
					cycle.Protects = append(cycle.Protects, design.Assignment{Span: s.id, Via: id(side[0], side[0]+1, side[0]), Units: n})
				}
			}
			s.working[networks.Gold], s.working[networks.Bronze] = working/2, working-working/2
			spans, order = append(spans, s), append(order, k)
		}
		d := build(design.PCycle, spans...)
		d.Cycles = []design.Cycle{cycle}
		analyzer := must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{}))
		slices.Reverse(order) // so that draws begin with straddlers
		failed := rapid.Permutation(order).Draw(t, "order")[:rapid.IntRange(2, 4).Draw(t, "cuts")]
		out, want := must(analyzer.NewRestorer().Restore(t.Context(), restorability.Optimal, failed...)), lostCopyByCopy(sides, units, failed)
		for x, down := range out.Down {
			if down.Total() != want[x] || slices.Min(down[:]) < 0 || max(down[networks.Gold]-down[networks.Bronze], down[networks.Bronze]-down[networks.Gold]) > 1 {
				t.Fatalf("cutting %v leaves %v down, want %v shared evenly", failed, out.Down, want)
			}
		}
		if analyzer.Independent(restorability.Static, failed[0], failed[1]) != slices.Equal(lostCopyByCopy(sides, units, failed[:2]), []int{0, 0}) {
			t.Fatalf("Independent is wrong about %v", failed[:2])
		}
	})
}
