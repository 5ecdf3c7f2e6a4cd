package span

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
)

const (
	// The target starts at highAmbition of the way from the best design to the
	// bound, since what is learned far above the optimum is of little use. While the
	// search is still learning, it eases by easing in each step, for a design sooner.
	highAmbition, easing = 0.5, 0.85
	// Effort is counted on the local search's clock. A step of the primal worker
	// lasts ticksPerStep, or ticksPerSpanSquared times that square in a small network.
	ticksPerStep, ticksPerSpanSquared = 30_000_000, 20_000
	// A target that is not met in ticksPerSeek was too ambitious.
	ticksPerSeek = 5_000_000
	// Judging a proposal is charged by the size of what it goes through.
	ticksPerLPNonzero, ticksPerPooledCut = 100, 50
	// After stallsPerNeighbourhood stalled steps, the solver gets a turn.
	stallsPerNeighbourhood = 8
	// A search near the best design frees firstNear to twice as many spans, and
	// nearGrowth more once as many neighbourhoods as there are spans gave nothing.
	firstNear, nearGrowth = 6, 8
	// It leaves a neighbourhood after ticksPerNeighbourhood, or ticksPerNearSeek with no proposal.
	ticksPerNeighbourhood, ticksPerNearSeek = 20_000_000, 1_000_000
	// shortCutsPerProposal are learned at once from a proposal that needs no LP to rule it out.
	shortCutsPerProposal = 5
)

// moduleSearch improves a modular design. A local search proposes capacities;
// each proposal either works, or yields a requirement that rules it out.
type moduleSearch struct {
	s     *state
	local *heuristic.LocalSearch
	// routed, if not nil, fixes the working routes.
	routed *heuristic.Candidate
	// ambition is the share of the gap that the next design should close.
	ambition float64
	// stalls counts the steps that ran out of proposals since the last better design.
	stalls int
	// leaveAt is when stepNearBest gives up its neighbourhood, and inVain counts those that gave nothing lately.
	leaveAt, inVain int
}

// moduleSteps returns the primal worker's step for a modular design.
func (s *state) moduleSteps() func(context.Context) error {
	if s.p.Joint {
		return s.newJointSearch().step
	}
	return s.newModuleSearch(heuristic.FirstRoutes(s.p)).step
}

func (s *state) newModuleSearch(routed *heuristic.Candidate) *moduleSearch {
	levels, middle := s.levelsNearLP(routed)
	return &moduleSearch{s: s, routed: routed, local: heuristic.NewLocalSearch(levels, middle, s.random), ambition: highAmbition}
}

// levelsNearLP returns the LP's capacities, and the levels around them that hold a routing, which may be nil.
func (s *state) levelsNearLP(routed *heuristic.Candidate) (levels [][]capacity.Level, middle []int) {
	for k, c := range s.p.Catalogues {
		least := 0
		if routed != nil {
			least = routed.Load.Working(k)
		}
		middle = append(middle, min(int(s.lp.Rows.Bought.Capacity(k).Value(s.lp.Result.Values)), c.Ceiling()))
		levels = append(levels, c.Levels(least, middle[k]))
	}
	return levels, middle
}

func (m *moduleSearch) step(ctx context.Context) error {
	local, inc := m.local, m.s.inc
	before, stalled := inc.Objective(), false
	ticks := m.ticks()
	for limit := local.Work + ticks; local.Work < limit && ctx.Err() == nil && !inc.Done(); {
		target := inc.ToBeat()
		if inc.Best() != nil {
			target -= m.ambition * (inc.Objective() - inc.Bound())
		}
		if !local.Seek(target, local.Work+min(ticks, ticksPerSeek)) {
			m.ambition, stalled = m.ambition/2, true
		} else if err := m.try(ctx, local.Capacities()); err != nil {
			return err
		}
	}
	switch {
	case inc.Objective() < before:
		if m.stalls = 0; !stalled {
			m.ambition = min(2*m.ambition, highAmbition)
		}
	case stalled:
		m.stalls++
	default:
		m.ambition *= easing
	}
	if m.stalls == stallsPerNeighbourhood {
		m.stalls = 0
		local.Forget(1)
		return m.s.searchNeighbourhood(ctx)
	}
	return ctx.Err()
}

// stepNearBest looks for any better design that differs from the best in just one
// neighbourhood at a time. Proposals then stay where the requirements learned are
// accurate, so it takes far fewer LPs for each gain than a search of all spans.
func (m *moduleSearch) stepNearBest(ctx context.Context) error {
	s, local := m.s, m.local
	for limit := local.Work + m.ticks(); local.Work < limit && ctx.Err() == nil && !s.inc.Done(); {
		if local.Work >= m.leaveAt {
			capacities := make([]int, s.p.Spans)
			for k := range capacities {
				capacities[k] = s.best.Bought.Capacity(k)
			}
			size := m.nearSize()
			local.Forget(1)
			local.Restart(capacities, search.Neighbourhood(s.p.Graph, size+s.random.IntN(size), s.random))
			m.leaveAt, m.inVain = local.Work+ticksPerNeighbourhood, m.inVain+1
		}
		before := s.inc.Objective()
		if !local.Seek(s.inc.ToBeat(), local.Work+ticksPerNearSeek) {
			m.leaveAt = 0
		} else if err := m.try(ctx, local.Capacities()); err != nil {
			return err
		}
		if s.inc.Objective() < before {
			m.inVain /= 2
		}
	}
	return ctx.Err()
}

func (m *moduleSearch) nearSize() int { return firstNear + nearGrowth*m.inVain/m.s.p.Spans }

func (m *moduleSearch) ticks() int {
	return min(ticksPerStep, ticksPerSpanSquared*m.s.p.Spans*m.s.p.Spans)
}

// try makes a proposal into a design, or rules it out.
func (m *moduleSearch) try(ctx context.Context, capacities []int) error {
	before, try := m.s.inc.Objective(), m.tryRouted
	if m.routed == nil {
		try = m.tryFree
	}
	ruledOut, crowded, err := try(ctx, capacities)
	if err != nil || ruledOut || m.s.inc.Objective() < before {
		return err
	}
	// Fractions of units fit and whole ones do not. Asking for more where it was
	// crowded is only a guess, but a local search proves nothing.
	more := separate.Requirement{Least: 1}
	for k, capacity := range capacities {
		if crowded == nil || slices.Contains(crowded, k) {
			more.Across, more.Least = append(more.Across, rows.Weighted{Span: k, Weight: 1}), more.Least+float64(capacity)
		}
	}
	m.local.Guess(more)
	return nil
}

// tryFree judges capacities by the pool's cuts, and then by the feasibility LP, which may reroute the demands.
func (m *moduleSearch) tryFree(ctx context.Context, capacities []int) (ruledOut bool, crowded []int, err error) {
	m.local.Work += ticksPerPooledCut * m.s.separator.Pool.Len()
	if short := m.s.separator.ShortCuts(capacities, shortCutsPerProposal); short != nil {
		m.local.Require(short...)
		return true, nil, nil
	}
	missed, err := m.s.shortage(ctx, capacities)
	if err != nil {
		return false, nil, err
	}
	if m.local.Work += ticksPerLPNonzero * int(search.SizeOf(m.s.feasibility.LP.Rows.Model).Nonzeros); missed != nil {
		m.local.Require(*missed)
		return true, nil, nil
	}
	crowded, err = m.s.routeWithin(ctx, capacities)
	return false, crowded, err
}

// tryRouted judges capacities by the inequalities of the fixed routing, which every level can carry.
func (m *moduleSearch) tryRouted(ctx context.Context, capacities []int) (ruledOut bool, crowded []int, err error) {
	s := m.s
	c := heuristic.NewCandidate(s.p, m.routed.Routes, m.routed.Split).With(capacities)
	at := c.Point()
	violated, err := s.separator.Violated(ctx, at)
	m.local.Work += ticksPerPooledCut * s.separator.Pool.Len()
	s.wanted.Add(violated...)
	for _, q := range violated {
		least := -q.Slack(at)
		for _, a := range q.Across {
			least += a.Weight * float64(capacities[a.Span])
		}
		m.local.Require(separate.Requirement{Across: q.Across, Least: least})
	}
	if err != nil || len(violated) > 0 {
		return true, nil, err
	}
	return false, nil, s.offer(ctx, c, nil)
}

// shortage asks the feasibility LP, and wants the inequalities that it needed.
func (s *state) shortage(ctx context.Context, capacities []int) (missed *separate.Requirement, err error) {
	if s.feasibility.LP == nil {
		if s.feasibility, err = heuristic.NewFeasibility(s.p, s.separator, s.knownRoutes()); err != nil {
			return nil, err
		}
	}
	stated := &s.feasibility.LP.Rows.Stated
	before := len(stated.List)
	missed, err = s.feasibility.Shortage(ctx, capacities)
	s.wanted.Add(stated.List[before:]...)
	return missed, err
}

// routeWithin offers the design with these capacities. If it finds no whole
// working routes for them, it returns the spans where they were hardest to fit.
func (s *state) routeWithin(ctx context.Context, capacities []int) (crowded []int, err error) {
	if missed, err := s.shortage(ctx, capacities); err != nil || missed != nil {
		return nil, err
	}
	lp := s.feasibility.LP
	return s.reroute(ctx, heuristic.RoundRouting(lp.Rows, lp.Result.Values), capacities)
}

// reroute is routeWithin from a routing that nearly fits.
func (s *state) reroute(ctx context.Context, c *heuristic.Candidate, capacities []int) (crowded []int, err error) {
	routed, crowded, err := c.Reroute(ctx, s.separator, capacities, s.random)
	if err != nil {
		return nil, err
	}
	return crowded, s.offer(ctx, routed, nil)
}
