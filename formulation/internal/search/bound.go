package search

import (
	"math"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/instance"
)

// tolerance is the error allowed for in a solver's objective or bound.
type tolerance struct{ absolute, relative float64 }

var (
	// costNoise is twice the solvers' own absolute tolerance, in scaled costs.
	costNoise = tolerance{2e-6, 1e-11}
	// unitsNoise is wider, since units down are summed over many rows.
	unitsNoise = tolerance{1e-4, 1e-9}
)

const (
	// A bound is refuted by a design that beats it by this share, and this many times the noise.
	refutingShare, refutingNoises = 1e-6, 10
	// A cutoff clears the next lower objective by this share of a step, or this many times the noise.
	cutoffShare, cutoffNoises = 0.01, 10
)

// measure returns the scale, step and noise of an instance's objective.
func measure(in *instance.Instance) (scale, step float64, noise tolerance) {
	if in.Traits.Pairs == design.PairsMinimised {
		return 1, 2, unitsNoise // each pair counts in both orders
	}
	return in.CostScale, in.Catalogues.CostStep(), tolerance{costNoise.absolute / in.CostScale, costNoise.relative}
}

// Noise is the error allowed for in an objective or bound of about this value.
func (inc *Incumbent) Noise(value float64) float64 {
	return inc.noise.absolute + inc.noise.relative*math.Abs(value)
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
func (inc *Incumbent) ProvenBound() float64 {
	bound := inc.bound
	if math.IsInf(bound, -1) {
		return bound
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
// faulty row or solver allows. Such a bound proves nothing.
func (inc *Incumbent) boundIsRefuted() bool {
	return inc.bound > inc.Objective()*(1+refutingShare)+refutingNoises*inc.Noise(inc.bound)
}

// Within reports whether the best design is proven to be within a gap.
func (inc *Incumbent) Within(gap float64) bool {
	return inc.best != nil && inc.Objective()-inc.ProvenBound() <= gap*inc.Objective()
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
	return min(objective*(1-gap)+inc.Noise(objective)/2, objective-inc.Noise(objective)/2)
}

// Below returns a cutoff that lets through exactly the designs below an objective.
func (inc *Incumbent) Below(objective float64) float64 {
	if inc.Step == 0 || math.IsInf(objective, 1) {
		return objective
	}
	steps := math.Ceil((objective - inc.Noise(objective)) / inc.Step)
	return min(objective, (steps-1)*inc.Step+max(cutoffShare*inc.Step, cutoffNoises*inc.Noise(objective)))
}
