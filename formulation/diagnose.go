package formulation

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/solver"
)

func (in *instance) hasLimits() bool {
	return slices.ContainsFunc(in.shops, func(s *shop) bool { return s.room != unlimited })
}

// checkLimits names the span or the cut on which max_capacity makes a design
// with fixed routing impossible.
func (s *search) checkLimits(ctx context.Context) error {
	if s.joint() || !s.hasLimits() {
		return nil
	}
	full := s.newLayout(nil)
	plenty := s.mostRerouted() * s.spans
	for k, shop := range s.shops {
		working := full.load.working(k)
		if !full.provide(k, min(shop.ceiling(), working+plenty)) {
			return infeasible("span %s carries %d working units, but its max_capacity allows only %d.\n"+
				"Raise the limit, or use --model jcp to route around it", s.Network.Spans[k].ID, working, shop.ceiling())
		}
	}
	p := full.point()
	violated, err := s.separator.violated(ctx, p)
	if err != nil || len(violated) == 0 {
		return err
	}
	worst := violated[0]
	needed := 0.0
	for _, f := range worst.failed {
		needed += f.weight * p.need[worst.tier][f.span]
	}
	return infeasible("max_capacity leaves the cut %s short: restoring %s takes %.6g spare units across it, and the limits allow %.6g.\n"+
		"Raise max_capacity on one of those spans, or add a span across the cut",
		s.spanList(worst.across), s.spanList(worst.failed), needed, needed+worst.slack(p))
}

func (in *instance) spanList(spans []weighted) string {
	var ids []string
	for _, w := range spans {
		ids = append(ids, in.Network.Spans[w.span].ID)
	}
	return strings.Join(ids, "+")
}

// errCalledInfeasible is a solver's word that a model has no point. That proves
// nothing: solvers say it of sound models whose numbers are awkward.
var errCalledInfeasible = solverFailure(errors.New("the solver calls the model infeasible, but cannot back that up"))

// proveInfeasible puts a solver's word to the test, on models that always have
// a point, so that a bound decides. Its error wraps ErrInfeasible only on such
// a proof. If it comes upon a design instead, the search gets it.
func (r *run) proveInfeasible(ctx context.Context, s *search) error {
	switch {
	case s.best != nil:
		return nil
	case s.softPairs:
		return r.proveOverBudget(ctx, s)
	case !s.hasLimits():
		return nil
	case s.joint():
		// Should the solver fail here, the next proof may yet succeed.
		if err := s.proveCutShort(ctx); errors.Is(err, ErrInfeasible) {
			return err
		}
	}
	return r.proveOverLimits(ctx, s)
}

// proveOverBudget holds the budget against the SCP optimum.
func (r *run) proveOverBudget(ctx context.Context, s *search) error {
	exact := r.aside()
	exact.Gap, exact.cheapest = 0, nil
	if _, err := exact.settleBudget(ctx, s.Problem); err != nil {
		return err
	}
	return s.offer(ctx, s.adopt(exact.cheapest.layout), nil)
}

// proveCutShort looks for a cut that is short even for fractions of units.
func (s *search) proveCutShort(ctx context.Context) error {
	f, err := s.newFitter()
	if err != nil {
		return err
	}
	defer f.session.Close()
	ceilings, plenty := make([]int, s.spans), s.mostRerouted()+1
	for k, shop := range s.shops {
		ceilings[k] = min(shop.ceiling(), s.most.working(k)+plenty)
	}
	binding, _, err := f.shortage(ctx, ceilings)
	if err != nil || binding == nil {
		return err
	}
	return infeasible("max_capacity leaves the cut %s short, however the demands are routed; %.0f more on each would mend it.\n"+
		"Raise max_capacity on those spans, add a span across the cut, or allow more --working-routes",
		s.spanList(binding), math.Ceil(f.result.Objective-tolerance))
}

// proveOverLimits finds the fewest whole units by which a design must exceed
// max_capacity: all within the limits is free, and each unit beyond costs 1.
func (r *run) proveOverLimits(ctx context.Context, s *search) error {
	p := s.Problem
	p.Network = p.Network.Clone()
	if p.Model != design.Ring { // whose modules are also the sizes of its rings
		p.Options.Modules = nil
	}
	for k, shop := range s.shops {
		span := &p.Network.Spans[k]
		span.Cost, span.Modules, span.MaxCapacity = 0, nil, nil
		if shop.room != unlimited {
			span.Cost, span.Installed = 1, shop.ceiling()
		}
	}
	over := r.aside()
	over.Gap, over.onlyFree = 1-Tolerance, true
	found, err := over.solve(ctx, p, nil)
	switch {
	case err != nil:
		return err
	case found.design.Bound != nil && *found.design.Bound > fitTolerance:
		var ids []string
		for k, shop := range found.layout.shops {
			if shop.cost(found.layout.counts[k]) > 0 {
				ids = append(ids, p.Network.Spans[k].ID)
			}
		}
		return infeasible("the spans' max_capacity leaves no room for a design in whole units.\nRaise it, first on %s", listSome(ids))
	case p.Model.Cyclic():
		return nil
	}
	return s.offer(ctx, s.adopt(found.layout), nil)
}

// solveFree looks for a point that costs nothing. If there is none, the bound is the lowest price.
func (s *search) solveFree(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	free, lowest := m.Filter(nil), s.objective()*s.money
	for v, column := range m.Vars() {
		if column.Cost > 0 {
			free.SetBounds(solver.Var(v), 0, 0)
			lowest = min(lowest, column.Cost)
		}
	}
	options.Start, options.Cutoff = nil, nil
	result, err := solver.Solve(ctx, s.Solver, free, options)
	if result.Stop == solver.Infeasible {
		result.Stop, result.Bound = solver.Solved, lowest
	}
	return result, solverFailure(err)
}
