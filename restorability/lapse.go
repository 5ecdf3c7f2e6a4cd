package restorability

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// Lapse says how a mechanism falls short of a design's promise. A design is
// verified with the best routing, which a simpler mechanism may not find.
type Lapse struct {
	// Cuts, Groups and Pairs count the promised single cuts, risk groups and
	// pairs of cuts in which the mechanism loses units that Optimal restores.
	Cuts, Groups, Pairs int
	// Worst has the spans, in the order of failure, of the one that loses the
	// most such units, and Units is that number.
	Worst []int
	Units int
	// KeptBy has the mechanisms that keep the whole promise, the least adaptive
	// first. The last is always Optimal.
	KeptBy []Mechanism
}

// Lapse puts a mechanism through every failure that the design promises to
// survive. It returns nil if the mechanism keeps the promise.
func (a *Analyzer) Lapse(ctx context.Context, m Mechanism) (*Lapse, error) {
	if err := protection.CheckMechanism(m); err != nil || m == Optimal || !a.hasMechanisms() {
		return nil, err
	}
	lapse, err := a.findLapse(ctx, m, true)
	if err != nil || lapse.Units == 0 {
		return nil, err
	}
	for _, other := range Mechanisms() {
		found := new(Lapse)
		if other != Optimal {
			if found, err = a.findLapse(ctx, other, false); err != nil {
				return nil, err
			}
		}
		if found.Units == 0 {
			lapse.KeptBy = append(lapse.KeptBy, other)
		}
	}
	return lapse, nil
}

// findLapse stops at the first failure that loses units, unless it is to count all.
func (a *Analyzer) findLapse(ctx context.Context, m Mechanism, countAll bool) (*Lapse, error) {
	kinds := []networks.FailureKind{networks.SpanCut, networks.GroupCut}
	if slices.Max(append(a.loading.Promised(2), 0)) > 0 {
		kinds = append(kinds, networks.PairCut)
	}
	lapse, r := new(Lapse), a.NewRestorer()
	for f := range a.loading.Design.Network.Failures(kinds...) {
		if f.Kind == networks.PairCut && (len(a.loading.Existing(f.Spans)) < 2 || lapse.Cuts == 0 && a.Independent(m, f.Spans[0], f.Spans[1])) {
			continue
		}
		order, lost, err := r.needlessLoss(ctx, m, f)
		if err == nil && lost == 0 && f.Kind == networks.PairCut {
			slices.Reverse(f.Spans)
			order, lost, err = r.needlessLoss(ctx, m, f)
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if lost == 0 {
			continue
		}
		if lapse.add(f.Kind, order, lost); !countAll {
			break
		}
	}
	return lapse, nil
}

func (l *Lapse) add(kind networks.FailureKind, order []int, lost int) {
	switch kind {
	case networks.SpanCut:
		l.Cuts++
	case networks.GroupCut:
		l.Groups++
	default:
		l.Pairs++
	}
	if lost > l.Units {
		l.Worst, l.Units = order, lost
	}
}

// needlessLoss is the units promised to survive a failure that a mechanism loses and Optimal does not.
func (r *Restorer) needlessLoss(ctx context.Context, m Mechanism, f networks.Failure) (order []int, lost int, err error) {
	cuts := 1
	if f.Kind == networks.PairCut {
		cuts = 2
	}
	down := func(out *Outcome) (units int) {
		for _, byClass := range out.Down {
			units += r.loading.Surviving(cuts, byClass)
		}
		return units
	}
	out, err := r.meet(ctx, m, f)
	if err != nil || down(out) == 0 {
		return nil, 0, err
	}
	order, lost = slices.Clone(out.Failed), down(out)
	if out, err = r.meet(ctx, Optimal, f); err != nil {
		return nil, 0, err
	}
	return order, max(0, lost-down(out)), nil
}
