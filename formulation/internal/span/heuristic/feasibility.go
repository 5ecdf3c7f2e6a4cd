package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// fitTolerance is the sum of z that counts as none. Each inequality may be short by tolerance.
	fitTolerance = 100 * tolerance
	// leastDual tells a binding limit from rounding error.
	leastDual = 1e-9
)

// Feasibility is the LP that routes and protects the demands within given capacities.
// One z for all spans would be a dense column, and make it several times slower.
//
//	minimise Σ_k z_k
//	w_k + s_k ≤ given_k + z_k    for each span k
type Feasibility struct {
	LP        *separate.Relaxation
	given     []solver.Var
	limitRows []int
}

// NewFeasibility opens the LP, which the caller must close. Over all routes, it starts with those given.
func NewFeasibility(p *problem.Problem, s *separate.Separator, first [][]routes.Route) (f Feasibility, err error) {
	free := capacity.NewCatalogue(networks.Span{})
	b := rows.New(p, slices.Repeat(capacity.Catalogues{free}, p.Spans), capacity.Unscaled)
	if p.AllRoutes {
		b.AddRoutes(first)
	}
	for k, units := range b.Bought.Buy {
		// An odd cut asks for one unit more than any failure reroutes.
		b.Model.SetBounds(units[0], 0, b.Model.Vars()[units[0]].Upper+1)
		f.given = append(f.given, b.Model.AddVar(solver.Variable{Name: "given"}))
		e := b.Bought.Capacity(k)
		e.Add(-1, b.Model.AddVar(solver.Variable{Upper: math.Inf(1), Cost: 1}))
		e.Add(-1, f.given[k])
		b.Model.AtMost("limit", e, 0)
		f.limitRows = append(f.limitRows, b.Model.LastRow())
	}
	f.LP, err = s.Relax(b)
	return f, err
}

// Shortage returns nil if the capacities suffice. Otherwise the LP's duals give
// a requirement that they miss.
func (f Feasibility) Shortage(ctx context.Context, capacities []int) (*separate.Requirement, error) {
	for k, v := range f.given {
		f.LP.Rows.Model.SetBounds(v, float64(capacities[k]), float64(capacities[k]))
	}
	fits := func(z float64) bool { return z <= fitTolerance }
	if err := f.LP.Tighten(ctx, fits); err != nil || fits(f.LP.Bound) {
		return nil, err
	}
	missed := &separate.Requirement{Least: f.LP.Bound}
	for k, row := range f.limitRows {
		if weight := -f.LP.Result.Duals[row]; weight > leastDual {
			missed.Across = append(missed.Across, rows.Weighted{Span: k, Weight: weight})
			missed.Least += weight * float64(capacities[k])
		}
	}
	return missed, nil
}
