package formulation

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// diver holds the choices of one dive.
type diver struct {
	*relaxation
	random *rand.Rand
	order  [][]solver.Var
}

// dive rounds variables one at a time, earlier groups first, each whichever
// way the LP finds cheaper. It never goes back, so it is quick and proves
// nothing. It returns a whole point that meets every condition, or nil once
// the objective reaches a cutoff, and leaves the LP's bounds as they were.
func (r *relaxation) dive(ctx context.Context, random *rand.Rand, cutoff float64, order ...[]solver.Var) ([]float64, error) {
	d := diver{r, random, order}
	saved, root := slices.Clone(d.m.Vars()), d.result
	defer func() {
		for _, v := range slices.Concat(d.order...) {
			d.m.SetBounds(v, saved[v].Lower, saved[v].Upper)
		}
		d.result = root
	}()
	for d.objectiveOf(d.result.Objective) < cutoff {
		if v, found := d.pick(); found {
			if err := d.round(ctx, v); err != nil {
				return nil, err
			}
			continue
		}
		values := d.padded(d.result.Values)
		violated, err := d.separator.violated(ctx, d.pointAt(values))
		if err != nil || d.state(violated) == 0 {
			return values, err
		}
		if d.result, err = d.resolve(ctx); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// padded gives zeros to the variables added since a point was found.
func (b *builder) padded(values []float64) []float64 {
	return append(values, make([]float64, len(b.m.Vars())-len(values))...)
}

// pick favours dear variables that are far from whole, with some chance in it.
func (d diver) pick() (picked solver.Var, found bool) {
	best := 0.0
	for _, group := range d.order {
		for _, v := range group {
			if fraction := math.Abs(d.result.Values[v] - math.Round(d.result.Values[v])); fraction > tolerance {
				if score := fraction * (1 + d.m.Vars()[v].Cost) * (0.2 + d.random.Float64()); score > best {
					picked, best = v, score
				}
			}
		}
		if best > 0 {
			break
		}
	}
	return picked, best > 0
}

func (d diver) round(ctx context.Context, v solver.Var) error {
	old, before := d.m.Vars()[v], d.result
	below := math.Floor(before.Values[v])
	ways := [2][2]float64{{old.Lower, below}, {below + 1, old.Upper}}
	if before.Values[v]-below > 0.25+d.random.Float64()/2 {
		ways[0], ways[1] = ways[1], ways[0]
	}
	var kept [2]float64
	for x, way := range ways {
		d.m.SetBounds(v, way[0], way[1])
		result, err := d.resolve(ctx)
		if err != nil {
			return err
		}
		if x == 0 || result.Objective < d.result.Objective {
			d.result, kept = result, way
		}
		if result.Objective <= before.Objective+tolerance {
			break // the other way cannot be cheaper
		}
	}
	d.m.SetBounds(v, kept[0], kept[1])
	return nil
}
