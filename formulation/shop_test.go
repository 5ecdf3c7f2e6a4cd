package formulation

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
)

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
		s := newShop(span, design.Options{})
		for wanted := 0; wanted <= 60; wanted += 5 {
			cheapest, cheapestInBounds := math.Inf(1), math.Inf(1)
			for code := range 61 * 61 * 61 {
				counts := []int{code % 61, code / 61 % 61, code / 61 / 61}
				if capacity := s.capacity(counts); capacity >= wanted && capacity <= limit && s.cost(counts) < cheapestInBounds {
					cheapest = min(cheapest, s.cost(counts))
					if counts[0] <= s.mostOf(0, wanted) && counts[1] <= s.mostOf(1, wanted) && counts[2] <= s.mostOf(2, wanted) {
						cheapestInBounds = s.cost(counts)
					}
				}
			}
			got := math.Inf(1)
			if counts := s.cover(wanted); counts != nil && s.capacity(counts) >= wanted && s.capacity(counts) <= limit {
				got = s.cost(counts)
			}
			if got != cheapest || cheapestInBounds != cheapest {
				t.Fatalf("%d units: cover costs %v, the cheapest within mostOf %v, the cheapest of all %v", wanted, got, cheapestInBounds, cheapest)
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
		rounded := []solver.Expr{divideAndRound(e), roundBy(e, float64(rapid.IntRange(2, 24).Draw(t, "divisor")))}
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
