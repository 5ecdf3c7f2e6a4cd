package formulation

import (
	"context"
	"slices"
)

// moduleSearch improves a modular design. The exchange proposes capacities;
// each proposal either works, or yields a requirement that rules it out.
type moduleSearch struct {
	*cutLoop
	exchange *exchange
	// routed, if not nil, fixes the working routes.
	routed *layout
	// ambition is the share of the gap that the next design should close. What
	// is learned far above the optimum is of little use, so it starts high.
	ambition float64
	// fruitless counts the steps that ran out of proposals since the last better design.
	fruitless int
}

// moduleSteps returns the scout's step for a modular design. A joint model
// first keeps the routes that it has, since proposals are then judged without
// an LP, and in a large network that gives most of the gain.
func (c *cutLoop) moduleSteps() func(context.Context) error {
	if !c.joint() {
		return c.newModuleSearch(c.newLayout(nil)).improve
	}
	free := c.newModuleSearch(nil)
	if c.best == nil {
		return free.improve
	}
	fixed := c.newModuleSearch(c.best.layout)
	return func(ctx context.Context) error {
		if fixed.fruitless == 0 {
			return fixed.improve(ctx)
		}
		return free.improve(ctx)
	}
}

func (c *cutLoop) newModuleSearch(routed *layout) *moduleSearch {
	ladders := make([][]rung, c.spans)
	middle := make([]int, c.spans)
	for k, shop := range c.shops {
		least := 0
		if routed != nil {
			least = routed.load.working(k)
		}
		middle[k] = min(int(c.lp.capacity(k).Value(c.lp.result.Values)), shop.ceiling())
		ladders[k] = shop.ladder(least, middle[k])
	}
	m := &moduleSearch{cutLoop: c, routed: routed, exchange: newExchange(ladders, c.random), ambition: highAmbition}
	m.exchange.restart(middle)
	return m
}

const highAmbition = 0.5

// Effort is measured on the exchange's clock.
const (
	// A step of the scout lasts ticksPerStep, or less in a small network.
	ticksPerStep        = 30_000_000
	ticksPerSpanSquared = 20_000
	// A target that is not met in ticksPerSeek was too ambitious.
	ticksPerSeek = 5_000_000
	// Judging a proposal is charged by the size of what it goes through.
	ticksPerLPNonzero = 100
	ticksPerPooledCut = 50
	// After stepsPerRework stalled steps, the solver gets a turn.
	stepsPerRework = 8
)

// improve is one step of the scout.
func (m *moduleSearch) improve(ctx context.Context) error {
	x, before, stalled := m.exchange, m.objective(), false
	ticks := min(ticksPerStep, ticksPerSpanSquared*m.spans*m.spans)
	for limit := x.work + ticks; x.work < limit && ctx.Err() == nil && !m.within(m.Gap); {
		if !x.seek(m.target(), x.work+min(ticks, ticksPerSeek)) {
			m.ambition, stalled = m.ambition/2, true
			continue
		}
		if err := m.try(ctx, x.capacities()); err != nil {
			return err
		}
	}
	switch {
	case m.objective() < before:
		m.fruitless = 0
		if !stalled {
			m.ambition = min(2*m.ambition, highAmbition)
		}
	case stalled:
		m.fruitless++
	default: // it is still learning, but a nearer target gives a design sooner
		m.ambition *= 0.85
	}
	if m.fruitless == stepsPerRework {
		m.fruitless = 0
		x.tidy(1)
		return m.rework(ctx)
	}
	return ctx.Err()
}

// target lies between the best design and the bound.
func (m *moduleSearch) target() float64 {
	if m.best == nil {
		return m.costLimit()
	}
	return m.costLimit() - m.ambition*(m.objective()-m.bound)
}

// try makes a proposal into a design, or rules it out.
func (m *moduleSearch) try(ctx context.Context, capacities []int) error {
	before := m.objective()
	if fits, err := m.judge(ctx, capacities); !fits {
		return err
	}
	var crowded []int
	var err error
	if m.routed == nil {
		crowded, err = m.realise(ctx, capacities)
	} else {
		err = m.offer(ctx, m.equipped(capacities), nil)
	}
	if err != nil || m.objective() < before {
		return err
	}
	// Fractions of units fit and whole ones do not. Asking for more where it was
	// crowded is only a guess, but the exchange proves nothing.
	var across []weighted
	least := 1.0
	for k, capacity := range capacities {
		if crowded == nil || slices.Contains(crowded, k) {
			across, least = append(across, weighted{k, 1}), least+float64(capacity)
		}
	}
	m.exchange.require(across, least).fleeting = true
	return nil
}

// equipped is the fixed routing with capacities from the ladders, which it always allows.
func (m *moduleSearch) equipped(capacities []int) *layout {
	l := m.newLayout(m.routed.split)
	l.provideAll(capacities)
	return l
}

// judge reports whether capacities suffice, at least for fractions of units.
// If not, it tells the exchange why.
func (m *moduleSearch) judge(ctx context.Context, capacities []int) (bool, error) {
	if m.routed == nil {
		across, least, err := m.shortage(ctx, capacities)
		if err != nil {
			return false, err
		}
		m.exchange.work += ticksPerLPNonzero * int(sizeOf(m.fitter.m).Nonzeros)
		if across != nil {
			m.exchange.require(across, least)
		}
		return across == nil, nil
	}
	p := m.equipped(capacities).point()
	violated, err := m.separator.violated(ctx, p)
	m.exchange.work += ticksPerPooledCut * len(m.pool.known)
	m.want(violated...)
	for _, c := range violated {
		least := -c.slack(p)
		for _, a := range c.across {
			least += a.weight * float64(capacities[a.span])
		}
		m.exchange.require(c.across, least)
	}
	return len(violated) == 0, err
}

// realise offers the design with these capacities. If it finds no whole working
// routes for them, it returns the spans where they were hardest to fit.
func (c *cutLoop) realise(ctx context.Context, capacities []int) (crowded []int, err error) {
	if across, _, err := c.shortage(ctx, capacities); err != nil || across != nil {
		return nil, err
	}
	split, crowded, err := c.wholeSplit(ctx, capacities)
	if split == nil {
		return crowded, err
	}
	l := c.newLayout(split)
	if !l.provideAll(capacities) {
		return nil, nil
	}
	return nil, c.offer(ctx, l, nil)
}
