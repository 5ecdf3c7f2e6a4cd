package formulation

import (
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/solver"
)

// builder assembles a linear model from constraint families. Its symbols:
//
//	g_dq ∈ {0, 1, …}  units of demand d on its working route q (joint models)
//	w_tk              working units of tier t on span k, a constant if routing is fixed
//	n_km ∈ {0, 1, …}  modules of kind m bought for span k; a unit is a module of size 1
//	s_k ≥ 0           spare units on span k
//	N_ij ≥ 0          units left down when spans i and j fail (DFMR, TCMF)
//
// Every builder of an instance gives g, w, n and s the same handles.
type builder struct {
	*instance
	*labels
	m *solver.Model
	// money is the model's price for one unit of cost.
	money float64

	split [][]solver.Var          // g
	load  [numTiers][]solver.Expr // w
	buy   [][]solver.Var          // n
	spare []solver.Var            // s
	down  map[[2]int]solver.Var   // N

	// conditions are the cut rows in the model, and stated holds their keys.
	conditions []*condition
	stated     map[string]bool
}

// labels stand for ids in the names of rows and columns.
type labels struct {
	nodeLabel, spanLabel, groupLabel []string
}

func newLabels(in *instance) *labels {
	var nodes, spans, groups []string
	for _, node := range in.Network.Nodes {
		nodes = append(nodes, node.ID)
	}
	for _, span := range in.Network.Spans {
		spans = append(spans, span.ID)
	}
	for _, group := range in.Network.RiskGroups {
		groups = append(groups, group.ID)
	}
	return &labels{solver.Labels(nodes), solver.Labels(spans), solver.Labels(groups)}
}

func name(parts ...string) string { return strings.Join(parts, "_") }

// newBuilder builds all but restoration: working routes, capacity and objective.
func newBuilder(in *instance, l *labels, money float64) *builder {
	b := &builder{
		instance: in, labels: l, m: new(solver.Model), money: money,
		down: map[[2]int]solver.Var{}, stated: map[string]bool{},
	}
	b.routeDemands()
	b.provideCapacity()
	if in.softPairs {
		b.minimiseUnitsDown()
	} else {
		b.minimiseCost()
	}
	return b
}

// moneyFor picks a power of two that brings prices into the range where a
// solver's absolute tolerances do no harm. It goes by a low price, since a
// design is made of the cheap spans, and planners bar others by a huge cost.
func moneyFor(in *instance) float64 {
	var prices []float64
	for _, s := range in.shops {
		if price := s.modules[s.bulk].Cost; price > 0 {
			prices = append(prices, price)
		}
	}
	if len(prices) == 0 {
		return 1
	}
	slices.Sort(prices)
	const widestRange = 1e12
	low := max(prices[len(prices)/4], slices.Max(prices)/widestRange)
	if low >= 0.1 && low <= 1e5 {
		return 1
	}
	return math.Exp2(6 - math.Round(math.Log2(low)))
}

func (b *builder) addVar(name string, upper float64, integer bool) solver.Var {
	return b.m.AddVar(solver.Variable{Name: name, Upper: upper, Integer: integer})
}

// need is r_k: the units of span k that a failure restoring tier t must reroute.
func (b *builder) need(t tier, k int) (e solver.Expr) {
	for _, load := range b.load[:t+1] {
		e.AddExpr(1, load[k])
	}
	return e
}

// usable is what restoration may take on span k: s_k and the seizable load.
func (b *builder) usable(k int) (e solver.Expr) {
	e.Add(1, b.spare[k])
	e.AddExpr(1, b.load[seizable][k])
	return e
}

func sizeOf(m *solver.Model) Size {
	size := Size{Rows: int64(len(m.Rows())), Columns: int64(len(m.Vars()))}
	for _, row := range m.Rows() {
		size.Nonzeros += int64(len(row.Terms))
	}
	return size
}
