package span

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/footprint"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/restorability/internal/span/reroute"
)

// window is a design while work goes on.
type window struct {
	reactor      *reactor
	taken        []protection.Work // Withdrawn here includes economy units that are moved
	spans, order []int
	rerouted     *protection.Outcome
	footprint    footprint.Footprint
}

func (p *plan) NewWindow(work []protection.Work) protection.Window {
	r := p.newReactor()
	r.working = slices.Clone(r.working)
	w := &window{reactor: r}
	for _, job := range work {
		if r.working[job.Span] = loading.Worst(r.working[job.Span], job.Moved); p.loading.Traits.Preemptive {
			job.Withdrawn += r.working[job.Span][networks.Economy]
		}
		w.taken, w.spans = append(w.taken, job), append(w.spans, job.Span)
	}
	w.reroute(false)
	w.rerouted = protection.Keep(&r.out)
	if short := r.shortfall(); short > 0 {
		if w.reroute(true); r.shortfall() < short {
			w.rerouted = protection.Keep(&r.out)
		}
	}
	held := unclassed(w.rerouted.Paths)
	for _, job := range w.taken {
		held = append(held, reroute.Path{Units: job.Withdrawn, Route: []int{job.Span}})
	}
	w.footprint = reroute.NewFootprint(held, p.loading.Usable)
	return w
}

// reroute moves the units by the shortest routes or, if planned, first by the best routing of each lone cut.
func (w *window) reroute(planned bool) {
	r := w.reactor
	r.begin(w.spans...)
	w.withdraw()
	for _, class := range r.plan.loading.Classes {
		for x, k := range w.spans {
			for _, p := range r.plan.singles[protection.Optimal][k].paths {
				if p.Units = min(p.Units, r.out.Down[x][class]); planned && p.Class == class {
					r.follow([]protection.Path{p})
				}
			}
		}
		for x := range w.spans {
			r.reroute(x, class)
		}
	}
}

// shortfall is the units down among the classes that restoration is tried for.
func (r *reactor) shortfall() (units int) {
	for _, down := range r.out.Down {
		for _, class := range r.plan.loading.Classes {
			units += down[class]
		}
	}
	return units
}

func (w *window) withdraw() {
	w.reactor.pool.reset()
	for _, job := range w.taken {
		w.reactor.pool.take(job.Withdrawn, job.Span)
	}
}

func (w *window) Rerouted() *protection.Outcome { return w.rerouted }

func (w *window) Fail(f networks.Failure) *protection.Outcome {
	r, l := w.reactor, w.reactor.plan.loading
	w.order = slices.DeleteFunc(append(w.order[:0], w.spans...), func(k int) bool { return slices.Contains(f.Spans, k) })
	// A failure takes all of a span's units, not only those that the work moved.
	r.begin(w.order...)
	protection.Fail(&r.out, l.Working, f.Spans...)
	if f.Kind == networks.SpanCut {
		// A cut in the same chain as a span that work has filled leaves no route for either.
		if len(w.order) == 1 && len(w.taken) == 1 && w.taken[0].Withdrawn >= l.Usable[w.order[0]] && l.Topology.InSeries(w.order[0], f.Index) {
			return &r.out
		}
		// Mostly the work is far from the cut, and each is restored as it is alone.
		if usual := &r.plan.singles[protection.FullyAdaptive][f.Index]; w.footprint.Fits(usual.footprint, l.Usable) {
			r.out.Down = append(append(r.out.Down[:0], w.rerouted.Down...), usual.down)
			r.out.Paths = append(append(r.out.Paths, w.rerouted.Paths...), usual.paths...)
			return &r.out
		}
	}
	w.withdraw()
	r.follow(w.rerouted.Paths)
	r.pool.fail(f.Spans...)
	for x := len(w.order); x < len(r.out.Failed); x++ {
		r.loseCrossing(r.out.Failed[x])
		r.adaptFully(x)
	}
	return &r.out
}

func (w *window) Tally(t *loading.Traffic, impact *protection.Impact) { w.reactor.Tally(t, impact) }
