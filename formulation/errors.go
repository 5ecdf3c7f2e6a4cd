package formulation

import (
	"github.com/spanplan/spanplan/formulation/internal/endtoend/admit"
	"github.com/spanplan/spanplan/formulation/internal/fault"
)

var (
	// ErrInfeasible is wrapped by errors that say why no design exists.
	ErrInfeasible = fault.ErrInfeasible
	// ErrNotFound is wrapped by errors that say why no design was found,
	// although one may exist: time ran out, or the solver failed.
	ErrNotFound = fault.ErrNotFound
	// ErrRejected is wrapped by errors that say why another solver's solution
	// is not a valid design.
	ErrRejected = fault.ErrRejected
)

// UnprotectableError is the ErrInfeasible of an end-to-end model. Its field Demand
// cannot have its protection, Failure is the span, risk group or node in the way,
// and Others counts the further demands that cannot.
type UnprotectableError = admit.UnprotectableError

// OptionError is wrapped by errors that name what a caller could change. Its
// method Options lists those things as the message has them, such as "Options.MaxHops".
type OptionError = fault.OptionError

// Explain returns an error's message with its options renamed, for a program
// whose users know them by other names: {"Options.MaxHops": "--max-hops"}.
func Explain(err error, names map[string]string) string { return fault.Explain(err, names) }
