package restorability

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// Window is a design while work goes on. It reuses its memory, and each
// goroutine needs its own.
type Window struct {
	window  protection.Window
	loading *loading.Loading
	impact  *Impact
}

// NewWindow starts work on some spans, and reroutes what that moves, shortest
// route first. Work is planned, so where that falls short it tries the best
// routing of each span's lone cut, and keeps the better.
func (a *Analyzer) NewWindow(work ...Work) (*Window, error) {
	l := a.loading
	for n, job := range work {
		k := job.Span
		if k < 0 || k >= len(l.Working) || slices.ContainsFunc(work[:n], func(other Work) bool { return other.Span == k }) {
			return nil, fmt.Errorf("span position %d is out of range, or is worked on twice", k)
		}
		if job.Withdrawn < 0 || job.Withdrawn > l.Spare[k] || job.Moved < 0 || job.Moved > l.Working[k].Total() {
			return nil, fmt.Errorf("span %s cannot have %d spare units withdrawn and %d working units moved", l.Design.Spans[k].ID, job.Withdrawn, job.Moved)
		}
	}
	work = slices.DeleteFunc(slices.Clone(work), func(job Work) bool { return job.Withdrawn+job.Moved == 0 })
	return &Window{a.plan.NewWindow(work), l, new(Impact)}, nil
}

// Rerouted is the state while nothing is cut. Its Failed has the spans on which
// the work takes anything, and it leaves Seized empty. The caller must not change it.
func (w *Window) Rerouted() *Outcome { return w.window.Rerouted() }

// Cut is the state when a span is cut, even one under work, and a mesh reacts as
// in FullyAdaptive. It is valid until the next call, and leaves Seized empty.
func (w *Window) Cut(span int) (*Outcome, error) {
	if span < 0 || span >= len(w.loading.Working) {
		return nil, fmt.Errorf("span position %d is out of range", span)
	}
	return w.window.Fail(networks.Failure{Kind: networks.SpanCut, Index: span, Spans: []int{span}}), nil
}

// Down names the demands that a failure of any kind leaves down during the work.
func (w *Window) Down(f networks.Failure) ([]DemandLoss, error) {
	t, err := w.loading.Traffic()
	if err == nil {
		f, err = admit(w.loading, f)
	}
	if err != nil {
		return nil, err
	}
	w.window.Fail(f)
	w.window.Tally(t, protection.Clear(w.impact, t))
	return demandLosses(w.loading, t, w.impact, f), nil
}
