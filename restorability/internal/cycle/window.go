package cycle

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// window is a design while work goes on. Work opens every cycle over its span, as a cut does.
type window struct {
	plan     *plan
	reactor  *reactor
	work     []protection.Work
	order    []int
	rerouted *protection.Outcome
}

func (p *plan) NewWindow(work []protection.Work) protection.Window {
	r := newReactor(p.loading, &cycleSet{cycles: p.cycles.cycles, sides: slices.Clone(p.cycles.sides), places: p.cycles.places})
	r.working = slices.Clone(r.working)
	w := &window{plan: p, reactor: r, work: work}
	w.rerouted = protection.Keep(w.Fail(networks.Failure{}))
	return w
}

func (w *window) Rerouted() *protection.Outcome { return w.rerouted }

func (w *window) Fail(f networks.Failure) *protection.Outcome {
	r := w.reactor
	w.order = w.order[:0]
	for _, job := range w.work {
		// A failure takes all of a span's units, not only those that the work moved.
		if slices.Contains(f.Spans, job.Span) {
			r.working[job.Span], r.cycles.sides[job.Span] = w.plan.loading.Working[job.Span], w.plan.cycles.sides[job.Span]
		} else {
			w.assignMoved(job)
			w.order = append(w.order, job.Span)
		}
	}
	return r.meet(networks.Failure{Spans: w.order}, f)
}

// assignMoved leaves a span with only the units that work moves, on its first sides.
func (w *window) assignMoved(job protection.Work) {
	r, k := w.reactor, job.Span
	r.working[k], r.cycles.sides[k] = loading.Worst(w.plan.loading.Working[k], job.Moved), nil
	for _, s := range w.plan.cycles.sides[k] {
		if s.units = min(s.units, job.Moved); s.units > 0 {
			r.cycles.sides[k] = append(r.cycles.sides[k], s)
			job.Moved -= s.units
		}
	}
}

func (w *window) Tally(t *loading.Traffic, impact *protection.Impact) { w.reactor.Tally(t, impact) }
