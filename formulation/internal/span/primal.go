package span

import (
	"context"
	"slices"
	"sync"

	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
)

const (
	// stages is more than any search lives to see, as each has twice the steps of the last.
	stages = 24
	// nodesPerStep is how many nodes of the main search one step of the worker is
	// taken to last. Each report without a better design adds as many again, since
	// waiting for it was in vain.
	nodesPerStep = 80
	// divesPerStep take about as long as the neighbourhood that follows them.
	divesPerStep = 3
)

// primalWorker looks for better designs beside the main search, with a state of
// its own. It reports after fixed amounts of work, and the main search takes
// the reports at fixed steps of its own, so timing never alters the result.
// Only when time runs out does the worker's very latest design count.
type primalWorker struct {
	// own is for the worker's goroutine alone, until that has ended.
	own           *state
	reports       chan report
	taken, inVain int
	cancel        context.CancelFunc
	running       sync.WaitGroup
}

// report is what a search has found, for another to take in.
type report struct {
	inc      *search.Incumbent
	best     *heuristic.Candidate
	wanted   []*rows.Inequality
	explicit []problem.Failure
	err      error
}

func (s *state) report() report {
	return report{inc: s.inc.Fork(), best: s.best, wanted: slices.Clone(s.wanted.List), explicit: slices.Clone(s.explicit)}
}

// take learns from a report, and returns whether its design was better.
func (s *state) take(r report) bool {
	s.wanted.Add(r.wanted...)
	for _, f := range r.explicit {
		s.makeExplicit(f)
	}
	better := s.inc.Merge(r.inc)
	if better {
		s.best = r.best
	}
	return better
}

func (s *state) startPrimalWorker(ctx context.Context) *primalWorker {
	ctx, cancel := context.WithCancel(ctx)
	w := &primalWorker{own: newState(s.p, s.separator.Pool.Clone(), s.inc.Fork()), reports: make(chan report, stages+1), cancel: cancel}
	w.own.best = s.best
	w.own.take(s.report())
	listed, rounded, root := s.knownRoutes(), s.lp.BindingRounded(), s.lp.Result
	w.running.Go(func() {
		defer w.own.close()
		err := w.own.openLP(listed, rounded)
		if err == nil && w.own.roundsLate() { // it needs only the LP's point, whose columns are the same in every model
			w.own.lp.Result = root
		} else if err == nil {
			err = w.own.lp.Tighten(ctx, nil)
		}
		if err == nil {
			err = w.work(ctx)
		}
		if err != nil && ctx.Err() == nil {
			last := w.own.report()
			last.err = err
			w.reports <- last
		}
	})
	return w
}

func (w *primalWorker) work(ctx context.Context) error {
	s := w.own
	step := s.diveAndSearch
	if _, budgeted := s.p.Budget(); s.p.Catalogues.Modular() && !budgeted {
		step = s.moduleSteps()
	} else if s.p.Network.HasCandidates() {
		step = s.kickSpans
	}
	for stage := range stages {
		for steps := 1 << stage; steps > 0 && !s.inc.Done(); steps-- {
			if err := step(ctx); err != nil {
				return err
			}
		}
		w.reports <- s.report()
	}
	return nil
}

func (s *state) diveAndSearch(ctx context.Context) error {
	if err := s.dive(ctx, divesPerStep); err != nil || s.inc.Done() {
		return err
	}
	return s.searchNeighbourhood(ctx)
}

// collect takes in the reports that are due once the main search has spent
// some nodes, and waits for them if need be. Only with modules is a first
// report worth waiting for at the outset.
func (w *primalWorker) collect(ctx context.Context, s *state, nodes int) error {
	for ; w.taken < stages; w.taken++ {
		if nodes < nodesPerStep*(1+w.inVain)<<w.taken && (w.taken > 0 || !s.p.Catalogues.Modular()) {
			break
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case r := <-w.reports:
			if !s.take(r) {
				w.inVain++
			}
			if r.err != nil {
				return r.err
			}
		}
	}
	return nil
}

func (w *primalWorker) stop(ctx context.Context, s *state) {
	w.cancel()
	if w.running.Wait(); ctx.Err() != nil {
		s.take(w.own.report())
	}
}
