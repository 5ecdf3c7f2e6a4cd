package formulation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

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
	turn      int
	// seeds can protect every unit between them.
	seeds []routes.Cycle
	// plan is that of the best design.
	plan *cyclePlan
}

// longestAnnealed keeps the LP sparse where there is no catalogue. Longer
// cycles save little, and expose their units to many more second cuts.
var longestAnnealed = 40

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
	limits := s.limits
	if s.catalogue == nil && (limits.MaxHops == 0 || limits.MaxHops > longestAnnealed) {
		limits.MaxHops = longestAnnealed
	}
	s.annealer = pricing.NewAnnealer(s.graph, limits, s.Seed)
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
	m, err := newMaster(s.Solver, s.newPlan(), s.money)
	if err != nil {
		return err
	}
	defer m.session.Close()
	m.admit(s.seeds)
	e := effort{rounds: 1000, exact: true}
	if s.catalogue == nil {
		e = effort{rounds: 60, stall: 0.002}
	}
	bound, err := s.generate(ctx, m, e)
	if err != nil {
		return err
	}
	s.raiseBound(bound / s.money)
	plan, err := s.dive(ctx, m)
	if err == nil {
		err = s.offerPlan(ctx, plan, m.cycles)
	}
	if err != nil || s.within(s.Gap) {
		return err
	}
	if math.IsInf(bound, -1) || s.modular() {
		err := s.boundByCuts(ctx)
		if err != nil || s.within(s.Gap) {
			return err
		}
	}
	if math.IsInf(bound, -1) {
		if len(m.shares()) > 150 && s.best != nil {
			return nil
		}
		return s.solveModel(ctx, s.modelOf(m.nearest(ctx, 2*len(m.shares()))), bound, firstNodes)
	}
	return s.closeGap(ctx, m, bound)
}

var (
	firstCycles = 150
	firstNodes  = 200
)

// closeGap solves MIPs over ever more of the cycles that lose least at the
// LP's prices. A design with any other costs at least the LP's bound plus that loss.
func (s *cycleSearch) closeGap(ctx context.Context, m *master, bound float64) error {
	rounds := 3
	if s.Gap == 0 {
		rounds = 5
	}
	for round := 0; round < rounds && !s.within(s.Gap) && ctx.Err() == nil; round++ {
		n, nodes := firstCycles<<(2*round)/len(s.sizes), firstNodes
		floor := bound - s.objective()*s.money
		cycles, rest := s.catalogue.Best(ctx, m.prices, floor, n)
		if round > 0 && rest <= floor || round == 4 {
			round, nodes = rounds, 0
		}
		cycles = slices.Concat(cycles, m.nearest(ctx, len(m.shares())+n/2))
		if err := s.solveModel(ctx, s.modelOf(cycles), (bound-rest)/s.money, nodes); err != nil {
			return err
		}
	}
	return nil
}

// modelOf is the model of some cycles and the best design's, or else the seeds.
func (s *cycleSearch) modelOf(cycles []routes.Cycle) *cycleModel {
	more, seen := s.seeds, map[string]bool{}
	if s.plan != nil {
		more = s.plan.cycles()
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
	if s.best != nil {
		options.Start = m.startFrom(s.plan, s.best.layout)
	}
	result, err := s.solveOnce(ctx, m.m, options)
	switch {
	case err != nil || offerErr != nil:
		return cmp.Or(err, offerErr)
	case result.Stop == solver.Infeasible && s.best == nil && math.IsInf(others, 1):
		return infeasible("max_capacity leaves no room for whole copies of the cycles: raise the tightest limits, or use --model scp, which needs less spare")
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
		return fmt.Errorf("%w: the checker rejects a design, which is a bug in spanplan: %s", ErrNotFound, strings.Join(verdict.Problems, "; "))
	}
	s.best, s.plan = &verified{d, l}, plan
	s.report()
	return nil
}
