package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// Under route limits, cuts are not enough. A failure that they pass is routed
// greedily, and if that falls short, by a small LP. Where the LP falls short
// too, its duals are the weights of a violated condition (Benders, 1962).

type failureKey struct{ first, last, group int }

func (f failure) key() failureKey { return failureKey{f.spans[0], f.spans[len(f.spans)-1], f.group} }

// packing is a routing of one failure over eligible routes.
type packing struct {
	failure
	// flows lists the routes that its LP has been given, with their last flows.
	flows []routeFlow
}

type routeFlow struct {
	// commodity indexes failure.restore, and route that span's eligible routes.
	commodity, route int
	amount           float64
}

const (
	// failuresPerLP shares the solver's set-up among many small problems.
	failuresPerLP = 16
	// firstRoutes are given to a failure's LP; more enter as the duals ask.
	firstRoutes = 40
)

func (s *separator) weighRoutes(ctx context.Context, p *point) error {
	if s.eligible == nil {
		return nil
	}
	doubtful := s.doubtful(ctx, p)
	batches := slices.Collect(slices.Chunk(doubtful, failuresPerLP))
	found := make([][]*condition, len(batches))
	errs := make([]error, len(batches))
	inParallel(ctx, len(batches), func() func(int) {
		return func(job int) { found[job], errs[job] = s.pack(ctx, batches[job], p) }
	})
	for _, c := range slices.Concat(found...) {
		s.pool.addWeighted(c)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return errors.Join(errs...)
}

// doubtful returns the failures that greedy routing does not restore.
func (s *separator) doubtful(ctx context.Context, p *point) []*packing {
	var found []*packing
	left := slices.Clone(p.usable)
	for f := range s.failures() {
		if f.soft && p.down == nil || ctx.Err() != nil {
			break
		}
		last := s.packings[f.key()]
		enough := p.allowance(f) + tolerance
		if last != nil && s.fill(f, last.flows, false, p, left) <= enough ||
			s.fill(f, nil, false, p, left) <= enough ||
			len(f.restore) > 1 && s.fill(f, nil, true, p, left) <= enough {
			continue
		}
		if last == nil {
			last = s.newPacking(f)
			s.packings[f.key()] = last
		}
		found = append(found, last)
	}
	return found
}

// fill repeats earlier flows as far as they fit, and then fills routes in
// order. It returns the units left down, and leaves left equal to p.usable.
func (s *separator) fill(f failure, earlier []routeFlow, lastFirst bool, p *point, left []float64) (down float64) {
	var wantedSpace [4]float64
	var usedSpace [64]int
	wanted, used := wantedSpace[:0], append(usedSpace[:0], f.spans...)
	for _, i := range f.restore {
		wanted = append(wanted, p.need[f.tier][i])
	}
	for _, k := range f.spans {
		left[k] = 0
	}
	send := func(commodity, route int, most float64) {
		spans := s.eligible[f.restore[commodity]][route]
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
		for route := 0; route < len(s.eligible[f.restore[x]]) && wanted[x] > 0; route++ {
			send(x, route, wanted[x])
		}
		down += wanted[x]
	}
	for _, k := range used {
		left[k] = p.usable[k]
	}
	return down
}

func (s *separator) newPacking(f failure) *packing {
	pk := &packing{failure: f}
	for x, i := range f.restore {
		listed := 0
		for route := range s.survivors(f, i) {
			pk.flows = append(pk.flows, routeFlow{commodity: x, route: route})
			if listed++; listed == firstRoutes {
				break
			}
		}
	}
	return pk
}

// pack routes each failure as fully as possible, and returns the violated conditions.
func (s *separator) pack(ctx context.Context, batch []*packing, p *point) ([]*condition, error) {
	var violated []*condition
	for len(batch) > 0 {
		m := new(solver.Model)
		firstVars, spanRows := make([]int, len(batch)), make([][]spanRow, len(batch))
		for x, pk := range batch {
			firstVars[x] = len(m.Vars())
			spanRows[x] = s.addPacking(m, pk, p)
		}
		var result solver.Result
		if len(m.Vars()) > 0 {
			var err error
			if result, err = solver.Solve(ctx, s.solver, m, solver.Options{Relax: true, Lean: true}); err != nil || ctx.Err() != nil {
				return nil, solverFailure(err)
			}
			if result.Stop != solver.Solved {
				return nil, solverFailure(fmt.Errorf("%s could not route a failure: %s", s.solver.Name(), result.Message))
			}
		}
		var again []*packing
		for x, pk := range batch {
			for y := range pk.flows {
				pk.flows[y].amount = result.Values[firstVars[x]+y]
			}
			c, entered := s.price(pk, spanRows[x], result.Duals)
			if len(c.failed) > 0 && c.slack(p) < -tolerance {
				violated = append(violated, c)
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
func (s *separator) addPacking(m *solver.Model, pk *packing, p *point) (rows []spanRow) {
	// A trace of extra capacity keeps weights off empty spans that do not need them.
	const trace = 1e-4
	sent := make([]solver.Expr, len(pk.restore))
	crossing := make([]solver.Expr, s.spans)
	for _, flow := range pk.flows {
		f := m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: -1})
		sent[flow.commodity].Add(1, f)
		for _, k := range s.eligible[pk.restore[flow.commodity]][flow.route] {
			crossing[k].Add(1, f)
		}
	}
	for x, i := range pk.restore {
		if len(sent[x].Terms) > 0 {
			m.AtMost("", sent[x], p.need[pk.tier][i])
		}
	}
	for k, used := range crossing {
		if len(used.Terms) > 0 {
			rows = append(rows, spanRow{k, len(m.Rows())})
			m.AtMost("", used, p.usable[k]+trace)
		}
	}
	return rows
}

// price turns duals into a condition. Each λ is measured over all eligible
// routes, so the condition holds whatever the duals are. A lighter route than
// the LP knew enters the packing.
func (s *separator) price(pk *packing, rows []spanRow, duals []float64) (c *condition, entered bool) {
	c = newCondition(pk.failure)
	weights := make([]float64, s.spans)
	for _, r := range rows {
		// 720720 is a multiple of 1 to 16, so small fractions come out exact.
		if weight := math.Round(-duals[r.row]*720720) / 720720; weight > 0 {
			weights[r.span] = weight
			c.across = append(c.across, weighted{r.span, weight})
		}
	}
	for x, i := range pk.restore {
		share, lightest := 1.0, -1
		for route, spans := range s.survivors(pk.failure, i) {
			weight := 0.0
			for _, k := range spans {
				weight += weights[k]
			}
			if weight < share-1e-12 {
				share, lightest = weight, route
			}
		}
		if share > 0 {
			c.failed = append(c.failed, weighted{i, share})
		}
		if lightest >= 0 && !slices.ContainsFunc(pk.flows, func(f routeFlow) bool { return f.commodity == x && f.route == lightest }) {
			pk.flows, entered = append(pk.flows, routeFlow{commodity: x, route: lightest}), true
		}
	}
	return c, entered
}
