package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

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

// explainInfeasible says why a solver found the model infeasible.
func (s *search) explainInfeasible(ctx context.Context) error {
	switch {
	case s.best != nil || !s.softPairs && !s.hasLimits():
		return fmt.Errorf("%w: %s calls a feasible model infeasible; try a larger --unit, or the other --solver", ErrNotFound, s.Solver.Name())
	case s.softPairs:
		return infeasible("a budget of %v does not cover even single cuts: raise --budget, or give it as a share such as +12%%", s.Options.Budget)
	}
	binding, short, err := s.leastOverflow(ctx)
	if err != nil {
		return err
	}
	if len(binding) == 0 {
		return infeasible("the spans' max_capacity would do for fractions of units or modules, but not for whole ones: raise the tightest limits")
	}
	return infeasible("max_capacity leaves the cut %s short, by at least %.0f units in all, however the demands are routed.\n"+
		"Raise max_capacity on those spans, add a span across the cut, or allow more --working-routes", s.spanList(binding), math.Ceil(short-tolerance))
}

// leastOverflow lets spans exceed their limits, as little as possible. The
// limits that have a price in that LP are the ones in the way.
func (s *search) leastOverflow(ctx context.Context) (binding []weighted, short float64, err error) {
	open := *s.instance
	open.shops = nil
	for _, span := range s.Network.Spans {
		span.MaxCapacity, span.Modules, span.Installed, span.Cost = nil, nil, 0, 0
		open.shops = append(open.shops, newShop(span, Problem{}.Options))
	}
	b := newBuilder(&open, s.labels, 1)
	rows := map[int]int{}
	for k, shop := range s.shops {
		if shop.room != unlimited {
			e := b.capacity(k)
			e.Add(-1, b.m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: 1}))
			rows[k] = len(b.m.Rows())
			b.m.AtMost("limit", e, float64(shop.ceiling()))
		}
	}
	session, err := s.Solver.Open(b.m)
	if err != nil {
		return nil, 0, errors.Join(ErrNotFound, err)
	}
	defer session.Close()
	lp := &relaxation{builder: b, session: session}
	if err := lp.tighten(ctx, s.separator, func(float64) {}); err != nil {
		return nil, 0, err
	}
	for k := range s.spans {
		if row, limited := rows[k]; limited && lp.result.Objective > tolerance && lp.result.Duals[row] < -tolerance {
			binding = append(binding, weighted{span: k})
		}
	}
	return binding, lp.result.Objective, nil
}
