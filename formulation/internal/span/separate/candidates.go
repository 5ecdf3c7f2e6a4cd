package separate

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/solver"
)

// The row that ties a candidate's capacity to y lets an LP build a sliver of it.
// These rows say instead how many spans, and how much capacity, a cut needs.

// CutSetRows returns, for the pool's cuts, the rows e ≥ 0 that existing spans do not meet alone.
func (s *Separator) CutSetRows(b *rows.Builder) (found []solver.Expr) {
	s.poolThinCuts(func(int) float64 { return 0 })
	for _, c := range s.Pool.cuts {
		if e := s.countAcross(b, c); e.Constant < 0 {
			found = append(found, e)
		}
	}
	return found
}

// countAcross wants a span across a cut for its traffic, and one more for each cut that it must survive.
//
//	Σ_{k ∈ δ} y_k ≥ 1, 2 or 3, where y_k = 1 for an existing span
func (s *Separator) countAcross(b *rows.Builder, c *cut) (e solver.Expr) {
	for _, units := range s.demandAcross(c)[:problem.Seizable] {
		if units > 0 {
			e.Constant--
		}
	}
	e.Constant = max(e.Constant, -float64(len(c.spans))) // or else the cut is exempt
	for _, k := range c.spans {
		e.AddExpr(1, b.Bought.Exists(k))
	}
	return e
}

// poolThinCuts pools, between the ends of each candidate, the cut with the fewest spans built.
func (s *Separator) poolThinCuts(built func(candidate int) float64) {
	g, candidates := s.p.Graph, s.p.Catalogues.Candidates()
	flow := g.NewFlow()
	for k := range flow.Capacity {
		if flow.Capacity[k] = 1; s.p.Catalogues[k].Candidate {
			flow.Capacity[k] = built(k)
		}
	}
	for _, k := range candidates {
		from, to := g.Ends(k)
		flow.Reset()
		if flow.Supply(from, to, float64(s.p.Spans)); flow.Push() > 0 {
			s.Pool.addCuts(minimalCuts(g, flow.Reached()))
		}
	}
}

// violatedByCandidates returns the rows on y that a point violates. Beside
// countAcross, a candidate carries no more of a cut's demand D than if it were built:
//
//	Σ_{k ∈ δ \ i} min(capacity_k, D·y_k) ≥ D    for each span i of δ
func (s *Separator) violatedByCandidates(b *rows.Builder, values []float64) (found []capacity.RoundedRow) {
	s.poolThinCuts(func(k int) float64 { return max(0, b.Bought.Exists(k).Value(values)) })
	for _, c := range s.Pool.cuts {
		if !slices.ContainsFunc(c.spans, func(k int) bool { return s.p.Catalogues[k].Candidate }) {
			continue
		}
		count, demand := s.countAcross(b, c), float64(s.demandAcross(c)[problem.SurvivesOne])
		found = append(found, capacity.RoundedRow{Expr: count, Depth: -count.Value(values)})
		if demand == 0 {
			continue
		}
		carried, largest := make([]solver.Expr, len(c.spans)), 0
		for x, k := range c.spans {
			carried[x].AddExpr(1/demand, b.Bought.Capacity(k))
			if exists := b.Bought.Exists(k); exists.Value(values) < carried[x].Value(values) {
				carried[x] = exists
			}
			if carried[x].Value(values) > carried[largest].Value(values) {
				largest = x
			}
		}
		e := solver.Expr{Constant: -1}
		for _, share := range slices.Delete(carried, largest, largest+1) {
			e.AddExpr(1, share)
		}
		found = append(found, capacity.RoundedRow{Expr: e, Depth: -e.Value(values)})
	}
	return slices.DeleteFunc(found, func(row capacity.RoundedRow) bool { return row.Depth <= capacity.LeastDepth })
}
