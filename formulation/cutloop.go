package formulation

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// cutLoop solves an instance without flow variables, by stating conditions
// only as they are found to be violated. Any such model is a relaxation, so
// its bound holds; any of its points, once repaired, is a design.
type cutLoop struct {
	*search
	lp *relaxation
	// wanted are the conditions that integer models start with.
	wanted   []*condition
	isWanted map[string]bool
	stalled  bool
}

func (s *search) solveByCuts(ctx context.Context, start *layout) error {
	if start != nil {
		if err := s.offer(ctx, s.adopt(start), nil); err != nil {
			return err
		}
	}
	b := s.newBuilder()
	b.excludeDominatedModules()
	session, err := s.Solver.Open(b.m)
	if err != nil {
		return err
	}
	defer session.Close()
	c := &cutLoop{search: s, lp: &relaxation{builder: b, session: session}, isWanted: map[string]bool{}}
	err = c.run(ctx)
	if errors.Is(err, errRelaxationInfeasible) {
		return s.explainInfeasible(ctx)
	}
	return err
}

func (c *cutLoop) run(ctx context.Context) error {
	trace("start")
	if err := c.lp.tighten(ctx, c.separator, c.raiseBound); err != nil {
		return err
	}
	c.noteSize(c.lp.m)
	trace("relaxed %.2f", c.bound)
	if err := c.offer(ctx, c.lp.layoutNear(c.lp.result.Values), nil); err != nil || c.within(c.Gap) {
		return err
	}
	centre := c.lp.pointAt(c.lp.result.Values)
	margin := float64(knob("MARGIN", 15)) / 10 * c.grain()
	c.widen(centre, margin, knob("WIDEN", 20)*c.spans)
	for _, t := range c.tight(centre, margin) {
		if len(c.wanted) > knob("WANT", 10)*c.spans && t.slack > tolerance && !t.soft {
			continue
		}
		c.want(t.condition)
	}
	trace("wanted %d of %d cuts", len(c.wanted), len(c.pool.cuts))
	if knob("BOX", 1) > 0 {
		for range 10 {
			learned, _, err := c.solveInteger(ctx, c.box, knob("BOXNODES", 200), false)
			if err != nil || c.within(c.Gap) {
				return err
			}
			if !learned {
				break
			}
		}
	}
	for !c.within(c.Gap) {
		learned, _, err := c.solveInteger(ctx, nil, 0, true)
		if err != nil || !learned {
			return err
		}
	}
	return nil
}

// grain is how far a whole solution is apt to lie from a fractional one, on a span.
func (in *instance) grain() float64 {
	grain := 1
	for _, shop := range in.shops {
		grain = max(grain, shop.modules[shop.bulk].Size/2)
	}
	return float64(grain)
}

func (c *cutLoop) want(conditions ...*condition) (added int) {
	for _, condition := range conditions {
		if key := condition.key(); !c.isWanted[key] {
			c.isWanted[key] = true
			c.wanted = append(c.wanted, condition)
			added++
		}
	}
	return added
}

func (c *cutLoop) box(b *builder) {
	values := c.lp.result.Values
	clamp := func(v solver.Var, reach float64) {
		old := b.m.Vars()[v]
		b.m.SetBounds(v, max(old.Lower, math.Floor(values[v]+1e-6)-reach), min(old.Upper, math.Ceil(values[v]-1e-6)+reach))
	}
	for _, vars := range b.buy {
		for _, v := range vars {
			clamp(v, float64(knob("REACH", 1)))
		}
	}
	for _, vars := range b.split {
		for _, v := range vars {
			clamp(v, 0)
		}
	}
}

func (c *cutLoop) integerModel() *builder {
	b := c.newBuilder()
	b.excludeDominatedModules()
	b.state(c.wanted)
	for _, f := range c.explicit {
		b.addBlock(f, true)
	}
	if knob("INTN", 1) > 0 {
		for _, n := range b.down {
			b.m.SetInteger(n, true)
		}
	}
	return b
}

func (c *cutLoop) solveInteger(ctx context.Context, restrict func(*builder), nodes int, proves bool) (learned bool, result solver.Result, err error) {
	b := c.integerModel()
	if restrict != nil {
		restrict(b)
	}
	c.noteSize(b.m)
	known := len(c.wanted) + len(c.explicit)
	var examineErr error
	options := solver.Options{Gap: c.Gap * 0.999, NodeLimit: nodes, Seed: c.Seed, Lean: knob("LEAN", 1) > 0}
	if !proves {
		options.Gap = c.Gap / 4
	}
	var points [][]float64
	options.Improved = func(values []float64, at solver.Progress) bool {
		if !proves {
			points = append(points, values)
			return b.objectiveOf(at.Objective)*(1-c.Gap) > c.provenBound()
		}
		c.raiseBound(b.objectiveOf(at.Bound))
		examineErr = c.examine(ctx, b, values)
		return examineErr == nil && !c.within(c.Gap) && (knob("STOP", 0) == 0 || len(c.wanted)+len(c.explicit) == known)
	}
	if proves {
		options.Progress = func(at solver.Progress) { c.raiseBound(b.objectiveOf(at.Bound)) }
	}
	if c.best != nil && proves {
		options.Start = b.valuesOf(c.best.layout)
	}
	if result, err = c.solveOnce(ctx, b.m, options); err != nil || examineErr != nil {
		return false, result, errors.Join(err, examineErr)
	}
	trace("mip proves=%v rows %d cols %d: %v %.2f bound %.2f", proves, len(b.m.Rows()), len(b.m.Vars()), result.Stop, result.Objective, result.Bound)
	if proves {
		if result.Stop == solver.Infeasible {
			return false, result, errRelaxationInfeasible
		}
		c.raiseBound(b.objectiveOf(result.Bound))
	}
	if result.Feasible && ctx.Err() == nil {
		err = c.examine(ctx, b, result.Values)
	}
	trace("examined: best %.2f bound %.2f", c.objective(), c.bound)
	return len(c.wanted)+len(c.explicit) > known, result, errors.Join(err, ctx.Err())
}

// examine learns what an integer point violates, and offers it.
func (c *cutLoop) examine(ctx context.Context, b *builder, values []float64) error {
	claim := b.m.Offset
	for v, column := range b.m.Vars() {
		claim += column.Cost * values[v]
	}
	if claim = b.objectiveOf(claim); claim >= c.objective()-c.noise(claim) {
		return nil
	}
	p := b.pointAt(values)
	violated, err := c.separator.violated(ctx, p)
	if err != nil {
		return err
	}
	if c.want(violated...) > 0 {
		p = nil
	}
	return c.offer(ctx, b.layoutNear(values), p)
}
