package restorability

import (
	"cmp"
	"context"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/audit"
)

// Distance is how far a demand travels, in the network's unit of length.
// Options.LatencyMs turns that into a delay.
type Distance struct {
	Demand networks.Demand
	// Working is the length of its longest working route.
	Working float64
	// Worst is its longest way while any one failure lasts, and Failure the id of
	// that span, risk group or node. Failure is empty if none makes the way longer.
	Worst   float64
	Failure string
	// TooSlow says that the worst way is over the demand's latency limit.
	TooSlow bool
}

// Distances gives the Distance of each of Traffic.Demands, over the kinds of
// single failure that the design covers. A failure that leaves a demand down
// gives it no way, and so does not count.
//
// Span restoration follows its stored plan, and in a risk group the best routing.
// It does not say who gets which detour, so every demand is given the longest.
func (a *Analyzer) Distances(ctx context.Context) ([]Distance, error) {
	t, err := a.Traffic()
	if err != nil {
		return nil, err
	}
	distances, working := make([]Distance, len(t.Demands)), make([]float64, len(t.Routes))
	for p, route := range t.Routes {
		d := &distances[route.Demand]
		working[p] = a.Graph().Length(route.Spans...)
		d.Working = max(d.Working, working[p])
		d.Worst = d.Working
	}
	o, r := a.loading.Design.Options, a.NewRestorer()
	for f := range a.loading.Design.Network.Failures(o.Failures()...) {
		m := Optimal
		if f.Kind == networks.SpanCut {
			m = Static
		}
		if _, err := r.meet(ctx, m, f); cmp.Or(err, ctx.Err()) != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
		r.reactor.Lengths(t, working, func(p int, length float64) {
			if d := &distances[t.Routes[p].Demand]; length > d.Worst {
				d.Worst, d.Failure = length, f.ID
			}
		})
	}
	for n, demand := range t.Demands {
		d, limit := &distances[n], o.LatencyKm(demand)
		d.Demand, d.TooSlow = demand, limit > 0 && d.Worst > limit && !audit.SameAmount(d.Worst, limit)
	}
	return distances, nil
}
