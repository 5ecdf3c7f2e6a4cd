package span

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/restorability"
)

// claimSlack is how far a solver's count of units down may be from a whole number.
const claimSlack = 0.01

// integrality is how much of a model must be whole. Less is a relaxation, which
// often costs the bound little and saves most of the branching.
type integrality int

const (
	wholeSpans    integrality = iota // only which candidates are built
	wholeCapacity                    // also what is bought
	wholeRoutes                      // also the units on working routes
)

// state is all that changes in one goroutine's search.
type state struct {
	p         *problem.Problem
	inc       *search.Incumbent
	separator *separate.Separator
	random    *rand.Rand
	// best is the candidate behind the incumbent's design, or nil.
	best *heuristic.Candidate

	lp *separate.Relaxation
	// feasibility is opened when first needed.
	feasibility heuristic.Feasibility

	// wanted holds the inequalities that integer models are given.
	wanted rows.Set
	// explicit lists the failures whose inequalities were met while whole units
	// did not fit. Integer models route them in blocks of whole units.
	explicit []problem.Failure
	// wholeInParts and wholeInProof say what is integer in the models of solvePart and of solveAll.
	wholeInParts, wholeInProof integrality
	// designed holds the keys of the choices of candidates that designWith has had.
	designed map[string]bool
	// settled lists the choices that have been solved on their own, and that solveAll
	// leaves out. No design with one of them is below settledBound.
	settled      [][]int
	settledBound float64
}

// newState starts a search, which the caller must close.
func newState(p *problem.Problem, pool *separate.Pool, inc *search.Incumbent) *state {
	s := &state{
		p: p, inc: inc, separator: separate.New(p, pool, inc.Settings.Solver), random: rand.New(rand.NewPCG(uint64(inc.Settings.Seed), 0)),
		wholeInParts: wholeRoutes, wholeInProof: wholeRoutes, designed: map[string]bool{}, settledBound: math.Inf(1),
	}
	switch {
	case p.Joint && p.Catalogues.Modular():
		s.wholeInParts, s.wholeInProof = wholeCapacity, wholeCapacity
	case p.Network.HasCandidates():
		s.wholeInProof = wholeSpans
	}
	return s
}

func (s *state) close() {
	s.lp.Close()
	s.feasibility.LP.Close()
}

// learned grows whenever the next integer model would differ from the last.
func (s *state) learned() int { return len(s.wanted.List) + len(s.explicit) }

// costLimit is the most that a candidate may cost and still be of use.
func (s *state) costLimit() float64 {
	if budget, given := s.p.Budget(); given {
		return budget
	}
	return s.inc.ToBeat()
}

// offer repairs a candidate, which may be nil, and offers its design. Claimed is
// the point that it came from, if that met every inequality.
func (s *state) offer(ctx context.Context, c *heuristic.Candidate, claimed *rows.Point) error {
	if c == nil {
		return nil
	}
	if !s.inc.Settings.Whole || s.inc.Prices.Wide {
		if repaired, err := c.Repair(ctx, s.separator, s.costLimit()); !repaired {
			return err
		}
	}
	for c.SpendUpTo(s.costLimit()); c.Bought.Cost() <= s.costLimit(); claimed = nil {
		verdict, kept, err := s.inc.Try(ctx, c.Design())
		if kept {
			s.best = c
		}
		if err != nil {
			return err
		}
		switch broken := s.learn(verdict.Shortfalls, c, claimed); {
		case !verdict.Valid && len(broken) == 0:
			return search.Rejected(verdict)
		case verdict.Valid || !c.Reinforce(broken):
			return nil
		}
	}
	return nil
}

// learn makes explicit each failure that leaves more whole units down than
// the model believed. It returns the shortfalls that break a promise.
func (s *state) learn(shortfalls []restorability.Shortfall, c *heuristic.Candidate, claimed *rows.Point) (broken []restorability.Shortfall) {
	for _, short := range shortfalls {
		for _, f := range s.p.FailuresOf(short.Failed) {
			if f.Soft && (claimed == nil || float64(restorableDown(short, f, c)) <= claimed.Allowance(&f)+claimSlack) {
				continue
			}
			if !f.Soft && len(f.Restore) > 0 {
				broken = append(broken, short)
			}
			s.makeExplicit(f)
		}
	}
	return broken
}

// restorableDown is a shortfall's units, less those that no route can restore.
func restorableDown(short restorability.Shortfall, f problem.Failure, c *heuristic.Candidate) (units int) {
	for x, i := range short.Failed {
		if units += short.Down[x]; !slices.Contains(f.Restore, i) {
			units -= c.Load.UpTo(f.Tier, i)
		}
	}
	return units
}

func (s *state) makeExplicit(f problem.Failure) {
	if !slices.ContainsFunc(s.explicit, func(e problem.Failure) bool { return e.Key() == f.Key() }) {
		s.explicit = append(s.explicit, f)
	}
}
