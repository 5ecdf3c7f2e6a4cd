package span

import (
	"context"

	"github.com/spanplan/spanplan/formulation/internal/span/anneal"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
)

const (
	// The annealer goes on until a cycle closes less than this share of the gap.
	leastAnnealed = 0.08
	// mostReinforcements are made to annealed capacities that whole units turn out not to fit.
	mostReinforcements = 4
)

// jointSearch improves a modular design whose working routes are free. It first keeps the routes
// that it has, since proposals are then judged without an LP. The annealer then comes near the best in a
// fraction of the time that LPs would take. Those finish the work, near the best design and at last everywhere.
type jointSearch struct {
	s           *state
	fixed, free *moduleSearch
	annealer    *anneal.Annealer
}

func (s *state) newJointSearch() *jointSearch {
	j := &jointSearch{s: s, free: s.newModuleSearch(nil)}
	if s.best == nil {
		return j
	}
	levels, capacities := s.levelsNearLP(nil)
	j.fixed, j.annealer = s.newModuleSearch(s.best), anneal.New(s.p, s.separator, levels, s.random)
	if j.annealer != nil {
		lists, shares := s.lp.Rows.Routing(s.lp.Result.Values)
		j.annealer.Start(capacities, lists, shares)
	}
	return j
}

func (j *jointSearch) step(ctx context.Context) error {
	if fixed := j.fixed; fixed != nil {
		j.fixed = nil
		if err := fixed.step(ctx); err != nil || j.s.inc.Done() {
			return err
		}
	}
	switch {
	case j.annealer != nil:
		return j.anneal(ctx)
	case j.s.best != nil && 2*j.free.nearSize() < j.s.p.Spans:
		return j.free.stepNearBest(ctx)
	}
	j.free.local.Release()
	return j.free.step(ctx)
}

// anneal makes a design of the annealer's next cycle, and retires the annealer if that gains little.
func (j *jointSearch) anneal(ctx context.Context) error {
	s, a := j.s, j.annealer
	if err := a.Cycle(ctx); err != nil {
		return err
	}
	enough := s.inc.Objective() - leastAnnealed*(s.inc.Objective()-s.inc.Bound())
	for tries := 0; tries <= mostReinforcements && a.Cost() < s.inc.ToBeat(); tries++ {
		lists, shares := a.Routing()
		crowded, err := s.reroute(ctx, heuristic.RoundShares(s.p, lists, shares), a.Capacities())
		if err != nil {
			return err
		}
		if !a.Reinforce(crowded) {
			break
		}
	}
	if s.inc.Objective() > enough {
		j.annealer = nil
	}
	return nil
}
