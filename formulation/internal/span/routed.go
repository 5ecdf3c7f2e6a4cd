package span

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
)

// Once its demands are routed, a joint model's LP has only the spans as columns.
// In a large network it is then tens of times quicker to solve.

// bindingSlack, in units, takes in the inequalities that a slightly different routing would violate.
const bindingSlack = 1

// withRoutes solves the LP for a candidate's routes, starting from some inequalities,
// and hands it to a function. It does nothing if those routes break a limit.
func (s *state) withRoutes(ctx context.Context, c *heuristic.Candidate, first []*rows.Inequality, then func(*separate.Relaxation) error) error {
	routed := s.p.WithLoad(c.Load)
	b := rows.New(routed, routed.Catalogues, s.inc.Prices)
	b.State(first...)
	lp, err := separate.New(routed, s.separator.Pool, s.inc.Settings.Solver).Relax(b)
	if err != nil {
		return err
	}
	defer lp.Close()
	switch err := lp.Tighten(ctx, nil); {
	case errors.Is(err, fault.ErrCalledInfeasible):
		return nil
	case err != nil:
		return err
	}
	return then(lp)
}

// lookAhead gives the joint LP the inequalities that bind for a candidate's routes, which it
// would take many rounds to find, and returns their number. It also offers the candidate's design.
func (s *state) lookAhead(ctx context.Context, c *heuristic.Candidate) (stated int, err error) {
	err = s.withRoutes(ctx, c, s.lp.Rows.Stated.List, func(lp *separate.Relaxation) error {
		values, capacities := lp.Result.Values, make([]int, s.p.Spans)
		for _, t := range s.separator.Tight(lp.Rows.PointAt(values), bindingSlack) {
			stated += s.lp.Rows.State(t.Inequality)
		}
		for k := range capacities {
			capacities[k] = int(math.Ceil(lp.Rows.Bought.Capacity(k).Value(values) - tolerance))
		}
		return s.offer(ctx, c.With(capacities), nil)
	})
	return stated, err
}

// keepRoutes rounds the LP's working routes, and dives for the spare that they
// need. In a large network this is far quicker than a MIP, and loses little.
func (s *state) keepRoutes(ctx context.Context) error {
	c := heuristic.RoundRouting(s.lp.Rows, s.lp.Result.Values)
	return s.withRoutes(ctx, c, s.wanted.List, func(lp *separate.Relaxation) error {
		values, err := heuristic.Dive(ctx, lp, s.random, s.inc.ToBeat()*s.inc.Scale)
		if err != nil || values == nil {
			return err
		}
		c.Bought = lp.Rows.Bought.PurchaseAt(values)
		return s.offer(ctx, c, nil)
	})
}
