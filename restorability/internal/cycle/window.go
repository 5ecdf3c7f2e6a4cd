package cycle

import (
	"slices"

	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// window is a design while work goes on. Work opens every cycle over its span, as a cut does.
type window struct {
	plan         *plan
	reactor      *reactor
	spans, order []int
	rerouted     *protection.Outcome
}

func (p *plan) NewWindow(work []protection.Work) protection.Window {
	r := newReactor(p.loading, p.cycles.moving(work))
	r.working = slices.Clone(r.working)
	w := &window{plan: p, reactor: r}
	for _, job := range work {
		r.working[job.Span], w.spans = loading.Worst(r.working[job.Span], job.Moved), append(w.spans, job.Span)
	}
	r.cut(w.spans...)
	w.rerouted = protection.Keep(&r.out)
	return w
}

// moving returns the cycles with only the moved units assigned on spans under work.
func (set *cycleSet) moving(work []protection.Work) *cycleSet {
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

func (w *window) Rerouted() *protection.Outcome { return w.rerouted }

func (w *window) Cut(span int) *protection.Outcome {
	r := w.reactor
	w.order = append(slices.DeleteFunc(append(w.order[:0], w.spans...), func(k int) bool { return k == span }), span)
	// A cut takes all of a span's units, not only those that the work moved.
	moved, assigned := r.working[span], r.cycles.sides[span]
	r.working[span], r.cycles.sides[span] = w.plan.loading.Working[span], w.plan.cycles.sides[span]
	r.cut(w.order...)
	r.working[span], r.cycles.sides[span] = moved, assigned
	return &r.out
}
