package loading

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/search"
)

const (
	// A neighbourhood frees firstNear to twice as many spans, and nearGrowth more
	// once as many neighbourhoods as there are spans gave nothing.
	firstNear, nearGrowth = 10, 3
	// It is left after so many steps without a halt, or so many halts for each of its spans.
	stepsPerNearSeek, haltsPerSpan = 600, 3
)

// scour hunts in one neighbourhood after another, with the other spans as in the best
// routing. The walk then stays where the inequalities that it has learned are accurate.
func (d *designer) scour(ctx context.Context, best *routing, work int, enough float64) (*routing, error) {
	d.inequalities()
	e := &explorer{d, newScreen(best, d.tree), best, map[string]bool{}}
	for end, inVain := d.work()+work, 0; d.work() < end && e.best.cost() > enough && ctx.Err() == nil; inVain++ {
		before, size := e.best, firstNear+nearGrowth*inVain/len(d.p.stairs)
		if err := e.huntNear(ctx, size+d.random.IntN(size)); err != nil {
			return e.best, err
		}
		if e.best != before {
			inVain /= 2
		}
	}
	return e.best, nil
}

// huntNear looks for one cheaper routing that differs from the best in a neighbourhood of some size.
func (e *explorer) huntNear(ctx context.Context, size int) error {
	w, target := e.walk, e.p.toBeat(e.best)
	w.moveTo(e.best.levels())
	for k, free := range search.Neighbourhood(e.p.g, size, e.random) {
		if !free {
			w.frozen[k] = [2]int{math.MaxInt, math.MaxInt}
		}
	}
	for halts := 0; halts < haltsPerSpan*size && e.best.cost() >= target && ctx.Err() == nil && w.seek(target, w.steps+stepsPerNearSeek); halts++ {
		if !e.passes(target) {
			continue
		}
		if _, err := e.harvest(ctx, target); err != nil {
			return err
		}
		w.stray()
	}
	return nil
}
