package separate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	tolerance = capacity.Tolerance
	// hardPerSpan limits the inequalities of one round. More would swell the
	// model, and most of the rest are met along the way.
	hardPerSpan = 3
)

// Separator finds the inequalities that a point violates. It belongs to one goroutine.
type Separator struct {
	Pool   *Pool
	p      *problem.Problem
	solver solver.Solver
	// evenSteps says that routing is joint, and every module's size even.
	evenSteps bool

	// lastFlows holds the last flow that restored each span alone.
	lastFlows [][]routes.SpanFlow
	// packings remembers how each failure was last routed under route limits.
	packings map[problem.FailureKey]*packing
	// limitsBind says that route limits have given an inequality.
	limitsBind bool
	// crossings is made when first needed, and across caches demandAcross.
	crossings *crossings
	across    map[*cut]*[problem.NumTiers]int
}

// New returns a separator that adds to a pool. It needs the solver only under route limits.
func New(p *problem.Problem, pool *Pool, s solver.Solver) *Separator {
	return &Separator{
		Pool: pool, p: p, solver: s,
		evenSteps: p.Joint && !slices.ContainsFunc(p.Catalogues, func(c *capacity.Catalogue) bool { return c.Step%2 == 1 }),
		lastFlows: make([][]routes.SpanFlow, p.Spans), packings: map[problem.FailureKey]*packing{}, across: map[*cut]*[problem.NumTiers]int{},
	}
}

// Violated returns violated inequalities, worst first, from the cheapest source
// that has any. None means that every failure can be restored, at least in
// fractions of units.
func (s *Separator) Violated(ctx context.Context, at *rows.Point) ([]*rows.Inequality, error) {
	found := s.Tight(at, -tolerance)
	if len(found) > 0 && s.limitsBind {
		// Once route limits have begun to bind, each change of the point breaks some
		// known rows and some new ones. Taking both together halves the rounds.
		if err := errors.Join(s.cutSingles(ctx, at), s.weighRoutes(ctx, at)); err != nil {
			return nil, err
		}
		found = s.Tight(at, -tolerance)
	}
	for _, source := range s.sources() {
		if len(found) > 0 {
			break
		}
		before := s.Pool.Len()
		if err := source(ctx, at); err != nil {
			return nil, err
		}
		if s.Pool.Len() > before {
			found = s.Tight(at, -tolerance)
		}
	}
	return s.Choose(found), ctx.Err()
}

// Discover pools what a point violates from every source, for a point that is not meant to meet all that is known.
func (s *Separator) Discover(ctx context.Context, at *rows.Point) error {
	for _, source := range s.sources() {
		if err := source(ctx, at); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// sources lists the ways to pool what a point violates, the cheapest first.
func (s *Separator) sources() []func(context.Context, *rows.Point) error {
	return []func(context.Context, *rows.Point) error{s.cutChains, s.cutSingles, s.cutGroups, s.CutPairs, s.weighRoutes, s.weighPairs}
}

// Scored is an inequality with its slack at some point.
type Scored struct {
	Inequality *rows.Inequality
	Slack      float64
}

// Choose keeps the first inequality of each failure, and not too many hard ones.
func (s *Separator) Choose(found []Scored) (chosen []*rows.Inequality) {
	taken, hardLeft := map[[3]int]bool{}, hardPerSpan*s.p.Spans
	for _, scored := range found {
		q := scored.Inequality
		key := [3]int{q.Pair[0], q.Pair[1], -1}
		if q.WithinChain(s.p) {
			key = [3]int{q.Across[0].Span, -1, -1}
		} else if !q.Soft {
			key = [3]int{q.Failed[0].Span, q.Failed[len(q.Failed)-1].Span, len(q.Failed)}
		}
		if taken[key] || !q.Soft && hardLeft == 0 {
			continue
		}
		if !q.Soft {
			hardLeft--
		}
		taken[key], chosen = true, append(chosen, q)
	}
	return chosen
}

// Tight returns the pool's inequalities that have less than a margin of slack,
// the most binding first.
func (s *Separator) Tight(at *rows.Point, margin float64) (found []Scored) {
	for _, c := range s.Pool.cuts {
		found = s.appendTight(found, c, at, margin)
	}
	for _, q := range s.Pool.metric.List {
		if slack := q.Slack(at); slack < margin && at.Answers(&q.Duty) {
			found = append(found, Scored{q, slack})
		}
	}
	depth := func(c Scored) float64 { return (c.Slack - margin) / math.Sqrt(float64(len(c.Inequality.Across)+1)) }
	slices.SortStableFunc(found, func(a, b Scored) int { return cmp.Compare(depth(a), depth(b)) })
	return found
}

// appendTight appends the inequalities of one cut that have less than a margin of slack.
func (s *Separator) appendTight(found []Scored, c *cut, at *rows.Point, margin float64) []Scored {
	p, total := s.p, 0.0
	for _, k := range c.spans {
		total += at.Usable[k]
	}
	if s.evenSteps {
		total-- // in case the demand across is odd
	}
	add := func(f *problem.Failure) {
		q := s.cutSet(c, f)
		if slack := q.Slack(at); slack < margin && len(q.Failed) > 0 {
			found = append(found, Scored{q, slack})
		}
	}
	var pairNeed []float64
	if at.Answers(p.Pairs) && len(c.spans) > 2 {
		pairNeed = at.Need[p.Pairs.Tier]
	}
	for x, i := range c.spans {
		rest := total - at.Usable[i]
		if rest-at.Need[problem.SurvivesOne][i] < margin {
			add(&p.Singles[i])
		}
		for y := 0; y < x && pairNeed != nil; y++ {
			j := c.spans[y]
			if slack := rest - at.Usable[j] - pairNeed[i] - pairNeed[j]; slack < margin && slack+at.Down[[2]int{j, i}] < margin {
				add(new(p.Pair(j, i)))
			}
		}
	}
	for g := range p.Groups {
		if c.holdsSeveral(p.Groups[g].Spans) {
			add(&p.Groups[g])
		}
	}
	return found
}

func (c *cut) holdsSeveral(spans []int) bool {
	held := 0
	for _, k := range spans {
		if slices.Contains(c.spans, k) {
			held++
		}
	}
	return held > 1
}

// cutSet is the cut-set inequality of a failure.
func (s *Separator) cutSet(c *cut, f *problem.Failure) *rows.Inequality {
	q := rows.NewInequality(f)
	q.Across, q.Odd = make([]rows.Weighted, 0, len(c.spans)-1), s.oddAcross(c, f)
	for _, k := range c.spans {
		switch {
		case slices.Contains(f.Restore, k):
			q.Failed = append(q.Failed, rows.Weighted{Span: k, Weight: 1})
		case !slices.Contains(f.Spans, k):
			q.Across = append(q.Across, rows.Weighted{Span: k, Weight: 1})
		}
	}
	return q
}

// oddAcross returns 1 if a cut-set inequality can be raised by a unit. Where every
// unit across the cut is to be restored, its slack is the surviving capacity
// less all those units. Any route crosses a cut an odd number of times exactly
// if its demand does, so with modules of even size the slack's parity is fixed.
func (s *Separator) oddAcross(c *cut, f *problem.Failure) float64 {
	if !s.evenSteps || len(f.Restore) < len(f.Spans) {
		return 0
	}
	units := s.demandAcross(c)[f.Tier]
	for _, k := range c.spans {
		if !slices.Contains(f.Spans, k) {
			units += s.p.Catalogues[k].Installed
			if s.p.Most.UpTo(problem.Unprotected, k) > s.p.Most.UpTo(f.Tier, k) {
				return 0
			}
		}
	}
	return float64(units % 2)
}

// Requirement is Σ weight·capacity ≥ Least, which every design meets.
type Requirement struct {
	Across []rows.Weighted
	Least  float64
}

// ShortCuts returns up to n of the pool's cuts that some capacities leave short
// of the demand across them, once their largest span is cut. No routing can mend those.
func (s *Separator) ShortCuts(capacities []int, n int) (found []Requirement) {
	type short struct {
		cut           *cut
		largest, lack int
	}
	var shorts []short
	for _, c := range s.Pool.cuts {
		total, largest := 0, c.spans[0]
		for _, k := range c.spans {
			if total += capacities[k]; capacities[k] > capacities[largest] {
				largest = k
			}
		}
		if lack := s.demandAcross(c)[problem.SurvivesOne] - total + capacities[largest]; lack > 0 {
			shorts = append(shorts, short{c, largest, lack})
		}
	}
	slices.SortStableFunc(shorts, func(a, b short) int { return b.lack*len(a.cut.spans) - a.lack*len(b.cut.spans) })
	for _, sh := range shorts[:min(n, len(shorts))] {
		r := Requirement{Least: float64(s.demandAcross(sh.cut)[problem.SurvivesOne])}
		for _, k := range sh.cut.spans {
			if k != sh.largest {
				r.Across = append(r.Across, rows.Weighted{Span: k, Weight: 1})
			}
		}
		found = append(found, r)
	}
	return found
}

// Widen grows the pool around the cuts that are tight at a point, so that a
// search nearby seldom violates an inequality that its model lacks.
func (s *Separator) Widen(at *rows.Point, margin float64, newPerSpan int) {
	pool := s.Pool
	limit := len(pool.cuts) + pool.affordable(newPerSpan)
	var scratch []Scored
	for i := 0; i < len(pool.cuts) && len(pool.cuts) < limit; i++ {
		if c := pool.cuts[i]; !pool.grown[c] {
			if scratch = s.appendTight(scratch[:0], c, at, margin); len(scratch) > 0 {
				pool.grow(c)
			}
		}
	}
}
