package endtoend

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/lagrange"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

// These count demands times failures, each of which has routes of its own.
const (
	// Beyond fewReroutes, the first phase takes seconds, so a good design is made before it.
	fewReroutes = 20_000
	// Beyond mostReroutes, the design moves only what is hit.
	mostReroutes = 250_000
)

// earlyPhases of path restoration bring its design within about 1% of its best.
const earlyPhases = 2

// firstRerouting makes the first design of global rerouting by path restoration
// with stub release, which is far quicker since it moves only what is hit.
func (r *run) firstRerouting(ctx context.Context) error {
	path := *r
	path.p = r.restoringOnly()
	if err := path.firstDesign(ctx); err != nil {
		return err
	}
	if len(r.p.Demands)*r.p.States() > fewReroutes {
		if err := path.relaxFor(ctx, earlyPhases); err != nil {
			return err
		}
	}
	r.primal = newPrimal(r.p, r.inc.Settings.Seed)
	if r.local.Start(r.staying(path.local.Plan())); path.best != nil {
		r.best = r.local.Plan()
	}
	return nil
}

// boundByRerouting bounds stub release over all working routes, whose pricing
// proves little, by the relaxation in which those demands may move in any failure.
func (r *run) boundByRerouting(ctx context.Context) error {
	demands, changed := slices.Clone(r.p.Demands), false
	for i := range demands {
		if d := &demands[i]; d.Protection == traffic.Restored && d.Releases && d.Options == nil {
			d.Protection, changed = traffic.Rerouted, true
		}
	}
	if !changed || len(demands)*r.p.States() > mostReroutes {
		return nil
	}
	p, prices := r.p.With(demands), r.relaxation.Prices()
	quote, err := prices.Quote(ctx, p, boundEffort)
	if err != nil {
		return err
	}
	relaxation := lagrange.New(p, quote.Plan(p, r.fallback), prices)
	for phase := 0; phase < mostPhases && !r.inc.Done(); phase++ {
		if err := relaxation.Rounds(ctx, roundsPerPhase); err != nil {
			return err
		}
		prices = relaxation.Prices()
		least, err := prices.Least(ctx, p, boundEffort)
		if err != nil {
			return err
		}
		r.inc.RaiseBound(prices.Bound(p, least))
		if relaxation.Cost()-r.inc.Bound() <= settledShare*r.gap() {
			break
		}
	}
	return nil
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
