package span

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
)

// sumNoise is the share by which a sum of prices can be off by rounding alone.
const sumNoise = 1e-12

// CheckBudget refuses a budget below the proven bound of the cheapest design
// that survives single cuts.
func CheckBudget(budget float64, cheapest *design.Design) error {
	doubt := sumNoise
	if capacity.NewCatalogues(cheapest.Network, cheapest.Options).ScaleFor(math.Inf(1)).Wide {
		doubt = search.Tolerance
	}
	if cheapest.Bound == nil || budget >= *cheapest.Bound*(1-doubt) {
		return nil
	}
	return fault.Infeasible("a budget of %.12g does not cover even single cuts, for which the cheapest design found costs %.12g.\n"+
		"Raise %s, or give it as a share over that cost, such as %s", budget, cheapest.TotalCost, fault.Budget, fault.SomePremium)
}

// cheapestOf solves a least-cost model on the network of a search under a budget.
func (sc *Scheme) cheapestOf(ctx context.Context, s *state, model design.Model, gap float64) (*design.Design, error) {
	options, settings := s.p.Options, s.inc.Settings.Aside(gap)
	options.Budget, options.SkipUnprotectable, settings.Start = 0, true, s.inc.Best()
	return search.Run(ctx, sc, instance.New(s.p.Network, model, options), settings)
}

// proveOverBudget holds the budget against the SCP optimum, and offers that design if it fits.
func (sc *Scheme) proveOverBudget(ctx context.Context, s *state) error {
	found, err := sc.cheapestOf(ctx, s, design.SCP, 0)
	if err == nil {
		err = CheckBudget(s.p.Options.Budget, found)
	}
	if err != nil {
		return err
	}
	return s.offer(ctx, heuristic.Adopt(s.p, found), nil)
}

// spendLeast keeps a design that restores all that can be restored from
// spending more of its budget than that takes, which is DFMC's cost.
func (sc *Scheme) spendLeast(ctx context.Context, s *state) error {
	found, err := sc.cheapestOf(ctx, s, design.DFMC, s.inc.Settings.Gap)
	if err != nil || found.TotalCost >= s.inc.Best().TotalCost {
		return err
	}
	return s.offer(ctx, heuristic.Adopt(s.p, found), nil)
}

// anticipateBudget spreads what the starting design leaves of the budget over
// its spare, and states the inequalities that bind there. An LP without them
// has no objective yet, and its first point would bring in every pair.
func (s *state) anticipateBudget(ctx context.Context) error {
	start := s.best
	if start == nil {
		return nil
	}
	for _, t := range s.separator.Tight(start.Point(), 1) {
		s.lp.Rows.State(t.Inequality)
	}
	spareCost := math.SmallestNonzeroFloat64
	for k, c := range s.p.Catalogues {
		spareCost += float64(start.Usable(k)) * c.UnitPrice(c.Bulk)
	}
	spread, growth := heuristic.FirstRoutes(s.p), min(1, max(0, s.p.Options.Budget-start.Bought.Cost())/spareCost)
	for k, c := range s.p.Catalogues {
		spread.Provide(k, min(start.Bought.Capacity(k)+int(growth*float64(start.Usable(k)))/c.Step*c.Step, c.Ceiling()))
	}
	at := spread.Point()
	at.Down = map[[2]int]float64{}
	if err := s.separator.CutPairs(ctx, at); err != nil {
		return err
	}
	s.lp.Rows.State(s.separator.Choose(s.separator.Tight(at, -tolerance))...)
	return s.offer(ctx, spread, nil)
}
