package separate

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/solver"
)

// Rounding needs more cuts than the LP does. With joint routing the pool may
// grow to jointCutsPerSpan; with fixed routing, by newCutsPerSpan in each round.
const jointCutsPerSpan, newCutsPerSpan = 100, 10

// rounder finds the rounded rows that one point violates.
type rounder struct {
	s                *Separator
	b                *rows.Builder
	divisors, values []float64
	// reach is the most slack that rounding can remove.
	reach float64
	// capacities holds each span's capacity, without the modules that the model bars, and held its value.
	capacities []solver.Expr
	held       []float64
	found      []capacity.RoundedRow
}

// violatedRounded returns the most violated rows that come from rounding, or
// from candidates, at most one for each span. Where those are few, it may add residual capacity rows.
func (s *Separator) violatedRounded(b *rows.Builder, values []float64, residuals bool) (violated []solver.Expr) {
	divisors := s.p.Catalogues.Divisors()
	r := &rounder{s: s, b: b, divisors: divisors, values: values}
	if len(b.Bought.Build) > 0 {
		r.found = s.violatedByCandidates(b, values)
	}
	if divisors != nil {
		r.reach = slices.Max(divisors)
	}
	for k := range s.p.Spans {
		e := b.Bought.Capacity(k)
		e.Terms = slices.DeleteFunc(e.Terms, func(t solver.Term) bool { return b.Model.Vars()[t.Var].Upper == 0 })
		r.capacities, r.held = append(r.capacities, e), append(r.held, e.Value(values))
	}
	switch pool := s.Pool; {
	case divisors == nil:
	case s.p.Joint:
		if !s.p.AllRoutes { // or else g has other handles in each model
			r.linkRoutes()
		}
		for x := 0; x < len(pool.cuts); x++ {
			if c := pool.cuts[x]; r.roundDemandAcross(c) && len(pool.cuts) < pool.affordable(jointCutsPerSpan) {
				pool.grow(c)
			}
		}
		if residuals && len(r.found) < s.p.Spans/2 {
			r.residuals()
		}
	default:
		r.roundInequalities()
	}
	slices.SortStableFunc(r.found, capacity.Deeper)
	for _, row := range r.found[:min(len(r.found), s.p.Spans)] {
		violated = append(violated, row.Expr)
	}
	return violated
}

func (r *rounder) round(family ...solver.Expr) {
	if family == nil {
		return
	}
	if row, found := capacity.RoundFamily(family, r.divisors, r.values); found {
		r.found = append(r.found, row)
	}
}

// roundInequalities rounds, for fixed routing, each span's working load and the
// hard inequalities whose slack is within reach.
func (r *rounder) roundInequalities() {
	s := r.s
	for k := range s.p.Spans {
		e := r.b.Bought.Capacity(k)
		e.Constant -= float64(s.p.Most.Working(k))
		r.round(e)
	}
	at := r.b.PointAt(r.values)
	at.Down = nil
	s.Widen(at, r.reach/2, newCutsPerSpan)
	var tight []Scored
	for _, c := range s.Pool.cuts {
		tight = s.appendTight(tight[:0], c, at, r.reach)
		var family []solver.Expr
		for _, t := range tight {
			family = append(family, r.b.Surplus(t.Inequality))
		}
		r.round(family...)
	}
	for _, q := range s.Pool.metric.List {
		if !q.Soft && q.Slack(at) < r.reach {
			r.round(r.b.Surplus(q))
		}
	}
}

// roundDemandAcross rounds what any routing must send across a cut, and
// reports whether the cut is near binding.
//
//	Σ_{k ∈ δ \ F} capacity_k ≥ the demand across δ that must survive F
func (r *rounder) roundDemandAcross(c *cut) (near bool) {
	demand, total := r.s.demandAcross(c), 0.0
	for _, k := range c.spans {
		total += r.held[k]
	}
	var family []solver.Expr
	without := func(t problem.Tier, failed ...int) {
		slack := total - float64(demand[t])
		for _, x := range failed {
			slack -= r.held[c.spans[x]]
		}
		if slack >= r.reach || demand[t] == 0 {
			return
		}
		e := solver.Expr{Constant: -float64(demand[t]), Terms: make([]solver.Term, 0, len(c.spans)*len(r.capacities[c.spans[0]].Terms))}
		for x, k := range c.spans {
			if !slices.Contains(failed, x) {
				e.AddExpr(1, r.capacities[k])
			}
		}
		family = append(family, e)
	}
	if demand[problem.Seizable] > demand[problem.SurvivesOne] {
		without(problem.Seizable)
	}
	for x := range c.spans {
		without(problem.SurvivesOne, x)
		for y := 0; y < x && len(c.spans) > 2; y++ {
			without(problem.SurvivesTwo, x, y)
		}
	}
	r.round(family...)
	return len(family) > 0
}

// linkRoutes makes a demand that uses a span pay for whole modules there.
//
//	Σ_{q ∋ k} g_dq ≤ installed_k + Σ_m min(size_m, units_d)·n_km
func (r *rounder) linkRoutes() {
	p := r.s.p
	deepest := make([]capacity.RoundedRow, p.Spans)
	for i, split := range r.b.Split {
		units := float64(p.Demands[i].Units)
		for q, used := range p.Routes[i] {
			for _, k := range used {
				if r.values[split[q]] < tolerance || p.Catalogues[k].Installed > 0 {
					continue
				}
				var e solver.Expr
				for m, module := range p.Catalogues[k].Modules {
					e.Add(min(1, float64(module.Size)/units), r.b.Bought.Buy[k][m])
				}
				if e.Value(r.values) >= 1 {
					continue
				}
				for x, route := range p.Routes[i] {
					if route.Crosses(k) {
						e.Add(-1/units, split[x])
					}
				}
				if depth := -e.Value(r.values); depth > deepest[k].Depth {
					deepest[k] = capacity.RoundedRow{Expr: e, Depth: depth}
				}
			}
		}
	}
	// These depths are not divided by the row's norm, so more is asked of them.
	r.found = append(r.found, slices.DeleteFunc(deepest, func(row capacity.RoundedRow) bool { return row.Depth <= 2*capacity.LeastDepth })...)
}
