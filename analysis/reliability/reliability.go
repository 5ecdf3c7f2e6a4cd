// Package reliability holds four closed reliability models of optical networks:
//
//   - [DRDA], a Markov chain of the double ring with dual attachment;
//   - [Ring], formulas for protection rings and p-cycles;
//   - [SID], a Markov chain of failures that spread round a GMPLS ring;
//   - [Stability], the share of a network's connections that a failure touches.
//
// Small probabilities are computed directly, never as one minus a large one,
// so they keep their relative accuracy far below 1e-15.
package reliability

import (
	"fmt"
	"math"
)

// Rates and times lie within these limits, so that no result overflows.
const (
	leastPositive = 1e-20
	mostPositive  = 1e20
)

// ParameterError reports a parameter that is impossible or too large.
type ParameterError struct {
	// Name is the parameter's name in the manual, such as "mttr_days".
	Name  string
	Value float64
	// Want describes the values that would do.
	Want string
}

func (e *ParameterError) Error() string {
	return fmt.Sprintf("%s is %.15g: give %s", e.Name, e.Value, e.Want)
}

func checkRange(name string, value, least, most float64) error {
	if value >= least && value <= most {
		return nil
	}
	return &ParameterError{name, value, fmt.Sprintf("a number from %.15g to %.15g", least, most)}
}

func checkPositive(name string, value float64) error {
	if value >= leastPositive && value <= mostPositive {
		return nil
	}
	return &ParameterError{name, value, fmt.Sprintf("a positive number, from %g to %g", leastPositive, mostPositive)}
}

func checkTarget(name string, probability float64) error {
	if probability > 0 && probability < 1 {
		return nil
	}
	return &ParameterError{name, probability, "a probability above 0 and below 1"}
}

// excessFunc says by how much a positive parameter misses a target. It is met at zero or less.
type excessFunc func(x float64) (float64, error)

// boundary returns the last x at which a target is met, to twelve digits, going
// the way that the factor leads. It walks from start by that factor until it
// has a value on each side, and so finds the crossing nearest to start. It
// returns 0 or +Inf if it walks out of the range of parameters.
func boundary(excess excessFunc, start, factor float64) (float64, error) {
	x := start
	y, err := excess(x)
	if y > 0 {
		factor = 1 / factor
	}
	for err == nil {
		previousX, previousY := x, y
		if x *= factor; x < leastPositive {
			return 0, nil
		} else if x > mostPositive {
			return math.Inf(1), nil
		}
		if y, err = excess(x); err == nil && (y > 0) != (previousY > 0) {
			return narrow(excess, previousX, previousY, x, y)
		}
	}
	return 0, err
}

// narrow closes in on the crossing between a and b, whose excesses are given, by
// the Illinois form of false position on log x. It returns the end that meets the target.
func narrow(excess excessFunc, a, excessA, b, excessB float64) (float64, error) {
	for math.Abs(b-a) > 1e-13*b && excessB != 0 {
		x := a * math.Pow(b/a, excessA/(excessA-excessB))
		if !(x > min(a, b) && x < max(a, b)) {
			x = math.Sqrt(a * b)
		}
		y, err := excess(x)
		if err != nil {
			return 0, err
		}
		if (y > 0) == (excessB > 0) {
			excessA /= 2
		} else {
			a, excessA = b, excessB
		}
		b, excessB = x, y
	}
	if excessB > 0 {
		return a, nil
	}
	return b, nil
}
