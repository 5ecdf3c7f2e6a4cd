package formulation

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
)

// cutLoop solves an instance without flow variables, by stating conditions
// only as they are found to be violated. Any such model is a relaxation, so
// its bound holds; any of its points, once repaired, is a design.
type cutLoop struct {
	*search
	lp     *relaxation
	random *rand.Rand
	// wanted are the conditions that integer models are given.
	wanted   []*condition
	isWanted map[string]bool
	// fitter routes demands within given capacities. It is made when first needed.
	fitter *fitter
	// looseSplit leaves working routes fractional in integer models. With
	// modules that costs the bound little, and saves most of the branching.
	looseSplit bool
}

func (s *search) solveByCuts(ctx context.Context) error {
	c, err := s.newCutLoop()
	if err != nil {
		return err
	}
	defer c.close()
	return c.run(ctx)
}

func (s *search) newCutLoop() (*cutLoop, error) {
	b := s.newBuilder()
	b.excludeDominatedModules()
	lp, err := s.newRelaxation(b)
	if err != nil {
		return nil, err
	}
	lp.rounder = newRounder(b)
	return &cutLoop{
		search: s, lp: lp, random: rand.New(rand.NewPCG(uint64(s.Seed), 0)),
		isWanted: map[string]bool{}, looseSplit: s.joint() && s.modular(),
	}, nil
}

func (c *cutLoop) close() {
	c.lp.session.Close()
	if c.fitter != nil {
		c.fitter.session.Close()
	}
}

// run takes the steps in order of cost, and stops as soon as the gap is closed.
func (c *cutLoop) run(ctx context.Context) error {
	if err := c.relax(ctx); err != nil || c.within(c.Gap) && !c.polishes() {
		return err
	}
	c.wantNearlyTight()
	for _, step := range []func(context.Context) error{c.polish, c.roundNearby, c.prove} {
		if err := step(ctx); err != nil || c.within(c.Gap) {
			return err
		}
	}
	return nil
}

// exactSpans is the size up to which least-cost designs by the unit, with
// fixed routing, are solved exactly in moments.
const exactSpans = 100

func (c *cutLoop) polishes() bool {
	return c.spans <= exactSpans && !c.joint() && !c.modular() && !c.softPairs
}

// relaxesSlowly reports whether the LP is apt to take many seconds. Designs
// are then made along the way, in case time runs out.
func (c *cutLoop) relaxesSlowly() bool {
	const manySpans, manySpansIfHard, manyNonzeros = 1000, 200, 60_000
	hard := c.softPairs || c.modular()
	return c.spans > manySpans || hard && c.spans > manySpansIfHard || sizeOf(c.lp.m).Nonzeros > manyNonzeros
}

// relax finds the LP bound, and a first design by rounding.
func (c *cutLoop) relax(ctx context.Context) error {
	const roundsPerDesign = 10
	slow := c.relaxesSlowly()
	err := c.anticipateBudget(ctx)
	// Under route limits, even a small joint model can take many rounds.
	if err == nil && c.best == nil && (slow || c.joint() && c.eligible != nil) {
		if l := c.newLayout(nil); l.provideAll(make([]int, c.spans)) {
			err = c.offer(ctx, l, nil)
		}
	}
	if err != nil {
		return err
	}
	rounds := 0
	tightenErr := c.lp.tighten(ctx, func(bound float64) bool {
		c.raiseBound(bound)
		if rounds++; slow && (c.softPairs || rounds%roundsPerDesign == 0) {
			err = c.offer(ctx, c.lp.layoutNear(c.lp.result.Values), nil)
		}
		return err == nil && (!slow || !c.within(c.Gap))
	})
	c.noteSize(c.lp.m)
	if err = errors.Join(err, tightenErr); err != nil {
		return err
	}
	return c.offer(ctx, c.lp.layoutNear(c.lp.result.Values), nil)
}

// anticipateBudget spreads what the starting design leaves of the budget over
// its spare, and states the conditions that bind there. An LP without them
// has no objective yet, and its first point would bring in every pair.
func (c *cutLoop) anticipateBudget(ctx context.Context) error {
	if !c.softPairs || c.best == nil {
		return nil
	}
	start := c.best.layout
	for _, t := range c.tight(start.point(), 1) {
		c.lp.state([]*condition{t.condition})
	}
	spareCost := 0.0
	for k, shop := range c.shops {
		bulk := shop.modules[shop.bulk]
		spareCost += float64(start.usable(k)) * bulk.Cost / float64(bulk.Size)
	}
	spread := c.newLayout(nil)
	for k, shop := range c.shops {
		extra := min(1, (c.Options.Budget-start.cost())/max(spareCost, 1e-300)) * float64(start.usable(k))
		spread.provide(k, min(start.capacity(k)+int(extra)/shop.step*shop.step, shop.ceiling()))
	}
	p := spread.point()
	p.down = map[[2]int]float64{}
	if err := c.separator.cutPairs(ctx, p); err != nil {
		return err
	}
	c.lp.state(c.separator.choose(c.tight(p, -tolerance)))
	return c.offer(ctx, spread, nil)
}

// wantNearlyTight chooses the conditions that whole points near the LP's are
// apt to violate. Each one missed can cost a new integer search.
func (c *cutLoop) wantNearlyTight() {
	const wantedPerSpan = 10
	grain := 1
	for _, shop := range c.shops {
		grain = max(grain, shop.modules[shop.bulk].Size/2)
	}
	centre, margin := c.lp.pointAt(c.lp.result.Values), 1.5*float64(grain)
	c.widen(centre, margin, 20)
	for _, t := range c.tight(centre, margin) {
		if len(c.wanted) < wantedPerSpan*c.spans || t.slack < tolerance || t.soft {
			c.want(t.condition)
		}
	}
}

func (c *cutLoop) want(conditions ...*condition) {
	for _, condition := range conditions {
		if key := condition.key(); !c.isWanted[key] {
			c.isWanted[key] = true
			c.wanted = append(c.wanted, condition)
		}
	}
}

// learned grows whenever the next integer model would differ from the last.
func (c *cutLoop) learned() int { return len(c.wanted) + len(c.explicit) }

// roundNearby looks for a design next to the LP's point, which for capacity
// by the unit is usually within the gap.
func (c *cutLoop) roundNearby(ctx context.Context) error {
	if c.modular() {
		return nil
	}
	if c.joint() {
		return c.solvePart(ctx, c.nearLP)
	}
	if err := c.slimLP(ctx); err != nil {
		return err
	}
	const firstDives = 2
	for range firstDives {
		if err := c.dive(ctx); err != nil || c.within(c.Gap) {
			return err
		}
	}
	return nil
}

// slimLP replaces the LP by one with only the wanted conditions, for diving.
func (c *cutLoop) slimLP(ctx context.Context) error {
	b := c.newBuilder()
	b.excludeDominatedModules()
	b.state(c.wanted)
	lp, err := c.newRelaxation(b)
	if err != nil {
		return err
	}
	lp.addRounded(c.lp.bindingRounded())
	c.lp.session.Close()
	c.lp = lp
	return lp.tighten(ctx, func(float64) bool { return true })
}

// dive offers the design, if any, that one dive from the LP's optimum finds.
func (c *cutLoop) dive(ctx context.Context) error {
	cutoff := c.below(c.goal(0))
	stated := len(c.lp.conditions)
	values, err := c.lp.dive(ctx, c.random, cutoff, slices.Concat(c.lp.buy...), slices.Concat(c.lp.split...))
	c.want(c.lp.conditions[stated:]...)
	if err != nil || values == nil {
		return err
	}
	return c.offer(ctx, c.lp.layoutNear(values), c.lp.pointAt(values))
}
