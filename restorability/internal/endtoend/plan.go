package endtoend

import (
	"context"
	"sync"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/footprint"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/solver"
)

// Protection is end-to-end protection.
type Protection struct{}

type plan struct {
	layout *layout
	// footprints has, by span, the routes of the circuits that its cut hits. It
	// is nil for a cut that restores any, since a second cut is not served by its plan.
	footprints func() []footprint.Footprint
}

// Prepare reads the design's sound routes.
func (Protection) Prepare(_ context.Context, l *loading.Loading, _ func() solver.Solver) (protection.Plan, error) {
	y := readLayout(l, loading.Ignoref)
	return &plan{y, sync.OnceValue(y.footprints)}, nil
}

func (y *layout) footprints() []footprint.Footprint {
	all := make([]footprint.Footprint, len(y.pool))
	for k := range all {
		var f footprint.Footprint
		restores := y.loading.Traits.Rearranges
		for p := range y.traffic.Crossing(k) {
			c := &y.circuits[p]
			if restores = restores || c.protection == networks.Restored; restores {
				break
			}
			f = f.Add(0, c.working).Add(0, c.backup).Add(c.units, c.holds(nil))
		}
		if !restores {
			all[k] = f.Close(y.pool, k)
		}
	}
	return all
}

func (p *plan) Independent(_ protection.Mechanism, i, j int) bool {
	all := p.footprints()
	return all[i] != nil && all[j] != nil && all[i].Fits(all[j], p.layout.pool)
}

func (p *plan) Displaces(loading.WorkingRoute) bool { return p.layout.loading.Traits.Rearranges }

func (p *plan) NewReactor() protection.Reactor { return p.layout.newReactor() }
