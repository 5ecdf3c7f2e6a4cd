package capacity

import "math"

// MIR is the mixed-integer rounding of a row Σ a·n + x ≥ need, over whole n ≥ 0, with a ≥ 0 and x ≥ 0.
type MIR struct {
	divisor, part float64
	// Need is the right-hand side of the rounded row.
	Need float64
}

// leastPart keeps a rounded row's coefficients in a range that solvers resolve.
// Taking a remainder for larger than it is would be wrong, so it is dropped instead.
const leastPart = 1e-4

// NewMIR rounds a need that is counted in multiples of a divisor.
func NewMIR(need, divisor float64) MIR {
	whole := math.Floor(need / divisor)
	if part := need/divisor - whole; part >= leastPart || whole == 0 && part > 0 {
		return MIR{divisor, part, whole + 1}
	}
	return MIR{divisor, 1, whole}
}

// Of is what a coefficient becomes. One module that meets the whole need counts for no more.
func (r MIR) Of(a float64) float64 {
	a /= r.divisor
	whole := math.Floor(a)
	return max(0, min(r.Need, whole+min(1, (a-whole)/r.part)))
}

// Remainder is what the last module must carry. In the rounded row, x is divided by it.
func (r MIR) Remainder() float64 { return r.part * r.divisor }
