package formulation

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// cutModel relaxes a cycle model to the numbers t_kz of copies over each span.
// It holds for all cycles, and unlike the master it sees whole modules.
type cutModel struct {
	*cycleProblem
	b       *builder
	through [][]solver.Var
}

// boundByCuts raises the bound by the cut model's LP, and returns that model.
func (s *cycleSearch) boundByCuts(ctx context.Context) (*cutModel, error) {
	m := s.newCutModel(s.newBuilder())
	session, err := s.Solver.Open(m.b.m)
	if err != nil {
		return nil, solverFailure(err)
	}
	defer session.Close()
	for range 100 {
		result, err := solveIn(ctx, session, solver.Options{Relax: true})
		if err != nil || result.Stop != solver.Solved {
			return m, err
		}
		if s.raiseBound(result.Bound / s.money); m.addViolated(result.Values) == 0 {
			break
		}
	}
	return m, nil
}

// followCuts solves the cut model in whole numbers, which raises the bound, and
// looks for cycles that add up to its solution. Rings of several sizes make it
// hard, so it first tries the size that is cheapest by the unit.
func (s *cycleSearch) followCuts(ctx context.Context, m *cutModel, cycles []routes.Cycle) error {
	const nodes = 50
	models := []*solver.Model{m.b.m}
	if len(s.sizes) > 1 {
		models = []*solver.Model{m.withSize(s.shops[0].bulk), m.b.m}
	}
	for _, model := range models {
		options := solver.Options{Gap: s.Gap / 2, Seed: s.Seed, NodeLimit: nodes, Lean: len(s.sizes) > 1 && model == m.b.m}
		result, err := s.solveOnce(ctx, model, options)
		if err != nil {
			return err
		}
		if model == m.b.m {
			s.raiseBound(result.Bound / s.money)
		}
		if !result.Feasible || result.Objective/s.money > s.costLimit() || s.within(s.Gap) {
			continue
		}
		plan := s.newPlan()
		for z := range s.sizes {
			part, err := s.planFor(ctx, m.target(result.Values, z), cycles)
			if err != nil {
				return err
			}
			for _, c := range part.chosen {
				plan.add(c.Cycle, z, c.copies[0])
			}
		}
		if err := s.offerPlan(ctx, plan, cycles); err != nil {
			return err
		}
	}
	return nil
}

// planFor solves and rounds the LP of a like problem, starting from some cycles.
func (s *cycleSearch) planFor(ctx context.Context, like *cycleProblem, cycles []routes.Cycle) (*cyclePlan, error) {
	m, err := newMaster(s.Solver, like.newPlan(), s.scale)
	if err != nil {
		return nil, err
	}
	defer m.session.Close()
	m.admit(cycles)
	if _, err := s.generate(ctx, m, 30); err != nil {
		return nil, err
	}
	return s.dive(ctx, m)
}

// target is the problem of making a point's cycles of size z. For p-cycles, the
// point's capacity is installed. For rings, its copies are the units to protect.
func (m *cutModel) target(values []float64, z int) *cycleProblem {
	in, like := *m.instance, *m.cycleProblem
	in.shops, like.instance, like.sized, like.sizes = nil, &in, false, []int{1}
	like.wanted = slices.Clone(m.wanted)
	for k, span := range m.Network.Spans {
		if m.ring {
			span.Installed, span.MaxCapacity = 0, nil
			like.wanted[k] = int(math.Round(values[m.through[k][z]]))
		} else {
			span.Installed = int(math.Round(m.b.capacity(k).Value(values)))
		}
		in.shops = append(in.shops, newShop(span, m.Options))
	}
	return &like
}

// withSize is the model with rings of one size only.
func (m *cutModel) withSize(only int) *solver.Model {
	model := m.b.m.Filter(nil)
	for _, through := range m.through {
		for z, t := range through {
			if z != only {
				model.SetBounds(t, 0, 0)
			}
		}
	}
	return model
}

func (c *cycleProblem) newCutModel(b *builder) *cutModel {
	m := &cutModel{cycleProblem: c, b: b, through: make([][]solver.Var, c.spans)}
	for k := range c.spans {
		through := make([]solver.Expr, len(c.sizes))
		for z := range c.sizes {
			m.through[k] = append(m.through[k], b.addVar(name("through", strconv.Itoa(k), strconv.Itoa(z)), math.Inf(1), c.ring))
			through[z].Add(1, m.through[k][z])
		}
		if c.holdCycles(b, k, through); c.ring {
			c.protect(b, k, m.units(k))
		}
	}
	for node := range c.graph.NumNodes() {
		cut := c.graph.Cut([]int{node})
		for _, k := range cut {
			m.addCut(k, cut)
		}
		if c.ring {
			m.passEvenly(cut)
		}
	}
	return m
}

// passEvenly says that a ring that enters a node leaves it again.
//
//	Σ_{k at the node} t_kz = 2·v_z, v_z ∈ {0, 1, …}    for each size z
func (m *cutModel) passEvenly(spans []int) {
	for z := range m.sizes {
		var e solver.Expr
		for _, k := range spans {
			e.Add(1, m.through[k][z])
		}
		e.Add(-2, m.b.addVar("visits", math.Inf(1), true))
		m.b.m.Equal("even", e, 0)
	}
}

// units is Σ_z Z_z·t_kz.
func (m *cutModel) units(k int) (e solver.Expr) {
	for z, size := range m.sizes {
		e.Add(float64(size), m.through[k][z])
	}
	return e
}

// addCut says that a cycle over span i crosses a cut δ ∋ i again, and that
// each side that protects i crosses it too.
//
//	Σ_{k ∈ δ∖i} t_kz ≥ t_iz    for each size z
//	Σ_{k ∈ δ∖i} t_k ≥ w_i      for p-cycles
func (m *cutModel) addCut(i int, cut []int) {
	for z := range m.sizes {
		var others solver.Expr
		for _, k := range cut {
			if k != i {
				others.Add(1, m.through[k][z])
			}
		}
		if !m.ring {
			m.b.m.AtLeast("sides", others, float64(m.wanted[i]))
		}
		others.Add(-1, m.through[i][z])
		m.b.m.AtLeast("return", others, 0)
	}
}

// addViolated finds by maximum flows the cuts that a point breaks, and counts them.
func (m *cutModel) addViolated(values []float64) (added int) {
	flow := m.graph.NewFlow()
	for k := range m.spans {
		flow.Capacity[k] = max(0, m.units(k).Value(values))
	}
	for k, own := range flow.Capacity {
		from, to := m.graph.Ends(k)
		asked := max(own, float64(m.wanted[k]))
		flow.Reset()
		flow.Capacity[k] = 0
		if flow.Supply(from, to, asked); flow.Push() > 1e-4*max(1, asked) {
			m.addCut(k, m.graph.Cut(flow.Reached()))
			added++
		}
		flow.Capacity[k] = own
	}
	return added
}
