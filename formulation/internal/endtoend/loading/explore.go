package loading

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/instance"
)

const (
	// The temperature falls from warm to cool, as shares of a typical level's price.
	warm, cool = 0.4, 0.1
	// A trial ends after so many steps, or so many refutations.
	stepsPerTrial, screensPerTrial = 8, 2
	// huntShare of the work goes into the hunt, which gives up after mostRefuted in a row.
	huntShare, mostRefuted = 0.5, 100
	// stepsPerPoll is how often a hunt looks at its work and its context.
	stepsPerPoll = 200
)

// explorer moves between levels that the traffic fits, and learns an inequality
// from each that it does not. It suits networks in which few inequalities matter.
type explorer struct {
	*designer
	screen screen
	best   *routing
	// passed has the levels that the screen did not turn down.
	passed map[string]bool
}

// explore returns the best routing that it meets within some work, even with an error.
func (d *designer) explore(ctx context.Context, start *routing, work int, enough float64) (*routing, error) {
	d.inequalities()
	e, end := &explorer{d, newScreen(start, d.tree), start, map[string]bool{}}, d.work()+work
	err := e.hunt(ctx, d.work()+int(huntShare*float64(work)), enough)
	if err == nil {
		err = e.wander(ctx, end, enough)
	}
	return e.best, err
}

// hunt lets the walk go wherever it will, and halt only for a new best.
func (e *explorer) hunt(ctx context.Context, end int, enough float64) error {
	w := e.walk
	w.moveTo(e.best.levels())
	for refuted := 0; refuted < mostRefuted && e.work() < end && e.best.cost() > enough && ctx.Err() == nil; {
		target := e.p.toBeat(e.best)
		if !w.seek(target, w.steps+stepsPerPoll) {
			continue
		}
		if refuted++; !e.passes(target) {
			continue
		}
		if _, err := e.harvest(ctx, target); err != nil {
			return err
		}
		if e.best.cost() < target {
			refuted = 0
		} else {
			w.stray()
		}
	}
	return nil
}

// wander anneals the levels. Each trial is a short walk, which returns unless it halts at levels that pass.
func (e *explorer) wander(ctx context.Context, end int, enough float64) error {
	w, levels, cost := e.walk, e.best.levels(), e.best.cost()
	for begun := e.work(); e.work() < end && e.best.cost() > enough && ctx.Err() == nil; {
		target := cost + e.p.step*warm*math.Pow(cool/warm, float64(e.work()-begun)/float64(end-begun))*e.random.ExpFloat64()
		if !e.trial(levels, target) {
			continue
		}
		fits, err := e.harvest(ctx, target)
		if err != nil {
			return err
		}
		if fits {
			levels, cost = slices.Clone(w.levels), w.cost+w.toll
		}
	}
	return nil
}

func (e *explorer) trial(from []int, target float64) (passed bool) {
	w := e.walk
	if !w.kick(from) {
		return false
	}
	for until, screens := w.steps+stepsPerTrial, 0; !passed && screens < screensPerTrial && w.seek(target, until) && !slices.Equal(w.levels, from); screens++ {
		passed = e.passes(target)
	}
	return passed
}

// passes screens the walk's levels for a target cost.
func (e *explorer) passes(target float64) bool {
	w, key := e.walk, instance.Key(e.walk.levels)
	if e.passed[key] {
		return true
	}
	if q := e.screen.refute(w.capacities, target-w.cost); q != nil {
		if w.learn(q); q.excess(w.capacities, target-w.cost) > 0 {
			return false
		}
	}
	e.passed[key] = true
	return true
}

// harvest makes a routing of the walk's levels if they may be the best so far. It reports false if that refutes them.
func (e *explorer) harvest(ctx context.Context, target float64) (fits bool, err error) {
	w := e.walk
	if w.cost+w.toll >= e.p.toBeat(e.best) || e.routed[instance.Key(w.levels)] {
		return true, nil
	}
	r, q, err := e.route(ctx, e.screen.spread, w.levels, target-w.cost)
	if e.best = cheaper(e.best, r); q != nil {
		w.learn(q)
	}
	return r != nil, err
}
