package restorability

import (
	"context"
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

// Losses is React, with the demands named. It leaves Recoveries empty, which saves much time on long routes.
func (r *Restorer) Losses(ctx context.Context, m Mechanism, failures ...networks.Failure) (*Aftermath, error) {
	impact, err := r.React(ctx, m, failures...)
	if err != nil {
		return nil, err
	}
	t, _ := r.loading.Traffic() // React has seen the error
	a := &Aftermath{Outcome: protection.Keep(r.outcome), Demands: demandLosses(r.loading, t, impact, failures...)}
	for _, loss := range a.Demands {
		a.UnitsDown += loss.Units
	}
	return a, nil
}

// Explain is Losses, with the routes that the demands now take.
func (r *Restorer) Explain(ctx context.Context, m Mechanism, failures ...networks.Failure) (*Aftermath, error) {
	a, err := r.Losses(ctx, m, failures...)
	if err != nil {
		return nil, err
	}
	t, _ := r.loading.Traffic()
	r.reactor.Recoveries(t, func(way Recovery) {
		way.Spans = slices.Clone(way.Spans)
		a.Recoveries = append(a.Recoveries, way)
	})
	slices.SortStableFunc(a.Recoveries, func(a, b Recovery) int { return a.Route - b.Route })
	return a, nil
}

// halfUnit rounds a sum of shares to the nearest unit, and a tie up despite rounding error.
const halfUnit = 0.5 + 1e-6

func demandLosses(l *loading.Loading, t *Traffic, impact *Impact, failures ...networks.Failure) []DemandLoss {
	var sites []string
	for _, f := range failures {
		if node, lost := f.Node(); lost {
			sites = append(sites, l.Design.Network.Nodes[node].ID)
		}
	}
	down := slices.Clone(impact.Down)
	slices.SortStableFunc(down, func(p, q int) int { return t.Routes[p].Demand - t.Routes[q].Demand })
	losses, mean, owed := make([]DemandLoss, 0, len(down)), 0.0, 0.0
	for i, p := range down {
		n := t.Routes[p].Demand
		if mean += impact.Share[p] * float64(t.Routes[p].Units); i+1 < len(down) && t.Routes[down[i+1]].Demand == n {
			continue
		}
		demand := &t.Demands[n]
		owed, mean = owed+mean, 0
		if units := min(demand.Units, int(owed+halfUnit)); units > 0 {
			owed -= float64(units)
			losses = append(losses, DemandLoss{*demand, units, slices.Contains(sites, demand.From) || slices.Contains(sites, demand.To)})
		}
	}
	if len(losses) == 0 {
		return nil
	}
	return losses
}
