package search

import (
	"errors"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
)

const (
	// Tolerance is the share to which a bound is proven.
	Tolerance = 1e-5
	// ClosedGap is a gap that counts as none. The rest of Tolerance is for the solver's errors.
	ClosedGap = Tolerance / 2
	// ExactNodes are spent on the exact optimum before ClosedGap will do: with
	// millions of units, no search gets through the designs that lie within it.
	ExactNodes = 5000

	// A solver's cost may be off by twice its absolute tolerance, plus a share for rounding.
	costNoise, costNoiseShare = 2e-6, 1e-11
	// Units down are summed over many rows, so they may be off by more.
	unitsNoise, unitsNoiseShare = 1e-4, 1e-9
	// A bound is refuted by a design that beats it by this share, and this many times the noise.
	refutingShare, refutingNoises = Tolerance / 10, 10
	// A cutoff clears the next lower objective by this share of a step, or this many times the noise.
	cutoffShare, cutoffNoises = 0.01, 10
	// worthRescaling is the least gain in precision for which a search starts again.
	worthRescaling = 8
)

var errTooCoarse = errors.New("the prices need a finer scale")

// Noise is the error allowed for in an objective or bound of about this value.
func (inc *Incumbent) Noise(value float64) float64 {
	if inc.countsUnits {
		return unitsNoise + unitsNoiseShare*math.Abs(value)
	}
	return costNoise/inc.Scale + costNoiseShare*(math.Abs(value)+inc.unavoidable)
}

// tooCoarse reports whether the best design is so cheap that the prices which
// make it up are lost in the solver's tolerances.
func (inc *Incumbent) tooCoarse() bool {
	cost := inc.Objective()
	return inc.Prices.Wide && !inc.countsUnits && cost > 0 && cost*inc.Scale*worthRescaling < capacity.TopPrice && inc.Prices.Dearest > 2*cost
}

// RaiseBound takes a lower bound that holds for all designs, in the units of a
// design's objective: a model's value divided by Scale.
func (inc *Incumbent) RaiseBound(bound float64) {
	if bound > inc.bound && !math.IsInf(bound, 1) {
		inc.bound = bound
		inc.Report()
	}
}

// Bound is the best bound as it was given, or −Inf.
func (inc *Incumbent) Bound() float64 { return inc.bound }

// ProvenBound is the bound, raised to the next objective that a design can have.
// It is −Inf if the solver cannot be trusted with it.
func (inc *Incumbent) ProvenBound() float64 {
	bound := inc.bound
	if math.IsInf(bound, -1) || inc.boundIsRefuted() || inc.tooCoarse() || inc.Prices.Wide && inc.best == nil {
		return math.Inf(-1)
	}
	if inc.Step > 0 {
		bound = math.Ceil((bound-inc.Noise(bound))/inc.Step) * inc.Step
	}
	if max(bound, inc.bound) >= inc.Objective()-inc.Noise(bound) {
		return inc.Objective()
	}
	return max(0, capacity.Tidy(bound))
}

// boundIsRefuted reports whether a verified design beats the bound, as only a
// faulty row or solver allows.
func (inc *Incumbent) boundIsRefuted() bool {
	return inc.bound > inc.Objective()*(1+refutingShare)+refutingNoises*inc.Noise(inc.bound)
}

// Within reports whether the best design is proven to be within a gap.
func (inc *Incumbent) Within(gap float64) bool {
	return inc.best != nil && inc.Objective()-inc.ProvenBound() <= gap*inc.best.Objective
}

// Done reports whether the best design is within the gap that was asked for.
func (inc *Incumbent) Done() bool { return inc.Within(inc.Settings.Gap) }

// ToBeat is the highest objective that would count as better than the best design's.
func (inc *Incumbent) ToBeat() float64 {
	if inc.best == nil {
		return math.Inf(1)
	}
	return inc.Objective() - inc.Noise(inc.Objective())
}

// Goal is the bound that would prove the best design to be within a gap.
func (inc *Incumbent) Goal(gap float64) float64 {
	objective := inc.Objective()
	if inc.best == nil {
		return objective
	}
	return min(objective*(1-gap)-gap*inc.unavoidable+inc.Noise(objective)/2, objective-inc.Noise(objective)/2)
}

// Below returns a cutoff that lets through exactly the designs below an objective.
func (inc *Incumbent) Below(objective float64) float64 {
	if inc.Step == 0 || math.IsInf(objective, 1) {
		return objective
	}
	steps := math.Ceil((objective - inc.Noise(objective)) / inc.Step)
	return min(objective, (steps-1)*inc.Step+max(cutoffShare*inc.Step, cutoffNoises*inc.Noise(objective)))
}
