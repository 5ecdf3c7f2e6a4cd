package partition

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// fixture is a separator over a model with a flow from each node.
type fixture struct {
	*Separator
	model solver.Model
}

func newFixture(t *testing.T, topology string, pairs []Pair, offer func(*networks.Span)) *fixture {
	n, err := networks.Generate(topology)
	if err != nil {
		t.Fatal(err)
	}
	for k := range n.Spans {
		offer(&n.Spans[k])
	}
	f, catalogues := &fixture{}, capacity.NewCatalogues(n, design.Options{})
	cols := catalogues.AddColumns(&f.model, make([]string, len(n.Spans)), func(int) (solver.Expr, int) { return solver.Expr{}, 1000 })
	f.Separator = NewSeparator(routes.NewGraph(n), pairs, catalogues, &f.model, cols)
	for v := range n.Nodes {
		flow := Flow{Source: v, Arcs: make([][2]solver.Expr, len(n.Spans))}
		for k := range flow.Arcs {
			for way := range 2 {
				flow.Arcs[k][way].Add(1, f.model.AddVar(solver.Variable{}))
			}
		}
		f.Flows = append(f.Flows, flow)
	}
	return f
}

// route sends each pair along a random route, and returns that point with no purchases, and the loads.
func (f *fixture) route(random *rand.Rand) (values []float64, loads []int) {
	values, loads = make([]float64, len(f.model.Vars())), make([]int, f.g.NumSpans())
	for _, pair := range f.pairs {
		prices, v := random.Perm(len(loads)), pair.From
		for _, k := range f.g.Cheapest(pair.From, pair.To, func(k int) float64 { return float64(prices[k]) }) {
			first, _ := f.g.Ends(k)
			values[f.Flows[pair.From].Arcs[k][bit(v != first)].Terms[0].Var] += float64(pair.Units)
			v, loads[k] = f.g.Across(k, v), loads[k]+pair.Units
		}
	}
	return values, loads
}

// Each node of a triangle needs three modules, which 1.5 on each span would give. But 4.5 must be 5.
func TestThreePartsRoundUp(t *testing.T) {
	f := newFixture(t, "ring:3", []Pair{{0, 1, 11}, {1, 2, 11}, {0, 2, 11}}, func(s *networks.Span) { s.Modules = []networks.Module{{Size: 10, Cost: 1}} })
	values := make([]float64, len(f.model.Vars()))
	for _, buy := range f.cols.Buy {
		values[buy[0]] = 1.5
	}
	f.Flows = nil
	rows := f.Violated(values, 10)
	if len(rows) != 1 || rows[0].Constant != -5 || rows[0].Value(values) != -0.5 {
		t.Errorf("got %v, want only that the three spans have 5 modules", rows)
	}
}

func TestRowsCutOffThePointAndNoDesign(t *testing.T) {
	random, rows, withFlows := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 15 {
		var pairs []Pair
		for range 1 + random.IntN(12) {
			from := random.IntN(6)
			pairs = append(pairs, Pair{from, (from + 1 + random.IntN(5)) % 6, 1 + random.IntN(15)})
		}
		f := newFixture(t, "double-ring:6", pairs, func(s *networks.Span) {
			s.Modules = []networks.Module{{Size: 4 + random.IntN(2), Cost: 3}, {Size: 17, Cost: 7}}
			if s.Installed = random.IntN(2) * random.IntN(9); random.IntN(3) == 0 {
				s.BuildCost = new(5.0)
			}
		})
		point, loads := f.route(random)
		for k, c := range f.catalogues {
			point[f.cols.Buy[k][1]] = math.Max(0, float64(loads[k]-c.Installed)/17)
			if c.Candidate {
				point[f.cols.Build[k]] = float64(loads[k]) / 200
			}
		}
		found := f.Violated(point, 1000)
		for _, row := range found {
			if row.Value(point) >= 0 {
				t.Fatalf("%v does not cut off the point", row)
			}
			withFlows += bit(row.Terms[len(row.Terms)-1].Var >= f.Flows[0].Arcs[0][0].Terms[0].Var)
		}
		rows += len(found)
		for range 200 {
			values, loads := f.route(random)
			for k, c := range f.catalogues {
				counts := c.Cover(loads[k])
				for m, count := range counts {
					values[f.cols.Buy[k][m]] = float64(count)
				}
				if c.Builds(counts) {
					values[f.cols.Build[k]] = 1
				}
			}
			for _, row := range found {
				if row.Value(values) < -1e-9 {
					t.Fatalf("%v cuts off the design with loads %v for %v", row, loads, pairs)
				}
			}
		}
	}
	if withFlows == 0 || withFlows == rows {
		t.Errorf("of %d rows, %d have flows: want both kinds", rows, withFlows)
	}
}
