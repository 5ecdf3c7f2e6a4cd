package reroute

import (
	"context"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// program is one failure as an integer program.
//
//	maximise  Σ_x t_x,  floor_x ≤ t_x ≤ want_x
//	the flow of x has the value t_x,  Σ flows on k ≤ room_k
type program struct {
	solver.Model
	restored []solver.Var
	crossing []solver.Expr
	// paths rounds a solution to a routing, which may not be valid.
	paths func(values []float64) []Path
}

const tolerance = 1e-4 // of the solver's arithmetic

// askSolver offers the solver's routing, and returns the upper bound that it proves.
func (r *Router) askSolver(ctx context.Context, s solver.Solver) (bound int, err error) {
	switch {
	case r.Eligible != nil:
		return r.solve(ctx, s, r.routeProgram(r.choices(math.MaxInt)))
	case r.priced():
		return r.solveWithinLimits(ctx, s)
	}
	return r.solve(ctx, s, r.newProgram(r.addArcFlows))
}

// solve offers a program's routing, and returns an upper bound on that program.
// Rounding the relaxation settles most failures, for far less than a search.
func (r *Router) solve(ctx context.Context, s solver.Solver, p *program) (bound int, err error) {
	const nodeLimit = 20_000
	session, err := s.Open(&p.Model)
	if err != nil {
		return 0, err
	}
	defer session.Close()
	bound = total(r.want)
	for _, options := range []solver.Options{{Relax: true}, {AbsoluteGap: 0.9, NodeLimit: nodeLimit, Lean: true}} {
		result, err := session.Solve(ctx, options)
		if err != nil {
			return 0, fmt.Errorf("routing the failure of %v: %w", r.Graph.SpanIDs(r.failed), err)
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if options.Relax && result.Stop == solver.Solved {
			result.Bound = result.Objective
		}
		if most := tolerance - result.Bound; most >= 0 && most < float64(bound) {
			bound = int(most)
		}
		if result.Feasible {
			if paths := p.paths(result.Values); r.Validate(r.failed, paths) == nil && r.offer(paths) {
				r.best.BySolver = true
			}
		}
		if r.restored() >= bound {
			break
		}
	}
	return bound, nil
}

func (r *Router) newProgram(addFlows func(*program)) *program {
	p := &program{crossing: make([]solver.Expr, len(r.room))}
	for x := range r.failed {
		p.restored = append(p.restored, p.AddVar(solver.Variable{Lower: float64(r.floor[x]), Upper: float64(r.want[x]), Cost: -1, Integer: true}))
	}
	addFlows(p)
	for k, load := range p.crossing {
		if len(load.Terms) > 0 {
			p.AtMost("", load, r.room[k])
		}
	}
	return p
}

// addFlow adds a variable for units on some spans.
func (p *program) addFlow(most int, spans ...int) solver.Var {
	v := p.AddVar(solver.Variable{Upper: float64(most), Integer: true})
	for _, k := range spans {
		p.crossing[k].Add(1, v)
	}
	return v
}

func (r *Router) routeProgram(choices []choice) *program {
	return r.newProgram(func(p *program) { r.addRouteFlows(p, choices) })
}

func (r *Router) addRouteFlows(p *program, choices []choice) {
	flows := make([]solver.Var, len(choices))
	carried := make([]solver.Expr, len(r.failed))
	for c, ch := range choices {
		flows[c] = p.addFlow(r.want[ch.x], ch.route...)
		carried[ch.x].Add(1, flows[c])
	}
	for x := range carried {
		carried[x].Add(-1, p.restored[x])
		p.Equal("", carried[x], 0)
	}
	p.paths = func(values []float64) []Path {
		rounded := packing{choices: choices, change: r.load}
		r.empty(&rounded)
		for c := range choices {
			rounded.put(c, min(int(values[flows[c]]+tolerance), rounded.fits(c)))
		}
		rounded.search()
		return r.pathsOf(choices)
	}
}

func (r *Router) addArcFlows(p *program) {
	type arcs struct {
		span        int
		along, back solver.Var
	}
	flows := make([][]arcs, len(r.failed))
	for x, span := range r.failed {
		outflow := make([]solver.Expr, r.Graph.NumNodes())
		move := func(v solver.Var, k int, sign float64) {
			from, to := r.Graph.Ends(k)
			outflow[from].Add(sign, v)
			outflow[to].Add(-sign, v)
		}
		move(p.restored[x], span, -1)
		for k, room := range r.room {
			if most := min(r.want[x], int(room)); most > 0 {
				both := arcs{k, p.addFlow(most, k), p.addFlow(most, k)}
				move(both.along, k, 1)
				move(both.back, k, -1)
				flows[x] = append(flows[x], both)
			}
		}
		for _, e := range outflow {
			if len(e.Terms) > 0 {
				p.Equal("", e, 0)
			}
		}
	}
	p.paths = func(values []float64) (paths []Path) {
		for x, span := range r.failed {
			var flow []routes.SpanFlow
			for _, a := range flows[x] {
				flow = append(flow, routes.SpanFlow{Span: a.span, Amount: math.Round(values[a.along] - values[a.back])})
			}
			paths = r.appendPaths(paths, span, int(math.Round(values[p.restored[x]])), flow)
		}
		return paths
	}
}
