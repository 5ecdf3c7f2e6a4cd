package capacity

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/solver"
)

// An LP buys fractions of the module that is cheapest by the unit, so its bound
// is weak. Rounded rows mend that. Each comes from a row Σ a·n ≥ b on module
// counts alone, by mixed-integer rounding with a module size as the divisor
// (Nemhauser and Wolsey, 1990). A row is written as an expression that is ≥ 0.

const (
	// Tolerance is the shortage, in units, that counts as none. It is well above the solvers' own.
	Tolerance = 1e-5
	// LeastDepth is how far a row must cut off a point to be worth adding.
	LeastDepth = 0.01
	// leastFraction keeps rounding from dividing by a fraction that may be noise.
	leastFraction = 0.01
	// mostDivisors and mostSummed bound the work on one family of rows.
	mostDivisors, mostSummed = 6, 6
)

// RoundedRow is a row with the distance by which it cuts off a point.
type RoundedRow struct {
	Expr  solver.Expr
	Depth float64
}

// Deeper orders rows, the deepest first.
func Deeper(a, b RoundedRow) int { return cmp.Compare(b.Depth, a.Depth) }

// Divisors returns the largest sizes of the modules that are not redundant, in rising order, or nil if all
// capacity comes in single units.
func (cs Catalogues) Divisors() (sizes []float64) {
	for _, c := range cs {
		for m, module := range c.asBuilt.Modules {
			if !c.Redundant(m) {
				sizes = append(sizes, float64(module.Size))
			}
		}
	}
	slices.Sort(sizes)
	if sizes = slices.Compact(sizes); slices.Equal(sizes, []float64{1}) {
		return nil
	}
	return sizes[max(0, len(sizes)-mostDivisors):]
}

// RoundFamily returns the rounding of one cut's rows that cuts deepest, if any
// is worth adding. It also rounds sums of the tightest: the rows for t different
// failed spans count each of those spans t − 1 times.
func RoundFamily(family []solver.Expr, divisors, values []float64) (best RoundedRow, found bool) {
	// Most families yield nothing, so the rows are dense, over just the variables
	// that any has, and share one allocation. The last entry of each is its constant.
	var vars []solver.Var
	for _, e := range family {
		for _, t := range e.Terms {
			vars = append(vars, t.Var)
		}
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	n, width := len(family), len(vars)+1
	all := slices.Collect(slices.Chunk(make([]float64, (2*n+4)*width), width))
	given, rounded, sum, roundedSum, twice, point := all[:n], all[n:2*n], all[2*n], all[2*n+1], all[2*n+2], all[2*n+3]
	for x, v := range vars {
		point[x] = values[v]
	}
	point[len(vars)] = 1
	for x, e := range family {
		for _, t := range e.Terms {
			at, _ := slices.BinarySearch(vars, t.Var)
			given[x][at] += t.Coef
		}
		given[x][len(vars)] = e.Constant
	}
	best.Depth = LeastDepth
	consider := func(row []float64) (slack float64) {
		if slack = floats.Dot(row, point); slack >= 0 {
			return slack
		}
		coefs := row[:len(vars)]
		if norm := math.Sqrt(floats.Dot(coefs, coefs)); norm > 0 && -slack/norm > best.Depth {
			best, found = RoundedRow{solver.Expr{Constant: row[len(vars)]}, -slack / norm}, true
			for x, coef := range coefs {
				if coef != 0 {
					best.Expr.Add(coef, vars[x])
				}
			}
		}
		return slack
	}
	slacks, order := make([]float64, n), make([]int, n)
	for _, divisor := range divisors {
		for x, row := range given {
			slacks[x], order[x] = consider(roundBy(rounded[x], row, divisor)), x
			if finest := divisors[0]; divisor > finest {
				// Rounding to the smallest module first leaves a larger remainder (Dash and Günlük, 2006).
				roundBy(twice, row, finest)
				roundBy(twice, twice, max(1, NewMIR(max(0, -row[len(vars)]), finest).Of(divisor)))
				if slack := consider(twice); slack < slacks[x] {
					slacks[x] = slack
					copy(rounded[x], twice)
				}
			}
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(slacks[a], slacks[b]) })
		clear(sum)
		for t, x := range order[:min(n, mostSummed)] {
			if floats.Add(sum, rounded[x]); t > 0 {
				consider(roundBy(roundedSum, sum, float64(max(t, 2))))
			}
		}
	}
	return best, found
}

// roundBy sets rounded to the mixed-integer rounding of a dense row, divided by
// a number, and returns it. The variables must be whole and not negative.
func roundBy(rounded, row []float64, divisor float64) []float64 {
	last := len(row) - 1
	needed := -row[last] / divisor
	part := needed - math.Floor(needed)
	for x, coef := range row {
		rounded[x] = coef / divisor
	}
	if part > leastFraction {
		for x, coef := range rounded[:last] {
			whole := math.Floor(coef)
			rounded[x] = whole + min(coef-whole, part)/part
		}
		rounded[last] = -math.Ceil(needed)
		if needed > 0 && slices.Min(rounded[:max(1, last)]) >= 0 { // a module that meets the whole need counts for no more
			for x, coef := range rounded[:last] {
				rounded[x] = min(coef, -rounded[last])
			}
		}
	}
	return rounded
}

// DivideAndRound tightens e ≥ 0 over whole variables: if the coefficients are
// whole, it divides by their greatest common divisor and rounds the constant.
func DivideAndRound(e solver.Expr) solver.Expr {
	divisor := 0
	for _, t := range e.Terms {
		if t.Coef != math.Trunc(t.Coef) {
			return e
		}
		divisor = GCD(divisor, int(math.Abs(t.Coef)))
	}
	if divisor == 0 {
		return e
	}
	divided := solver.Expr{Constant: math.Floor((e.Constant + Tolerance) / float64(divisor))}
	for _, t := range e.Terms {
		divided.Add(t.Coef/float64(divisor), t.Var)
	}
	return divided
}
