package protection

import (
	"context"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/solver"
)

// Protection is a scheme by which a design survives failures.
type Protection interface {
	// Audit checks the promises of a design, or completes it if the audit is certifying.
	Audit(context.Context, *audit.Audit) error
	// Prepare makes a design ready for questions, and ignores its faulty parts.
	// The function may return no solver.
	Prepare(context.Context, *loading.Loading, func() solver.Solver) (Plan, error)
}

// Plan is how one design reacts to failures. It does not change.
type Plan interface {
	// Independent reports whether two different spans, cut in either order, each
	// lose just what they lose alone. It is quick, and may be false when in doubt.
	Independent(m Mechanism, i, j int) bool
	// Displaces reports whether a route can go down while none of its spans has failed.
	Displaces(loading.WorkingRoute) bool
	NewReactor() Reactor
	// NewWindow starts work on different spans, each of which takes something.
	NewWindow([]Work) Window
}

// Reactor works out one state after another. Each goroutine needs its own.
type Reactor interface {
	// React meets failures in the order given. The outcome is valid until the next call.
	React(context.Context, Mechanism, []networks.Failure) (*Outcome, error)
	// Tally writes the last reaction, by working route, into an empty impact.
	Tally(*loading.Traffic, *Impact)
	// Recoveries yields the ways that the last reaction gives to units off their
	// working routes. Their spans are valid only during the call.
	Recoveries(*loading.Traffic, func(Recovery))
	// Lengths yields the lengths of those ways, or at least the longest of each
	// route, given the lengths of the working routes.
	Lengths(t *loading.Traffic, working []float64, yield func(route int, length float64))
}

// Window is a design while work goes on. Each goroutine needs its own.
type Window interface {
	// Rerouted is the state while nothing is cut.
	Rerouted() *Outcome
	// Fail is the state after one failure. It is valid until the next call.
	Fail(networks.Failure) *Outcome
	// Tally writes the last such state, by working route, into an empty impact.
	Tally(*loading.Traffic, *Impact)
}

// Work takes some of a span's capacity out of service on purpose.
type Work struct {
	Span int
	// Withdrawn spare units cannot be used. Withdrawing any opens every p-cycle
	// or ring that runs over the span.
	Withdrawn int
	// Moved working units, of the worst classes, must be rerouted.
	Moved int
}
