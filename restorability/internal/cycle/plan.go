package cycle

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/solver"
)

// Protection is protection by p-cycles or rings.
type Protection struct{}

type plan struct {
	loading *loading.Loading
	cycles  *cycleSet
}

// Prepare reads the design's sound cycles.
func (Protection) Prepare(_ context.Context, l *loading.Loading, _ func() solver.Solver) (protection.Plan, error) {
	return &plan{l, readCycles(l.Graph, l.Design, loading.Ignoref)}, nil
}

func (p *plan) NewReactor() protection.Reactor { return newReactor(p.loading, p.cycles) }

func (p *plan) Displaces(loading.WorkingRoute) bool { return false }

// Independent reports whether neither span breaks or takes a side of the other.
func (p *plan) Independent(_ protection.Mechanism, i, j int) bool {
	set, others := p.cycles, p.cycles.sides[j]
	for _, s := range set.sides[i] {
		for len(others) > 0 && others[0].cycle < s.cycle {
			others = others[1:]
		}
		for _, other := range others[:min(2, len(others))] {
			if set.overlap(s, other) {
				return false
			}
		}
		if set.broken(s, j) {
			return false
		}
	}
	return !slices.ContainsFunc(set.sides[j], func(s side) bool { return set.broken(s, i) })
}
