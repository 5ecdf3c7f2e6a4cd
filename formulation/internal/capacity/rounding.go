package capacity

import (
	"cmp"
	"math"
	"slices"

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

// Divisors returns the largest module sizes in rising order, or nil if all
// capacity comes in single units.
func (cs Catalogues) Divisors() (sizes []float64) {
	for _, c := range cs {
		for _, module := range c.Modules {
			sizes = append(sizes, float64(module.Size))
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
	best.Depth = LeastDepth
	consider := func(e solver.Expr) {
		norm := 0.0
		for _, t := range e.Terms {
			norm += t.Coef * t.Coef
		}
		if depth := -e.Value(values) / math.Sqrt(norm); depth > best.Depth && norm > 0 {
			best, found = RoundedRow{e, depth}, true
		}
	}
	rounded := make([]solver.Expr, len(family))
	for _, divisor := range divisors {
		for x, e := range family {
			rounded[x] = roundBy(e, divisor)
			consider(rounded[x])
		}
		slices.SortStableFunc(rounded, func(a, b solver.Expr) int { return cmp.Compare(a.Value(values), b.Value(values)) })
		var sum solver.Expr
		for t, e := range rounded[:min(len(rounded), mostSummed)] {
			if sum = addMerged(sum, e); t > 0 {
				consider(roundBy(sum, float64(max(t, 2))))
			}
		}
	}
	return best, found
}

// roundBy returns the mixed-integer rounding of e ≥ 0, divided by a number.
// The variables must be whole and not negative.
func roundBy(e solver.Expr, divisor float64) solver.Expr {
	needed := -e.Constant / divisor
	part := needed - math.Floor(needed)
	rounded := solver.Expr{Terms: make([]solver.Term, len(e.Terms)), Constant: -math.Ceil(needed)}
	safe := part > leastFraction
	if !safe {
		rounded.Constant = -needed
	}
	for x, t := range e.Terms {
		t.Coef /= divisor
		if whole := math.Floor(t.Coef); safe {
			t.Coef = whole + min(t.Coef-whole, part)/part
		}
		rounded.Terms[x] = t
	}
	return rounded
}

func addMerged(a, b solver.Expr) solver.Expr {
	sum := solver.Expr{Terms: slices.Clone(a.Terms), Constant: a.Constant + b.Constant}
	for _, t := range b.Terms {
		if x := slices.IndexFunc(sum.Terms, func(u solver.Term) bool { return u.Var == t.Var }); x >= 0 {
			sum.Terms[x].Coef += t.Coef
		} else {
			sum.Terms = append(sum.Terms, t)
		}
	}
	return sum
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
