package restorability

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// sameAmount allows for the rounding of sums taken in another order.
func sameAmount(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9*max(1, math.Min(math.Abs(a), math.Abs(b)))
}

// checkCapacity checks that every unit is installed or bought, and paid for.
func (a *audit) checkCapacity() {
	d := a.design
	total, working := 0.0, 0.0
	for k, span := range d.Spans {
		given, capacity := a.network.Spans[k], span.Working+span.Spare
		if given.MaxCapacity != nil && capacity > *given.MaxCapacity {
			a.problemf("span %s has %d units, over its max_capacity of %d", span.ID, capacity, *given.MaxCapacity)
		}
		bought, cost := a.purchase(span, given)
		if d.Model == design.Given {
			if given.Working == nil || given.Spare == nil || span.Spare != *given.Spare {
				a.problemf("the working and spare of span %s are not those that the network gives", span.ID)
			}
		} else if capacity != given.Installed+bought {
			a.problemf("span %s has %d working and spare units, but %d installed and %d bought", span.ID, capacity, given.Installed, bought)
		}
		if total += cost; bought > 0 {
			working += cost * float64(max(0, span.Working-given.Installed)) / float64(bought)
		}
	}
	check := func(name string, stated, actual float64) {
		// The tolerance is that of the total, since a part may be a small difference.
		if !sameAmount(total+(stated-actual), total) {
			a.problemf("%s is %.12g, but the spans come to %.12g", name, stated, actual)
		}
	}
	check("total_cost", d.TotalCost, total)
	check("working_cost", d.WorkingCost, working)
	check("spare_cost", d.SpareCost, total-working)
	if budget := d.Options.Budget; d.Model == design.DFMR && !(total <= budget) && !sameAmount(total, budget) {
		a.problemf("the design costs %.12g, over its budget of %.12g", total, budget)
	}
}

// purchase is what a span buys, and the cost of it.
func (a *audit) purchase(span design.Span, given networks.Span) (units int, cost float64) {
	offered := a.design.Options.ModulesOn(given)
	if len(offered) == 0 && len(span.Modules) == 0 || a.model == design.Given {
		units = max(0, span.Working+span.Spare-given.Installed)
		return units, float64(units) * given.Cost
	}
	for _, m := range span.Modules {
		price := math.Inf(1)
		for _, offer := range offered {
			if offer.Size == m.Size && offer.Size > 0 && offer.Cost >= 0 {
				price = min(price, offer.Cost)
			}
		}
		switch {
		case math.IsInf(price, 1):
			a.problemf("span %s buys modules of size %d, which are not on offer", span.ID, m.Size)
		case m.Count < 0 || m.Count > mostUnits/m.Size:
			a.problemf("span %s cannot buy %d modules of size %d", span.ID, m.Count, m.Size)
		default:
			units += m.Count * m.Size
			cost += float64(m.Count) * price
		}
	}
	return units, cost
}

// checkObjective checks the objective, and that the bound, the gap and the
// status agree with it. The bound itself is the solver's word.
func (a *audit) checkObjective() {
	d := a.design
	objective, meaning := d.TotalCost, "total_cost"
	if d.Model == design.DFMR {
		objective, meaning = float64(a.Unrestored), "the number of units left down over all pairs of cuts"
	}
	switch {
	case d.Model == design.Given:
	case a.certifying:
		d.Objective = objective
	case !sameAmount(d.Objective, objective):
		a.problemf("the objective is %.12g, but %s is %.12g", d.Objective, meaning, objective)
	default:
		a.checkBound()
	}
}

func (a *audit) checkBound() {
	const tolerance = 1e-6 // solvers prove bounds no more exactly
	d := a.design
	if !slices.Contains([]design.Status{design.Optimal, design.WithinGap, design.TimeLimit, design.Interrupted}, d.Status) {
		a.problemf("the status %q is unknown", d.Status)
	}
	if d.Bound == nil {
		if d.Gap != nil || d.Status == design.Optimal {
			a.problemf("the design claims a gap or to be optimal, but has no bound")
		}
		return
	}
	gap := 0.0
	if d.Objective > 0 {
		gap = (d.Objective - *d.Bound) / d.Objective
	}
	switch {
	case !(*d.Bound <= d.Objective+tolerance*max(1, d.Objective)):
		a.problemf("the bound %.12g is above the objective %.12g", *d.Bound, d.Objective)
	case d.Gap == nil || !(math.Abs(*d.Gap-gap) <= tolerance):
		a.problemf("the gap does not match the bound and the objective, which give %.6g", gap)
	case d.Status == design.Optimal && gap > tolerance:
		a.problemf("the status is optimal, but the bound %.12g is below the objective %.12g", *d.Bound, d.Objective)
	}
}
