package partition

import "math"

// rounding is the mixed-integer rounding of a row Σ a·n ≥ need, over whole n ≥ 0.
type rounding struct {
	divisor, part float64
	// need is the right-hand side of the rounded row.
	need float64
}

// leastPart keeps a rounded row's coefficients in a range that solvers resolve.
// Taking a remainder for larger than it is would be wrong, so it is dropped instead.
const leastPart = 1e-4

func round(need, divisor float64) rounding {
	whole := math.Floor(need / divisor)
	if part := need/divisor - whole; part >= leastPart || whole == 0 && part > 0 {
		return rounding{divisor, part, whole + 1}
	}
	return rounding{divisor, 1, whole}
}

// of is what a coefficient becomes. One module that meets the whole need counts for no more.
func (r rounding) of(a float64) float64 {
	a /= r.divisor
	whole := math.Floor(a)
	return max(0, min(r.need, whole+min(1, (a-whole)/r.part)))
}
