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
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	known    map[string]bool
}

// New starts a model with no inequalities. It finds them with a routing master.
func New(in *instance.Instance, p *traffic.Problem, prices capacity.Scale, routing *master.Master) *Model {
	m := &Model{Model: new(solver.Model), p: p, routing: routing, divisors: in.Catalogues.Divisors(), families: cutSets(p), known: map[string]bool{}}
	most := p.MostNeeded()
	m.cols = in.Catalogues.AddColumns(m.Model, in.SpanLabels, func(int) (solver.Expr, int) { return solver.Expr{}, most })
	m.cols.MinimiseCost(prices)
	m.cols.ExcludeDominated()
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
			if row, cuts := m.linked(r, units, values); cuts {
				found = append(found, row)
			}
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
	slices.SortStableFunc(found, capacity.Deeper)
	found = found[:min(len(found), rowsPerRound)]
	for _, row := range found {
		m.AtLeast("", row.Expr, 0)
	}
	return len(found)
}

// linked returns a requirement in which a candidate that is built counts as
// meeting it all, if that cuts the point off. Without these rows, a point
// builds a sliver of each candidate.
//
//	Σ_{k ∈ A} y_k / units + Σ_{k ∈ B} built_k ≥ 1
func (m *Model) linked(r requirement, units, values []float64) (row capacity.RoundedRow, cuts bool) {
	replaced := func(k int) bool {
		return m.p.Supply[k].Candidate && values[m.cols.Build[k]]*float64(r.units) < units[k]+capacity.Tolerance
	}
	if !slices.ContainsFunc(r.spans, replaced) {
		return row, false
	}
	row.Expr.Constant = -1
	for _, k := range r.spans {
		if replaced(k) {
			row.Expr.Add(1, m.cols.Build[k])
		} else {
			row.Expr.AddExpr(1/float64(r.units), m.cols.Capacity(k))
		}
	}
	row.Depth = -row.Expr.Value(values)
	return row, row.Depth > capacity.LeastDepth
}

// AddMetric routes the traffic in a point's capacities, and adds metric
// inequalities that the point violates. It returns the routing and their number.
// To find more than one, it makes good the largest overflow and routes again.
func (m *Model) AddMetric(ctx context.Context, values []float64, tries int) (first master.Solution, added int, err error) {
	units := m.Capacities(values)
	for try := range tries {
		routed, err := m.routing.Fit(ctx, units)
		if try == 0 {
			first = routed
		}
		if err != nil {
			return first, added, err
		}
		before := len(m.Rows())
		if err := m.separate(ctx, routed, values); err != nil {
			return first, added, err
		}
		worst := floats.MaxIdx(routed.Overflow)
		if added += len(m.Rows()) - before; routed.Overflow[worst] <= capacity.Tolerance {
			break
		}
		units[worst] = math.Inf(1)
	}
	return first, added, nil
}

// separate adds the inequality of a routing's prices, or one for each failure if they are routed apart.
func (m *Model) separate(ctx context.Context, routed master.Solution, values []float64) error {
	spans, before, apart := m.p.Spans(), len(m.Rows()), m.p.FailuresApart()
	for state := 1; state < m.p.States() && apart; state++ {
		row := routed.Prices[state*spans:][:spans]
		if slices.Max(row) == 0 {
			continue
		}
		alone := make(price.Table, m.p.Cells())
		copy(alone, row)
		copy(alone[state*spans:], row)
		least, err := alone.Least(ctx, m.p, 0)
		if err != nil {
			return err
		}
		m.addIfViolated(m.inequality(row, least), values)
	}
	if len(m.Rows()) == before {
		m.addIfViolated(m.inequality(routed.Prices[:spans], routed.Least), values)
	}
	return nil
}

func (m *Model) addIfViolated(row solver.Expr, values []float64) {
	key := fmt.Sprint(row)
	if row.Value(values) >= -capacity.Tolerance || m.known[key] {
		return
	}
	m.known[key] = true
	m.AtLeast("", row, 0)
	if rounded, cuts := capacity.RoundFamily([]solver.Expr{row}, m.divisors, values); cuts {
		m.AtLeast("", rounded.Expr, 0)
	}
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
