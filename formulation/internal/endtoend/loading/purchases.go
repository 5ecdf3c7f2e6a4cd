package loading

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/partition"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

const (
	// purchaseNodes limits one search over the purchases. One that needs more ends them all.
	purchaseNodes = 150
	// The searches also end when so many close less than leastProgress of the gap.
	purchaseWindow = 4
	// behindShare is how far, as a share of the gap, the root may lag that of the model with flows.
	behindShare = 0.05
)

// leastWeight, as a share of a row's highest, is the least that a solver is trusted with.
const leastWeight = 1e-5

// purchases is a relaxation with no flows. Its rows are the inequalities that its own
// solutions turn out to violate. Where few of those matter, it is far quicker to solve.
type purchases struct {
	*model
	d         *designer
	screen    screen
	separator *partition.Separator
}

// boundPurchases raises the bound of a fork for as long as that goes quickly. It returns the best routing, even with an error.
func (d *designer) boundPurchases(ctx context.Context, inc *search.Incumbent, best *routing) (*routing, error) {
	m := &purchases{model: newModel(d.p, inc.Prices, false), d: d, screen: newScreen(best, d.tree)}
	m.separator = m.newSeparator()
	before := inc.Bound()
	root, _, err := m.cutRoot(ctx, inc, 2*rootWindow, m.separate)
	if err != nil || root < before-behindShare*(inc.Objective()-before) {
		return best, err
	}
	for watch := (search.Stall{Window: purchaseWindow, Share: leastProgress}); !inc.Done() && !watch.Stalls(inc.Objective()-inc.Bound()); {
		var points [][]float64
		options := solver.Options{Cutoff: cutoff(inc), NodeLimit: purchaseNodes, Improved: func(values []float64, _ solver.Progress) bool {
			points = append(points, values)
			return true
		}}
		result, err := inc.Solve(ctx, m.Model, options)
		if inc.RaiseBound(result.Bound / inc.Scale); err != nil || result.Stop != solver.Solved || !result.Feasible {
			return best, err
		}
		if !m.separate(result.Values) {
			r, err := d.realise(ctx, best, m.levels(result.Values))
			return cheaper(best, r), err
		}
		for _, values := range points[:max(0, len(points)-1)] {
			m.separate(values)
		}
	}
	return best, nil
}

// separate adds rows that a point violates, and reports whether it found any.
func (m *purchases) separate(values []float64) bool {
	capacities := make([]float64, len(m.p.stairs))
	for k := range capacities {
		capacities[k] = m.cols.Capacity(k).Value(values)
	}
	depth := func(q *inequality) float64 {
		return q.excess(capacities, 0) / q.need / math.Sqrt(float64(len(q.spans)))
	}
	violated := slices.DeleteFunc(slices.Clone(m.d.inequalities()), func(q *inequality) bool { return !(depth(q) > search.Tolerance) })
	slices.SortStableFunc(violated, func(a, b *inequality) int { return cmp.Compare(depth(b), depth(a)) })
	if len(violated) == 0 {
		if m.addRows(m.separator.Violated(values, rowsPerRound/2)) {
			return true
		}
		if q := m.screen.refute(capacities, 0); q != nil {
			violated = append(violated, q)
		}
	}
	for _, q := range violated[:min(len(violated), rowsPerRound/2)] {
		m.AtLeast("", m.row(q), 0)
	}
	return len(violated) > 0
}

// row writes an inequality for the modules that may be bought. One that meets it alone counts for no more.
func (m *purchases) row(q *inequality) (row solver.Expr) {
	if len(q.spans) == 0 {
		return row
	}
	highest := slices.Max(q.weights)
	sum := solver.Expr{Constant: -q.need / highest}
	for x, k := range q.spans {
		sum.AddExpr(max(leastWeight, q.weights[x]/highest), m.cols.Capacity(k))
	}
	sum.Terms = slices.DeleteFunc(sum.Terms, func(t solver.Term) bool { return m.Vars()[t.Var].Upper == 0 })
	if slices.Min(q.weights) == highest || sum.Constant >= 0 {
		return capacity.DivideAndRound(sum)
	}
	row.Constant = -1
	for _, t := range sum.Terms {
		row.Add(min(1, max(leastWeight, t.Coef/-sum.Constant)), t.Var)
	}
	return row
}
