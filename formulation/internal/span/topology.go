package span

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/solver"
)

// kicked is how many candidates the primal worker changes at random, to leave a local minimum.
const kicked = 3

// Which candidates to build matters most, and a solver branching on them finds
// good choices late. So a local search tries them, judging each choice by its LP.

// builtAt lists, in order, the candidates that a point builds by more than some share.
func (s *state) builtAt(values []float64, share float64) []int {
	return slices.DeleteFunc(s.p.Catalogues.Candidates(), func(k int) bool { return s.lp.Rows.Bought.Exists(k).Value(values) <= share })
}

func toggled(built []int, k int) []int {
	if at, found := slices.BinarySearch(built, k); !found {
		return slices.Insert(slices.Clone(built), at, k)
	}
	return slices.DeleteFunc(slices.Clone(built), func(other int) bool { return other == k })
}

// fixBuilt confines a model to one choice of candidates, until undo is called.
func fixBuilt(b *rows.Builder, built []int) (undo func()) {
	old := map[solver.Var]solver.Variable{}
	for k, y := range b.Bought.Build {
		if old[y] = b.Model.Vars()[y]; slices.Contains(built, k) {
			b.Model.SetBounds(y, old[y].Upper, old[y].Upper)
		} else {
			b.Model.SetBounds(y, 0, 0)
		}
	}
	return func() {
		for y, v := range old {
			b.Model.SetBounds(y, v.Lower, v.Upper)
		}
	}
}

// withBuilt solves the LP with just some candidates built, and if its value is
// below a cutoff, calls then, unless nil. It returns a lower bound on that value.
func (s *state) withBuilt(ctx context.Context, built []int, cutoff float64, then func(context.Context) error) (value float64, err error) {
	defer fixBuilt(s.lp.Rows, built)()
	stated := len(s.lp.Rows.Stated.List)
	err = s.lp.Tighten(ctx, func(bound float64) bool {
		value = bound / s.inc.Scale
		return value < cutoff
	})
	s.wanted.Add(s.lp.Rows.Stated.List[stated:]...)
	switch {
	case errors.Is(err, fault.ErrCalledInfeasible):
		return math.Inf(1), nil
	case err != nil || value >= cutoff || then == nil:
		return value, err
	}
	return value, then(ctx)
}

// designWith offers designs that build just some candidates, unless that has been tried.
func (s *state) designWith(ctx context.Context, built []int) error {
	if s.designed[instance.Key(built)] {
		return nil
	}
	s.designed[instance.Key(built)] = true
	_, err := s.withBuilt(ctx, built, s.inc.ToBeat(), func(ctx context.Context) error {
		if err := s.offer(ctx, heuristic.Round(s.lp.Rows, s.lp.Result.Values), nil); err != nil || s.p.Catalogues.Modular() {
			return err
		}
		return s.solvePart(ctx, s.rens)
	})
	return err
}

// chooseSpans builds or drops one candidate at a time while that makes the LP
// cheaper, and designs for the choice that it ends with.
func (s *state) chooseSpans(ctx context.Context, built []int) error {
	best, err := s.withBuilt(ctx, built, math.Inf(1), nil)
	candidates := s.p.Catalogues.Candidates()
	for x, inVain := 0, 0; err == nil && inVain < len(candidates); x, inVain = x+1, inVain+1 {
		other, cutoff := toggled(built, candidates[x%len(candidates)]), best-s.inc.Noise(min(best, math.MaxFloat64))
		var value float64
		if value, err = s.withBuilt(ctx, other, cutoff, nil); value < cutoff {
			built, best, inVain = other, value, 0
		}
	}
	if err != nil {
		return err
	}
	return s.designWith(ctx, built)
}

// kickSpans is a step of the primal worker: chooseSpans from near the best design.
func (s *state) kickSpans(ctx context.Context) error {
	candidates := s.p.Catalogues.Candidates()
	built := slices.DeleteFunc(slices.Clone(candidates), func(k int) bool { return s.best != nil && s.best.Bought.Capacity(k) == 0 })
	for range kicked {
		built = toggled(built, candidates[s.random.IntN(len(candidates))])
	}
	return s.chooseSpans(ctx, built)
}

// settle solves in whole units a choice of candidates whose LP is too cheap for
// the gap to close. That is far quicker than whole units for all choices at once.
func (s *state) settle(ctx context.Context, built []int) error {
	for inc := s.inc; ; {
		b, learned, best := s.integerModel(nil, wholeRoutes), s.learned(), inc.Objective()
		fixBuilt(b, built)
		result, err := s.solveInteger(ctx, b, inc.Goal(inc.Settings.Gap), solver.Options{Gap: max(gapMargin*inc.Settings.Gap, search.ClosedGap/2)})
		if err == nil && result.Feasible {
			err = s.examine(ctx, b, wholeRoutes, result.Values)
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		bound := result.Bound / inc.Scale
		if result.Stop == solver.Infeasible {
			bound = math.Inf(1)
		}
		if bound >= inc.Goal(inc.Settings.Gap) || s.learned() == learned && inc.Objective() == best {
			s.settled, s.settledBound = append(s.settled, built), min(s.settledBound, bound)
			return nil
		}
	}
}

// excludeSettled asks for a choice that differs from each settled one, B.
//
//	Σ_{k ∉ B} y_k + Σ_{k ∈ B} (1 − y_k) ≥ 1
func (s *state) excludeSettled(b *rows.Builder) {
	for _, built := range s.settled {
		differs := solver.Expr{Constant: float64(len(built))}
		for _, k := range slices.Sorted(maps.Keys(b.Bought.Build)) {
			if slices.Contains(built, k) {
				differs.Add(-1, b.Bought.Build[k])
			} else {
				differs.Add(1, b.Bought.Build[k])
			}
		}
		b.Model.AtLeast("unsettled", differs, 1)
	}
}
