package endtoend

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

// mostReroutes is the number of demands times failures up to which every demand
// gets routes of its own in every failure. A round of pricing then takes seconds.
const mostReroutes = 250_000

// startRerouting makes the first design of global rerouting by path restoration
// with stub release, which moves only what is hit. On a very large network it
// stays with that, takes a bound from its prices, and reports the search settled.
func (r *run) startRerouting(ctx context.Context) (settled bool, err error) {
	path := *r
	path.p = r.restoringOnly()
	if err := path.firstDesign(ctx); err != nil {
		return false, err
	}
	if len(r.p.Demands)*r.p.States() <= mostReroutes {
		r.newSearches()
		r.local.Start(r.staying(path.local.Plan()))
		if path.best != nil {
			r.best = r.local.Plan()
		}
		return r.inc.Done(), nil
	}
	if _, err := path.relax(ctx); err != nil {
		return true, err
	}
	return true, path.polish(ctx)
}

// restoringOnly is the problem in which a rerouted demand keeps its first route unless that is hit.
func (r *run) restoringOnly() *traffic.Problem {
	demands := slices.Clone(r.p.Demands)
	for i := range demands {
		if d := &demands[i]; d.Protection == traffic.Rerouted {
			d.Protection = traffic.Restored
			d.Options = []*traffic.Option{r.p.NewOption(d, r.fallback[i].Working)}
		}
	}
	return r.p.With(demands)
}

// staying rewrites a plan of restoringOnly: where a demand is not hit, it is rerouted onto its working route.
func (r *run) staying(plan traffic.Plan) traffic.Plan {
	for i, old := range plan {
		d := &r.p.Demands[i]
		if d.Protection != traffic.Rerouted {
			continue
		}
		var routing traffic.Routing
		working := old.Shares[0].Working
		o := r.p.NewOption(d, working)
		routing.Add(o, slices.Repeat([]routes.Route{working}, len(o.Duties)), float64(d.Units))
		for _, leg := range old.Legs {
			routing.Legs[slices.IndexFunc(routing.Legs, func(l traffic.Leg) bool { return l.Equal(leg.Duty) })].Flows = leg.Flows
		}
		plan[i] = routing
	}
	return plan
}
