package formulation

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/spanplan/spanplan/solver"
)

// cutModel relaxes a cycle model to the numbers t_kz of copies over each span.
// It holds for all cycles, and unlike the master it sees whole modules.
type cutModel struct {
	*cycleProblem
	b       *builder
	through [][]solver.Var
}

// boundByCuts raises the bound by the cut model: first its LP, then for
// modules a short MIP.
func (s *cycleSearch) boundByCuts(ctx context.Context) error {
	m := s.newCutModel(s.newBuilder())
	session, err := s.Solver.Open(m.b.m)
	if err != nil {
		return errors.Join(ErrNotFound, err)
	}
	defer session.Close()
	for range 100 {
		result, err := solveIn(ctx, session, solver.Options{Relax: true})
		if err != nil || result.Stop != solver.Solved {
			return err
		}
		if s.raiseBound(result.Bound / s.money); m.addViolated(result.Values) == 0 {
			break
		}
	}
	if !s.modular() || s.within(s.Gap) {
		return nil
	}
	result, err := solveIn(ctx, session, solver.Options{Gap: s.Gap, Seed: s.Seed, NodeLimit: 1, Lean: true})
	if err == nil {
		s.raiseBound(result.Bound / s.money)
	}
	return err
}

func (c *cycleProblem) newCutModel(b *builder) *cutModel {
	m := &cutModel{cycleProblem: c, b: b, through: make([][]solver.Var, c.spans)}
	for k := range c.spans {
		through := make([]solver.Expr, len(c.sizes))
		for z := range c.sizes {
			m.through[k] = append(m.through[k], b.addVar(name("through", strconv.Itoa(k), strconv.Itoa(z)), math.Inf(1), c.sized))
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
	}
	return m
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
