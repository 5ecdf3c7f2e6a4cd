package price

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/routes"
)

// Table is fixed prices by state and span: μ_k for the intact state, then π_fk.
type Table []float64

// AddTo implements Prices.
func (t Table) AddTo(weights []float64, state int) {
	for k, price := range t[state*len(weights):][:len(weights)] {
		weights[k] += price
	}
}

// Of is the price of a route for a duty.
func (t Table) Of(p *traffic.Problem, duty traffic.Duty, route routes.Route) (price float64) {
	taken := duty.Takes(route)
	for _, state := range duty.Lit {
		price += along(taken, t[state*p.Spans():])
	}
	return price
}

// Mend makes any table one that proves something: no price is negative, and
// μ_k ≥ Σ_f π_fk. It lowers the prices where μ_k would pass most(k).
func (t Table) Mend(spans int, most func(span int) float64) {
	sums := make([]float64, spans)
	for cell := range t {
		if t[cell] = max(0, t[cell]); cell >= spans {
			sums[cell%spans] += t[cell]
		}
	}
	for k, sum := range sums {
		if t[k] = min(max(t[k], sum), most(k)); sum > t[k] {
			for cell := spans + k; cell < len(t); cell += spans {
				t[cell] *= t[k] / sum
			}
		}
	}
}

// Quote is the cheapest choice of every demand at some prices.
type Quote struct {
	Choices []Choice
	// Least is what carrying all the demands costs at least. So the capacities
	// y of every design meet the metric inequality Σ_k μ_k·y_k ≥ Least.
	Least float64
}

// Plan puts all the units of each demand on its choice, or on a fallback if it has none.
func (q Quote) Plan(p *traffic.Problem, fallback []Choice) traffic.Plan {
	plan := make(traffic.Plan, len(p.Demands))
	for i, choice := range q.Choices {
		if choice.Option == nil {
			choice = fallback[i]
		}
		plan[i].Add(choice.Option, choice.Routes, float64(p.Demands[i].Units))
	}
	return plan
}

// Quote prices all the demands, in parallel. The table must have been mended.
func (t Table) Quote(ctx context.Context, p *traffic.Problem, effort int) (Quote, error) {
	q := Quote{Choices: make([]Choice, len(p.Demands))}
	err := parallel.Do(ctx, len(p.Demands), func(context.Context) func(int) error {
		pr := New(p)
		pr.Effort = effort
		return func(i int) error {
			q.Choices[i] = pr.Demand(&p.Demands[i], t)
			return nil
		}
	})
	for i, choice := range q.Choices {
		q.Least += float64(p.Demands[i].Units) * choice.Lower
	}
	return q, err
}

// Bound is the Lagrangian lower bound on the cost of a design, given the Least
// of a quote at these prices. It is for the designs that build no closed span.
//
//	Least + Σ_k min_y (cost_k(y) − μ_k·y)
func (t Table) Bound(p *traffic.Problem, least float64) float64 {
	for k, supply := range p.Supply {
		if !slices.Contains(p.Closed, k) {
			least -= max(0, supply.Profit(t[k])-supply.Charge)
		}
	}
	return least
}
