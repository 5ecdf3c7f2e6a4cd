package backend

import (
	"math"

	"github.com/spanplan/spanplan/solver"
)

// CostRange returns the least and the greatest size of a cost that is not zero,
// or ones if there is none.
func CostRange(m *solver.Model) (least, greatest float64) {
	least = math.Inf(1)
	for _, v := range m.Vars() {
		if size := math.Abs(v.Cost); size > 0 {
			least, greatest = min(least, size), max(greatest, size)
		}
	}
	if greatest == 0 {
		return 1, 1
	}
	return least, greatest
}

// CostScale returns the factor that brings the greatest cost near to target, or
// 1 if that is zero. It is a power of two, so scaling loses no digit.
func CostScale(m *solver.Model, target float64) float64 {
	if target == 0 {
		return 1
	}
	_, greatest := CostRange(m)
	return math.Exp2(math.Round(math.Log2(target / greatest)))
}

// Spread is the greatest ratio between two costs, or two coefficients of one row.
func Spread(m *solver.Model) float64 {
	least, greatest := CostRange(m)
	spread := greatest / least
	for _, row := range m.Rows() {
		least, greatest = math.Inf(1), 0
		for _, t := range row.Terms {
			least, greatest = min(least, math.Abs(t.Coef)), max(greatest, math.Abs(t.Coef))
		}
		spread = max(spread, greatest/least)
	}
	return spread
}

// Unscale turns the duals and reduced costs of scaled costs into those of the model.
func Unscale(r solver.Result, costScale float64) {
	for _, prices := range [][]float64{r.Duals, r.ReducedCosts} {
		for i := range prices {
			prices[i] /= costScale
		}
	}
}
