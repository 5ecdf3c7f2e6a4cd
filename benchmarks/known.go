package benchmarks

import (
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/design"
)

// Known is what is known of a case's optimum. Any part may be absent.
type Known struct {
	// Infeasible says that no design exists.
	Infeasible bool `json:"infeasible,omitempty"`
	// Lower is a proven bound, and Upper the objective of a design that exists.
	Lower *float64 `json:"lower,omitempty"`
	Upper *float64 `json:"upper,omitempty"`
	// Slack is the share by which the optimum may exceed Upper, as when Upper was
	// found with continuous flows.
	Slack float64 `json:"slack,omitempty"`
	// Tolerance is the amount by which rounding may have moved Lower and Upper.
	Tolerance float64 `json:"tolerance,omitempty"`
	// Published is shown beside a result. It says that a design exists, but is no bound.
	Published *float64 `json:"published,omitempty"`
}

// Status says how a run ended: a [design.Status], or one of those below.
type Status string

// The statuses of runs that give no design.
const (
	Infeasible Status = "infeasible" // proved that none exists
	NoDesign   Status = "no_design"  // time ran out before the first
	Rejected   Status = "rejected"   // found one that failed verification
	Error      Status = "error"      // crashed, was refused, or overran its time limit
)

// Outcome is what a run claims.
type Outcome struct {
	Status Status `json:"status"`
	// Objective is that of a verified design, and Bound is proven. Either may be nil.
	Objective *float64 `json:"objective"`
	Bound     *float64 `json:"bound"`
}

// OutcomeOf returns what a design claims.
func OutcomeOf(d *design.Design) Outcome {
	return Outcome{Status: Status(d.Status), Objective: new(d.Objective), Bound: d.Bound}
}

// Judge returns an error if the outcome contradicts what is known, or itself.
// A run that timed out is judged on the design and the bound that it had.
// Being slow or far from the optimum is no contradiction.
func (k Known) Judge(o Outcome) error {
	bound := o.Bound
	if o.Status == Status(design.Optimal) && bound == nil {
		bound = o.Objective
	}
	switch {
	case o.Status == Rejected:
		return errors.New("the design failed verification")
	case o.Status == Infeasible && (k.Upper != nil || k.Published != nil):
		return errors.New("found infeasible, but a design is known")
	case k.Infeasible && o.Objective != nil:
		return errors.New("a design was found, but none can exist")
	case exceeds(k.Lower, o.Objective, k.Tolerance):
		return fmt.Errorf("the objective %.10g is below the known bound %.10g", *o.Objective, *k.Lower)
	case k.Upper != nil && exceeds(bound, k.Upper, k.Tolerance+k.Slack*math.Abs(*k.Upper)):
		return fmt.Errorf("the bound %.10g is above the known design's %.10g", *bound, *k.Upper)
	case exceeds(bound, o.Objective, 0):
		return fmt.Errorf("the bound %.10g is above the objective %.10g", *bound, *o.Objective)
	case o.Status == Status(design.Optimal) && exceeds(o.Objective, bound, 0):
		return fmt.Errorf("called optimal, but the bound %.10g is below the objective %.10g", *bound, *o.Objective)
	}
	return nil
}

// exceeds reports whether both are known and a is above b by more than the
// allowance and a solver's own tolerance.
func exceeds(a, b *float64, allowance float64) bool {
	return a != nil && b != nil && *a > *b+allowance+1e-6*max(math.Abs(*b), 1)
}

func (k Known) validate() error {
	switch {
	case k.Infeasible && (k.Lower != nil || k.Upper != nil || k.Published != nil):
		return errors.New("an infeasible case cannot have a value: remove one or the other")
	case k.Lower != nil && k.Upper != nil && *k.Lower > *k.Upper:
		return errors.New("lower is above upper: swap them")
	case k.Slack < 0 || k.Tolerance < 0:
		return errors.New("slack and tolerance cannot be negative")
	}
	return nil
}
