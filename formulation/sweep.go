package formulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// SweepBudgets solves a DFMR problem at each budget, and returns the designs in
// the same order. A larger budget never gets a worse design.
//
// The points share routes, cuts and designs, and the time until ctx's deadline.
// With an error come the designs already found, including the best so far of
// the point that was cut short; the others are nil.
func SweepBudgets(ctx context.Context, p Problem, budgets []Budget, settings Settings) ([]*design.Design, error) {
	if len(budgets) == 0 {
		return nil, errors.New("a sweep needs at least one budget")
	}
	r, err := newRun(p.With(budgets[0]), settings)
	if err != nil {
		return nil, err
	}
	points := make([]Problem, len(budgets))
	for i, budget := range budgets {
		if err := p.With(budget).Validate(); err != nil {
			return nil, err
		}
		if points[i], err = r.settleBudget(ctx, p.With(budget).Settled()); err != nil {
			return nil, err
		}
	}
	return r.sweep(ctx, points, settings.Swept, func(i int) float64 { return points[i].Options.Budget })
}

// SweepPlatinum solves an MRCP or multi-QoP problem with each percentage of
// every demand as platinum and the rest as gold. A smaller share never gets a
// dearer design. In all else it is like SweepBudgets.
func SweepPlatinum(ctx context.Context, p Problem, percents []float64, settings Settings) ([]*design.Design, error) {
	if !p.Model.ByClass() {
		return nil, fmt.Errorf("model %s does not tell platinum from gold: use mrcp or qop", p.Model)
	}
	r, err := newRun(p, settings)
	if err != nil {
		return nil, err
	}
	points := make([]Problem, len(percents))
	for i, percent := range percents {
		if !(percent >= 0 && percent <= 100) {
			return nil, fmt.Errorf("the platinum share is %v: give a percentage from 0 to 100", percent)
		}
		points[i] = p.Settled()
		if points[i].Network, err = p.Network.WithMix(networks.Mix{networks.Platinum: percent, networks.Gold: 100 - percent}); err != nil {
			return nil, err
		}
	}
	return r.sweep(ctx, points, settings.Swept, func(i int) float64 { return -percents[i] })
}

// sweep takes the points from the strictest on, so each design is feasible at the next.
func (r *run) sweep(ctx context.Context, points []Problem, swept func(*design.Design), laxity func(point int) float64) ([]*design.Design, error) {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(laxity(a), laxity(b)) })
	designs, settings := make([]*design.Design, len(points)), r.settings
	for done, i := range order {
		settings.Started = time.Now()
		found, err := r.solveInShare(ctx, len(points)-done, points[i], settings)
		if designs[i], settings.Start = found, found; found != nil && swept != nil {
			swept(found)
		}
		if err != nil {
			return designs, err
		}
	}
	return designs, nil
}
