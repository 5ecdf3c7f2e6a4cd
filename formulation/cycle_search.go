package formulation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/pricing"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// cycleSearch designs p-cycles or rings without showing the solver every cycle.
// Column generation solves the LP, a dive rounds it, and MIPs over the cycles
// that the LP finds nearly worth their cost close the gap.
type cycleSearch struct {
	*search
	*cycleProblem
	*instance
	// catalogue is nil where the cycles are too many even for that.
	catalogue pricing.Catalogue
	annealer  *pricing.Annealer
	// longest limits the annealer's cycles, and turn picks its next start.
	longest, turn int
	// seeds can protect every unit between them.
	seeds []routes.Cycle
}

// firstLongest keeps the first LP sparse, and so quick, where there is no catalogue.
const firstLongest = 100

func (base *search) solveCycles(ctx context.Context) error {
	s := &cycleSearch{search: base, cycleProblem: newCycleProblem(base.instance), instance: base.instance}
	if err := s.checkOwnRoom(); err != nil {
		return err
	}
	s.seeds = s.shortCycles()
	if err := s.offerPlan(ctx, s.newPlan(), s.seeds); err != nil {
		return err
	}
	if s.allWanted == 0 {
		s.raiseBound(s.objective())
		return nil
	}
	if s.Whole {
		m, err := s.wholeModel(ctx, s.newBuilder())
		if err != nil {
			return err
		}
		return s.solveModel(ctx, m, math.Inf(1), 0)
	}
	var err error
	if s.catalogue, err = pricing.NewCatalogue(ctx, s.graph, s.limits); err != nil {
		return err
	}
	if s.annealUpTo(s.graph.NumNodes()); s.catalogue == nil {
		s.annealUpTo(firstLongest)
	}
	if s.best == nil {
		if err := s.findRoom(ctx); err != nil {
			return err
		}
	}
	return s.solveByPricing(ctx)
}

// checkOwnRoom names a span whose limit is too low for its own working units.
func (c *cycleProblem) checkOwnRoom() error {
	for k, shop := range c.shops {
		least := c.beside(k)
		if c.ring {
			least += 2 * c.wanted[k]
		}
		if least > shop.ceiling() {
			return infeasible("span %s carries %d working units, for which model %s needs a capacity of %d, but its max_capacity allows only %d: raise it",
				c.Network.Spans[k].ID, c.most.working(k), c.Model, least, shop.ceiling())
		}
	}
	return nil
}

func (s *cycleSearch) solveByPricing(ctx context.Context) error {
	cuts, err := s.boundByCuts(ctx)
	if err != nil {
		return err
	}
	m, err := newMaster(s.Solver, s.newPlan(), s.scale)
	if err != nil {
		return err
	}
	defer m.session.Close()
	m.admit(s.seeds)
	bound, err := s.solveAndRound(ctx, m)
	for s.catalogue == nil && s.longest < s.graph.NumNodes() && s.goesOn(err) {
		s.annealUpTo(2 * s.longest)
		bound, err = s.solveAndRound(ctx, m)
	}
	if (s.ring || s.modular()) && s.goesOn(err) {
		err = s.followCuts(ctx, cuts, slices.Concat(m.nearest(ctx, 3*s.spans), s.seeds))
	}
	if !s.goesOn(err) {
		return err
	}
	return s.closeGap(ctx, m, bound)
}

func (s *cycleSearch) goesOn(err error) bool { return err == nil && !s.within(s.Gap) }

// solveAndRound generates cycles in stages, and offers the LP's whole copies
// after each, so that an early end has a good design. Then it dives. It returns
// the LP's bound, or −Inf.
func (s *cycleSearch) solveAndRound(ctx context.Context, m *master) (bound float64, err error) {
	const roundsInStage, leastProgress = 10, 0.002
	for before := math.Inf(1); ; before = m.value {
		rows := len(m.cycles)
		if bound, err = s.generate(ctx, m, roundsInStage); err != nil {
			return bound, err
		}
		s.raiseBound(bound / s.money)
		plan := s.newPlan()
		plan.roundFrom(m.shares())
		if err := s.offerPlan(ctx, plan, slices.Concat(m.nearest(ctx, 2*s.spans), s.seeds)); err != nil {
			return bound, err
		}
		if !math.IsInf(bound, -1) || len(m.cycles) == rows || s.catalogue == nil && before-m.value <= leastProgress*m.value {
			break
		}
	}
	if s.within(s.Gap) {
		return bound, nil
	}
	plan, err := s.dive(ctx, m)
	if err != nil {
		return bound, err
	}
	return bound, s.offerPlan(ctx, plan, m.cycles)
}

// closingSteps take turns to widen and to deepen the search. Zero sets no node limit.
var closingSteps = []struct{ cycles, nodes int }{{150, 200}, {600, 200}, {150, 2000}, {2400, 200}, {600, 5000}, {10_000, 0}}

// closeGap solves MIPs over the cycles that lose least at the LP's prices.
// A design with any other costs at least the LP's bound plus that cycle's loss.
func (s *cycleSearch) closeGap(ctx context.Context, m *master, bound float64) error {
	for _, step := range closingSteps {
		n, floor := step.cycles/len(s.sizes), bound-s.objective()*s.money
		cycles, others := m.nearest(ctx, len(m.shares())+n/2), math.Inf(-1)
		if !math.IsInf(bound, -1) {
			best, rest := s.catalogue.Best(ctx, m.prices, floor, n)
			if cycles, others = append(best, cycles...), (bound-rest)/s.money; rest <= floor {
				// These are all the cycles that a better design can have.
				return s.solveModel(ctx, s.modelOf(best), others, 0)
			}
		}
		err := s.solveModel(ctx, s.modelOf(cycles), others, step.nodes)
		if !s.goesOn(err) || ctx.Err() != nil {
			return err
		}
	}
	return nil
}

// modelOf is the model of some cycles and the best design's, or else the seeds.
func (s *cycleSearch) modelOf(cycles []routes.Cycle) *cycleModel {
	more, seen := s.seeds, map[string]bool{}
	if s.best != nil {
		more = s.best.plan.cycles()
	}
	cycles = slices.DeleteFunc(slices.Concat(cycles, more), func(c routes.Cycle) bool {
		repeated := seen[cycleKey(c)]
		seen[cycleKey(c)] = true
		return repeated
	})
	return s.newCycleModel(s.newBuilder(), cycles)
}

// solveModel solves the model of some cycles, within a number of nodes unless
// that is zero. No design that uses another cycle costs less than others.
func (s *cycleSearch) solveModel(ctx context.Context, m *cycleModel, others float64, nodes int) error {
	s.noteSize(m.m)
	s.report()
	var offerErr error
	offer := func(values []float64) bool {
		// The solver may use installed units better than a plan's own layout does.
		if offerErr = s.offerPlan(ctx, m.planAt(values), nil); offerErr == nil {
			offerErr = s.offerDesign(ctx, m.planAt(values), m.layoutAt(values))
		}
		return offerErr == nil
	}
	options := solver.Options{
		Gap: s.Gap, Seed: s.Seed, NodeLimit: nodes,
		Progress: func(at solver.Progress) { s.raiseBound(min(at.Bound/s.money, others)) },
		Improved: func(values []float64, _ solver.Progress) bool { return offer(values) && !s.within(s.Gap) },
	}
	if others < s.objective()*(1-s.Gap) {
		options.Gap /= 10 // the solver's own bound cannot close the gap, but a better design may
	}
	if s.best != nil {
		options.Start = m.startFrom(s.best.plan, s.best.layout)
	}
	result, err := s.solveToGap(ctx, m.m, options)
	switch {
	case err != nil || offerErr != nil:
		return cmp.Or(err, offerErr)
	case result.Stop == solver.Infeasible && (s.best != nil || math.IsInf(others, 1)):
		return errCalledInfeasible
	case result.Stop == solver.Infeasible:
		return nil
	}
	s.raiseBound(min(result.Bound/s.money, others))
	if result.Feasible {
		offer(result.Values)
	}
	return offerErr
}

// offerPlan finishes a plan from some cycles, trims it and offers its design.
func (s *cycleSearch) offerPlan(ctx context.Context, plan *cyclePlan, cycles []routes.Cycle) error {
	if plan.finish(ctx, cycles); !plan.complete() {
		return ctx.Err()
	}
	plan.trim()
	return s.offerDesign(ctx, plan, plan.layout())
}

// offerDesign has a design verified, and keeps it, if it is the best so far.
func (s *cycleSearch) offerDesign(ctx context.Context, plan *cyclePlan, l *layout) error {
	if l == nil || l.cost() > s.costLimit() || !plan.complete() {
		return nil
	}
	d := plan.design(l)
	verdict, err := s.checker.Certify(ctx, d)
	if err != nil {
		return err
	}
	if !verdict.Valid {
		return wronglyMade(verdict)
	}
	return s.keep(&verified{d, l, plan})
}
