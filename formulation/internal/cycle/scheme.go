package cycle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/cycle/pricing"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// firstLongest keeps the first LP sparse, and so quick, where there is no catalogue.
	firstLongest = 100
	// A design is offered after each roundsInStage of column generation. With no
	// catalogue to prove the end, a stage that gains less than leastProgress is the last.
	roundsInStage, leastProgress = 10, 0.002
	// Rounded plans are finished, and the cut model's are started, from so many
	// of the LP's nearest cycles for each span.
	finishingPerSpan, followingPerSpan = 2, 3
	// A MIP whose own bound cannot close the gap is solved this much closer, since a better design may.
	closerGap = 0.1
)

// closingSteps take turns to widen and to deepen the search. Zero sets no node limit.
var closingSteps = []struct{ cycles, nodes int }{{150, 200}, {600, 200}, {150, 2000}, {2400, 200}, {600, 5000}, {10_000, 0}}

// Scheme is protection by p-cycles or rings.
type Scheme struct{}

// state is all that changes in a search.
type state struct {
	p   *problem
	inc *search.Incumbent
	// plan and bought are behind the incumbent's design, if there is one.
	plan   *plan
	bought *capacity.Purchase
	// catalogue is nil where the cycles are too many even for that.
	catalogue pricing.Catalogue
	annealer  *pricing.Annealer
	// longest limits the annealer's cycles, and turn picks its next start.
	longest, turn int
	// seeds can protect every unit between them.
	seeds []routes.Cycle
}

// Solve implements search.Scheme.
func (Scheme) Solve(ctx context.Context, in *instance.Instance, inc *search.Incumbent) error {
	p, err := newProblem(ctx, in)
	if err != nil {
		return err
	}
	s := &state{p: p, inc: inc, seeds: p.shortCycles()}
	if best := inc.Best(); best != nil {
		s.plan, s.bought = p.planOf(best), p.catalogues.PurchaseOf(best)
	}
	switch err := s.offerPlan(ctx, p.newPlan(), s.seeds); {
	case err != nil:
		return err
	case p.allWanted == 0:
		inc.RaiseBound(inc.Objective())
		return nil
	case !inc.Settings.Whole:
		return s.solveByPricing(ctx)
	}
	m, err := p.wholeModel(ctx, inc.Prices)
	if err != nil {
		return err
	}
	return s.solveModel(ctx, m, math.Inf(1), 0)
}

// planOf reads back the plan of a design.
func (p *problem) planOf(d *design.Design) *plan {
	pl := p.newPlan()
	for _, c := range d.Cycles {
		pl.add(p.graph.CycleOf(p.in.Route(c.Spans)), slices.Index(p.sizes, c.Size), c.Copies)
	}
	return pl
}

func (s *state) solveByPricing(ctx context.Context) (err error) {
	p, nodes := s.p, s.p.graph.NumNodes()
	if s.catalogue, err = pricing.NewCatalogue(ctx, p.graph, p.limits); err != nil {
		return err
	}
	if s.annealUpTo(nodes); s.catalogue == nil {
		s.annealUpTo(firstLongest)
	}
	if s.plan == nil {
		if err := s.findRoom(ctx); err != nil {
			return err
		}
	}
	cuts, err := s.boundByCuts(ctx)
	if err != nil {
		return err
	}
	m, err := newMaster(s.inc.Settings.Solver, p.newPlan(), s.inc.Prices)
	if err != nil {
		return err
	}
	defer m.lp.Close()
	m.admit(s.seeds)
	bound, err := s.solveAndRound(ctx, m)
	for s.catalogue == nil && s.longest < nodes && s.goesOn(err) {
		s.annealUpTo(2 * s.longest)
		bound, err = s.solveAndRound(ctx, m)
	}
	if (p.ring || p.catalogues.Modular()) && s.goesOn(err) {
		err = s.followCuts(ctx, cuts, slices.Concat(m.nearest(ctx, followingPerSpan*len(p.working)), s.seeds))
	}
	if !s.goesOn(err) {
		return err
	}
	return s.closeGap(ctx, m, bound)
}

func (s *state) goesOn(err error) bool { return err == nil && !s.inc.Done() }

// solveAndRound generates cycles in stages, and offers the LP's whole copies
// after each, so that an early end has a good design. Then it dives. It returns
// the LP's bound, or −Inf.
func (s *state) solveAndRound(ctx context.Context, m *master) (bound float64, err error) {
	for before := math.Inf(1); ; before = m.lp.Result.Objective {
		known := len(m.lp.Columns)
		if bound, err = s.generate(ctx, m, roundsInStage); err != nil {
			return bound, err
		}
		s.inc.RaiseBound(bound / s.inc.Scale)
		pl, value := s.p.newPlan(), m.lp.Result.Objective
		pl.roundFrom(m.shares())
		if err := s.offerPlan(ctx, pl, slices.Concat(m.nearest(ctx, finishingPerSpan*len(pl.taken)), s.seeds)); err != nil {
			return bound, err
		}
		if !math.IsInf(bound, -1) || len(m.lp.Columns) == known || s.catalogue == nil && before-value <= leastProgress*value {
			break
		}
	}
	if s.inc.Done() {
		return bound, nil
	}
	pl, err := s.dive(ctx, m)
	if err != nil {
		return bound, err
	}
	return bound, s.offerPlan(ctx, pl, m.lp.Columns)
}

// closeGap solves MIPs over the cycles that lose least at the LP's prices.
// A design with any other costs at least the LP's bound plus that cycle's loss.
func (s *state) closeGap(ctx context.Context, m *master, bound float64) error {
	for _, step := range closingSteps {
		n, floor := step.cycles/len(s.p.sizes), bound-s.inc.Objective()*s.inc.Scale
		cycles, others := m.nearest(ctx, len(m.shares())+n/2), math.Inf(-1)
		if !math.IsInf(bound, -1) {
			best, rest := s.catalogue.Best(ctx, m.prices(), floor, n)
			if cycles, others = append(best, cycles...), (bound-rest)/s.inc.Scale; rest <= floor {
				// These are all the cycles that a better design can have.
				return s.solveModel(ctx, s.modelOf(best), others, 0)
			}
		}
		if err := s.solveModel(ctx, s.modelOf(cycles), others, step.nodes); !s.goesOn(err) || ctx.Err() != nil {
			return err
		}
	}
	return nil
}

// modelOf is the model of some cycles and the best design's, or else the seeds.
func (s *state) modelOf(cycles []routes.Cycle) *model {
	more, seen := s.seeds, map[string]bool{}
	if s.plan != nil {
		more = s.plan.cycles()
	}
	return s.p.newModel(s.inc.Prices).over(slices.DeleteFunc(slices.Concat(cycles, more), func(c routes.Cycle) bool {
		key := instance.Key(c.Spans)
		repeated := seen[key]
		seen[key] = true
		return repeated
	}))
}

// solveModel solves the model of some cycles, within a number of nodes unless
// that is zero. No design that uses another cycle costs less than others.
func (s *state) solveModel(ctx context.Context, m *model, others float64, nodes int) error {
	inc := s.inc
	inc.NoteSize(m.mip)
	inc.Report()
	var offerErr error
	offer := func(values []float64) bool {
		// The solver may use installed units better than a plan's own purchase does.
		if offerErr = s.offerPlan(ctx, m.planAt(values), nil); offerErr == nil {
			offerErr = s.offer(ctx, m.planAt(values), m.bought.PurchaseAt(values))
		}
		return offerErr == nil
	}
	options := solver.Options{
		Gap: inc.Settings.Gap, NodeLimit: nodes,
		Progress: func(at solver.Progress) { inc.RaiseBound(min(at.Bound/inc.Scale, others)) },
		Improved: func(values []float64, _ solver.Progress) bool { return offer(values) && !inc.Done() },
	}
	if others < inc.Objective()*(1-options.Gap) {
		options.Gap *= closerGap
	}
	if s.plan != nil {
		options.Start = m.start(s.plan, s.bought)
	}
	result, err := inc.SolveToGap(ctx, m.mip, options)
	switch {
	case err != nil || offerErr != nil:
		return cmp.Or(err, offerErr)
	case result.Stop == solver.Infeasible && (s.plan != nil || math.IsInf(others, 1)):
		return fault.ErrCalledInfeasible
	case result.Stop == solver.Infeasible:
		return nil
	}
	if inc.RaiseBound(min(result.Bound/inc.Scale, others)); result.Feasible {
		offer(result.Values)
	}
	return offerErr
}

// offerPlan finishes a plan from some cycles, trims it and offers its design.
func (s *state) offerPlan(ctx context.Context, pl *plan, cycles []routes.Cycle) error {
	if pl.finish(ctx, cycles); !pl.complete() {
		return ctx.Err()
	}
	pl.trim()
	return s.offer(ctx, pl, pl.purchase())
}

// offer offers a plan with a purchase, which may be nil.
func (s *state) offer(ctx context.Context, pl *plan, bought *capacity.Purchase) error {
	if bought == nil || bought.Cost() > s.inc.ToBeat() || !pl.complete() {
		return nil
	}
	kept, err := s.inc.Offer(ctx, pl.design(bought))
	if kept {
		s.plan, s.bought = pl, bought
	}
	return err
}
