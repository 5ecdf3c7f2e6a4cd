package restorability

import (
	"context"
	"maps"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// Aftermath is the full account of some failures. Unlike an Impact, it is the caller's to keep.
type Aftermath struct {
	Outcome *Outcome
	// Demands has those with units down, in the order of Traffic.Demands, and UnitsDown their sum.
	Demands   []DemandLoss
	UnitsDown int
	// Recoveries carry the units that have left their working routes and are up, by route.
	Recoveries []Recovery
}

// DemandLoss is the units of a demand that are down, each counted once.
//
// Span restoration and cycles do not say whose units a shortage falls on. It is
// then spread evenly, and rounded to whole units in a way that keeps the total.
type DemandLoss struct {
	// Demand has all its units, whether down or not.
	Demand networks.Demand
	Units  int
	// AtSite says that one of its ends has failed, so that nothing could save it.
	AtSite bool
}

// Explain is React, with the demands named and the routes that they now take.
func (r *Restorer) Explain(ctx context.Context, m Mechanism, failures ...networks.Failure) (*Aftermath, error) {
	impact, err := r.React(ctx, m, failures...)
	if err != nil {
		return nil, err
	}
	t, _ := r.loading.Traffic() // React has seen the error
	a := &Aftermath{Outcome: protection.Keep(r.outcome), Demands: demandLosses(r.loading, t, impact, failures...)}
	for _, loss := range a.Demands {
		a.UnitsDown += loss.Units
	}
	r.reactor.Recoveries(t, func(way Recovery) {
		way.Spans = slices.Clone(way.Spans)
		a.Recoveries = append(a.Recoveries, way)
	})
	slices.SortStableFunc(a.Recoveries, func(a, b Recovery) int { return a.Route - b.Route })
	return a, nil
}

// halfUnit rounds a sum of shares to the nearest unit, and a tie up despite rounding error.
const halfUnit = 0.5 + 1e-6

func demandLosses(l *loading.Loading, t *Traffic, impact *Impact, failures ...networks.Failure) (losses []DemandLoss) {
	mean := map[int]float64{}
	for _, p := range impact.Down {
		mean[t.Routes[p].Demand] += impact.Share[p] * float64(t.Routes[p].Units)
	}
	owed := 0.0
	for _, n := range slices.Sorted(maps.Keys(mean)) {
		owed += mean[n]
		loss := DemandLoss{Demand: t.Demands[n], Units: min(t.Demands[n].Units, int(owed+halfUnit))}
		owed -= float64(loss.Units)
		from, _ := l.Graph.Node(loss.Demand.From)
		to, _ := l.Graph.Node(loss.Demand.To)
		loss.AtSite = slices.ContainsFunc(failures, func(f networks.Failure) bool { return f.TakesEnd(from, to) })
		if loss.Units > 0 {
			losses = append(losses, loss)
		}
	}
	return losses
}
