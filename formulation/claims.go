package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// Tolerance is the share to which a bound, and so the status Optimal, is
// proven: no design's objective lies below the bound by more than that share.
const Tolerance = 1e-5

const (
	// closedGap is a gap that counts as none. The rest of Tolerance is for the solver's errors.
	closedGap = Tolerance / 2
	// exactNodes are spent on the exact optimum before closedGap will do: with
	// millions of units, no search gets through the designs that lie within it.
	exactNodes = 5000
)

// solveToGap solves a model in one piece, and asks for less than closedGap only for exactNodes.
func (s *search) solveToGap(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	rough := options
	rough.Gap = max(options.Gap, closedGap)
	first, err := s.solveOnce(ctx, m, rough)
	left := first.Objective - first.Bound
	if err != nil || first.Stop != solver.Solved || options.Gap >= closedGap || left <= max(options.Gap, 1e-11)*first.Objective {
		return first, err
	}
	options.Start, options.NodeLimit = first.Values, exactNodes
	if second, err := s.solveOnce(ctx, m, options); err == nil && second.Feasible {
		second.Bound = max(second.Bound, first.Bound)
		return second, nil
	}
	return first, nil
}

// noise is the error allowed for in a solver's objective or bound.
func (s *search) noise(value float64) float64 {
	if s.softPairs {
		return 1e-4 + 1e-9*math.Abs(value)
	}
	return 2e-6/s.money + 1e-11*math.Abs(value)
}

// doubt is the share by which a budget must fall short of a bound to be refused.
func (in *instance) doubt() float64 {
	if isWide(in.prices(math.Inf(1))) {
		return Tolerance
	}
	return 1e-12
}

// provenBound is the bound, raised to the next objective that a design can
// have. It is −Inf if the solver cannot be trusted with it.
func (s *search) provenBound() float64 {
	bound := s.bound
	if math.IsInf(bound, -1) || s.boundIsRefuted() || s.tooCoarse() || s.wide && s.best == nil {
		return math.Inf(-1)
	}
	if s.step > 0 {
		bound = math.Ceil((bound-s.noise(bound))/s.step) * s.step
	}
	if max(bound, s.bound) >= s.objective()-s.noise(bound) {
		return s.objective()
	}
	return max(0, tidy(bound))
}

// boundIsRefuted reports whether a verified design beats the bound, as only a
// faulty row or solver allows.
func (s *search) boundIsRefuted() bool {
	return s.bound > s.objective()*(1+Tolerance/10)+10*s.noise(s.bound)
}

// tooCoarse reports whether the best design is so cheap that the prices which
// make it up are lost in the solver's tolerances.
func (s *search) tooCoarse() bool {
	const worthRescaling = 8
	return s.wide && !s.softPairs && s.objective() > 0 && s.objective()*s.money*worthRescaling < topPrice && s.dearest > 2*s.objective()
}

var errTooCoarse = errors.New("the prices need a finer scale")

// solverError is a failure of the solver's, which it may not repeat on another scale.
type solverError struct{ error }

func (e solverError) Unwrap() error { return e.error }

// solverFailure gives a solver's error its place among this package's.
func solverFailure(err error) error {
	if err == nil {
		return nil
	}
	return solverError{fmt.Errorf("%w: %w", ErrNotFound, err)}
}

// confirmingScale multiplies the prices in the attempt that confirms a bound.
const confirmingScale = 1.0 / 4

// retryScales multiply the prices in the attempts after a solver's failure.
var retryScales = []float64{1.0 / 256, 16, 1.0 / 16}

// insist searches until the solver gets to the end with a bound that stands.
// Each further attempt keeps the best design, and has another scale and seed.
//
// Tiny prices beside huge ones can make a solver prune the optimum unawares. So
// on a wide scale, the bound comes from a further attempt without the tiniest.
func (r *run) insist(ctx context.Context, s *search, start *layout) error {
	for retries, confirming := 0, false; ; {
		err := s.attempt(ctx, start)
		if errors.Is(err, errCalledInfeasible) && ctx.Err() == nil {
			if proof := r.proveInfeasible(ctx, s); errors.Is(proof, ErrInfeasible) {
				return proof
			}
		}
		factor := 1.0
		switch failed := errors.As(err, new(solverError)); {
		case ctx.Err() != nil:
			return err
		case errors.Is(err, errTooCoarse):
		case (failed || s.boundIsRefuted()) && retries < len(retryScales):
			factor, retries = retryScales[retries], retries+1
			confirming = s.wide && s.best != nil
		case failed:
			return fmt.Errorf("%w.\nTry the other --solver or --method, or a larger --unit", err)
		case err == nil && s.wide && s.best != nil && !confirming:
			factor, confirming = confirmingScale, true
		default:
			return err
		}
		s.bound, s.scale, s.Seed = math.Inf(-1), s.scaleFor(s.objective()), s.Seed+1
		switch {
		case !s.wide || s.softPairs:
		case s.best == nil:
			s.least = topPrice / s.money / widestRange
		case confirming:
			s.least = s.newBuilder().negligible(closedGap / 2 * s.objective())
		}
		s.money *= factor
	}
}
