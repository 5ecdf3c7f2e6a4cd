package separate

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// A route enters if it is cheaper than those in use by this share, which is above the solvers' noise.
	leastSaving = 1e-7
	// An unrouted unit costs penaltyFactor times all there is to buy once, which no useful route does.
	penaltyFactor = 20
	// Each round adds up to linksPerSpan linking rows for a candidate, of those
	// violated by leastLinkDepth of their demand.
	linksPerSpan, leastLinkDepth = 10, 0.02
)

// startPricing readies an LP over some working routes for the rest to be priced.
// Loads lose their bounds, so that the duals of their rows are the spans' full
// prices. Where the first routes may not fit, a demand can go unrouted, at a penalty.
func (r *Relaxation) startPricing() {
	b, p := r.Rows, r.Rows.Problem
	for _, load := range slices.Concat(b.Load[:]...) {
		for _, w := range load.Terms {
			b.Model.SetBounds(w.Var, math.Inf(-1), math.Inf(1))
		}
	}
	r.links = map[int]map[int]int{}
	penalty, mayNotFit := 1.0, p.Catalogues.Limited() || len(b.Bought.Build) > 0
	for _, n := range slices.Concat(b.Bought.Buy...) {
		mayNotFit = mayNotFit || b.Model.Vars()[n].Upper == 0
	}
	for _, v := range b.Model.Vars() {
		penalty += penaltyFactor * v.Cost
	}
	for i := 0; i < len(p.Demands) && mayNotFit; i++ {
		if p.Free[i] {
			b.Model.AddColumn(solver.Variable{Name: "unrouted", Upper: math.Inf(1), Cost: penalty}, []solver.Entry{{Row: b.DemandRows[i], Coef: 1}})
		}
	}
}

// priceRoutes adds each free demand's cheapest route under the duals, if that
// saves anything. It returns the Lagrangian bound: the LP's value, less what all
// units would save on those routes. That holds even where one is refused for its latency.
func (r *Relaxation) priceRoutes(context.Context) (bound float64, err error) {
	b, p, lp := r.Rows, r.Rows.Problem, r.master.Result
	if bound = lp.Objective; !p.AllRoutes {
		return bound, nil
	}
	var prices [problem.NumTiers][]float64
	for t := range problem.NumTiers {
		for k, row := range b.LoadRows[t] {
			if prices[t] = append(prices[t], math.Inf(1)); p.Most[t][k] > 0 && !p.Barred(t, k) {
				prices[t][k] = max(0, -lp.Duals[row])
			}
		}
	}
	consider := func(i int, route routes.Route, price []float64) {
		saving, links := lp.Duals[b.DemandRows[i]], []solver.Entry(nil)
		for _, k := range route {
			saving -= price[k]
			if row, linked := r.links[i][k]; linked {
				links = append(links, solver.Entry{Row: row, Coef: 1})
			}
		}
		if bound -= float64(p.Demands[i].Units) * max(0, saving); saving > leastSaving*max(1, lp.Duals[b.DemandRows[i]]) && p.Allows(i, route) {
			b.AddRoute(i, route, links...)
		}
	}
	// Demands with one tier and end share a search, unless linking rows give them prices of their own.
	sharing := make([][]int, int(problem.NumTiers)*p.Graph.NumNodes())
	for i, d := range p.Demands {
		switch group := int(p.Tiers[i]) + int(problem.NumTiers)*d.Target; {
		case !p.Free[i]:
		case r.links[i] == nil:
			sharing[group] = append(sharing[group], i)
		default:
			own := slices.Clone(prices[p.Tiers[i]])
			for k, row := range r.links[i] {
				own[k] += max(0, -lp.Duals[row])
			}
			consider(i, p.Graph.Cheapest(d.Source, d.Target, func(k int) float64 { return own[k] }), own)
		}
	}
	for _, demands := range slices.DeleteFunc(sharing, func(demands []int) bool { return demands == nil }) {
		sources, price := make([]int, len(demands)), prices[p.Tiers[demands[0]]]
		for x, i := range demands {
			sources[x] = p.Demands[i].Source
		}
		for x, route := range p.Graph.CheapestTo(sources, p.Demands[demands[0]].Target, func(k int) float64 { return price[k] }) {
			consider(demands[x], route, price)
		}
	}
	return bound, nil
}

// linkCandidates adds violated rows that make a demand pay for the share of a
// candidate that it uses, and returns their number.
//
//	Σ_{q ∋ k} g_dq ≤ units_d·y_k
func (r *Relaxation) linkCandidates() (added int) {
	type link struct {
		demand int
		depth  float64
	}
	b, p, values := r.Rows, r.Rows.Problem, r.Result.Values
	over := func(i, k int) (e solver.Expr) {
		for q, route := range b.Routes[i] {
			if route.Crosses(k) {
				e.Add(1, b.Split[i][q])
			}
		}
		return e
	}
	for _, k := range slices.Sorted(maps.Keys(b.Bought.Build)) {
		y, violated := b.Bought.Build[k], []link(nil)
		for i := 0; i < len(p.Demands) && values[y] < 1-capacity.Tolerance; i++ {
			if depth := over(i, k).Value(values)/float64(p.Demands[i].Units) - values[y]; depth > leastLinkDepth {
				violated = append(violated, link{i, depth})
			}
		}
		slices.SortStableFunc(violated, func(a, b link) int { return cmp.Compare(b.depth, a.depth) })
		for _, l := range violated[:min(len(violated), linksPerSpan)] {
			e := over(l.demand, k)
			e.Add(-float64(p.Demands[l.demand].Units), y)
			if b.Model.AtMost("link", e, 0); r.links[l.demand] == nil {
				r.links[l.demand] = map[int]int{}
			}
			r.links[l.demand][k] = b.Model.LastRow()
			added++
		}
	}
	return added
}
