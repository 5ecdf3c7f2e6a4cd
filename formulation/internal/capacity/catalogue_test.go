package capacity

import (
	"errors"
	"flag"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
)

func TestMain(m *testing.M) {
	// These are defaults: -rapid.seed and -rapid.checks still widen a run.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "25"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func TestCoverIsTheCheapestPurchase(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		span := networks.Span{Installed: rapid.IntRange(0, 5).Draw(t, "installed")}
		for _, size := range rapid.SliceOfNDistinct(rapid.IntRange(1, 9), 3, 3, rapid.ID).Draw(t, "sizes") {
			span.Modules = append(span.Modules, networks.Module{Size: size, Cost: float64(rapid.IntRange(1, 12).Draw(t, "cost"))})
		}
		limit := math.MaxInt
		if rapid.Bool().Draw(t, "limited") {
			limit = rapid.IntRange(5, 60).Draw(t, "limit")
			span.MaxCapacity = &limit
		}
		span.OneModule = rapid.Bool().Draw(t, "one module")
		s := NewCatalogue(span)
		for wanted := 0; wanted <= 60; wanted += 5 {
			cheapest, cheapestInBounds := math.Inf(1), math.Inf(1)
			for code := range 61 * 61 * 61 {
				counts := []int{code % 61, code / 61 % 61, code / 61 / 61}
				if span.OneModule && counts[0]+counts[1]+counts[2] > 1 {
					continue
				}
				if capacity := s.Capacity(counts); capacity >= wanted && capacity <= limit && s.Cost(counts) < cheapestInBounds {
					cheapest = min(cheapest, s.Cost(counts))
					if counts[0] <= s.MostOf(0, wanted) && counts[1] <= s.MostOf(1, wanted) && counts[2] <= s.MostOf(2, wanted) {
						cheapestInBounds = s.Cost(counts)
					}
				}
			}
			got := math.Inf(1)
			if counts := s.Cover(wanted); counts != nil && s.Capacity(counts) >= wanted && s.Capacity(counts) <= limit {
				got = s.Cost(counts)
			}
			if got != cheapest || cheapestInBounds != cheapest {
				t.Fatalf("%d units: Cover costs %v, the cheapest within MostOf %v, the cheapest of all %v", wanted, got, cheapestInBounds, cheapest)
			}
		}
	})
}

func TestRoundingKeepsEveryWholePoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := solver.Expr{Constant: -rapid.Float64Range(0, 60).Draw(t, "needed")}
		for v := range solver.Var(3) {
			e.Add(float64(rapid.IntRange(1, 24).Draw(t, "size")), v)
		}
		rounded := []solver.Expr{DivideAndRound(e), roundBy(e, float64(rapid.IntRange(2, 24).Draw(t, "divisor")))}
		for code := range 1000 {
			point := []float64{float64(code % 10), float64(code / 10 % 10), float64(code / 100)}
			for _, r := range rounded {
				if e.Value(point) >= 0 && r.Value(point) < -1e-9 {
					t.Fatalf("%v meets %v but not %v", point, e, r)
				}
			}
		}
	})
}
