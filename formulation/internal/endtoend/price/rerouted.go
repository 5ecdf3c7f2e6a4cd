package price

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/routes"
)

// mostSearches is about a second's worth of searches for one route.
const mostSearches = 100_000

// Least is the Least of a quote, but far quicker for rerouted demands, since it
// grows one tree from each source in each state. A tree ignores limits and listed
// working routes, which lowers the result, so it does that only on large networks.
func (t Table) Least(ctx context.Context, p *traffic.Problem, effort int) (float64, error) {
	var others []traffic.Demand
	from := make([][]*traffic.Demand, p.Graph.NumNodes())
	for i, d := range p.Demands {
		free := d.Options == nil && d.Limit == routes.Limits{}
		if d.Protection == traffic.Rerouted && (free || len(p.Demands)*p.States() > mostSearches) {
			from[d.From] = append(from[d.From], &p.Demands[i])
		} else {
			others = append(others, d)
		}
	}
	quote, err := t.Quote(ctx, p.With(others), effort)
	if err != nil || len(others) == len(p.Demands) {
		return quote.Least, err
	}
	sums := make([]float64, p.States())
	err = parallel.Do(ctx, p.States(), func(context.Context) func(int) error {
		pr := New(p)
		return func(state int) error {
			sums[state] = pr.leastIn(state, t, from)
			return nil
		}
	})
	return quote.Least + floats.Sum(sums), err
}

func (pr *Pricer) leastIn(state int, t Table, from [][]*traffic.Demand) (least float64) {
	weights := slices.Clone(t[state*pr.p.Spans():][:pr.p.Spans()])
	if state == traffic.Intact {
		pr.prices, pr.intact = t, weights
		weights = pr.unshared()
	}
	for _, k := range slices.Concat(pr.p.Failures[state].Spans, pr.p.Closed) {
		weights[k] = inf
	}
	for source, demands := range from {
		if len(demands) > 0 {
			pr.router.spread(source, -1, weights)
		}
		for _, d := range demands {
			if state == traffic.Intact || pr.p.Threatens(state, d) {
				least += float64(d.Units) * pr.router.toGo[d.To]
			}
		}
	}
	return least
}
