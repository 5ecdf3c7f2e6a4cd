package formulation

import (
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
	scale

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
func newBuilder(in *instance, l *labels, sc scale) *builder {
	b := &builder{
		instance: in, labels: l, m: new(solver.Model), scale: sc,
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
