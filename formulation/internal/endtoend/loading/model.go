package loading

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/partition"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

const (
	rowsPerRound = 80
	// Rows are added until rootWindow rounds close less than leastProgress of the gap.
	rootWindow, leastProgress = 4, 0.03
	// keptSlack is the most slack that a row may have at the root, and stay for the branching.
	keptSlack = 0.01
)

// model is the problem with whole purchases and flows in fractions, so its bounds hold for every design.
//
//	minimise  purchases + Σ_k toll_k·w_k − the least of that
//	flow into v − flow out of v = units from s to v    for each source s and other node v
//	w_k = Σ_s flow of s on k, either way ≤ capacity_k  for each span k
type model struct {
	*solver.Model
	p     *problem
	cols  *capacity.Columns
	flows []partition.Flow
}

func newModel(p *problem, prices capacity.Scale, withFlows bool) *model {
	m := &model{Model: new(solver.Model), p: p}
	loads := make([]solver.Expr, len(p.stairs))
	for source, commodities := range p.from {
		if withFlows && len(commodities) > 0 {
			m.addFlow(source, loads, prices.Factor)
			m.Offset = -p.leastToll * prices.Factor
		}
	}
	m.cols = p.in.Catalogues.AddColumns(m.Model, p.in.SpanLabels, func(k int) (solver.Expr, int) { return loads[k], p.units })
	m.cols.MinimiseCost(prices)
	m.barNeedless()
	m.cols.ExcludeDominated()
	return m
}

// addFlow counts in about the mean demand, so that the solver's tolerances suit any traffic.
func (m *model) addFlow(source int, loads []solver.Expr, factor float64) {
	unit := math.Exp2(math.Round(math.Log2(m.p.meanUnits())))
	flow := partition.Flow{Source: source, Arcs: make([][2]solver.Expr, len(loads))}
	arrives := make([]solver.Expr, m.p.g.NumNodes())
	for _, i := range m.p.from[source] {
		arrives[m.p.commodities[i].To].Constant -= float64(m.p.commodities[i].Units) / unit
	}
	for v := range arrives {
		for _, arc := range m.p.g.Arcs(v) {
			if arc.To != source {
				x := m.AddVar(solver.Variable{Upper: math.Inf(1), Cost: m.p.toll[arc.Span] * factor * unit})
				arrives[v].Add(-1, x)
				arrives[arc.To].Add(1, x)
				loads[arc.Span].Add(unit, x)
				flow.Arcs[arc.Span][(1-arc.Sign)/2].Add(unit, x)
			}
		}
	}
	for v, balance := range arrives {
		if v != source && len(balance.Terms) > 0 {
			m.Equal("", balance, 0)
		}
	}
	m.flows = append(m.flows, flow)
}

// barNeedless bars, where only one module may be bought, those that are no level:
// another holds as much that is of use, for no more.
func (m *model) barNeedless() {
	for k, s := range m.p.stairs {
		span := m.p.in.Options.Offer(m.p.in.Network, k)
		for x, module := range span.Modules {
			if units := span.Installed + module.Size; span.OneModule && s[s.level(units)].Capacity != units {
				m.SetBounds(m.cols.Buy[k][x], 0, 0)
			}
		}
	}
}

// addTotals gives the solver whole numbers to branch on that count what all the spans at a node buy.
// A branch on one span only moves a fraction to the next, and so seldom raises the bound.
//
//	t_vs = Σ_{k at v} Σ_m ⌊size_m / s⌋·n_km    for each node v and module size s
//
// A unit takes at most two spans at a node, and a cheapest purchase exceeds its load by less than
// a module. That bounds t, and without a bound of its own presolve would remove it.
func (m *model) addTotals() {
	catalogues := m.p.in.Catalogues
	for _, size := range catalogues.Divisors() {
		for v := range m.p.g.NumNodes() {
			total, most := solver.Expr{}, 2*m.p.units
			for _, arc := range m.p.g.Arcs(v) {
				largest := 0
				for x, module := range catalogues[arc.Span].Modules {
					if n := m.cols.Buy[arc.Span][x]; m.Vars()[n].Upper > 0 {
						total.Add(math.Floor(float64(module.Size)/size), n)
						largest = max(largest, module.Size)
					}
				}
				most += largest
			}
			total.Add(-1, m.AddVar(solver.Variable{Upper: math.Floor(float64(most) / size), Integer: true}))
			m.Equal("", total, 0)
		}
	}
}

func (m *model) newSeparator() *partition.Separator {
	s := partition.NewSeparator(m.p.g, m.p.pairs(), m.p.in.Catalogues, m.Model, m.cols)
	s.Flows = m.flows
	return s
}

// addRows reports whether there are any.
func (m *model) addRows(rows []solver.Expr) bool {
	for _, row := range rows {
		m.AtLeast("", row, 0)
	}
	return len(rows) > 0
}

// cutRoot solves the linear relaxation and has rows added in turn, while that raises
// its bound. It returns the last bound and point, which is nil if the solver gave none.
func (m *model) cutRoot(ctx context.Context, inc *search.Incumbent, window int, separate func(values []float64) bool) (bound float64, values []float64, err error) {
	session, err := inc.Settings.Solver.Open(m.Model)
	if err != nil {
		return 0, nil, fault.FromSolver(err)
	}
	defer session.Close()
	for watch := (search.Stall{Window: window, Share: leastProgress}); ; {
		result, err := session.Solve(ctx, solver.Options{Relax: true})
		if err != nil || result.Stop != solver.Solved {
			return bound, nil, errors.Join(fault.FromSolver(err), ctx.Err())
		}
		bound = result.Bound / inc.Scale
		if inc.RaiseBound(bound); inc.Done() || watch.Stalls(inc.Objective()-bound) || !separate(result.Values) {
			return bound, result.Values, nil
		}
	}
}

// tighten adds partition rows, raises the bound by them, and keeps those that bind.
func (m *model) tighten(ctx context.Context, inc *search.Incumbent) error {
	stated, separator := len(m.Rows()), m.newSeparator()
	_, values, err := m.cutRoot(ctx, inc, rootWindow, func(values []float64) bool { return m.addRows(separator.Violated(values, rowsPerRound)) })
	if values != nil {
		m.Model = m.Filter(func(x int, row solver.Row) bool {
			return x < stated || solver.Expr{Terms: row.Terms}.Value(values) <= row.Lower+keptSlack
		})
	}
	return err
}

// levels reads what a whole point buys.
func (m *model) levels(values []float64) []int {
	bought, levels := m.cols.PurchaseAt(values), make([]int, len(m.p.stairs))
	for k, s := range m.p.stairs {
		levels[k] = s.level(bought.Capacity(k))
	}
	return levels
}

// cutoff lets a model find only what would bring the best design outside the gap.
func cutoff(inc *search.Incumbent) *float64 {
	return new(inc.Below(inc.Goal(inc.Settings.Gap)) * inc.Scale)
}
