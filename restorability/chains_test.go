package restorability_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
)

// The checker lets a chain's busiest span stand for the rest. Here every pair is routed.
func TestPairsInChainsAgreeWithRoutingEach(t *testing.T) {
	o := withSolver(t)
	rapid.Check(t, func(rt *rapid.T) {
		var spans []span
		draw := func(from, to byte) {
			spans = append(spans, span{fmt.Sprintf("%c%c%d", from, to, len(spans)), 1, gold(rapid.IntRange(0, 3).Draw(rt, "working")), rapid.IntRange(2, 6).Draw(rt, "spare")})
		}
		next := byte('a')
		for _, ends := range rapid.SliceOfN(rapid.SampledFrom([]string{"AB", "AC", "AD", "BC", "BD", "CD"}), 3, 8).Draw(rt, "chains") {
			at := ends[0]
			for range rapid.IntRange(0, 2).Draw(rt, "inner nodes") {
				draw(at, next)
				at, next = next, next+1
			}
			draw(at, ends[1])
		}
		d := build(design.DFMR, spans...)
		got := must(restorability.Certify(t.Context(), d, o)).Unrestored
		if want := must(must(restorability.NewAnalyzer(t.Context(), d, o)).R2(t.Context(), restorability.Optimal)).Unrestored; got != want {
			rt.Fatalf("the checker leaves %d units down, and routing every pair %d", got, want)
		}
	})
}
