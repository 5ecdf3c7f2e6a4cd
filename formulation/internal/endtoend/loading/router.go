package loading

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/formulation/internal/colgen"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// mostPricings ends a generation of routes that tails off.
const mostPricings = 100

// router routes the traffic in fractions within given capacities y, by generating routes:
//
//	minimise  Σ_r toll_r·x_r + M·v
//	Σ_{r of c} x_r = units_c      for each commodity c
//	Σ_{r ∋ k} x_r ≤ y_k + v       for each span k        (μ_k)
type router struct {
	p          *problem
	tree       *tree
	lp         *colgen.Master[piece]
	capacities []float64
	// The program counts traffic in multiples of unit, and tolls in multiples of toll.
	unit, toll float64
	work       int
}

// overflow is v.
const overflow solver.Var = 0

// openRouter starts from the routes of a spread. The caller must close its program.
func openRouter(s solver.Solver, from *spread, capacities []float64) (*router, error) {
	p := from.p
	r := &router{p: p, tree: from.tree, capacities: capacities, unit: p.meanUnits()}
	r.toll = cmp.Or(floats.Sum(p.toll)/float64(len(p.toll)), 1)
	model := new(solver.Model)
	model.AddVar(solver.Variable{Upper: math.Inf(1), Cost: r.overflowPrice()})
	for _, units := range capacities {
		model.AtLeast("", solver.Expr{Terms: []solver.Term{{Var: overflow, Coef: 1}}}, -units/r.unit)
	}
	for _, c := range p.commodities {
		model.Equal("", solver.Expr{}, float64(c.Units)/r.unit)
	}
	var err error
	if r.lp, err = colgen.Open[piece](s, model); err != nil {
		return nil, err
	}
	for _, part := range from.likely() {
		r.add(part.commodity, part.route)
	}
	return r, nil
}

// overflowPrice is M. A unit more on every span saves less than a toll for every node and span.
func (r *router) overflowPrice() float64 { return float64(len(r.p.from) * len(r.capacities)) }

func (r *router) add(i int, route routes.Route) {
	entries := []solver.Entry{{Row: len(r.capacities) + i, Coef: 1}}
	for _, k := range route {
		entries = append(entries, solver.Entry{Row: k, Coef: -1})
	}
	column := solver.Variable{Upper: math.Inf(1), Cost: r.p.in.RoutingCost(route) / r.toll}
	r.lp.Add(instance.Key(append([]int{i}, route...)), piece{i, flow{route: route}}, column, entries)
}

// route returns the inequality of the optimum's prices, or nil if the traffic fits at no price.
// It stops as soon as the capacities and a budget for the routing cost clearly violate that.
func (r *router) route(ctx context.Context, budget float64) (q *inequality, err error) {
	prices := make([]float64, len(r.capacities))
	for range mostPricings {
		if err := r.lp.Solve(ctx); err != nil {
			return nil, err
		}
		result, routes := r.lp.Result, len(r.lp.Vars)
		r.work += routes + len(r.lp.Model.Rows())
		overflows := result.Values[overflow] > noise
		if !overflows && !r.p.tolled {
			return nil, nil
		}
		for k := range prices {
			prices[k] = max(0, result.Duals[k]) * r.toll
		}
		q = r.p.metric(r.tree, prices, r.p.tolled, func(i int) {
			if to := r.p.commodities[i].To; r.tree.distance[to]/r.toll < result.Duals[len(prices)+i]*(1-noise)-noise {
				r.add(i, r.tree.route(to))
			}
		})
		excess := result.Objective * r.unit * r.toll
		if r.p.tolled {
			excess -= r.p.leastToll + budget
		}
		if proven := q.excess(r.capacities, budget); len(r.lp.Vars) == routes || proven > max(0, decisive*excess) {
			break
		}
	}
	return q, nil
}

// round returns the last solution in whole lots, by largest remainder.
func (r *router) round() *routing {
	whole, left := newRouting(r.p), make([]int, len(r.p.commodities))
	for i, c := range r.p.commodities {
		left[i] = c.Units
	}
	type remainder struct {
		piece
		share float64
	}
	var remainders []remainder
	for x, part := range r.lp.Columns {
		if v := int(r.lp.Vars[x]); v < len(r.lp.Result.Values) && r.lp.Result.Values[v] > 0 {
			lot := r.p.commodities[part.commodity].lot
			lots, share := math.Modf(r.lp.Result.Values[v] * r.unit / float64(lot))
			if units := min(int(lots)*lot, left[part.commodity]); units > 0 {
				whole.add(part.commodity, part.route, units)
				left[part.commodity] -= units
			}
			remainders = append(remainders, remainder{part, share})
		}
	}
	slices.SortStableFunc(remainders, func(a, b remainder) int { return cmp.Compare(b.share, a.share) })
	for _, part := range remainders {
		if lot := r.p.commodities[part.commodity].lot; left[part.commodity] > 0 {
			whole.add(part.commodity, part.route, lot)
			left[part.commodity] -= lot
		}
	}
	for _, part := range r.lp.Columns { // a commodity may be so small that the solver takes it for none
		if left[part.commodity] > 0 {
			whole.add(part.commodity, part.route, left[part.commodity])
			left[part.commodity] = 0
		}
	}
	return whole
}
