package backend

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// Each of these is a share of the objective, or of the least cost if that is more.
const (
	// exactGap is what rounding leaves between an optimum and the bound of its duals.
	exactGap = 1e-9
	// acceptedGap is a tenth of the loosest tolerance that "optimal" may have.
	acceptedGap = 1e-6
)

// roundingShare is the share of the size of its terms by which rounding may move a sum.
const roundingShare = 1e-12

// Attempt solves an LP in one way. It need not set the result's Bound.
type Attempt func() (solver.Result, error)

// Certified makes attempts until one has an optimum that its duals prove, or
// ends in some other way without an error. Failing that, it returns the optimum
// with the best Bound, which is then short of its Objective.
func Certified(ctx context.Context, m *solver.Model, attempts ...Attempt) (solver.Result, error) {
	var best solver.Result
	var failure error
	for _, attempt := range attempts {
		result, err := attempt()
		switch {
		case err != nil && ctx.Err() != nil:
			return NoPoint(StopOf(ctx)), nil
		case err != nil:
			failure = err
			continue
		case result.Stop == solver.Infeasible && best.Feasible:
			continue // the point in hand refutes it
		case result.Stop != solver.Solved:
			return result, nil
		}
		cheapest, _ := CostRange(m)
		gap, size := dualityGap(m, result), max(math.Abs(result.Objective), cheapest)
		if result.Bound = result.Objective; gap > exactGap*size {
			result.Bound -= gap
		}
		if gap <= acceptedGap*size {
			return result, nil
		}
		if !best.Feasible || result.Bound > best.Bound {
			best = result
		}
	}
	if best.Feasible {
		return best, nil
	}
	return solver.Result{}, failure
}

// dualityGap is how far a result's objective lies above the bound that its duals
// prove. For any y of the right signs, and d = c − Aᵀy, weak duality gives
//
//	c·x − optimum ≤ Σ_i y_i·(a_i·x − b_i) + Σ_j d_j·(x_j − the bound that d_j points to)
//
// Where that bound is infinite, x_j is taken to move no further than the point's
// largest value. The gap with y = 0 is used if it is less.
func dualityGap(m *solver.Model, r solver.Result) float64 {
	vars := m.Vars()
	reduced, size := make([]float64, len(vars)), make([]float64, len(vars))
	gap := 0.0
	for i, row := range m.Rows() {
		y, side := r.Duals[i], row.Lower
		if y < 0 {
			side = row.Upper
		}
		if y == 0 || math.IsInf(side, 0) {
			continue
		}
		for _, t := range row.Terms {
			reduced[t.Var] -= y * t.Coef
			size[t.Var] += math.Abs(y * t.Coef)
		}
		gap += y * (solver.Expr{Terms: row.Terms}.Value(r.Values) - side)
	}
	reach := 1.0
	for _, x := range r.Values {
		reach = max(reach, math.Abs(x))
	}
	gapWithoutDuals := 0.0
	for j, v := range vars {
		x := r.Values[j]
		if d := v.Cost + reduced[j]; math.Abs(d) > roundingShare*size[j] {
			gap += gain(d, x, v, reach)
		}
		gapWithoutDuals += gain(v.Cost, x, v, math.Inf(1))
	}
	return min(gap, gapWithoutDuals)
}

// gain is what is saved by moving a variable with a price from x to its better
// bound, or by reach if it has none.
func gain(price, x float64, v solver.Variable, reach float64) float64 {
	distance := x - v.Lower
	switch {
	case price == 0:
		return 0
	case price < 0:
		distance = v.Upper - x
	}
	if math.IsInf(distance, 1) {
		distance = reach
	}
	return math.Abs(price) * distance
}

// Elastic returns the LP that minimises the violation of m's rows. It always has
// an optimum, and a positive bound on that proves that m has no point.
func Elastic(m *solver.Model) *solver.Model {
	elastic := withoutCosts(m)
	slack := solver.Variable{Upper: math.Inf(1), Cost: 1}
	for i, row := range m.Rows() {
		if !math.IsInf(row.Lower, -1) {
			elastic.AddColumn(slack, []solver.Entry{{Row: i, Coef: 1}})
		}
		if !math.IsInf(row.Upper, 1) {
			elastic.AddColumn(slack, []solver.Entry{{Row: i, Coef: -1}})
		}
	}
	return elastic
}
