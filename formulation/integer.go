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

// below returns a cutoff that lets through exactly the designs below an objective.
func (c *cutLoop) below(objective float64) float64 {
	if c.step == 0 || math.IsInf(objective, 1) {
		return objective
	}
	steps := math.Ceil((objective - c.noise(objective)) / c.step)
	return min(objective, (steps-1)*c.step+max(c.step/100, 10*c.noise(objective)))
}

// solveInteger looks for points of an integer model below a cutoff.
func (c *cutLoop) solveInteger(ctx context.Context, b *builder, cutoff float64, options solver.Options) (solver.Result, error) {
	if !math.IsInf(cutoff, 1) {
		options.Cutoff = new(cutoff * b.unitPrice())
	}
	options.AbsoluteGap = 0.99 * c.step * b.unitPrice()
	options.Seed, options.Lean = c.Seed, true
	return c.solveOnce(ctx, b.m, options)
}

// solveAll searches the whole integer model for designs below an objective.
// Its bound holds for the problem, and reaches that objective if there are none.
func (c *cutLoop) solveAll(ctx context.Context, objective, gap float64, nodes int) (solver.Result, error) {
	b := c.integerModel()
	var examineErr error
	result, err := c.solveInteger(ctx, b, c.below(objective), solver.Options{
		Gap: gap * 0.999, NodeLimit: nodes,
		Progress: func(at solver.Progress) { c.raiseBound(b.objectiveOf(at.Bound)) },
		Improved: func(values []float64, at solver.Progress) bool {
			c.raiseBound(b.objectiveOf(at.Bound))
			examineErr = c.examine(ctx, b, values)
			return examineErr == nil && !c.within(gap)
		},
	})
	switch {
	case err != nil:
		return result, err
	case result.Stop == solver.Infeasible:
		return result, errCalledInfeasible
	}
	c.raiseBound(b.objectiveOf(result.Bound))
	if examineErr == nil && result.Feasible && ctx.Err() == nil && !c.within(gap) {
		examineErr = c.examine(ctx, b, result.Values)
	}
	return result, errors.Join(examineErr, ctx.Err())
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
		result, err := c.solveInteger(ctx, b, c.below(c.goal(0)), solver.Options{
			Gap: c.Gap / 4, NodeLimit: partNodes,
			Improved: func(_ []float64, at solver.Progress) bool { return b.objectiveOf(at.Objective) > enough },
		})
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
