package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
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
	// onlyFree says that the question is only whether some design costs nothing.
	onlyFree bool
}

// Aside returns the settings of a silent search that only serves another.
func (s Settings) Aside(gap float64) Settings {
	s.Gap, s.Whole, s.Progress, s.Start = gap, false, nil, nil
	return s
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
	// Prices is the scale of costs in the models of this attempt.
	Prices capacity.Scale
	// Scale is what one unit of a design's objective counts for in a model's.
	Scale float64
	// Step divides the objective of every design, unless it is zero.
	Step float64

	in *instance.Instance
	// unavoidable is the installed cost and the least routing cost. The incumbent's
	// objectives and bounds leave it out, so a bound on purchases alone is one of them.
	unavoidable float64
	// countsUnits says that the objective is units down, and not cost.
	countsUnits bool
	best        *design.Design
	bound       float64
	size        Size
}

// NewIncumbent has no design and no bound.
func NewIncumbent(in *instance.Instance, settings Settings) *Incumbent {
	inc := &Incumbent{Settings: settings, Step: in.Catalogues.CostStep(), in: in, bound: math.Inf(-1)}
	if in.Traits.Pairs == design.PairsMinimised {
		inc.countsUnits, inc.Step = true, 2 // each pair counts in both orders
	}
	if slices.ContainsFunc(in.Network.Spans, func(s networks.Span) bool { return s.RoutingCost > 0 }) {
		inc.Step = 0
	}
	inc.unavoidable = in.Network.InstalledCost + in.LeastRouting()
	inc.rescale(1)
	return inc
}

// rescale suits the prices to the designs that are still of use, times a factor.
func (inc *Incumbent) rescale(factor float64) {
	most := inc.Objective()
	if inc.countsUnits {
		most = inc.in.Options.Budget
	}
	inc.Prices = inc.in.Catalogues.ScaleFor(most)
	inc.Prices.Factor, inc.Prices.TakeFree = inc.Prices.Factor*factor, inc.Settings.onlyFree
	if inc.Scale = inc.Prices.Factor; inc.countsUnits {
		inc.Scale = 1
	}
}

// Fork returns an independent copy with another seed. It shows no progress,
// since the search may end without ever merging what it found.
func (inc *Incumbent) Fork() *Incumbent {
	fork := *inc
	fork.Settings.Seed, fork.Settings.Progress = fork.Settings.Seed+1, nil
	return &fork
}

// Best is the best design, or nil.
func (inc *Incumbent) Best() *design.Design { return inc.best }

// Objective is that of the best design, less the charges that no design avoids, or +Inf.
func (inc *Incumbent) Objective() float64 {
	if inc.best == nil {
		return math.Inf(1)
	}
	return max(0, inc.best.Objective-inc.unavoidable)
}

// shown returns the objective and the proven bound with the unavoidable charges.
func (inc *Incumbent) shown() (objective, bound float64) {
	objective, bound = math.Inf(1), inc.ProvenBound()
	if inc.best != nil {
		objective = inc.best.Objective
	}
	switch {
	case bound == inc.Objective():
		bound = objective
	case inc.unavoidable > 0:
		bound = capacity.Tidy(bound + inc.unavoidable)
	}
	return objective, bound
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
	if kept = err == nil && verdict.Valid && inc.keep(d); kept && inc.tooCoarse() {
		err = errTooCoarse
	}
	return verdict, kept, err
}

// Restate is Offer for a design that is to replace the best one even if it costs the same.
func (inc *Incumbent) Restate(ctx context.Context, d *design.Design) error {
	kept, err := inc.Offer(ctx, d)
	if err == nil && !kept && d.Objective == inc.best.Objective {
		inc.best = d
	}
	return err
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
	if inc.Settings.Progress != nil {
		objective, bound := inc.shown()
		inc.Settings.Progress(Progress{time.Since(inc.Settings.Started), objective, bound, inc.size})
	}
}

// Solve gives the solver a model once, with the search's seed.
func (inc *Incumbent) Solve(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	if options.Seed = inc.Settings.Seed; inc.Settings.onlyFree && inc.best != nil {
		return inc.solveFree(ctx, m, options)
	}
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
	if _, bound := inc.shown(); !math.IsInf(bound, -1) {
		if ctx.Err() == nil && s.Gap < ClosedGap && inc.Within(ClosedGap) {
			bound = d.Objective
		}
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
