package endtoend

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/master"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/metric"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

const (
	// mostLegs is about where one solve of the routing master takes a minute.
	mostLegs = 6000
	// The windows say how long each step may go without progress. Where the bound is slow to
	// rise, branching seldom gains anything that it has not gained at once.
	searchWindow, rootWindow, branchWindow, slowWindow = 10, 8, 12, 3
	// A point is routed up to so many times, for as many metric inequalities.
	rootTries, branchTries = 6, 10
	// firstNodes limits the first search over purchases. One that hits it and learns nothing doubles it.
	firstNodes = 500
	// pointsPerSolve is how many of a search's last purchases are examined.
	pointsPerSolve = 3
	// solveShare of the gap is left open in each search, which saves most of its time.
	solveShare = 0.2
)

// tighten solves the linear relaxation exactly, and then raises the bound for
// whole purchases. The purchases that it meets on the way are tried as designs.
func (r *run) tighten(ctx context.Context) error {
	legs := 0
	for _, routing := range r.relaxation.Plan() {
		legs += max(1, len(routing.Legs))
	}
	if legs > mostLegs {
		return nil
	}
	routing, err := master.Open(r.inc.Settings.Solver, r.p, r.inc.Prices, r.relaxation.Plan(), r.relaxation.Prices())
	if err != nil {
		return err
	}
	defer routing.Close()
	if err := r.checkLimits(ctx, routing); err != nil {
		return err
	}
	optimum, err := routing.Cheapest(ctx)
	if err != nil {
		return err
	}
	r.inc.NoteSize(routing.Model())
	r.inc.RaiseBound(optimum.Prices.Bound(r.p, optimum.Least))
	if r.inc.Done() {
		return nil
	}
	if !r.in.Network.HasCandidates() { // or else the optimum uses them all, and is a poor guide
		r.follow(optimum.Plan, optimum.Prices)
	}
	if err := r.round(ctx); err != nil {
		return err
	}
	if err := r.improve(ctx); err != nil || r.inc.Done() {
		return err
	}
	if r.boundIsSlow() {
		if err := r.polish(ctx, searchWindow); err != nil || r.inc.Done() {
			return err
		}
	}
	purchases := metric.New(r.in, r.p, r.inc.Prices, routing)
	purchases.AddPrices(optimum)
	if err := r.cutRoot(ctx, purchases); err != nil {
		return err
	}
	return r.branch(ctx, purchases)
}

func rounded(amounts []float64) []int {
	whole := make([]int, len(amounts))
	for k, amount := range amounts {
		whole[k] = int(math.Round(amount))
	}
	return whole
}

// boundIsSlow reports whether a better design is likelier to close the gap. Without
// modules the bound is near already, and failures that are routed together make it slow to rise.
func (r *run) boundIsSlow() bool { return !r.in.Catalogues.Modular() && !r.p.FailuresApart() }

// checkLimits refuses traffic that does not fit the spans' limits even in fractions.
func (r *run) checkLimits(ctx context.Context, routing *master.Master) error {
	if r.inc.Best() != nil {
		return nil
	}
	ceilings := slices.Repeat([]float64{math.Inf(1)}, r.p.Spans())
	for k, supply := range r.p.Supply {
		if supply.Limited() {
			ceilings[k] = float64(supply.Ceiling())
		}
	}
	routed, err := routing.Fit(ctx, ceilings)
	if err != nil {
		return err
	}
	var blamed []string
	worth := 0.0
	for k, ceiling := range ceilings {
		if routed.Prices[k] > 0 {
			worth += routed.Prices[k] * (ceiling + capacity.Tolerance)
			blamed = append(blamed, r.in.Network.Spans[k].ID)
		}
	}
	if worth < routed.Least*(1-search.Tolerance) && blamed != nil {
		return fault.Infeasible("the traffic and its protection do not fit the %s of %s.\nRaise that, or add a span", fault.MaxCapacity, fault.Plural("span", blamed))
	}
	return nil
}

// cutRoot adds the rows that the linear relaxation of the purchases violates.
func (r *run) cutRoot(ctx context.Context, purchases *metric.Model) error {
	session, err := r.inc.Settings.Solver.Open(purchases.Model)
	if err != nil {
		return fault.FromSolver(err)
	}
	defer session.Close()
	for watch := (search.Stall{Window: rootWindow, Share: leastProgress}); !r.inc.Done(); {
		result, err := session.Solve(ctx, solver.Options{Relax: true})
		if err != nil || result.Stop != solver.Solved {
			return cmp.Or(fault.FromSolver(err), ctx.Err())
		}
		r.inc.RaiseBound(result.Bound / r.inc.Scale)
		if purchases.AddCutSets(result.Values) > 0 {
			continue
		}
		_, added, err := purchases.AddMetric(ctx, result.Values, rootTries)
		if err != nil || added == 0 || watch.Stalls(r.gap()) {
			return err
		}
	}
	return nil
}

// branch solves for whole purchases again and again, each time with the rows that the last ones violated.
func (r *run) branch(ctx context.Context, purchases *metric.Model) error {
	nodes := firstNodes
	watch := search.Stall{Window: branchWindow, Share: leastProgress}
	if r.boundIsSlow() {
		watch.Window = slowWindow
	}
	for !r.inc.Done() && !watch.Stalls(r.gap()) {
		result, points, err := r.searchPurchases(ctx, purchases, nodes, watch.Tries() > 1)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if result.Stop == solver.Infeasible && r.inc.Best() == nil {
			return fault.ErrCalledInfeasible
		}
		rows, before := len(purchases.Rows()), r.inc.Objective()
		for x, values := range slices.Backward(points) {
			if err := r.examine(ctx, purchases, values, x == len(points)-1); err != nil || r.inc.Done() {
				return err
			}
		}
		if len(purchases.Rows()) == rows && r.inc.Objective() == before {
			if result.Stop != solver.NodeLimit {
				break // the traffic fits these purchases in fractions, and was not fitted in whole units
			}
			nodes *= 2
		}
	}
	return nil
}

// searchPurchases solves the model, and returns its last few points. The local
// search goes on beside every solve but the first, which often settles the matter.
func (r *run) searchPurchases(ctx context.Context, purchases *metric.Model, nodes int, beside bool) (result solver.Result, points [][]float64, err error) {
	options := solver.Options{Cutoff: r.cutoff(), NodeLimit: nodes, Lean: true}
	options.Improved = func(values []float64, _ solver.Progress) bool {
		points = append(points, values)
		return true
	}
	if r.inc.Best() != nil {
		options.AbsoluteGap = solveShare * (r.goal() - r.inc.Bound()) * r.inc.Scale
	}
	result.Bound = math.Inf(-1)
	var failed error
	if solve := func() { result, err = r.inc.Solve(ctx, purchases.Model, options) }; beside {
		failed = r.searchBeside(ctx, solve)
	} else {
		solve()
	}
	if err != nil {
		return result, nil, err
	}
	r.inc.RaiseBound(result.Bound / r.inc.Scale)
	if result.Feasible && (len(points) == 0 || !slices.Equal(points[len(points)-1], result.Values)) {
		points = append(points, result.Values)
	}
	return result, points[max(0, len(points)-pointsPerSolve):], failed
}

// examine cuts off a purchase that the traffic does not fit. It makes a design
// of one that it does fit, and of the cheapest in any case.
func (r *run) examine(ctx context.Context, purchases *metric.Model, values []float64, cheapest bool) error {
	violated := purchases.AddCutSets(values)
	routed, added, err := purchases.AddMetric(ctx, values, branchTries)
	if err != nil || violated+added > 0 && !cheapest {
		return err
	}
	if violated+added == 0 {
		return r.fit(ctx, routed.Plan, rounded(purchases.Capacities(values)), longPatience)
	}
	if err := r.fit(ctx, routed.Plan, rounded(purchases.Capacities(values)), patience); err != nil {
		return err
	}
	return r.improve(ctx)
}
