// Package planning has what its subpackages share. Each answers a planner's
// question by a series of designs: years plans purchases over time, targets
// meets availability targets, candidates proposes and explains new spans, and
// change starts from an earlier design or compares with it.
package planning

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/timeshare"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

// Solve finds a verified design, on the terms of formulation.Solve.
type Solve func(context.Context, formulation.Problem, formulation.Settings) (*design.Design, error)

// Aim says what a caller wants of a design that is one step of a larger search.
// It saves time where the design and its bound take a search each.
type Aim int

// The aims.
const (
	DesignAndBound Aim = iota
	DesignOnly
	// BoundOnly still gives a verified design, but perhaps a dear one.
	BoundOnly
)

// InShare solves in one of several equal parts of the time left, and takes
// longer only if it has no design by then. The design is one step of a larger
// search, so its progress is not shown.
func InShare(ctx context.Context, parts int, solve Solve, p formulation.Problem, settings formulation.Settings) (*design.Design, error) {
	ctx, answered, release := timeshare.Next(ctx, max(parts, 1))
	defer release()
	settings.Progress = func(at formulation.Progress) {
		if !math.IsInf(at.Objective, 1) {
			answered()
		}
	}
	return solve(ctx, p, settings)
}

// listedRoutes stands in for all working routes where a model must list them.
const listedRoutes = 10

// AfterBuilding fits a problem that had candidates to a network in which they
// may all be decided. Shared backup takes all working routes only with candidates.
func AfterBuilding(p formulation.Problem) formulation.Problem {
	if p.Options.WorkingRoutes == design.AllRoutes && p.Model.Traits().Protection == networks.Shared && !p.Network.HasCandidates() {
		p.Options.WorkingRoutes = listedRoutes
	}
	return p
}

// CheckerOptions lets the checker use the search's solver.
func CheckerOptions(settings formulation.Settings) restorability.Options {
	return restorability.Options{Solver: func() (solver.Solver, error) { return settings.Solver, nil }}
}

// Proof is what is known of the cost of an answer that took several designs.
type Proof struct {
	Status design.Status `json:"status"`
	// Bound and Gap are nil when nothing is proven.
	Bound *float64 `json:"bound"`
	Gap   *float64 `json:"gap"`
}

// Prove judges a cost against a proven bound, if there is one. stop is the
// status of any search that was cut short on the way, or else WithinGap.
func Prove(cost float64, bound *float64, stop design.Status) Proof {
	switch {
	case bound == nil || *bound > cost*(1+formulation.Tolerance):
		return Proof{Status: stop}
	case *bound >= cost*(1-rounding):
		return Proof{Status: design.Optimal, Bound: &cost, Gap: new(0.0)}
	}
	return Proof{Status: stop, Bound: bound, Gap: new((cost - *bound) / cost)}
}

// rounding is the relative difference between two sums of the same costs.
const rounding = 1e-12

// Stop follows a series of searches, and keeps the gravest reason for which one
// was cut short.
type Stop struct{ interrupted, timedOut bool }

// Interrupted reports whether a context has ended for another reason than its deadline.
func Interrupted(ctx context.Context) bool {
	return ctx.Err() != nil && !errors.Is(context.Cause(ctx), context.DeadlineExceeded) // a signal is its own cause
}

// Note takes in how one search ended. Its design may be nil.
func (s *Stop) Note(ctx context.Context, d *design.Design) {
	s.interrupted = s.interrupted || Interrupted(ctx)
	s.timedOut = s.timedOut || ctx.Err() != nil || d != nil && d.Status == design.TimeLimit
}

// Status is WithinGap unless a search was cut short.
func (s Stop) Status() design.Status {
	switch {
	case s.interrupted:
		return design.Interrupted
	case s.timedOut:
		return design.TimeLimit
	}
	return design.WithinGap
}
