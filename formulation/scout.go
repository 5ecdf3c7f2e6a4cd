package formulation

import (
	"context"
	"maps"
	"slices"
	"sync"
)

// scout looks for better designs beside the main search, sharing nothing that
// changes. It reports after fixed amounts of work, and the main search takes
// the reports at fixed steps of its own, so timing never alters the result.
// Only when time runs out does the scout's very latest design count. So it shows
// no progress itself: the search may end without ever taking what it found.
type scout struct {
	reports       chan scoutReport
	taken, inVain int
	cancel        context.CancelFunc
	working       sync.WaitGroup
	// loop is the scout's own; nothing else may touch it while it works.
	loop *cutLoop
}

type scoutReport struct {
	best     *verified
	wanted   []*condition
	explicit []failure
	err      error
}

// scoutStages is more than any search lives to see, as each is twice the last.
const scoutStages = 24

func stageSteps(stage int) int { return 1 << stage }

func (c *cutLoop) sendScout(ctx context.Context) *scout {
	ctx, cancel := context.WithCancel(ctx)
	s := &scout{reports: make(chan scoutReport, scoutStages+1), cancel: cancel}
	twin, wanted, rounded := c.twin(), slices.Clone(c.wanted), c.lp.bindingRounded()
	s.working.Go(func() {
		defer close(s.reports)
		loop, err := twin.newCutLoop()
		if err == nil {
			defer loop.close()
			s.loop = loop
			loop.want(wanted...)
			loop.lp.state(wanted)
			loop.lp.addRounded(rounded)
			err = s.explore(ctx)
		}
		if err != nil && ctx.Err() == nil {
			s.reports <- scoutReport{best: twin.best, err: err}
		}
	})
	return s
}

// twin copies a search, so that another goroutine can go on from where it is.
func (s *search) twin() *search {
	in, t, twin := *s.instance, *s.topology, *s
	t.pool = &pool{graph: t.graph, weighted: slices.Clone(s.pool.weighted), known: maps.Clone(s.pool.known)}
	for _, c := range s.pool.cuts {
		t.pool.cuts = append(t.pool.cuts, new(*c))
	}
	in.topology, in.crossing = &t, map[*cut]*[numTiers]int{}
	in.openShops()
	twin.instance, twin.separator = &in, newSeparator(&in, s.Solver)
	twin.Seed, twin.explicit, twin.best, twin.Progress = s.Seed+1, slices.Clone(s.explicit), nil, nil
	twin.take(s.best)
	return &twin
}

// take keeps a twin's design if it is better, and reports whether it was.
func (s *search) take(found *verified) bool {
	if found == nil || found.design.Objective >= s.objective() {
		return false
	}
	l := *found.layout
	l.instance = s.instance
	s.best = &verified{design: found.design, layout: &l}
	s.report()
	return true
}

func (s *scout) explore(ctx context.Context) error {
	c := s.loop
	c.lp.rounder = nil
	if err := c.lp.tighten(ctx, func(float64) bool { return true }); err != nil {
		return err
	}
	improve := c.diveAndRework
	if c.modular() && !c.softPairs {
		improve = c.moduleSteps()
	}
	for stage := range scoutStages {
		for range stageSteps(stage) {
			if c.within(c.Gap) {
				break
			}
			if err := improve(ctx); err != nil {
				return err
			}
		}
		s.reports <- scoutReport{best: c.best, wanted: slices.Clone(c.wanted), explicit: slices.Clone(c.explicit)}
	}
	return nil
}

// diveAndRework is one step of the scout where the exchange does not apply.
func (c *cutLoop) diveAndRework(ctx context.Context) error {
	const dives = 3
	for range dives {
		if err := c.dive(ctx); err != nil || c.within(c.Gap) {
			return err
		}
	}
	return c.rework(ctx)
}

// rework solves one neighbourhood of the best design again.
func (c *cutLoop) rework(ctx context.Context) error {
	if c.best == nil {
		return nil
	}
	const size = 12
	return c.solvePart(ctx, c.neighbourhood(size+c.random.IntN(size)))
}

// nodesPerStep is how many nodes of the main search a step of the scout is
// taken to last. Each report without a better design adds as many again, since
// waiting for it was in vain.
const nodesPerStep = 80

// debrief takes in the reports that are due once the main search has spent
// some nodes, and waits for them if need be. Only with modules is a first
// report worth waiting for at the outset.
func (s *scout) debrief(ctx context.Context, c *cutLoop, nodes int) error {
	for ; s.taken < scoutStages; s.taken++ {
		if nodes < nodesPerStep*(1+s.inVain)*stageSteps(s.taken) && (s.taken > 0 || !c.modular()) {
			break
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case report := <-s.reports:
			if !c.take(report.best) {
				s.inVain++
			}
			if report.err != nil {
				return report.err
			}
			c.want(report.wanted...)
			for _, f := range report.explicit {
				c.makeExplicit(f)
			}
		}
	}
	return nil
}

func (s *scout) dismiss(ctx context.Context, c *cutLoop) {
	s.cancel()
	s.working.Wait()
	if ctx.Err() != nil && s.loop != nil {
		c.take(s.loop.best)
	}
}
