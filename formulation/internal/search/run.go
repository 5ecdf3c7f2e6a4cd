package search

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/solver"
)

const (
	// confirmingScale multiplies the prices in the attempt that confirms a bound.
	confirmingScale = 1.0 / 4
	// leastExcess tells a bound of a unit or more from rounding error.
	leastExcess = 1e-3
)

// retryScales multiply the prices in the attempts after a solver's failure.
var retryScales = []float64{1.0 / 256, 16, 1.0 / 16}

// Run returns the best design that a scheme finds, with its bound and status.
// A search that fails still yields its design, if any, with the error.
func Run(ctx context.Context, scheme Scheme, in *instance.Instance, settings Settings) (*design.Design, error) {
	inc := NewIncumbent(in, settings)
	if settings.Whole && !inc.Prices.Wide {
		inc.Settings.Start = nil
	}
	return inc.Conclude(ctx, in.NoteReach(inc.insist(ctx, scheme)))
}

// insist searches until the solver gets to the end with a bound that stands.
// Each further attempt keeps the best design, and has another scale and seed.
//
// Tiny prices beside huge ones can make a solver prune the optimum unawares. So
// on a wide scale, the bound comes from a further attempt without the tiniest.
func (inc *Incumbent) insist(ctx context.Context, scheme Scheme) error {
	for retries, confirming := 0, false; ; {
		err := scheme.Solve(ctx, inc.in, inc)
		if errors.Is(err, fault.ErrCalledInfeasible) && ctx.Err() == nil && inc.best == nil {
			if proof := inc.proveOverLimits(ctx, scheme); errors.Is(proof, fault.ErrInfeasible) {
				return proof
			}
		}
		factor, unconfirmed := 1.0, inc.Prices.Wide && inc.best != nil
		switch failed := fault.IsFromSolver(err); {
		case ctx.Err() != nil:
			return err
		case errors.Is(err, errTooCoarse):
		case (failed || inc.boundIsRefuted()) && retries < len(retryScales):
			factor, retries, confirming = retryScales[retries], retries+1, unconfirmed
		case failed:
			return fault.Errorf("%w.\nTry the other %s, or a larger %s", err, fault.AnyOf{fault.Solver, fault.Method}, fault.Unit)
		case err == nil && unconfirmed && !confirming:
			factor, confirming = confirmingScale, true
		default:
			return err
		}
		inc.bound, inc.Settings.Seed = math.Inf(-1), inc.Settings.Seed+1
		switch inc.rescale(factor); {
		case !inc.Prices.Wide || inc.countsUnits:
		case inc.best == nil:
			inc.Prices.Least = capacity.TopPrice * factor / inc.Scale / capacity.WidestRange
		case confirming:
			inc.Prices.Negligible = ClosedGap / 2 * inc.Objective()
		}
	}
}

// proveOverLimits tests a solver's word that max_capacity allows no design, on
// a model that always has one: all within the limits is free, and each unit
// beyond costs 1. A bound above zero is the proof. A design that costs nothing
// becomes the next attempt's start.
func (inc *Incumbent) proveOverLimits(ctx context.Context, scheme Scheme) error {
	in := inc.in
	if inc.countsUnits || !in.Catalogues.Limited() {
		return nil
	}
	n, options, settings := in.Network.Clone(), in.Options, inc.Settings.Aside(1-Tolerance)
	settings.onlyFree = true
	if n.Equipment, n.InstalledCost = nil, 0; in.Model != design.Ring { // whose modules are also the sizes of its rings
		options.Modules = nil
	}
	for k, c := range in.Catalogues {
		span := &n.Spans[k]
		span.OneModule, span.BuildCost, span.RoutingCost = false, nil, 0
		if span.Cost, span.Modules, span.MaxCapacity = 0, nil, nil; c.Limited() {
			span.Cost, span.Installed = 1, c.Ceiling()
		}
	}
	found, err := Run(ctx, scheme, instance.New(n, in.Model, options), settings)
	if err != nil {
		return err
	}
	if found.Bound == nil || *found.Bound <= leastExcess {
		inc.Settings.Start = found
		return nil
	}
	var ids []string
	for _, bought := range found.Purchases() {
		if bought.Cost > 0 {
			ids = append(ids, bought.Span)
		}
	}
	return fault.Infeasible("the spans' max_capacity leaves no room for a design in whole units.\nRaise it, first on %s", fault.List(ids))
}

// solveFree looks for a point that costs nothing. If there is none, the bound is the lowest price.
func (inc *Incumbent) solveFree(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	free, lowest := m.Filter(nil), inc.Objective()*inc.Scale
	for v, column := range m.Vars() {
		if column.Cost > 0 {
			free.SetBounds(solver.Var(v), 0, 0)
			lowest = min(lowest, column.Cost)
		}
	}
	options.Start, options.Cutoff = nil, nil
	result, err := solver.Solve(ctx, inc.Settings.Solver, free, options)
	if result.Stop == solver.Infeasible {
		result.Stop, result.Bound = solver.Solved, lowest
	}
	return result, fault.FromSolver(err)
}
