package restorability_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
)

func drawChains(rt *rapid.T) *design.Design {
	var spans []span
	draw := func(from, to byte) {
		id, length := fmt.Sprintf("%c%c%d", from, to, len(spans)), rapid.IntRange(1, 3).Draw(rt, "length")
		spans = append(spans, span{id, float64(length), gold(rapid.IntRange(0, 3).Draw(rt, "working")), rapid.IntRange(2, 6).Draw(rt, "spare")})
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
	return build(design.DFMR, spans...)
}

// With listed routes, no span stands for another.
func TestPairsInChainsAgreeWithListedRoutes(t *testing.T) {
	o := withSolver(t)
	rapid.Check(t, func(rt *rapid.T) {
		d := drawChains(rt)
		d.Options.MaxHops, d.Options.MaxLength = rapid.SampledFrom([]int{0, 4, 6}).Draw(rt, "hops"), rapid.SampledFrom([]float64{0, 6, 8, 10}).Draw(rt, "reach")
		priced := must(restorability.Certify(t.Context(), d, o)).Unrestored
		d.Options.Routes = 1000
		if listed := must(restorability.Certify(t.Context(), d, o)).Unrestored; priced != listed {
			rt.Fatalf("pricing leaves %d units down, and listing %d", priced, listed)
		}
	})
}

// The checker lets a chain's busiest span stand for the rest. Here every pair is routed.
func TestPairsInChainsAgreeWithRoutingEach(t *testing.T) {
	o := withSolver(t)
	rapid.Check(t, func(rt *rapid.T) {
		d := drawChains(rt)
		got := must(restorability.Certify(t.Context(), d, o)).Unrestored
		if want := must(must(restorability.NewAnalyzer(t.Context(), d, o)).R2(t.Context(), restorability.Optimal)).Unrestored; got != want {
			rt.Fatalf("the checker leaves %d units down, and routing every pair %d", got, want)
		}
	})
}
