package heuristic

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/solver"
)

// Dives differ by chance. A variable's score is multiplied by leastLuck plus a
// random share, and it is first rounded up if its fraction passes a random
// threshold within roundingSpread around a half.
const leastLuck, roundingSpread = 0.2, 0.5

// Dive rounds candidates, purchases and then working routes one at a time, each whichever
// way the LP finds cheaper, and never goes back. It returns a whole point that
// meets every inequality, or nil once the LP's objective reaches a cutoff. It
// leaves the LP's bounds and Result as they were.
func Dive(ctx context.Context, lp *separate.Relaxation, random *rand.Rand, cutoff float64) ([]float64, error) {
	model, groups := lp.Rows.Model, [][]solver.Var{slices.Sorted(maps.Values(lp.Rows.Bought.Build)), slices.Concat(lp.Rows.Bought.Buy...), slices.Concat(lp.Rows.Split...)}
	saved, root := slices.Clone(model.Vars()), lp.Result
	defer func() {
		for _, v := range slices.Concat(groups...) {
			model.SetBounds(v, saved[v].Lower, saved[v].Upper)
		}
		lp.Result = root
	}()
	for lp.Result.Objective < cutoff {
		if v, found := pick(lp, random, groups); found {
			if err := round(ctx, lp, random, v); err != nil {
				return nil, err
			}
			continue
		}
		// Variables added since the root was solved are zero there.
		values := slices.Concat(lp.Result.Values, make([]float64, len(model.Vars())-len(lp.Result.Values)))
		violated, err := lp.Separator.Violated(ctx, lp.Rows.PointAt(values))
		if err != nil || lp.Rows.State(violated...) == 0 {
			return values, err
		}
		if lp.Result, err = lp.Solve(ctx); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// pick favours dear variables that are far from whole, in the first group that has any.
func pick(lp *separate.Relaxation, random *rand.Rand, groups [][]solver.Var) (picked solver.Var, found bool) {
	best, values := 0.0, lp.Result.Values
	for x := 0; x < len(groups) && best == 0; x++ {
		for _, v := range groups[x] {
			if fraction := math.Abs(values[v] - math.Round(values[v])); fraction > tolerance {
				if score := fraction * (1 + lp.Rows.Model.Vars()[v].Cost) * (leastLuck + random.Float64()); score > best {
					picked, best = v, score
				}
			}
		}
	}
	return picked, best > 0
}

func round(ctx context.Context, lp *separate.Relaxation, random *rand.Rand, v solver.Var) error {
	model, before := lp.Rows.Model, lp.Result
	old, below := model.Vars()[v], math.Floor(before.Values[v])
	ways := [2][2]float64{{old.Lower, below}, {below + 1, old.Upper}}
	if before.Values[v]-below > (1-roundingSpread)/2+roundingSpread*random.Float64() {
		ways[0], ways[1] = ways[1], ways[0]
	}
	var kept [2]float64
	for x, way := range ways {
		model.SetBounds(v, way[0], way[1])
		result, err := lp.Solve(ctx)
		if err != nil {
			return err
		}
		if x == 0 || result.Objective < lp.Result.Objective {
			lp.Result, kept = result, way
		}
		if result.Objective <= before.Objective+tolerance {
			break // the other way cannot be cheaper
		}
	}
	model.SetBounds(v, kept[0], kept[1])
	return nil
}
