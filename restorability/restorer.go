package restorability

import (
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// Restorer works out one failure after another, reusing its memory. Each
// goroutine needs its own, and a result is valid until the next call.
type Restorer struct {
	loading  *loading.Loading
	reactor  protection.Reactor
	failures []networks.Failure
	spans    []int
	outcome  *Outcome
	impact   Impact
}

// NewRestorer returns a Restorer for the design.
func (a *Analyzer) NewRestorer() *Restorer {
	return &Restorer{loading: a.loading, reactor: a.plan.NewReactor()}
}

// Restore cuts spans one after another, and gives the outcome. At each step
// better classes are served first. Where Optimal has a choice within a class,
// it favours the earlier failure.
func (r *Restorer) Restore(ctx context.Context, m Mechanism, failed ...int) (*Outcome, error) {
	r.spans, r.failures = append(r.spans[:0], failed...), r.failures[:0]
	for x, k := range failed {
		if k < 0 || k >= len(r.loading.Working) || slices.Contains(failed[:x], k) {
			return nil, fmt.Errorf("span position %d is out of range, or fails twice", k)
		}
		r.failures = append(r.failures, networks.Failure{Kind: networks.SpanCut, Index: k, Spans: r.spans[x : x+1]})
	}
	if err := protection.CheckMechanism(m); err != nil {
		return nil, err
	}
	return r.reactor.React(ctx, m, r.failures)
}

// React gives the impact of failures, which are as Network.Failures yields them,
// the oldest first. Recovery is revertive, so after a repair the state is that
// of the failures that remain.
func (r *Restorer) React(ctx context.Context, m Mechanism, failures ...networks.Failure) (*Impact, error) {
	t, err := r.loading.Traffic()
	if err != nil {
		return nil, err
	}
	if r.outcome, err = r.meet(ctx, m, failures...); err != nil {
		return nil, err
	}
	r.reactor.Tally(t, protection.Clear(&r.impact, t))
	return &r.impact, nil
}

func (r *Restorer) meet(ctx context.Context, m Mechanism, failures ...networks.Failure) (*Outcome, error) {
	r.failures = r.failures[:0]
	for _, f := range failures {
		f, err := admit(r.loading, f)
		if err != nil {
			return nil, err
		}
		r.failures = append(r.failures, f)
	}
	if err := protection.CheckMechanism(m); err != nil {
		return nil, err
	}
	return r.reactor.React(ctx, m, r.failures)
}

// admit checks a caller's failure. The cuts of a risk group come in the order in
// which the network lists them.
func admit(l *loading.Loading, f networks.Failure) (networks.Failure, error) {
	n := l.Design.Network
	outside := func(position, count int) bool { return position < 0 || position >= count }
	switch {
	case slices.ContainsFunc(f.Spans, func(k int) bool { return outside(k, len(n.Spans)) }),
		f.Kind == networks.SpanCut && len(f.Spans) != 1,
		f.Kind == networks.GroupCut && outside(f.Index, len(n.RiskGroups)),
		f.Kind == networks.NodeLoss && outside(f.Index, len(n.Nodes)):
		return f, fmt.Errorf("the failure %q is not one of the design's network", f.ID)
	case f.Kind == networks.SpanCut:
		f.Index = f.Spans[0]
	case f.Kind == networks.GroupCut:
		f.Spans, _ = loading.RouteOf(l.Graph, n.RiskGroups[f.Index].Spans) // the network is valid
	}
	if f.Kind != networks.SpanCut {
		f.Spans = l.Existing(f.Spans)
	}
	return f, nil
}

// Bypassed is the share of a failed span's working units that the last outcome
// counts as down, but that survive when their working route is the given one.
//
// It is zero except on rings. A ring that is cut in several places loops back
// at the outermost cuts, which saves a path that passes through them all. A
// path is taken to stay on a ring as far as the ring's share of each span allows.
func (r *Restorer) Bypassed(span int, working routes.Route) float64 {
	if rings, ok := r.reactor.(interface {
		Bypassed(int, routes.Route) float64
	}); ok {
		return rings.Bypassed(span, working)
	}
	return 0
}
