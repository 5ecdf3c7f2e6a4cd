package separate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/solver"
)

// Under route limits, cuts are not enough. A failure that they pass is routed
// greedily, and if that falls short, by a small LP. Where the LP falls short
// too, its duals are the weights of a violated metric inequality (Benders, 1962).

const (
	// failuresPerLP shares the solver's set-up among many small problems.
	failuresPerLP = 16
	// firstRoutes are given to a failure's LP; more enter as the duals ask.
	firstRoutes = 40
	// traceCapacity on every span keeps weights off empty spans that do not need them.
	traceCapacity = 1e-4
	// Weights are rounded to multiples of 1/commonDenominator. It is a multiple
	// of 1 to 16, so small fractions come out exact.
	commonDenominator = 720720
	// lighterBy keeps rounding errors from choosing among routes of equal weight.
	lighterBy = 1e-12
)

// packing is a routing of one failure over eligible routes.
type packing struct {
	failure problem.Failure
	// flows lists the routes that its LP has been given, with their last flows.
	flows []routeFlow
}

type routeFlow struct {
	// commodity indexes the failure's Restore, and route that span's eligible routes.
	commodity, route int
	amount           float64
}

func (s *Separator) weighRoutes(ctx context.Context, at *rows.Point) error {
	if s.p.Eligible == nil {
		return nil
	}
	batches := slices.Collect(slices.Chunk(s.doubtful(ctx, at), failuresPerLP))
	found, err := parallel.Map(ctx, len(batches), func(ctx context.Context, job int) ([]*rows.Inequality, error) {
		return s.pack(ctx, batches[job], at)
	})
	s.Pool.metric.Add(slices.Concat(found...)...)
	return err
}

// doubtful returns the failures that greedy routing does not restore.
func (s *Separator) doubtful(ctx context.Context, at *rows.Point) (found []*packing) {
	left := slices.Clone(at.Usable)
	for f := range s.p.Failures() {
		if !at.Answers(&f.Duty) || ctx.Err() != nil {
			break
		}
		last, enough := s.packings[f.Key()], at.Allowance(&f)+tolerance
		if last != nil && s.fill(&f, last.flows, false, at, left) <= enough ||
			s.fill(&f, nil, false, at, left) <= enough ||
			len(f.Restore) > 1 && s.fill(&f, nil, true, at, left) <= enough {
			continue
		}
		if last == nil {
			last = s.newPacking(f)
			s.packings[f.Key()] = last
		}
		found = append(found, last)
	}
	return found
}

// fill repeats earlier flows as far as they fit, and then fills routes in
// order. It returns the units left down, and leaves left equal to at.Usable.
func (s *Separator) fill(f *problem.Failure, earlier []routeFlow, lastFirst bool, at *rows.Point, left []float64) (down float64) {
	// These capacities keep the usual failure off the heap.
	wanted, used := make([]float64, 0, 4), append(make([]int, 0, 64), f.Spans...)
	for _, i := range f.Restore {
		wanted = append(wanted, at.Need[f.Tier][i])
	}
	for _, k := range f.Spans {
		left[k] = 0
	}
	eligible := s.p.Eligible
	send := func(commodity, route int, most float64) {
		spans := eligible[f.Restore[commodity]][route]
		for _, k := range spans {
			if most = min(most, left[k]); most <= 0 {
				return
			}
		}
		for _, k := range spans {
			left[k] -= most
		}
		wanted[commodity] -= most
		used = append(used, spans...)
	}
	for _, flow := range earlier {
		send(flow.commodity, flow.route, min(flow.amount, wanted[flow.commodity]))
	}
	for x := range wanted {
		if lastFirst {
			x = len(wanted) - 1 - x
		}
		for route := 0; route < len(eligible[f.Restore[x]]) && wanted[x] > 0; route++ {
			send(x, route, wanted[x])
		}
		down += wanted[x]
	}
	for _, k := range used {
		left[k] = at.Usable[k]
	}
	return down
}

func (s *Separator) newPacking(f problem.Failure) *packing {
	pk := &packing{failure: f}
	for x, i := range f.Restore {
		before := len(pk.flows)
		for route := range s.p.Survivors(f.Spans, i) {
			if pk.flows = append(pk.flows, routeFlow{commodity: x, route: route}); len(pk.flows) == before+firstRoutes {
				break
			}
		}
	}
	return pk
}

// pack routes each failure as fully as possible, and returns the violated inequalities.
func (s *Separator) pack(ctx context.Context, batch []*packing, at *rows.Point) (violated []*rows.Inequality, err error) {
	for len(batch) > 0 {
		m := new(solver.Model)
		firstVars, spanRows := make([]int, len(batch)), make([][]spanRow, len(batch))
		for x, pk := range batch {
			firstVars[x] = len(m.Vars())
			spanRows[x] = s.addPacking(m, pk, at)
		}
		var result solver.Result
		if len(m.Vars()) > 0 {
			if result, err = solver.Solve(ctx, s.solver, m, solver.Options{Relax: true, Lean: true}); err != nil || ctx.Err() != nil {
				return nil, fault.FromSolver(err)
			}
			if result.Stop != solver.Solved {
				return nil, fault.FromSolver(fmt.Errorf("%s could not route a failure: %s", s.solver.Name(), result.Message))
			}
		}
		var again []*packing
		for x, pk := range batch {
			for y := range pk.flows {
				pk.flows[y].amount = result.Values[firstVars[x]+y]
			}
			if q, entered := s.price(pk, spanRows[x], result.Duals); len(q.Failed) > 0 && q.Slack(at) < -tolerance {
				violated = append(violated, q)
			} else if entered {
				again = append(again, pk)
			}
		}
		batch = again
	}
	return violated, nil
}

type spanRow struct{ span, row int }

// addPacking adds the LP of one failure, and returns its capacity rows.
//
//	maximise Σ f_p
//	Σ_{p ∈ P_i} f_p ≤ r_i    for each i in F
//	Σ_{p ∋ k} f_p ≤ s_k      for each span k
func (s *Separator) addPacking(m *solver.Model, pk *packing, at *rows.Point) (limits []spanRow) {
	restore := pk.failure.Restore
	sent, crossing := make([]solver.Expr, len(restore)), make([]solver.Expr, s.p.Spans)
	for _, flow := range pk.flows {
		f := m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: -1})
		sent[flow.commodity].Add(1, f)
		for _, k := range s.p.Eligible[restore[flow.commodity]][flow.route] {
			crossing[k].Add(1, f)
		}
	}
	for x, i := range restore {
		if len(sent[x].Terms) > 0 {
			m.AtMost("", sent[x], at.Need[pk.failure.Tier][i])
		}
	}
	for k, used := range crossing {
		if len(used.Terms) > 0 {
			m.AtMost("", used, at.Usable[k]+traceCapacity)
			limits = append(limits, spanRow{k, m.LastRow()})
		}
	}
	return limits
}

// price turns duals into an inequality. Each λ is measured over all eligible
// routes, so it holds whatever the duals are. A lighter route than the LP knew
// enters the packing.
func (s *Separator) price(pk *packing, limits []spanRow, duals []float64) (q *rows.Inequality, entered bool) {
	q = rows.NewInequality(&pk.failure)
	weights := make([]float64, s.p.Spans)
	for _, r := range limits {
		if weight := math.Round(-duals[r.row]*commonDenominator) / commonDenominator; weight > 0 {
			weights[r.span] = weight
			q.Across = append(q.Across, rows.Weighted{Span: r.span, Weight: weight})
		}
	}
	for x, i := range pk.failure.Restore {
		least, lightest := 1.0, -1
		for route, spans := range s.p.Survivors(pk.failure.Spans, i) {
			weight := 0.0
			for _, k := range spans {
				weight += weights[k]
			}
			if weight < least-lighterBy {
				least, lightest = weight, route
			}
		}
		if least > 0 {
			q.Failed = append(q.Failed, rows.Weighted{Span: i, Weight: least})
		}
		if lightest >= 0 && !slices.ContainsFunc(pk.flows, func(f routeFlow) bool { return f.commodity == x && f.route == lightest }) {
			pk.flows, entered = append(pk.flows, routeFlow{commodity: x, route: lightest}), true
		}
	}
	return q, entered
}
