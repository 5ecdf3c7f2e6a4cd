package formulation

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// integerModel states all that the loop has learned so far.
func (c *cutLoop) integerModel() *builder {
	b := c.newBuilder()
	b.excludeDominatedModules()
	b.state(c.wanted)
	for _, e := range c.lp.bindingRounded() {
		b.m.AtLeast("rounded", e, 0)
	}
	for _, f := range c.explicit {
		b.addBlock(f, true)
	}
	for _, v := range slices.Concat(b.split...) {
		b.m.SetInteger(v, !c.looseSplit)
	}
	c.noteSize(b.m)
	return b
}

// startFor is the best design as a MIP start, or nil.
func (c *cutLoop) startFor(b *builder) []float64 {
	if c.best == nil {
		return nil
	}
	values := b.valuesOf(c.best.layout)
	if len(c.explicit) > 0 {
		return values // the solver works out the flows, and N with them
	}
	for _, n := range b.down {
		values[n] = 0
	}
	p := c.best.layout.point()
	for _, condition := range b.conditions {
		if condition.soft {
			n := b.down[condition.pair]
			values[n] = max(values[n], -condition.slack(p))
		}
	}
	return values
}

// solveAll searches the whole integer model, and reports whether that search
// came to its end. Its bound holds for the problem.
func (c *cutLoop) solveAll(ctx context.Context, gap float64, nodes int) (finished bool, err error) {
	b := c.integerModel()
	dump(b.m)
	var examineErr error
	result, err := c.solveOnce(ctx, b.m, solver.Options{
		Gap: gap * 0.999, AbsoluteGap: c.step * 0.999 * b.unitPrice(), NodeLimit: nodes, Seed: c.Seed, Lean: true, Start: c.startFor(b),
		Progress: func(at solver.Progress) { c.raiseBound(b.objectiveOf(at.Bound)) },
		Improved: func(values []float64, at solver.Progress) bool {
			c.raiseBound(b.objectiveOf(at.Bound))
			examineErr = c.examine(ctx, b, values)
			return examineErr == nil && !c.within(gap)
		},
	})
	trace("mip all nodes %d rows %d cols %d: %v %.2f bound %.2f best %.2f", nodes, len(b.m.Rows()), len(b.m.Vars()), result.Stop, result.Objective, result.Bound, c.objective())
	switch {
	case err != nil:
		return false, err
	case result.Stop == solver.Infeasible:
		return true, errRelaxationInfeasible
	}
	c.raiseBound(b.objectiveOf(result.Bound))
	if examineErr == nil && result.Feasible && ctx.Err() == nil && !c.within(gap) {
		examineErr = c.examine(ctx, b, result.Values)
	}
	return result.Stop == solver.Solved, errors.Join(examineErr, ctx.Err())
}

const (
	partNodes = 200
	// partRetries limits how often a part is solved again for what it violated.
	partRetries = 6
)

// solvePart searches the part of the integer model that confine leaves.
func (c *cutLoop) solvePart(ctx context.Context, confine func(*builder)) error {
	for range partRetries {
		b := c.integerModel()
		confine(b)
		// The search is over once it has a point that would close the gap.
		enough := c.provenBound() / (1 - c.Gap)
		result, err := c.solveOnce(ctx, b.m, solver.Options{
			Gap: c.Gap / 4, NodeLimit: knob("PARTNODES", partNodes), Seed: c.Seed, Lean: true, Start: startWithin(b.m, c.startFor(b)),
			Improved: func(_ []float64, at solver.Progress) bool { return b.objectiveOf(at.Objective) > enough },
		})
		trace("mip part rows %d: %v %.2f bound %.2f", len(b.m.Rows()), result.Stop, result.Objective, result.Bound)
		if err != nil || !result.Feasible || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		before := c.learned()
		if err := c.examine(ctx, b, result.Values); err != nil || c.learned() == before || c.within(c.Gap) {
			return err
		}
	}
	return nil
}

// startWithin returns the start if it is within the model's bounds, else nil.
func startWithin(m *solver.Model, start []float64) []float64 {
	for v, value := range start {
		if value < m.Vars()[v].Lower || value > m.Vars()[v].Upper {
			return nil
		}
	}
	return start
}

// nearLP confines each working route to the LP's value, rounded either way,
// and each purchase to within one of that.
func (c *cutLoop) nearLP(b *builder) {
	for reach, vars := range [][][]solver.Var{b.split, b.buy} {
		for _, v := range slices.Concat(vars...) {
			old, value := b.m.Vars()[v], c.lp.result.Values[v]
			b.m.SetBounds(v,
				max(old.Lower, math.Floor(value+tolerance)-float64(reach)),
				min(old.Upper, math.Ceil(value-tolerance)+float64(reach)))
		}
	}
}

// neighbourhood returns a confinement to the best design, but for the spans
// nearest to a node picked at random.
func (c *cutLoop) neighbourhood(size int) func(*builder) {
	free := make([]bool, c.spans)
	from, _ := c.graph.Ends(c.random.IntN(c.spans))
	for frontier := slices.Clone(c.graph.Arcs(from)); size > 0 && len(frontier) > 0; {
		x := c.random.IntN(min(len(frontier), 4))
		arc := frontier[x]
		if frontier = slices.Delete(frontier, x, x+1); !free[arc.Span] {
			free[arc.Span], size = true, size-1
			frontier = append(frontier, c.graph.Arcs(arc.To)...)
		}
	}
	kept := c.best.layout
	return func(b *builder) {
		for k, counts := range kept.counts {
			for m, n := range counts {
				if !free[k] {
					b.m.SetBounds(b.buy[k][m], float64(n), float64(n))
				}
			}
		}
	}
}

// examine learns what an integer model's point violates, and offers it.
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
	before := c.learned()
	if c.want(violated...); c.learned() > before {
		p = nil
	}
	if c.looseSplit {
		capacities := make([]int, c.spans)
		for k := range capacities {
			capacities[k] = int(math.Round(b.capacity(k).Value(values)))
		}
		_, err := c.realise(ctx, capacities)
		return err
	}
	return c.offer(ctx, b.layoutNear(values), p)
}
