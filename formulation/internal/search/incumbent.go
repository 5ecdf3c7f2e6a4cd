package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

// Settings say how to search. Package formulation explains the first five.
type Settings struct {
	Solver            solver.Solver
	Gap               float64
	Whole, RelaxFlows bool
	Seed              int
	// Progress, if not nil, is called whenever the design or the bound improves.
	Progress func(Progress)
	Checker  *restorability.Checker
	// Started is when the clock of Progress and of the design's record began.
	Started time.Time
	// Start, if not nil, is the design of a like instance, to begin from.
	Start *design.Design
}

// Progress is the state of a search.
type Progress struct {
	Elapsed          time.Duration
	Objective, Bound float64
	Size             Size
}

// Incumbent holds the best verified design and the best proven bound of one
// instance. It belongs to one goroutine; Fork makes one for another.
type Incumbent struct {
	Settings Settings
	// Scale is what one unit of a design's objective counts for in a model's.
	Scale float64
	// Step divides the objective of every design, unless it is zero.
	Step float64

	noise tolerance
	best  *design.Design
	bound float64
	size  Size
	shown *shownProgress
}

// shownProgress is the best that an incumbent and its forks have reported.
type shownProgress struct {
	lock sync.Mutex
	at   Progress
}

// NewIncumbent has no design and no bound.
func NewIncumbent(in *instance.Instance, settings Settings) *Incumbent {
	inc := &Incumbent{Settings: settings, bound: math.Inf(-1), shown: &shownProgress{at: Progress{Objective: math.Inf(1), Bound: math.Inf(-1)}}}
	inc.Scale, inc.Step, inc.noise = measure(in)
	return inc
}

// Fork returns a copy with another seed. The two share only their display of progress.
func (inc *Incumbent) Fork() *Incumbent {
	fork := *inc
	fork.Settings.Seed++
	return &fork
}

// Best is the best design, or nil.
func (inc *Incumbent) Best() *design.Design { return inc.best }

// Objective is that of the best design, or +Inf.
func (inc *Incumbent) Objective() float64 {
	if inc.best == nil {
		return math.Inf(1)
	}
	return inc.best.Objective
}

// Offer has a design of any scheme verified, and keeps it if it is the best so
// far. To fail the check is an error. A search that can learn from that uses Try.
func (inc *Incumbent) Offer(ctx context.Context, d *design.Design) (kept bool, err error) {
	verdict, kept, err := inc.Try(ctx, d)
	if err == nil && !verdict.Valid {
		err = Rejected(verdict)
	}
	return kept, err
}

// Try is Offer, but gives the checker's verdict on a design that fails.
func (inc *Incumbent) Try(ctx context.Context, d *design.Design) (verdict *restorability.Verdict, kept bool, err error) {
	verdict, err = inc.Settings.Checker.Certify(ctx, d)
	return verdict, err == nil && verdict.Valid && inc.keep(d), err
}

// Rejected reports a design that fails the check for no reason that a search can learn from.
func Rejected(verdict *restorability.Verdict) error {
	return fault.NotFound("the checker rejects a design, which is a bug in spanplan: %s", strings.Join(verdict.Problems, "; "))
}

// Merge keeps the design of a fork if it is better, and reports whether it was.
func (inc *Incumbent) Merge(fork *Incumbent) bool { return fork.best != nil && inc.keep(fork.best) }

// keep prefers the cheaper of two designs with the same objective.
func (inc *Incumbent) keep(d *design.Design) bool {
	if inc.best != nil && cmp.Or(cmp.Compare(d.Objective, inc.best.Objective), cmp.Compare(d.TotalCost, inc.best.TotalCost)) >= 0 {
		return false
	}
	inc.best = d
	inc.Report()
	return true
}

// NoteSize records a model that the solver is given, if it is the largest so far.
func (inc *Incumbent) NoteSize(m *solver.Model) {
	if size := SizeOf(m); size.Nonzeros > inc.size.Nonzeros {
		inc.size = size
	}
}

// Report shows the state of the search. A better design or bound does so by itself.
func (inc *Incumbent) Report() {
	if inc.Settings.Progress == nil {
		return
	}
	inc.shown.lock.Lock()
	defer inc.shown.lock.Unlock()
	at := &inc.shown.at
	at.Elapsed, at.Objective = time.Since(inc.Settings.Started), min(at.Objective, inc.Objective())
	at.Bound = min(max(at.Bound, inc.ProvenBound()), at.Objective)
	if inc.size.Nonzeros > at.Size.Nonzeros {
		at.Size = inc.size
	}
	inc.Settings.Progress(*at)
}

// Solve gives the solver a model once, with the search's seed.
func (inc *Incumbent) Solve(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	options.Seed = inc.Settings.Seed
	result, err := solver.Solve(ctx, inc.Settings.Solver, m, options)
	return result, fault.FromSolver(err)
}

// Conclude gives the best design its bound and status, once a scheme's Solve
// has returned err. A search that failed still yields its design, with the error.
func (inc *Incumbent) Conclude(ctx context.Context, err error) (*design.Design, error) {
	d, s := inc.best, inc.Settings
	if d == nil {
		return nil, fault.OrEnded(ctx, cmp.Or(err, ctx.Err(), fault.NotFound("the search ended without one")))
	}
	if ctx.Err() != nil {
		err = nil
	}
	d.Solver = design.Solver{Name: s.Solver.Name(), Version: s.Solver.Version(), Seconds: time.Since(s.Started).Round(time.Millisecond).Seconds()}
	if bound := inc.ProvenBound(); !math.IsInf(bound, -1) && !inc.boundIsRefuted() {
		gap := 0.0
		if bound < d.Objective {
			gap = (d.Objective - bound) / d.Objective
		}
		d.Bound, d.Gap = &bound, &gap
	}
	switch {
	case d.Gap != nil && *d.Gap == 0:
		d.Status = design.Optimal
	case inc.Done() || ctx.Err() == nil && err == nil:
		d.Status = design.WithinGap
	case errors.Is(errors.Join(ctx.Err(), context.Cause(ctx)), context.DeadlineExceeded):
		d.Status = design.TimeLimit
	default:
		d.Status = design.Interrupted
	}
	return d, err
}
