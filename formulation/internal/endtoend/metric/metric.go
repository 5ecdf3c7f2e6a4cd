// Package metric bounds the cost of whole units and modules, which a linear
// relaxation buys in fractions. Its model has only the purchases as columns. Its
// rows are cut-set inequalities, and the metric inequalities (Iri, 1971; Onaga
// and Kakusho, 1971) that come from routing the traffic in given capacities:
//
//	Σ_k μ_k·y_k ≥ what the demands cost at least at the prices μ and π
//
// Both kinds are rounded, since purchases are whole.
package metric

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/master"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/solver"
)

const (
	// rowsPerRound is the most cut-set rows to add for one point.
	rowsPerRound = 40
	// Prices are tried as whole multiples of the least price over 1 to mostParts.
	mostParts = 6
	// nearlyWhole is the noise allowed for in such a multiple, and leastWeight is
	// the smallest coefficient that a solver is trusted with.
	nearlyWhole, leastWeight = 1e-7, 1e-5
	// caution lowers a right-hand side by more than its rounding errors.
	caution = 1e-9
)

// Model is the relaxation with the rows found so far.
type Model struct {
	*solver.Model
	p        *traffic.Problem
	cols     *capacity.Columns
	routing  *master.Master
	divisors []float64
	families [][]requirement
	// apart says that each failure is routed by itself, and so has its own inequalities.
	apart bool
}

// New starts a model with no inequalities. It finds them with a routing master.
func New(in *instance.Instance, p *traffic.Problem, prices capacity.Scale, routing *master.Master) *Model {
	m := &Model{Model: new(solver.Model), p: p, routing: routing, divisors: in.Catalogues.Divisors(), families: cutSets(p)}
	most := p.MostNeeded()
	m.cols = in.Catalogues.AddColumns(m.Model, in.SpanLabels, func(int) (solver.Expr, int) { return solver.Expr{}, most })
	m.cols.MinimiseCost(prices)
	m.cols.ExcludeDominated()
	m.apart = !slices.ContainsFunc(p.Demands, func(d traffic.Demand) bool {
		return d.Protection == traffic.Shared || !d.Fixed() && d.Protection != traffic.Rerouted
	})
	return m
}

// Capacities is what a point provides on each span.
func (m *Model) Capacities(values []float64) []float64 {
	units := make([]float64, m.p.Spans())
	for k := range units {
		units[k] = m.cols.Capacity(k).Value(values)
	}
	return units
}

// AddCutSets adds the cut-set rows that cut a point off deepest, and returns how many.
func (m *Model) AddCutSets(values []float64) int {
	units := m.Capacities(values)
	var found []capacity.RoundedRow
	for _, family := range m.families {
		var tight []solver.Expr
		worst := capacity.RoundedRow{Depth: capacity.Tolerance}
		for _, r := range family {
			slack := -float64(r.units)
			for _, k := range r.spans {
				slack += units[k]
			}
			if slack >= 0 && (m.divisors == nil || slack >= m.divisors[len(m.divisors)-1]) {
				continue
			}
			row := solver.Expr{Constant: -float64(r.units)}
			for _, k := range r.spans {
				row.AddExpr(1, m.cols.Capacity(k))
			}
			tight = append(tight, row)
			if depth := -slack / math.Sqrt(float64(1+len(r.spans))); depth > worst.Depth {
				worst = capacity.RoundedRow{Expr: capacity.DivideAndRound(row), Depth: depth}
			}
		}
		if worst.Depth > capacity.Tolerance {
			found = append(found, worst)
		} else if rounded, cuts := capacity.RoundFamily(tight, m.divisors, values); cuts {
			found = append(found, rounded)
		}
	}
	slices.SortStableFunc(found, func(a, b capacity.RoundedRow) int { return cmp.Compare(b.Depth, a.Depth) })
	found = found[:min(len(found), rowsPerRound)]
	for _, row := range found {
		m.AtLeast("", row.Expr, 0)
	}
	return len(found)
}

// AddMetric routes the traffic in a point's capacities, and adds the metric
// inequalities that the point violates. It returns the routing and their number.
func (m *Model) AddMetric(ctx context.Context, values []float64) (routed master.Solution, added int, err error) {
	units := m.Capacities(values)
	if routed, err = m.routing.Fit(ctx, units); err != nil {
		return routed, 0, err
	}
	spans := m.p.Spans()
	add := func(prices price.Table, least float64) {
		if row := m.inequality(prices[:spans], least); row.Value(values) < -capacity.Tolerance {
			m.AtLeast("", row, 0)
			if rounded, cuts := capacity.RoundFamily([]solver.Expr{row}, m.divisors, values); cuts {
				m.AtLeast("", rounded.Expr, 0)
			}
			added++
		}
	}
	for state := 1; state < m.p.States() && m.apart; state++ {
		row := routed.Prices[state*spans:][:spans]
		if slices.Max(row) == 0 {
			continue
		}
		alone := make(price.Table, m.p.Cells())
		copy(alone, row)
		copy(alone[state*spans:], row)
		quote, err := alone.Quote(ctx, m.p, 0)
		if err != nil {
			return routed, added, err
		}
		add(alone, quote.Least)
	}
	if added == 0 {
		add(routed.Prices, routed.Least)
	}
	return routed, added, nil
}

// AddPrices adds the metric inequality of a solution.
func (m *Model) AddPrices(s master.Solution) {
	m.AtLeast("", m.inequality(s.Prices[:m.p.Spans()], s.Least), 0)
}

// inequality writes Σ μ_k·y_k − least ≥ 0, with whole coefficients if it can.
func (m *Model) inequality(prices []float64, least float64) solver.Expr {
	highest, lowest := slices.Max(prices), math.Inf(1)
	if highest == 0 {
		return solver.Expr{}
	}
	for _, price := range prices {
		if price > leastWeight*highest {
			lowest = min(lowest, price)
		}
	}
	write := func(unit float64, weigh func(float64) float64) (row solver.Expr) {
		row.Constant = -least / unit * (1 - caution)
		for k, price := range prices {
			if weight := weigh(price / unit); weight > 0 {
				row.AddExpr(weight, m.cols.Capacity(k))
			}
		}
		return row
	}
	for parts := 1.0; parts <= mostParts; parts++ {
		unit := lowest / parts
		if !slices.ContainsFunc(prices, func(price float64) bool { return math.Abs(price/unit-math.Round(price/unit)) > nearlyWhole }) {
			row := write(unit, math.Round)
			for _, price := range prices { // make up for the weights that were rounded down
				row.Constant += max(0, price/unit-math.Round(price/unit)) * float64(m.p.MostNeeded())
			}
			return capacity.DivideAndRound(row)
		}
	}
	return write(highest, func(weight float64) float64 {
		if weight == 0 {
			return 0
		}
		return max(weight, leastWeight)
	})
}
