package span

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/detour"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/restorability/internal/span/reroute"
)

// reactor restores one failure after another, reusing its memory.
type reactor struct {
	plan    *plan
	working []loading.ClassUnits // the plan's, or during work only those that are moved
	out     protection.Outcome
	pool    *sparePool
	router  *reroute.Router
	want    []int
	load    []int // zero between uses
	cut     []protection.Path
	detour  []protection.Path
	visited []int
}

func (p *plan) NewReactor() protection.Reactor { return p.newReactor() }

func (p *plan) newReactor() *reactor {
	l := p.loading
	return &reactor{plan: p, working: l.Working, pool: newSparePool(l.Graph, l.Usable), router: p.setting.NewRouter(), load: make([]int, len(l.Usable))}
}

func (r *reactor) React(ctx context.Context, m protection.Mechanism, failures []networks.Failure) (*protection.Outcome, error) {
	r.begin()
	for _, f := range failures {
		protection.Fail(&r.out, r.working, f.Spans...)
	}
	switch failed := r.out.Failed; {
	case len(failed) == 2 && r.plan.loading.Topology.InSeries(failed[0], failed[1]):
		// Nothing can be restored, and a long chain has too many such pairs to search.
	case m == protection.Optimal:
		if err := r.restoreOptimally(ctx); err != nil {
			return nil, err
		}
	default:
		r.restoreInTurn(m, failures)
	}
	if r.plan.loading.Traits.Preemptive {
		r.noteSeizures()
	}
	return &r.out, nil
}

func (r *reactor) Tally(t *loading.Traffic, impact *protection.Impact) {
	detour.Spread{Working: r.plan.loading.Working}.Tally(t, &r.out, impact)
}

func (r *reactor) Recoveries(t *loading.Traffic, yield func(protection.Recovery)) {
	detour.Spread{Working: r.working}.Recoveries(r.plan.loading.Graph, t, &r.out, yield)
}

func (r *reactor) Lengths(t *loading.Traffic, working []float64, yield func(int, float64)) {
	detour.Spread{Working: r.working}.Lengths(r.plan.loading.Graph, t, &r.out, working, yield)
}

// begin starts an outcome in which every unit of the failed spans is down.
func (r *reactor) begin(failed ...int) {
	protection.Begin(&r.out)
	protection.Fail(&r.out, r.working, failed...)
}

func (r *reactor) restoreInTurn(m protection.Mechanism, failures []networks.Failure) {
	r.pool.reset()
	x := 0
	for _, f := range failures {
		x = r.meet(m, f, x)
	}
}

// meet reacts to those of a failure's spans that stand in the outcome from
// place x on, and returns the next place. A node takes all its spans at once.
func (r *reactor) meet(m protection.Mechanism, f networks.Failure, x int) int {
	if f.Kind == networks.NodeLoss {
		r.pool.fail(f.Spans...)
	}
	for ; x < len(r.out.Failed) && slices.Contains(f.Spans, r.out.Failed[x]); x++ {
		k := r.out.Failed[x]
		r.pool.fail(k)
		r.loseCrossing(k)
		switch {
		case m == protection.Static || x == 0:
			r.follow(r.plan.singles[m][k].paths)
		case m == protection.PartlyAdaptive:
			r.adaptPartly(x)
		default:
			r.adaptFully(x)
		}
	}
	return x
}

// allot gives a path's units to the best classes that are down on failed span
// x, and returns the number used.
func (r *reactor) allot(x int, p reroute.Path) (used int) {
	for _, class := range r.plan.loading.Classes {
		units := min(p.Units-used, r.out.Down[x][class])
		protection.Serve(&r.out, protection.Path{Span: p.Span, Class: class, Units: units, Route: p.Route})
		used += units
	}
	return used
}

// restoreOptimally routes all classes at once. If that leaves units down, it
// takes the classes in turn, so that none loses to a worse one.
func (r *reactor) restoreOptimally(ctx context.Context) error {
	if len(r.out.Failed) == 0 {
		return nil
	}
	routing, err := r.router.Route(ctx, r.out.Failed, r.wanted(r.plan.loading.Classes))
	if err == nil && len(r.plan.loading.Classes) > 1 && len(r.out.Failed) > 1 && !slices.Equal(routing.Restored, r.want) {
		routing, err = r.router.Route(ctx, r.out.Failed, r.wanted(r.plan.loading.Classes[:1]))
		for n := 2; n <= len(r.plan.loading.Classes) && err == nil; n++ {
			r.out.Unproven = r.out.Unproven || !routing.Proven
			routing, err = r.router.Extend(ctx, r.wanted(r.plan.loading.Classes[:n]))
		}
	}
	if err != nil {
		return err
	}
	r.out.Unproven = r.out.Unproven || !routing.Proven
	for _, p := range routing.Paths {
		r.allot(slices.Index(r.out.Failed, p.Span), p)
	}
	return nil
}

func (r *reactor) wanted(classes []networks.Class) []int {
	r.want = r.want[:0]
	for _, k := range r.out.Failed {
		units := 0
		for _, class := range classes {
			units += r.working[k][class]
		}
		r.want = append(r.want, units)
	}
	return r.want
}

func (r *reactor) noteSeizures() {
	for _, p := range r.out.Paths {
		for _, k := range p.Route {
			r.load[k] += p.Units
		}
	}
	for _, p := range r.out.Paths {
		for _, k := range p.Route {
			if r.load[k] > r.plan.loading.Spare[k] {
				r.out.Seized = append(r.out.Seized, protection.Seizure{Span: k, Units: r.load[k] - r.plan.loading.Spare[k]})
			}
			r.load[k] = 0
		}
	}
	slices.SortFunc(r.out.Seized, func(a, b protection.Seizure) int { return a.Span - b.Span })
}
