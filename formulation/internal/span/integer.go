package span

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// The solver is asked for a little less than the gap, and than a step of the
	// objective, so that its answer is still within them after rounding.
	gapMargin, stepMargin = 0.999, 0.99
	// A part of the model gets partNodes, partGap of the gap, and up to
	// partRetries solves as it learns what its points violate.
	partNodes, partGap, partRetries = 200, 0.25, 6
	// A neighbourhood frees leastFreed to twice as many spans.
	leastFreed = 12
)

// integerModel states all that the search has learned so far.
func (s *state) integerModel(listed [][]routes.Route, whole integrality) *rows.Builder {
	b := s.newModel(listed)
	for _, e := range s.lp.BindingRounded() {
		b.Model.AtLeast("rounded", e, 0)
	}
	for _, f := range s.explicit {
		b.AddBlock(f, true)
	}
	for _, v := range append(slices.Concat(b.Split...), b.Flows...) {
		b.Model.SetInteger(v, whole >= wholeRoutes)
	}
	for _, v := range slices.Concat(b.Bought.Buy...) {
		b.Model.SetInteger(v, whole >= wholeCapacity)
	}
	s.inc.NoteSize(b.Model)
	return b
}

// solveInteger looks for points of an integer model below an objective.
func (s *state) solveInteger(ctx context.Context, b *rows.Builder, objective float64, options solver.Options) (solver.Result, error) {
	if cutoff := s.inc.Below(objective); !math.IsInf(cutoff, 1) {
		options.Cutoff = new(cutoff * s.inc.Scale)
	}
	options.AbsoluteGap, options.Lean = stepMargin*s.inc.Step*s.inc.Scale, true
	return s.inc.Solve(ctx, b.Model, options)
}

// solveAll searches the whole integer model for designs below an objective.
// Its bound holds for the problem, and reaches that objective if there are none.
func (s *state) solveAll(ctx context.Context, objective, gap float64, nodes int) (solver.Result, error) {
	b, inc := s.integerModel(nil, s.wholeInProof), s.inc
	s.excludeSettled(b)
	raise := func(bound float64) { inc.RaiseBound(min(bound/inc.Scale, s.settledBound)) }
	var examineErr error
	result, err := s.solveInteger(ctx, b, objective, solver.Options{
		Gap: gap * gapMargin, NodeLimit: nodes,
		Progress: func(at solver.Progress) { raise(at.Bound) },
		Improved: func(values []float64, at solver.Progress) bool {
			raise(at.Bound)
			examineErr = s.examine(ctx, b, s.wholeInProof, values)
			return examineErr == nil && !inc.Within(gap)
		},
	})
	switch {
	case err != nil:
		return result, err
	case result.Stop == solver.Infeasible && s.settled != nil && s.best != nil: // no choice is left
		result.Stop, result.Bound = solver.Solved, s.settledBound*inc.Scale
	case result.Stop == solver.Infeasible:
		return result, fault.ErrCalledInfeasible
	}
	raise(result.Bound)
	if examineErr == nil && result.Feasible && ctx.Err() == nil && !inc.Within(gap) {
		examineErr = s.examine(ctx, b, s.wholeInProof, result.Values)
	}
	return result, errors.Join(examineErr, ctx.Err())
}

// solvePart searches the part of the integer model that confine leaves.
func (s *state) solvePart(ctx context.Context, confine func(*rows.Builder)) error {
	inc := s.inc
	for range partRetries {
		b := s.integerModel(s.knownRoutes(), s.wholeInParts)
		confine(b)
		// The search is over once it has a point that would close the gap.
		enough := inc.ProvenBound() / (1 - inc.Settings.Gap)
		result, err := s.solveInteger(ctx, b, inc.Goal(0), solver.Options{
			Gap: partGap * inc.Settings.Gap, NodeLimit: partNodes,
			Improved: func(_ []float64, at solver.Progress) bool { return at.Objective/inc.Scale > enough },
		})
		if err != nil || !result.Feasible || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		before := s.learned()
		if err := s.examine(ctx, b, s.wholeInParts, result.Values); err != nil || s.learned() == before || inc.Done() {
			return err
		}
	}
	return nil
}

// rens confines each working route and candidate to the LP's value, rounded either way, and
// each purchase to within one of that, as in Berthold's RENS (2014).
func (s *state) rens(b *rows.Builder) {
	confine := func(own, inLP []solver.Var, reach float64) {
		for x, v := range own {
			old, value := b.Model.Vars()[v], s.lp.Result.Values[inLP[x]]
			b.Model.SetBounds(v, max(old.Lower, math.Floor(value+tolerance)-reach), min(old.Upper, math.Ceil(value-tolerance)+reach))
		}
	}
	builds, buys := slices.Sorted(maps.Values(b.Bought.Build)), slices.Concat(b.Bought.Buy...)
	confine(slices.Concat(b.Split...), slices.Concat(s.lp.Rows.Split...), 0)
	confine(builds, builds, 0)
	confine(buys, buys, 1)
}

// searchNeighbourhood is a step of large-neighbourhood search. It keeps what the
// best design buys, but for one neighbourhood.
func (s *state) searchNeighbourhood(ctx context.Context) error {
	if s.best == nil {
		return nil
	}
	kept, free := s.best.Bought, search.Neighbourhood(s.p.Graph, leastFreed+s.random.IntN(leastFreed), s.random)
	return s.solvePart(ctx, func(b *rows.Builder) {
		for k := range free {
			if !free[k] {
				b.Bought.Fix(k, kept)
			}
		}
	})
}

// examine learns what an integer model's point violates, and offers it.
func (s *state) examine(ctx context.Context, b *rows.Builder, whole integrality, values []float64) error {
	claim := b.Model.Offset
	for v, column := range b.Model.Vars() {
		claim += column.Cost * values[v]
	}
	if claim /= s.inc.Scale; claim >= s.inc.Objective()-s.inc.Noise(claim) {
		return nil
	}
	at := b.PointAt(values)
	violated, err := s.separator.Violated(ctx, at)
	if err != nil {
		return err
	}
	if len(s.wanted.Add(violated...)) > 0 {
		at = nil
	}
	switch whole {
	case wholeSpans:
		return s.designWith(ctx, s.builtAt(values, 0.5))
	case wholeCapacity:
		capacities := make([]int, s.p.Spans)
		for k := range capacities {
			capacities[k] = int(math.Round(b.Bought.Capacity(k).Value(values)))
		}
		_, err := s.routeWithin(ctx, capacities)
		return err
	}
	return s.offer(ctx, heuristic.Round(b, values), at)
}
