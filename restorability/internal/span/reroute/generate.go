package reroute

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// mostListed is the most routes of a span that a last, exact search takes.
	mostListed = 5000
	// lighterBy keeps a route that is lighter by rounding alone out of the LP.
	lighterBy = 1e-7
)

// master is a failure's LP over the routes generated so far.
//
//	maximise Σ f_p
//	Σ_{p ∈ P_x} f_p ≤ want_x,  Σ_{p ∋ k} f_p ≤ room_k
//
// For any weights π ≥ 0 on the spans, let λ_x be the weight of x's lightest route
// within the limits, or 1 if that is less. No routing restores more than
//
//	most = Σ_k room_k·π_k + Σ_x want_x·(1 − λ_x)
type master struct {
	solver.Model
	// choices are the columns, with their flows rounded down.
	choices []choice
	// rowOf has the row of each span that a choice crosses. Row x is that of want_x.
	rowOf map[int]int

	weights, lightest []float64 // π and λ
	most              float64
}

// solveWithinLimits offers the routings that the LP leads to, and returns an upper bound.
func (r *Router) solveWithinLimits(ctx context.Context, s solver.Solver) (bound int, err error) {
	m, err := r.generate(ctx, s)
	if err != nil {
		return 0, err
	}
	bound, before := min(total(r.want), int(m.most+tolerance)), r.restored()
	if before >= bound {
		return bound, nil
	}
	r.openNegotiation()
	r.keep(r.pathsOf(m.choices))
	r.negotiate(bound, evictions)
	if r.best.BySolver = r.restored() > before; r.restored() >= bound {
		return bound, nil
	}
	if _, err := r.solve(ctx, s, r.routeProgram(m.choices)); err != nil || r.restored() >= bound {
		return bound, err
	}
	// A unit on a route that weighs more than λ takes the difference off the most,
	// so a better routing than the best can use only the routes that are nearly lightest.
	var near []choice
	complete, slack := true, m.most-float64(r.restored()+1)+tolerance
	for x, span := range r.failed {
		found, all := r.Graph.Few(r.query(span, m.weights, m.lightest[x]+slack), mostListed)
		for _, route := range found {
			near = append(near, choice{x: x, route: route})
		}
		complete = complete && (all || r.want[x] == 0)
	}
	proven, err := r.solve(ctx, s, r.routeProgram(near))
	if complete {
		bound = min(bound, max(proven, r.restored()))
	}
	return bound, err
}

// generate solves the LP over all routes within the limits, starting from those
// of the negotiation (Ford and Fulkerson, 1958).
func (r *Router) generate(ctx context.Context, s solver.Solver) (*master, error) {
	m := &master{rowOf: map[int]int{}, weights: make([]float64, len(r.room)), lightest: make([]float64, len(r.failed)), most: float64(total(r.want))}
	for _, want := range r.want {
		m.AtMost("", solver.Expr{}, float64(want))
	}
	for _, p := range slices.Concat(r.best.Paths, r.talks.paths) {
		r.addColumn(m, slices.Index(r.failed, p.Span), p.Route)
	}
	session, err := s.Open(&m.Model)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	for more := true; more; {
		result, err := session.Solve(ctx, solver.Options{Relax: true, Lean: true})
		if err != nil {
			return nil, fmt.Errorf("routing the failure of %v: %w", r.Graph.SpanIDs(r.failed), err)
		}
		if result.Stop != solver.Solved {
			break // the last weights still give a bound
		}
		for c := range m.choices {
			m.choices[c].units = int(result.Values[c] + tolerance)
		}
		more = r.price(m, result.Duals) && int(m.most+tolerance) > r.restored()
	}
	return m, ctx.Err()
}

// price takes the duals as weights, and reports whether any route entered the LP.
func (r *Router) price(m *master, duals []float64) (entered bool) {
	m.most = 0
	for k, room := range r.room {
		if row, found := m.rowOf[k]; found {
			m.weights[k] = max(0, -duals[row])
			m.most += room * m.weights[k]
		} else if room == 0 {
			m.weights[k] = math.Inf(1)
		}
	}
	for x, span := range r.failed {
		route, weight := r.pricer.Cheapest(r.query(span, m.weights, 1))
		m.lightest[x] = min(1, weight)
		m.most += float64(r.want[x]) * (1 - m.lightest[x])
		if weight < 1+duals[x]-lighterBy && r.addColumn(m, x, route) {
			entered = true
		}
	}
	return entered
}

// addColumn reports whether the route is new.
func (r *Router) addColumn(m *master, x int, route routes.Route) bool {
	if slices.ContainsFunc(m.choices, func(c choice) bool { return c.x == x && slices.Equal(c.route, route) }) {
		return false
	}
	entries := []solver.Entry{{Row: x, Coef: 1}}
	for _, k := range route {
		if _, found := m.rowOf[k]; !found {
			m.AtMost("", solver.Expr{}, r.room[k])
			m.rowOf[k] = m.LastRow()
		}
		entries = append(entries, solver.Entry{Row: m.rowOf[k], Coef: 1})
	}
	m.AddColumn(solver.Variable{Upper: math.Inf(1), Cost: -1}, entries)
	m.choices = append(m.choices, choice{x: x, route: route})
	return true
}
