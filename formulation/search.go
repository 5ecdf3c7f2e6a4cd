package formulation

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

// search holds the best verified design and the best proven bound of one instance.
type search struct {
	*instance
	Settings
	started time.Time
	labels  *labels
	scale
	step      float64
	separator *separator
	checker   *restorability.Checker

	best  *verified
	bound float64
	size  Size
	// explicit lists the failures whose conditions were met while whole units
	// did not fit. Models route them in blocks of whole units.
	explicit []failure
}

func newSearch(in *instance, r *run) *search {
	return &search{
		instance: in, Settings: r.Settings, started: r.started,
		labels: newLabels(in), scale: in.scaleFor(math.Inf(1)), step: in.objectiveStep(),
		separator: newSeparator(in, r.Solver), checker: r.checker, bound: math.Inf(-1),
	}
}

func (s *search) newBuilder() *builder { return newBuilder(s.instance, s.labels, s.scale) }

// objective is that of the best design, or +Inf.
func (s *search) objective() float64 {
	if s.best == nil {
		return math.Inf(1)
	}
	return s.best.design.Objective
}

// within reports whether the best design is proven to be within a gap.
func (s *search) within(gap float64) bool {
	return s.best != nil && s.objective()-s.provenBound() <= gap*s.objective()
}

func (s *search) raiseBound(bound float64) {
	if bound > s.bound && !math.IsInf(bound, 1) {
		s.bound = bound
		s.report()
	}
}

func (s *search) noteSize(m *solver.Model) {
	if size := sizeOf(m); size.Nonzeros > s.size.Nonzeros {
		s.size = size
	}
}

func (s *search) report() {
	if s.Progress != nil {
		s.Progress(Progress{Elapsed: time.Since(s.started), Objective: s.objective(), Bound: s.provenBound(), Size: s.size})
	}
}

// costLimit is the most that a layout may cost and still be of use.
func (s *search) costLimit() float64 {
	switch {
	case s.softPairs:
		return s.spendable()
	case s.best == nil:
		return math.Inf(1)
	}
	return s.objective() - s.noise(s.objective())
}

// offer repairs a layout, has it verified, and keeps it if it is the best so far.
// In DFMR, claimed is the point that the layout came from, if it met every condition.
func (s *search) offer(ctx context.Context, l *layout, claimed *point) error {
	if l == nil {
		return nil
	}
	if !s.Whole {
		if repaired, err := s.separator.repair(ctx, l, s.costLimit()); !repaired {
			return err
		}
	}
	l.spendUpTo(s.costLimit())
	for l.cost() <= s.costLimit() {
		d := l.design()
		verdict, err := s.checker.Certify(ctx, d)
		if err != nil {
			return err
		}
		broken := s.learn(verdict.Shortfalls, l, claimed)
		if verdict.Valid {
			if d.Objective < s.objective() {
				return s.keep(&verified{design: d, layout: l})
			}
			return nil
		}
		if len(broken) == 0 {
			return wronglyMade(verdict)
		}
		if !l.reinforce(broken) {
			break
		}
		claimed = nil
	}
	return nil
}

// keep takes a better design. Its error says that the models must be scaled anew.
func (s *search) keep(better *verified) error {
	s.best = better
	s.report()
	if s.tooCoarse() {
		return errTooCoarse
	}
	return nil
}

// wronglyMade reports a design that fails the check for no reason that a search can learn from.
func wronglyMade(verdict *restorability.Verdict) error {
	return fmt.Errorf("%w: the checker rejects a design, which is a bug in spanplan: %s", ErrNotFound, strings.Join(verdict.Problems, "; "))
}

// learn makes explicit each failure that leaves more whole units down than
// the model believed. It returns the shortfalls that break a promise.
func (s *search) learn(shortfalls []restorability.Shortfall, l *layout, claimed *point) (broken []restorability.Shortfall) {
	for _, short := range shortfalls {
		down := 0
		for _, units := range short.Down {
			down += units
		}
		for _, f := range s.failuresOf(short.Failed) {
			if f.soft {
				if claimed == nil || float64(down-l.severed(f)) <= claimed.allowance(f)+0.01 {
					continue
				}
			} else if len(f.restore) > 0 {
				broken = append(broken, short)
			}
			s.makeExplicit(f)
		}
	}
	return broken
}

func (s *search) makeExplicit(f failure) {
	if !slices.ContainsFunc(s.explicit, func(e failure) bool { return e.key() == f.key() }) {
		s.explicit = append(s.explicit, f)
	}
}

// severed is the units of a failure that no route can restore.
func (l *layout) severed(f failure) (units int) {
	for _, i := range f.spans {
		if !slices.Contains(f.restore, i) {
			units += l.load.upTo(f.tier, i)
		}
	}
	return units
}

func solveIn(ctx context.Context, session solver.Session, options solver.Options) (solver.Result, error) {
	result, err := session.Solve(ctx, options)
	return result, solverFailure(err)
}

func (s *search) solveOnce(ctx context.Context, m *solver.Model, options solver.Options) (solver.Result, error) {
	if s.onlyFree && s.best != nil {
		return s.solveFree(ctx, m, options)
	}
	result, err := solver.Solve(ctx, s.Solver, m, options)
	return result, solverFailure(err)
}
