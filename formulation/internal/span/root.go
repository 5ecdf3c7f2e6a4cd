package span

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// ExactSpans is the size up to which least-cost designs by the unit, with
// fixed routing, are solved exactly in moments.
const ExactSpans = 100

const (
	tolerance = capacity.Tolerance
	// An LP is apt to take many seconds beyond these sizes. It is hard if it has
	// modules, a budget or all working routes.
	slowSpans, slowSpansIfHard, slowNonzeros = 1000, 200, 60_000
	// A slow LP yields a design after every roundsPerDesign, in case time runs out.
	roundsPerDesign = 10
	// A joint model of over aheadSpans looks ahead in each round, while that finds an inequality for every spansPerFind.
	aheadSpans, spansPerFind = 100, 50
	// Whole points lie within about nearModules of the LP's, counted in half
	// modules. The pool grows by up to nearCutsPerSpan there, and integer models
	// take up to wantedPerSpan of its inequalities beside the binding ones.
	nearModules, nearCutsPerSpan, wantedPerSpan = 1.5, 20, 10
	// firstDives are usually enough to come within the gap by the unit.
	firstDives = 2
)

// solveByCuts takes the steps in order of effort, and stops as soon as the gap is closed.
func (s *state) solveByCuts(ctx context.Context) error {
	if err := s.solveRoot(ctx); err != nil || s.inc.Done() && !s.isEasy() {
		return err
	}
	s.wantNearlyTight()
	for _, step := range []func(context.Context) error{s.solveIfEasy, s.roundNearby, s.prove} {
		if err := step(ctx); err != nil || s.inc.Done() {
			return err
		}
	}
	return nil
}

func (s *state) isHard() bool {
	_, budgeted := s.p.Budget()
	return budgeted || s.p.Catalogues.Modular()
}

func (s *state) isSlow(b *rows.Builder) bool {
	p := s.p
	return p.Spans > slowSpans || (s.isHard() || p.AllRoutes) && p.Spans > slowSpansIfHard || search.SizeOf(b.Model).Nonzeros > slowNonzeros
}

func (s *state) isEasy() bool { return s.p.Spans <= ExactSpans && !s.p.Joint && !s.isHard() }

// newModel is the model with the inequalities that are wanted so far. Over all
// working routes, it has those listed, or flows that stand for all if the list is nil.
func (s *state) newModel(listed [][]routes.Route) *rows.Builder {
	b := rows.New(s.p, s.p.Catalogues, s.inc.Prices)
	if b.AddRoutes(listed); listed == nil {
		addAllRoutes(b, s.separator)
	}
	b.Bought.ExcludeDominated()
	b.State(s.wanted.List...)
	return b
}

// addAllRoutes completes a model over all working routes, and leaves any other alone.
func addAllRoutes(b *rows.Builder, separator *separate.Separator) {
	if b.Problem.AllRoutes {
		b.AddFlows()
	}
	if len(b.Bought.Build) > 0 {
		for x, e := range separator.CutSetRows(b) {
			b.Model.AtLeast("cutset_"+strconv.Itoa(x+1), e, 0)
		}
	}
}

// knownRoutes lists the working routes generated so far, or nil if the problem lists its own.
func (s *state) knownRoutes() [][]routes.Route {
	switch {
	case !s.p.AllRoutes:
		return nil
	case s.lp == nil:
		return s.p.Routes
	}
	return slices.Clone(s.lp.Rows.Routes)
}

// solveRoot finds the LP bound, and a first design by rounding.
func (s *state) solveRoot(ctx context.Context) (err error) {
	if s.lp, err = s.separator.Relax(s.newModel(s.knownRoutes())); err != nil {
		return err
	}
	p, b := s.p, s.lp.Rows
	s.lp.RoundedPerSpan = s.roundedAtRoot()
	slow := s.isSlow(b)
	s.lp.Hasty = true
	period := roundsPerDesign
	if _, budgeted := p.Budget(); budgeted {
		period, err = 1, s.anticipateBudget(ctx) // its rounds are few and long
	}
	if err == nil && s.best == nil {
		err = s.offer(ctx, s.firstCandidate(slow), nil)
	}
	ahead := p.Joint && p.Spans > aheadSpans
	if err == nil && ahead {
		_, err = s.lookAhead(ctx, heuristic.FirstRoutes(p))
	}
	if err != nil {
		return err
	}
	rounds, watch := 0, search.Stall{Window: rootWindow, Share: rootShare}
	tightenErr := s.lp.Tighten(ctx, func(float64) bool {
		s.inc.RaiseBound(s.lp.Proven() / s.inc.Scale)
		switch rounds++; {
		case ahead:
			var stated int
			stated, err = s.lookAhead(ctx, heuristic.RoundRouting(b, s.lp.Result.Values))
			ahead = stated*spansPerFind > p.Spans
		// With modules, rounding takes a joint model many rounds, however small it is.
		case slow && rounds%period == 0 || rounds == 1 && s.best == nil && p.Joint && s.isHard():
			err = s.offer(ctx, heuristic.Round(b, s.lp.Result.Values), nil)
		}
		return err == nil && (!slow || !s.inc.Done()) && (!s.roundsLate() || s.best == nil || !watch.Stalls(s.inc.Objective()-s.inc.Bound()))
	})
	s.lp.Hasty = false
	s.inc.NoteSize(b.Model)
	if err = errors.Join(err, tightenErr); err != nil {
		return err
	}
	return s.roundRoot(ctx)
}

// firstCandidate returns a quick design if the LP will take long, or else nil.
func (s *state) firstCandidate(slow bool) *heuristic.Candidate {
	switch p := s.p; {
	case p.Limited() && (slow || p.Joint || p.Spans > slowSpansIfHard && p.Pairs == nil): // limits add many rounds
		return heuristic.FirstDetours(p)
	case slow:
		return heuristic.FirstRoutes(p).With(make([]int, p.Spans))
	}
	return nil
}

// roundRoot offers the LP's point rounded up, and where that wastes much, rounded down and repaired.
func (s *state) roundRoot(ctx context.Context) error {
	p, b := s.p, s.lp.Rows
	// Under route limits the point has many fractions, and repairing it is quicker than a dive.
	wasteful := p.Joint && len(p.Chains) > 0 || p.Limited() && p.Spans > slowSpansIfHard && !s.isHard()
	if err := s.offer(ctx, heuristic.Round(b, s.lp.Result.Values), nil); err != nil || !wasteful || s.inc.Done() {
		return err
	}
	return s.offer(ctx, heuristic.RoundSpareDown(b, s.lp.Result.Values), nil)
}

// wantNearlyTight chooses the inequalities that whole points near the LP's are
// apt to violate. Each one missed can cost a new integer search.
func (s *state) wantNearlyTight() {
	halfModule := 1
	for _, c := range s.p.Catalogues {
		halfModule = max(halfModule, c.Modules[c.Bulk].Size/2)
	}
	centre, margin := s.lp.Rows.PointAt(s.lp.Result.Values), nearModules*float64(halfModule)
	s.separator.Widen(centre, margin, nearCutsPerSpan)
	for _, t := range s.separator.Tight(centre, margin) {
		if len(s.wanted.List) < wantedPerSpan*s.p.Spans || t.Slack < tolerance || t.Inequality.Soft {
			s.wanted.Add(t.Inequality)
		}
	}
}

// roundNearby looks for a design next to the LP's point, which for capacity
// by the unit is usually within the gap.
func (s *state) roundNearby(ctx context.Context) error {
	switch {
	case s.p.Network.HasCandidates():
		return s.chooseSpans(ctx, s.builtAt(s.lp.Result.Values, tolerance))
	case s.p.Catalogues.Modular():
		return nil
	case s.p.Joint:
		if s.p.Spans > ExactSpans {
			if err := s.keepRoutes(ctx); err != nil || s.inc.Done() {
				return err
			}
		}
		return s.solvePart(ctx, s.rens)
	}
	// Dives are quicker in an LP with only the wanted inequalities.
	s.lp.Close()
	if err := s.openLP(nil, s.lp.BindingRounded()); err != nil {
		return err
	}
	if err := s.lp.Tighten(ctx, nil); err != nil {
		return err
	}
	return s.dive(ctx, firstDives)
}

// openLP opens a new LP with the wanted inequalities, and some routes and rounded rows.
func (s *state) openLP(listed [][]routes.Route, rounded []solver.Expr) (err error) {
	if s.lp, err = s.separator.Relax(s.newModel(listed)); err == nil {
		s.lp.AddRounded(rounded)
	}
	return err
}

// dive offers the designs that some dives from the LP's optimum find.
func (s *state) dive(ctx context.Context, dives int) error {
	for b := s.lp.Rows; dives > 0 && !s.inc.Done(); dives-- {
		stated := len(b.Stated.List)
		values, err := heuristic.Dive(ctx, s.lp, s.random, s.inc.Below(s.inc.Goal(0))*s.inc.Scale)
		if s.wanted.Add(b.Stated.List[stated:]...); err == nil && values != nil {
			err = s.offer(ctx, heuristic.Round(b, values), b.PointAt(values))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
