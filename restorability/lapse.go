package restorability

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/networks"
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
	if err := m.validate(); err != nil || m == Optimal {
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
	lapse, restorer := new(Lapse), a.NewRestorer()
	var err error
	down := func(m Mechanism, cuts int, failed []int) (units int) {
		out, failure := restorer.Restore(ctx, m, failed...)
		if err = cmp.Or(err, failure, ctx.Err()); err != nil {
			return 0
		}
		for _, byClass := range out.Down {
			for class, n := range byClass {
				if a.model.CutsSurvived(networks.Class(class)) >= cuts {
					units += n
				}
			}
		}
		return units
	}
	try := func(count *int, cuts int, failed ...int) (lapsed bool) {
		if err != nil || lapse.Units > 0 && !countAll {
			return false
		}
		lost := down(m, cuts, failed)
		if lost > 0 {
			lost -= down(Optimal, cuts, failed)
		}
		if lost > lapse.Units {
			lapse.Worst, lapse.Units = slices.Clone(failed), lost
		}
		if lost > 0 {
			*count++
		}
		return lost > 0
	}
	lapsedAlone := make([]bool, len(a.working))
	for k := range lapsedAlone {
		lapsedAlone[k] = try(&lapse.Cuts, 1, k)
	}
	for _, group := range a.design.Network.RiskGroups {
		if spans, _ := routeOf(a.graph, nil, group.Spans); len(spans) > 1 {
			try(&lapse.Groups, 1, spans...)
		}
	}
	if slices.Max(append(a.promised(2), 0)) == 0 {
		return lapse, err
	}
	for i := range lapsedAlone {
		for j := range i {
			if (lapsedAlone[i] || lapsedAlone[j] || !a.Independent(m, i, j)) && !try(&lapse.Pairs, 2, j, i) {
				try(&lapse.Pairs, 2, i, j)
			}
		}
	}
	return lapse, err
}
