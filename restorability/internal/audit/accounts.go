package audit

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

const (
	// roundingError is how far, relatively, sums of the same terms in another order may differ.
	roundingError = 1e-9
	// boundTolerance is how exactly, relatively, solvers prove a bound.
	boundTolerance = 1e-6
)

// SameAmount allows for the rounding of sums taken in another order.
func SameAmount(a, b float64) bool {
	return math.Abs(a-b) <= roundingError*max(1, math.Min(math.Abs(a), math.Abs(b)))
}

// checkCapacity checks that every unit is installed or bought, and paid for.
func (a *Audit) checkCapacity() {
	d := a.Design
	total, working, routing := 0.0, 0.0, 0.0
	for k, span := range d.Spans {
		given, capacity := d.Options.Offer(d.Network, k), span.Working+span.Spare
		if a.Loading.Unbuilt[k] {
			if capacity > 0 || len(span.Modules) > 0 {
				a.Problemf("span %s has capacity, but is a candidate that is not built", span.ID)
			}
			continue
		}
		if given.MaxCapacity != nil && capacity > *given.MaxCapacity {
			a.Problemf("span %s has %d units, over its max_capacity of %d", span.ID, capacity, *given.MaxCapacity)
		}
		routing += float64(span.Working) * given.RoutingCost
		bought, cost := a.purchase(span, given)
		if d.Model == design.Given {
			if given.Working == nil || given.Spare == nil || span.Spare != *given.Spare {
				a.Problemf("the working and spare of span %s are not those that the network gives", span.ID)
			}
		} else if capacity != given.Installed+bought {
			a.Problemf("span %s has %d working and spare units, but %d installed and %d bought", span.ID, capacity, given.Installed, bought)
		}
		if total += cost; bought > 0 {
			working += cost * float64(max(0, span.Working-given.Installed)) / float64(bought)
		}
	}
	check := func(name string, stated, actual float64) {
		// The tolerance is that of the total, since a part may be a small difference.
		if !SameAmount(total+(stated-actual), total) {
			a.Problemf("%s is %.12g, but the spans come to %.12g", name, stated, actual)
		}
	}
	equipment, build := total, a.checkBuilt()
	total += build + routing + d.Network.InstalledCost
	check("routing_cost", d.RoutingCost, routing)
	check("installed_cost", d.InstalledCost, d.Network.InstalledCost)
	check("build_cost", d.BuildCost, build)
	check("total_cost", d.TotalCost, total)
	check("working_cost", d.WorkingCost, working)
	check("spare_cost", d.SpareCost, equipment-working)
	if budget := d.Options.Budget; d.Model == design.DFMR && !(total <= budget) && !SameAmount(total, budget) {
		a.Problemf("the design costs %.12g, over its budget of %.12g", total, budget)
	}
}

// purchase is what a span buys from its offer, and the cost of it.
func (a *Audit) purchase(span design.Span, given networks.Span) (units int, cost float64) {
	if len(given.Modules) == 0 && len(span.Modules) == 0 || a.Design.Model == design.Given {
		units = max(0, span.Working+span.Spare-given.Installed)
		return units, float64(units) * given.Cost
	}
	count := 0
	for _, m := range span.Modules {
		price := math.Inf(1)
		for _, offer := range given.Modules {
			if offer.Size == m.Size && offer.Size > 0 && offer.Cost >= 0 {
				price = min(price, offer.Cost)
			}
		}
		switch {
		case math.IsInf(price, 1):
			a.Problemf("span %s buys modules of size %d, which are not on offer", span.ID, m.Size)
		case m.Count < 0 || m.Count > loading.MostUnits/m.Size:
			a.Problemf("span %s cannot buy %d modules of size %d", span.ID, m.Count, m.Size)
		default:
			units, count = units+m.Count*m.Size, count+m.Count
			cost += float64(m.Count) * price
		}
	}
	if given.OneModule && count > 1 {
		a.Problemf("span %s buys %d modules, but may have only one", span.ID, count)
	}
	return units, cost
}

// checkBuilt checks the list of spans to build, and returns their cost. A design
// from AsBuilt has no prices left to check its build cost against.
func (a *Audit) checkBuilt() (cost float64) {
	d := a.Design
	asBuilt := !d.Network.HasCandidates() && len(d.Built) > 0
	for n, id := range d.Built {
		switch k, found := a.Loading.Graph.Span(id); {
		case !found || slices.Contains(d.Built[:n], id) || !asBuilt && !d.Network.Spans[k].Candidate():
			a.Problemf("span %q is listed as built, but is a repeat or no candidate", id)
		case !asBuilt:
			cost += *d.Network.Spans[k].BuildCost
		}
	}
	if asBuilt {
		return max(0, d.BuildCost)
	}
	return cost
}

// checkObjective checks the objective, and that the bound, the gap and the
// status agree with it. The bound itself is the solver's word.
func (a *Audit) checkObjective() {
	d := a.Design
	objective, meaning := d.TotalCost, "total_cost"
	if d.Model == design.DFMR {
		objective, meaning = float64(a.Unrestored), "the number of units left down over all pairs of cuts"
	}
	switch {
	case d.Model == design.Given:
	case a.Certifying:
		d.Objective = objective
	case !SameAmount(d.Objective, objective):
		a.Problemf("the objective is %.12g, but %s is %.12g", d.Objective, meaning, objective)
	default:
		a.checkBound()
	}
}

func (a *Audit) checkBound() {
	d := a.Design
	if !slices.Contains([]design.Status{design.Optimal, design.WithinGap, design.TimeLimit, design.Interrupted}, d.Status) {
		a.Problemf("the status %q is unknown", d.Status)
	}
	if d.Bound == nil {
		if d.Gap != nil || d.Status == design.Optimal {
			a.Problemf("the design claims a gap or to be optimal, but has no bound")
		}
		return
	}
	gap := 0.0
	if d.Objective > 0 {
		gap = (d.Objective - *d.Bound) / d.Objective
	}
	switch {
	case !(*d.Bound <= d.Objective+boundTolerance*max(1, d.Objective)):
		a.Problemf("the bound %.12g is above the objective %.12g", *d.Bound, d.Objective)
	case d.Gap == nil || !(math.Abs(*d.Gap-gap) <= boundTolerance):
		a.Problemf("the gap does not match the bound and the objective, which give %.6g", gap)
	case d.Status == design.Optimal && gap > boundTolerance:
		a.Problemf("the status is optimal, but the bound %.12g is below the objective %.12g", *d.Bound, d.Objective)
	}
}
