package span

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/footprint"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/restorability/internal/span/reroute"
	"github.com/spanplan/spanplan/solver"
)

// Protection is span restoration.
type Protection struct{}

// plan is every mechanism's reaction to each single cut, from which the reactions to more start.
type plan struct {
	loading *loading.Loading
	setting reroute.Setting
	singles [protection.Optimal + 1][]single // by mechanism and span
}

// single is a mechanism's reaction to one cut.
type single struct {
	paths     []protection.Path
	down      loading.ClassUnits
	footprint footprint.Footprint
	// borrowed has the spans on the paths whose economy units may be seized.
	borrowed []int
}

// Prepare restores each single cut under every mechanism.
func (Protection) Prepare(ctx context.Context, l *loading.Loading, lazy func() solver.Solver) (protection.Plan, error) {
	spans := l.Graph.NumSpans()
	p := &plan{loading: l, setting: reroute.Setting{Graph: l.Graph, Capacity: l.Usable, Start: make([][]reroute.Path, spans), Solver: lazy}}
	router := p.setting.NewRouter()
	stored, _ := readPlans(router, l.Design, loading.Ignoref)
	p.setting.Witnesses = readWitnesses(router, l.Design, loading.Ignoref)
	static, adaptive, optimal := make([]single, spans), make([]single, spans), make([]single, spans)
	p.singles = [...][]single{static, adaptive, adaptive, optimal}
	return p, parallel.Do(ctx, spans, func(ctx context.Context) func(int) error {
		r := p.newReactor()
		return func(k int) error {
			adaptive[k] = r.restoreAlong(k, nil)
			static[k] = adaptive[k]
			if len(stored[k]) > 0 {
				static[k] = r.restoreAlong(k, stored[k])
			}
			p.setting.Start[k] = unclassed(static[k].paths)
			r.begin(k)
			if err := r.restoreOptimally(ctx); err != nil {
				return err
			}
			optimal[k] = r.single()
			p.setting.Start[k] = unclassed(optimal[k].paths)
			return nil
		}
	})
}

// Independent is false where both cuts borrow from one span, since they may
// seize more together than apart.
func (p *plan) Independent(m protection.Mechanism, i, j int) bool {
	a, b := &p.singles[m][i], &p.singles[m][j]
	return a.footprint.Fits(b.footprint, p.loading.Usable) &&
		!slices.ContainsFunc(a.borrowed, func(k int) bool { return slices.Contains(b.borrowed, k) })
}

func (p *plan) Displaces(w loading.WorkingRoute) bool {
	return p.loading.Traits.Preemptive && w.Class == networks.Economy
}

// restoreAlong restores a lone cut along given paths, and what those leave by rerouting.
func (r *reactor) restoreAlong(span int, given []reroute.Path) single {
	r.begin(span)
	r.pool.reset()
	for _, p := range given {
		r.pool.take(r.allot(0, p), p.Route...)
	}
	for _, class := range r.plan.loading.Classes {
		r.reroute(0, class)
	}
	return r.single()
}

// single keeps the outcome of a lone cut.
func (r *reactor) single() single {
	l := r.plan.loading
	s := single{paths: protection.Keep(&r.out).Paths, down: r.out.Down[0], footprint: reroute.NewFootprint(unclassed(r.out.Paths), l.Usable, r.out.Failed...)}
	for _, p := range s.paths {
		for _, k := range p.Route {
			if l.Usable[k] > l.Spare[k] && !slices.Contains(s.borrowed, k) {
				s.borrowed = append(s.borrowed, k)
			}
		}
	}
	return s
}
