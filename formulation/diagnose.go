package formulation

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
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

// explainInfeasible says why a solver found the model infeasible.
func (s *search) explainInfeasible(ctx context.Context) error {
	switch {
	case s.best != nil || !s.softPairs && !s.hasLimits():
		return fmt.Errorf("%w: %s calls a feasible model infeasible; try a larger --unit, or the other --solver", ErrNotFound, s.Solver.Name())
	case s.softPairs:
		return infeasible("a budget of %.12g does not cover even single cuts: raise --budget, or give it as a share such as +12%%", s.Options.Budget)
	}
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
	switch {
	case err != nil:
		return err
	case binding == nil:
		return infeasible("the spans' max_capacity would do for fractions of units, but not for whole ones: raise the tightest limits by a unit")
	}
	return infeasible("max_capacity leaves the cut %s short, however the demands are routed; %.0f more on each would mend it.\n"+
		"Raise max_capacity on those spans, add a span across the cut, or allow more --working-routes",
		s.spanList(binding), math.Ceil(f.result.Objective-tolerance))
}
