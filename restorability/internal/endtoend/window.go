package endtoend

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// window is a design while work goes on. It holds the state that each failure starts from.
type window struct {
	reactor  *reactor
	moves    bool
	rerouted *protection.Outcome

	room    []int
	touched []int
	fates   []fate // of the touched circuits
	flows   []flow
	arena   int
}

func (p *plan) NewWindow(work []protection.Work) protection.Window {
	y, r := p.layout, p.layout.newReactor()
	r.reset()
	r.unbacked = map[int]int{}
	var vacated []int
	for _, job := range work {
		r.list(job.Span)
		if r.withdraw(job); job.Moved > 0 {
			r.move(job)
			vacated = append(vacated, job.Span)
		}
	}
	if plan := y.plans[y.planKey(vacated, noNode)]; plan != nil {
		r.follow(plan)
	}
	r.recover()
	w := &window{
		reactor: r, moves: len(vacated) > 0, rerouted: protection.Keep(r.outcome()),
		room: slices.Clone(r.room), touched: slices.Clone(r.touched), flows: slices.Clone(r.flows), arena: len(r.searcher.arena),
	}
	for _, p := range r.touched {
		w.fates = append(w.fates, r.fates[p])
	}
	return w
}

// withdraw takes a span's shared spare first, and then the 1+1 backups that come last in the file.
func (r *reactor) withdraw(job protection.Work) {
	shared := min(job.Withdrawn, max(0, r.layout.pool[job.Span]))
	r.room[job.Span] -= shared
	rest := job.Withdrawn - shared
	for p := len(r.layout.circuits) - 1; p >= 0 && rest > 0; p-- {
		if c := &r.layout.circuits[p]; c.protection == networks.Dedicated && slices.Contains(c.reserved, job.Span) {
			r.unbacked[p] = max(r.unbacked[p], min(rest, c.units))
			rest -= c.units
		}
	}
}

// move takes off a span the working units that come last in the file.
func (r *reactor) move(job protection.Work) {
	cause, rest := r.close(job.Span), job.Moved
	for _, p := range slices.Backward(slices.Collect(r.layout.traffic.Crossing(job.Span))) {
		if units := min(rest, r.layout.circuits[p].units); units > 0 {
			r.vacate(p, max(0, units-r.fates[p].left))
			r.fates[p].cause = cmp.Or(r.fates[p].cause, cause)
			rest -= units
		}
	}
}

func (w *window) Rerouted() *protection.Outcome { return w.rerouted }

// Fail follows the failure's own plan only if the work has moved nothing.
func (w *window) Fail(f networks.Failure) *protection.Outcome {
	r := w.reactor
	r.reset()
	copy(r.room, w.room)
	r.out.Failed, r.touched, r.flows = append(r.out.Failed, w.rerouted.Failed...), append(r.touched, w.touched...), append(r.flows, w.flows...)
	r.searcher.arena = r.searcher.arena[:w.arena]
	for n, p := range w.touched {
		r.fates[p] = w.fates[n]
	}
	r.fail(f.Spans)
	if plan := r.layout.planFor(f); plan != nil && !w.moves {
		r.follow(plan)
	}
	r.recover()
	return r.outcome()
}

func (w *window) Tally(t *loading.Traffic, impact *protection.Impact) { w.reactor.Tally(t, impact) }
