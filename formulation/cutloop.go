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

func (s *search) solveByCuts(ctx context.Context, start *layout) error {
	if start != nil {
		if err := s.offer(ctx, s.adopt(start), nil); err != nil {
			return err
		}
	}
	c, err := s.newCutLoop()
	if err != nil {
		return err
	}
	defer c.close()
	if err = c.run(ctx); errors.Is(err, errRelaxationInfeasible) {
		return s.explainInfeasible(ctx)
	}
	return err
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
	steps := []func(context.Context) error{c.relax, c.roundNearby, c.prove}
	for _, step := range steps {
		if err := step(ctx); err != nil || c.within(c.aim()) {
			return err
		}
	}
	return nil
}

// exactSpans is the size up to which least-cost designs by the unit, with
// fixed routing, are solved exactly in moments.
const exactSpans = 100

// aim is the gap that the first steps try for.
func (c *cutLoop) aim() float64 {
	if c.spans <= exactSpans && !c.joint() && !c.modular() && !c.softPairs && knob("POLISH", 1) > 0 {
		return 0
	}
	return c.Gap
}

// relax finds the LP bound, and a first design by rounding.
func (c *cutLoop) relax(ctx context.Context) error {
	err := c.lp.tighten(ctx, func(bound float64) bool {
		c.raiseBound(bound)
		return true
	})
	if err != nil {
		return err
	}
	trace("relaxed %.2f rows %d", c.bound, len(c.lp.m.Rows()))
	c.noteSize(c.lp.m)
	return c.offer(ctx, c.lp.layoutNear(c.lp.result.Values), nil)
}

// wantNearlyTight chooses the conditions that whole points near the LP's are
// apt to violate. Each one missed can cost a new integer search.
func (c *cutLoop) wantNearlyTight() {
	grain := 1
	for _, shop := range c.shops {
		grain = max(grain, shop.modules[shop.bulk].Size/2)
	}
	centre, margin := c.lp.pointAt(c.lp.result.Values), float64(knob("MARGIN", 15))/10*float64(grain)
	c.widen(centre, margin, knob("WIDEN", 20)*c.spans)
	for _, t := range c.tight(centre, margin) {
		if len(c.wanted) < knob("WANT", 10)*c.spans || t.slack < tolerance || t.soft {
			c.want(t.condition)
		}
	}
	trace("wanted %d of %d cuts", len(c.wanted), len(c.pool.cuts))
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
	c.wantNearlyTight()
	if c.modular() || c.aim() < c.Gap {
		return nil
	}
	if c.joint() && knob("BOX", 1) > 0 {
		return c.solvePart(ctx, c.nearLP)
	}
	if err := c.slimLP(ctx); err != nil {
		return err
	}
	for range knob("DIVES", 2) {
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
	cutoff := c.objective()
	if c.best != nil {
		cutoff -= max(c.step-c.noise(cutoff), c.noise(cutoff))
	}
	stated := len(c.lp.conditions)
	values, err := c.lp.dive(ctx, c.random, cutoff, slices.Concat(c.lp.buy...), slices.Concat(c.lp.split...))
	c.want(c.lp.conditions[stated:]...)
	trace("dive %v", values != nil)
	if err != nil || values == nil {
		return err
	}
	return c.offer(ctx, c.lp.layoutNear(values), c.lp.pointAt(values))
}

// prove runs the solver's branch and bound in rounds of growing size, while a
// scout looks for better designs on another core. Limits are in nodes, not
// seconds, so that the outcome does not depend on the machine.
func (c *cutLoop) prove(ctx context.Context) error {
	var s *scout
	defer func() { s.dismiss(ctx, c) }()
	gap := c.aim()
	for round, nodes := 0, knob("NODES", 50); ; {
		if s == nil && gap == c.Gap {
			s = c.sendScout(ctx)
		}
		if c.modular() || round > 0 {
			if err := s.debrief(ctx, c); err != nil || c.within(c.Gap) {
				return err
			}
		}
		before := c.learned()
		finished, err := c.solveAll(ctx, gap, nodes)
		switch {
		case err != nil || c.within(gap):
			return err
		case c.learned() > before && (finished || gap < c.Gap):
			if !c.modular() && round == 0 {
				continue
			}
		case gap < c.Gap:
			if gap = c.Gap; c.within(gap) {
				return nil
			}
		case !finished:
			nodes = min(nodes*knob("GROW", 5), 1<<30)
		case c.looseSplit:
			c.looseSplit = false
		default:
			return nil // the solver's tolerances allow no more
		}
		if s != nil {
			s.allow(nodes)
			round++
		}
	}
}
