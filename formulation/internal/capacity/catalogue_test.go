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
		lean := s.lean()
		for wanted := 0; wanted <= 60; wanted += 5 {
			cheapest, cheapestInBounds := math.Inf(1), math.Inf(1)
			for code := range 61 * 61 * 61 {
				counts := []int{code % 61, code / 61 % 61, code / 61 / 61}
				if span.OneModule && counts[0]+counts[1]+counts[2] > 1 {
					continue
				}
				if capacity := s.Capacity(counts); capacity >= wanted && capacity <= limit && s.Cost(counts) < cheapestInBounds {
					cheapest = min(cheapest, s.Cost(counts))
					if inBounds := func(m int) bool { return counts[m] == 0 || !s.Redundant(m) && counts[m] <= lean.MostOf(m, wanted) }; inBounds(0) && inBounds(1) && inBounds(2) {
						cheapestInBounds = s.Cost(counts)
					}
				}
			}
			got := math.Inf(1)
			if counts := s.Cover(wanted); counts != nil && s.Capacity(counts) >= wanted && s.Capacity(counts) <= limit {
				got = s.Cost(counts)
			}
			if got != cheapest || cheapestInBounds != cheapest {
				t.Fatalf("%d units: Cover costs %v, the cheapest within MostOf and without redundant modules %v, the cheapest of all %v", wanted, got, cheapestInBounds, cheapest)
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
		other := solver.Expr{Terms: e.Terms[1:], Constant: e.Constant}
		trial := rapid.SliceOfN(rapid.Float64Range(0, 2), 3, 3).Draw(t, "trial point")
		small := rapid.IntRange(2, 24).Draw(t, "divisor")
		row, _ := RoundFamily([]solver.Expr{e, other}, []float64{float64(small), float64(small + rapid.IntRange(0, 24).Draw(t, "more"))}, trial)
		for code := range 1000 {
			point := []float64{float64(code % 10), float64(code / 10 % 10), float64(code / 100)}
			if e.Value(point) >= 0 && DivideAndRound(e).Value(point) < -1e-9 || other.Value(point) >= 0 && row.Expr.Value(point) < -1e-9 {
				t.Fatalf("%v meets %v, but not its rounding %v or %v", point, e, DivideAndRound(e), row)
			}
		}
	})
}

func TestMIRKeepsEveryPointThatMeetsTheNeed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.Map(rapid.IntRange(1, 24), func(units int) float64 { return float64(units) })
		need, small, large := rapid.Float64Range(0.5, 60).Draw(t, "need"), size.Draw(t, "small"), size.Draw(t, "large")
		r := NewMIR(need, size.Draw(t, "divisor"))
		for code := range 400 {
			a, b := float64(code%20), float64(code/20)
			rest := max(0, need-a*small-b*large)
			if a*r.Of(small)+b*r.Of(large)+rest/r.Remainder() < r.Need-1e-9 {
				t.Fatalf("%v and %v modules and %v more meet %v, but not its rounding %+v", a, b, rest, need, r)
			}
		}
	})
}

// Seven small modules are needed, or a large one and three small, or two large, or one that holds it all.
// Rounding by either size alone lets this point pass.
func TestRoundingCountsAHugeModuleForNoMoreThanTheNeed(t *testing.T) {
	e := solver.Expr{Constant: -65, Terms: []solver.Term{{Var: 0, Coef: 10}, {Var: 1, Coef: 40}, {Var: 2, Coef: 160}}}
	row, _ := RoundFamily([]solver.Expr{e}, []float64{10, 40}, []float64{2.5, 1.13, 0})
	for v, want := range []float64{1.0 / 3, 1, 2} {
		if got := row.Expr.Terms[v].Coef * -2 / row.Expr.Constant; math.Abs(got-want) > 1e-12 {
			t.Errorf("module %d counts for %v of 2, want %v", v, got, want)
		}
	}
}
