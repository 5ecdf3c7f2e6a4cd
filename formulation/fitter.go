package formulation

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// fitter is the LP that routes and protects the demands within given capacities.
//
//	minimise z
//	w_k + s_k ≤ given_k + z    for each span k
type fitter struct {
	*relaxation
	given     []solver.Var
	limitRows []int
}

// fitTolerance is the z that counts as none.
const fitTolerance = 100 * tolerance

func (s *search) newFitter() (*fitter, error) {
	free := *s.instance
	free.shops = nil
	for range s.spans {
		free.shops = append(free.shops, freeShop())
	}
	b := newBuilder(&free, s.labels, unscaled)
	f := new(fitter)
	z := b.m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: 1})
	for k := range s.spans {
		// An odd cut asks for one unit more than any failure reroutes.
		b.m.SetBounds(b.buy[k][0], 0, b.m.Vars()[b.buy[k][0]].Upper+1)
		f.given = append(f.given, b.addVar("given", 0, false))
		f.limitRows = append(f.limitRows, len(b.m.Rows()))
		e := b.capacity(k)
		e.Add(-1, z)
		e.Add(-1, f.given[k])
		b.m.AtMost("limit", e, 0)
	}
	var err error
	if f.relaxation, err = s.newRelaxation(b); err != nil {
		return nil, err
	}
	return f, nil
}

// shortage returns nil if the capacities suffice. Otherwise the LP's duals give
// a requirement, Σ weight·capacity ≥ least, that they miss and every design meets.
func (f *fitter) shortage(ctx context.Context, capacities []int) (across []weighted, least float64, err error) {
	for k, v := range f.given {
		f.m.SetBounds(v, float64(capacities[k]), float64(capacities[k]))
	}
	fits := func(z float64) bool { return z <= fitTolerance }
	if err := f.tighten(ctx, fits); err != nil || fits(f.result.Objective) {
		return nil, 0, err
	}
	least = f.result.Objective
	for k, row := range f.limitRows {
		if weight := -f.result.Duals[row]; weight > 1e-9 {
			across = append(across, weighted{k, weight})
			least += weight * float64(capacities[k])
		}
	}
	return across, least, nil
}

// shortage asks the loop's fitter, and wants the conditions that it needed.
func (c *cutLoop) shortage(ctx context.Context, capacities []int) (across []weighted, least float64, err error) {
	if c.fitter == nil {
		if c.fitter, err = c.newFitter(); err != nil {
			return nil, 0, err
		}
	}
	stated := len(c.fitter.conditions)
	across, least, err = c.fitter.shortage(ctx, capacities)
	c.want(c.fitter.conditions[stated:]...)
	return across, least, err
}
