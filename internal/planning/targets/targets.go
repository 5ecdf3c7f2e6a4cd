// Package targets finds the least protection that meets each service's
// availability target. It starts each at the lowest level that could do,
// designs, measures, and raises those that miss, until package availability
// confirms them all.
package targets

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/networks"
)

// Terms say how availability is judged, and what to report.
type Terms struct {
	Scenario failures.Scenario
	// AnyMechanism allows a better mechanism than the scenario's, where that one
	// loses traffic in a failure that the design survives.
	AnyMechanism bool
	// Price asks what the targets add to the cost, which may take one more design.
	Price bool
	aim   planning.Aim
}

// For returns Solve for one step of a larger search, which does not price the targets.
func (t Terms) For(aim planning.Aim) planning.Solve {
	t.aim, t.Price = aim, false
	return t.Solve
}

// Wanted reports whether any demand has an availability target.
func Wanted(n *networks.Network) bool {
	return slices.ContainsFunc(n.Demands, func(d networks.Demand) bool { return d.AvailabilityTarget != 0 && d.Units > 0 })
}

type search struct {
	Terms
	problem  formulation.Problem
	settings formulation.Settings
	exposure *exposure
	services []*service
	stop     planning.Stop

	// best meets every target, and bestAsAsked says that its problem is the one
	// that would be solved without targets.
	best        *design.Design
	bestAsAsked bool
	// bound comes from solving relaxed, unless boundsItself says that the best
	// design's own problem is that.
	bound        *float64
	relaxed      formulation.Problem
	boundsItself bool
	// plain is the design without targets. The flags say which of these two side
	// searches have had their turn.
	plain                  *design.Design
	triedBound, triedPlain bool
}

// roughGap is the gap of the quick designs that find the levels. Only levels
// that hold up are worth the full search.
const roughGap = 0.08

// roughParts divides the time left for each quick design.
const roughParts = 6

// Solve is formulation.Solve for a problem whose demands may have targets. The
// design's bound holds for every choice of levels that could meet them. Its
// errors include *OutOfReach.
func (t Terms) Solve(ctx context.Context, p formulation.Problem, settings formulation.Settings) (*design.Design, error) {
	if p.Network == nil || !Wanted(p.Network) {
		return formulation.Solve(ctx, p, settings)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	started := time.Now()
	s := &search{Terms: t, problem: p.Settled(), settings: settings}
	s.Scenario.Checker = planning.CheckerOptions(settings)
	if err := s.listServices(); err != nil {
		return nil, err
	}
	err := s.findLevels(ctx)
	if s.best == nil {
		return nil, err
	}
	if errors.Is(err, formulation.ErrInfeasible) || ctx.Err() != nil {
		err = nil
	}
	s.conclude(ctx)
	s.best.Solver.Seconds = time.Since(started).Round(time.Millisecond).Seconds()
	return s.best, err
}

// findLevels raises levels until a design that is within the settings' gap
// meets every target.
func (s *search) findLevels(ctx context.Context) error {
	var missed []*service
	gap, parts := max(s.settings.Gap, roughGap), roughParts
	for raised := false; ; {
		p, asAsked := s.problemAt()
		d, err := s.design(ctx, parts, p, gap)
		if errors.Is(err, formulation.ErrInfeasible) && raised {
			return s.outOfReach(missed, err)
		}
		if err != nil {
			return err
		}
		if !raised {
			if s.relaxed, s.boundsItself = s.relaxation(d); s.boundsItself {
				s.raiseBound(d)
			}
		}
		if missed, err = s.measure(ctx, d); err != nil {
			return err
		}
		if len(missed) > 0 {
			if err := s.raise(ctx, missed); err != nil {
				return err
			}
			raised = true
			continue
		}
		s.offer(d, asAsked)
		s.boundsItself = s.boundsItself && !raised
		if gap == s.settings.Gap || d.Gap != nil && *d.Gap <= s.settings.Gap || s.aim == planning.BoundOnly && !s.boundsItself {
			return nil
		}
		s.searchAside(ctx, 1) // first, so that the full search has all the time that they leave
		gap, parts = s.settings.Gap, 1
	}
}

// offer keeps a design that meets every target, if it is the best yet.
func (s *search) offer(d *design.Design, asAsked bool) {
	if s.best != nil && d.Objective > s.best.Objective {
		return
	}
	if s.best, s.bestAsAsked = d, asAsked; s.settings.Progress != nil {
		at := formulation.Progress{Objective: d.Objective, Bound: math.Inf(-1)}
		if s.bound != nil {
			at.Bound = *s.bound
		}
		s.settings.Progress(at)
	}
}

func (s *search) raiseBound(lower *design.Design) {
	if lower != nil && lower.Bound != nil && (s.bound == nil || *lower.Bound > *s.bound) {
		s.bound = lower.Bound
	}
}

// searchAside finds the bound and the design without targets, where they are still
// wanted. It leaves time for so many other searches. One that fails only leaves its figure out.
func (s *search) searchAside(ctx context.Context, others int) {
	wantsPlain := s.Price && !s.bestAsAsked && !s.triedPlain
	if !s.boundsItself && !s.triedBound && s.aim != planning.DesignOnly {
		parts := 1 + others
		if wantsPlain {
			parts++
		}
		lower, _ := s.design(ctx, parts, s.relaxed, s.settings.Gap)
		s.raiseBound(lower)
		s.triedBound = true
	}
	if wantsPlain {
		s.plain, _ = s.design(ctx, 1+others, s.problem, s.settings.Gap)
		s.triedPlain = true
	}
}

// conclude gives the best design its bound and the price of its targets.
func (s *search) conclude(ctx context.Context) {
	s.searchAside(ctx, 0)
	if s.plain != nil && s.plain.Objective < s.best.Objective { // it may meet the targets as it is
		if missed, err := s.measure(ctx, s.plain); err == nil && len(missed) == 0 {
			s.offer(s.plain, true)
		}
	}
	d := s.best
	if s.bestAsAsked {
		d.Targets.AddedCost = new(0.0)
	} else if s.plain != nil {
		d.Targets.AddedCost = new(d.TotalCost - s.plain.TotalCost)
	}
	proof := planning.Prove(d.Objective, s.bound, s.stop.Status())
	if proof.Status == design.TimeLimit && proof.Gap != nil && *proof.Gap <= s.settings.Gap {
		proof.Status = design.WithinGap // only a search on the side ran out of time
	}
	d.Status, d.Bound, d.Gap = proof.Status, proof.Bound, proof.Gap
}

func (s *search) design(ctx context.Context, parts int, p formulation.Problem, gap float64) (*design.Design, error) {
	settings := s.settings
	settings.Gap = gap
	d, err := planning.InShare(ctx, parts, formulation.Solve, p, settings)
	if gap == s.settings.Gap || ctx.Err() != nil {
		s.stop.Note(ctx, d)
	}
	return d, err
}
