package restorability

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/reroute"
)

// Work takes some of a span's capacity out of service on purpose.
type Work struct {
	Span int
	// Withdrawn spare units cannot be used. Withdrawing any opens every p-cycle
	// or ring that runs over the span.
	Withdrawn int
	// Moved working units, of the worst classes, must be rerouted.
	Moved int
}

// Window is a design while work goes on. It reuses its memory, and each
// goroutine needs its own.
type Window struct {
	whole        *Analyzer
	restorer     *Restorer
	taken        []Work // Withdrawn here includes economy units that are moved
	spans, order []int
	rerouted     Outcome
	footprint    reroute.Footprint
}

// NewWindow starts work on some spans, and reroutes what that moves, shortest
// route first. Work is planned, so where that falls short it tries the best
// routing of each span's lone cut, and keeps the better.
func (a *Analyzer) NewWindow(work ...Work) (*Window, error) {
	// To this copy, the moved units are all that the spans carry.
	during, load := *a, *a.loading
	during.loading, load.working = &load, slices.Clone(a.working)
	w := &Window{whole: a}
	for n, job := range work {
		k := job.Span
		if k < 0 || k >= len(a.working) || slices.ContainsFunc(work[:n], func(other Work) bool { return other.Span == k }) {
			return nil, fmt.Errorf("span position %d is out of range, or is worked on twice", k)
		}
		if job.Withdrawn < 0 || job.Withdrawn > a.spare[k] || job.Moved < 0 || job.Moved > a.working[k].Total() {
			return nil, fmt.Errorf("span %s cannot have %d spare units withdrawn and %d working units moved", a.design.Spans[k].ID, job.Withdrawn, job.Moved)
		}
		if job.Withdrawn+job.Moved == 0 {
			continue
		}
		if load.working[k] = a.working[k].worst(job.Moved); a.model.Seizes(networks.Economy) {
			job.Withdrawn += load.working[k][networks.Economy]
		}
		w.taken, w.spans = append(w.taken, job), append(w.spans, k)
	}
	if a.cycles != nil {
		during.cycles = a.cycles.moving(w.taken)
	}
	w.restorer = during.NewRestorer()
	w.start()
	return w, nil
}

// worst returns so many of the units, from the worst class up.
func (u ClassUnits) worst(units int) (part ClassUnits) {
	for _, class := range slices.Backward(networks.Classes()) {
		part[class] = min(units, u[class])
		units -= part[class]
	}
	return part
}

// moving returns the cycles with only the moved units assigned on spans under work.
func (set *cycleSet) moving(work []Work) *cycleSet {
	trimmed := *set
	trimmed.sides = slices.Clone(set.sides)
	for _, job := range work {
		trimmed.sides[job.Span] = nil
		for _, s := range set.sides[job.Span] {
			if s.units = min(s.units, job.Moved); s.units > 0 {
				trimmed.sides[job.Span] = append(trimmed.sides[job.Span], s)
				job.Moved -= s.units
			}
		}
	}
	return &trimmed
}

func (w *Window) start() {
	r := w.restorer
	if r.cycles != nil {
		r.begin(w.spans...)
		r.switchCycles()
		w.keep()
		return
	}
	w.rerouteMesh(false)
	w.keep()
	if short := r.shortfall(); short > 0 {
		if w.rerouteMesh(true); r.shortfall() < short {
			w.keep()
		}
	}
	if len(w.spans) > 0 {
		held := unclassed(w.rerouted.Paths)
		for _, job := range w.taken {
			held = append(held, reroute.Path{Units: job.Withdrawn, Route: []int{job.Span}})
		}
		w.footprint = reroute.NewFootprint(w.spans[0], held, r.usable)
	}
}

func (w *Window) rerouteMesh(planned bool) {
	r := w.restorer
	r.begin(w.spans...)
	w.withdraw()
	for _, class := range r.classes {
		for x, k := range w.spans {
			for _, p := range r.singles[Optimal][k].paths {
				if p.Units = min(p.Units, r.out.Down[x][class]); planned && p.Class == class {
					r.follow([]Path{p})
				}
			}
		}
		for x := range w.spans {
			r.reroute(x, class)
		}
	}
}

// shortfall is the units down among the classes that restoration is tried for.
func (r *Restorer) shortfall() (units int) {
	for _, down := range r.out.Down {
		for _, class := range r.classes {
			units += down[class]
		}
	}
	return units
}

func (w *Window) withdraw() {
	w.restorer.pool.reset()
	for _, job := range w.taken {
		w.restorer.pool.take(job.Withdrawn, job.Span)
	}
}

func (w *Window) keep() {
	out := &w.restorer.out
	w.rerouted = Outcome{Failed: w.spans, Down: slices.Clone(out.Down), Paths: slices.Clone(out.Paths)}
	for n, p := range out.Paths {
		w.rerouted.Paths[n].Route = slices.Clone(p.Route)
	}
}

// Rerouted is the state while nothing is cut. Its Failed has the spans on which
// the work takes anything, and it leaves Seized empty. The caller must not change it.
func (w *Window) Rerouted() *Outcome { return &w.rerouted }

// Cut is the state when a span is cut, even one under work, and a mesh reacts as
// in FullyAdaptive. It is valid until the next call, and leaves Seized empty.
func (w *Window) Cut(span int) (*Outcome, error) {
	r := w.restorer
	if span < 0 || span >= len(r.working) {
		return nil, fmt.Errorf("span position %d is out of range", span)
	}
	w.order = append(slices.DeleteFunc(append(w.order[:0], w.spans...), func(k int) bool { return k == span }), span)
	// A cut takes all of a span's units, not only those that the work moved.
	moved := r.working[span]
	r.working[span] = w.whole.working[span]
	defer func() { r.working[span] = moved }()
	r.begin(w.order...)
	if r.cycles != nil {
		assigned := r.cycles.sides[span]
		r.cycles.sides[span] = w.whole.cycles.sides[span]
		r.switchCycles()
		r.cycles.sides[span] = assigned
		return &r.out, nil
	}
	// Mostly the work is far from the cut, and each is restored as it is alone.
	if usual := r.singles[FullyAdaptive][span]; w.footprint.Fits(usual.footprint, r.usable) {
		r.out.Down = append(append(r.out.Down[:0], w.rerouted.Down...), usual.down)
		r.out.Paths = append(append(r.out.Paths, w.rerouted.Paths...), usual.paths...)
		return &r.out, nil
	}
	w.withdraw()
	r.follow(w.rerouted.Paths)
	r.pool.fail(span)
	r.loseCrossing(span)
	r.adaptFully(len(w.order) - 1)
	return &r.out, nil
}
