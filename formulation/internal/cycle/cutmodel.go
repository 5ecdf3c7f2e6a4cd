package cycle

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// cutRounds and cutNodes keep the cut model a small part of the search.
	cutRounds, cutNodes = 100, 50
	// targetRounds of column generation are enough for a plan that is only a proposal.
	targetRounds = 30
	// shortShare is the part of a flow that must be stuck for its cut to count as violated.
	shortShare = 1e-4
)

// cutModel relaxes a cycle model to the numbers t_kz of copies over each span.
// It holds for all cycles, and unlike the master it sees whole modules.
type cutModel struct {
	p       *problem
	base    *model
	through [][]solver.Var
}

// boundByCuts raises the bound by the cut model's LP, and returns that model.
func (s *state) boundByCuts(ctx context.Context) (*cutModel, error) {
	m := s.p.newCutModel(s.inc.Prices)
	session, err := s.inc.Settings.Solver.Open(m.base.mip)
	if err != nil {
		return nil, fault.FromSolver(err)
	}
	defer session.Close()
	for range cutRounds {
		result, err := session.Solve(ctx, solver.Options{Relax: true})
		if err != nil || result.Stop != solver.Solved {
			return m, fault.FromSolver(err)
		}
		if s.inc.RaiseBound(result.Bound / s.inc.Scale); m.addViolated(result.Values) == 0 {
			break
		}
	}
	return m, nil
}

// followCuts solves the cut model in whole numbers, which raises the bound, and
// looks for cycles that add up to its solution. Rings of several sizes make it
// hard, so it first tries the size that is cheapest by the unit.
func (s *state) followCuts(ctx context.Context, m *cutModel, cycles []routes.Cycle) error {
	inc, whole, several := s.inc, m.base.mip, len(s.p.sizes) > 1
	models := []*solver.Model{whole}
	if several {
		models = []*solver.Model{m.withSize(s.p.catalogues[0].Bulk), whole}
	}
	for _, mip := range models {
		result, err := inc.Solve(ctx, mip, solver.Options{Gap: inc.Settings.Gap / 2, NodeLimit: cutNodes, Lean: several && mip == whole})
		if err != nil {
			return err
		}
		if mip == whole {
			inc.RaiseBound(result.Bound / inc.Scale)
		}
		if !result.Feasible || result.Objective/inc.Scale > inc.ToBeat() || inc.Done() {
			continue
		}
		pl := s.p.newPlan()
		for z := range s.p.sizes {
			part, err := s.planFor(ctx, m.target(result.Values, z), cycles)
			if err != nil {
				return err
			}
			for _, c := range part.chosen {
				pl.add(c.cycle, z, c.copies[0])
			}
		}
		if err := s.offerPlan(ctx, pl, cycles); err != nil {
			return err
		}
	}
	return nil
}

// planFor solves and rounds the LP of a like problem, starting from some cycles.
func (s *state) planFor(ctx context.Context, like *problem, cycles []routes.Cycle) (*plan, error) {
	m, _, err := s.solveMaster(ctx, like.newPlan(), s.inc.Prices, cycles, targetRounds)
	if err != nil {
		return nil, err
	}
	return s.dive(ctx, m)
}

// target is the problem of making a point's cycles of size z. For p-cycles, the
// point's capacity is installed. For rings, its copies are the units to protect.
func (m *cutModel) target(values []float64, z int) *problem {
	like := *m.p
	like.catalogues, like.sized, like.sizes, like.wanted = nil, false, []int{1}, slices.Clone(like.wanted)
	for k := range like.wanted {
		span := like.in.Options.Offer(like.in.Network, k)
		if like.ring {
			span.Installed, span.MaxCapacity = 0, nil
			like.wanted[k] = int(math.Round(values[m.through[k][z]]))
		} else {
			span.Installed = int(math.Round(m.base.bought.Capacity(k).Value(values)))
		}
		like.catalogues = append(like.catalogues, capacity.NewCatalogue(span))
	}
	return &like
}

// withSize is the model with rings of one size only.
func (m *cutModel) withSize(only int) *solver.Model {
	mip := m.base.mip.Filter(nil)
	for _, through := range m.through {
		for z, t := range through {
			if z != only {
				mip.SetBounds(t, 0, 0)
			}
		}
	}
	return mip
}

func (p *problem) newCutModel(prices capacity.Scale) *cutModel {
	m := &cutModel{p: p, base: p.newModel(prices), through: make([][]solver.Var, len(p.working))}
	for k := range m.through {
		through := make([]solver.Expr, len(p.sizes))
		for z := range p.sizes {
			m.through[k] = append(m.through[k], m.base.addVar("through", math.Inf(1), p.ring))
			through[z].Add(1, m.through[k][z])
		}
		if m.base.holdCycles(k, through); p.ring {
			m.base.protect(k, m.units(k))
		}
	}
	for node := range p.graph.NumNodes() {
		cut := p.graph.Cut([]int{node})
		for _, k := range cut {
			m.addCut(k, cut)
		}
		if p.ring {
			m.passEvenly(cut)
		}
	}
	return m
}

// passEvenly says that a ring that enters a node leaves it again.
//
//	Σ_{k at the node} t_kz = 2·v_z, v_z ∈ {0, 1, …}    for each size z
func (m *cutModel) passEvenly(spans []int) {
	for z := range m.p.sizes {
		var e solver.Expr
		for _, k := range spans {
			e.Add(1, m.through[k][z])
		}
		e.Add(-2, m.base.addVar("visits", math.Inf(1), true))
		m.base.mip.Equal("even", e, 0)
	}
}

// units is Σ_z Z_z·t_kz.
func (m *cutModel) units(k int) (e solver.Expr) {
	for z, size := range m.p.sizes {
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
	for z := range m.p.sizes {
		var others solver.Expr
		for _, k := range cut {
			if k != i {
				others.Add(1, m.through[k][z])
			}
		}
		if !m.p.ring {
			m.base.mip.AtLeast("sides", others, float64(m.p.wanted[i]))
		}
		others.Add(-1, m.through[i][z])
		m.base.mip.AtLeast("return", others, 0)
	}
}

// addViolated finds by maximum flows the cuts that a point breaks, and counts them.
func (m *cutModel) addViolated(values []float64) (added int) {
	g := m.p.graph
	flow := g.NewFlow()
	for k := range flow.Capacity {
		flow.Capacity[k] = max(0, m.units(k).Value(values))
	}
	for k, own := range flow.Capacity {
		from, to := g.Ends(k)
		asked := max(own, float64(m.p.wanted[k]))
		flow.Reset()
		flow.Capacity[k] = 0
		if flow.Supply(from, to, asked); flow.Push() > shortShare*max(1, asked) {
			m.addCut(k, g.Cut(flow.Reached()))
			added++
		}
		flow.Capacity[k] = own
	}
	return added
}
