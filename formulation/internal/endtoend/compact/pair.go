package compact

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// nonzerosPerPair, for each span, covers the flows, limits and disjointness of two routes.
const nonzerosPerPair = 32

// pair is two routes of a 1+1 demand, each a flow of one, that carry some of its units.
type pair struct {
	demand, units int
	arcs          [2][]solver.Var
}

// pairsOf is the number of pairs that a demand needs. Where demands do not
// compete for capacity, all its units do best on the same pair.
func (m *Model) pairsOf(d *traffic.Demand) int {
	if m.p.Separable() {
		return 1
	}
	return d.Units / d.Lot
}

func (m *Model) addPairs(i int) error {
	d := &m.p.Demands[i]
	count := m.pairsOf(d)
	if err := m.spend(count * m.p.Spans() * nonzerosPerPair); err != nil {
		return err
	}
	for n := range count {
		name, pair := "pair_"+number(i)+"_"+number(n), &pair{demand: i, units: d.Units / count}
		for r := range pair.arcs {
			pair.arcs[r] = m.addRoute(name+"_"+number(r), d)
		}
		m.keepApart(name, d, pair)
		m.chargePair(name, d, pair)
		m.pairs = append(m.pairs, pair)
	}
	return nil
}

// uses is the sum of a flow's columns on some spans.
func uses(arcs []solver.Var, spans ...int) (e solver.Expr) {
	for _, k := range spans {
		for _, g := range arcs[2*k : 2*k+2] {
			if g != closed {
				e.Add(1, g)
			}
		}
	}
	return e
}

// addRoute adds a flow of one between a demand's ends, within its limit.
//
//	Σ_k g_k ≤ hops,  Σ_k length_k·g_k ≤ length
func (m *Model) addRoute(name string, d *traffic.Demand) []solver.Var {
	arcs := m.addArcs(d.From, nil, func(arc string, _ routes.Route) solver.Var {
		return m.AddVar(solver.Variable{Name: name + "_" + arc, Upper: 1, Integer: true})
	})
	drawn := make([]solver.Expr, m.p.Graph.NumNodes())
	drawn[d.To].Constant = 1
	m.conserve(name, d.From, arcs, drawn)
	var hops, length solver.Expr
	for k := range m.p.Spans() {
		hops.AddExpr(1, uses(arcs, k))
		length.AddExpr(m.p.Graph.Length(k), uses(arcs, k))
	}
	if d.Limit.MaxHops > 0 {
		m.AtMost("hops_"+name, hops, float64(d.Limit.MaxHops))
	}
	if d.Limit.MaxLength > 0 {
		m.AtMost("length_"+name, length, d.Limit.MaxLength)
	}
	return arcs
}

// keepApart lets each failure hit only one of the routes. A route through a node
// uses two of its spans, and a risk group is given to the first route or the second.
//
//	Σ_r g_rk ≤ 1                   for a span k
//	Σ_r Σ_{k at v} g_rk ≤ 2        for a node v
//	g_1k ≤ h,  g_2k ≤ 1 − h        for each span k of a risk group
func (m *Model) keepApart(name string, d *traffic.Demand, pair *pair) {
	for f, failure := range m.p.Failures {
		if !m.p.Threatens(f, d) {
			continue
		}
		row := "apart_" + name + "_" + m.label(f)
		if failure.Kind != networks.GroupCut {
			both := uses(pair.arcs[0], failure.Spans...)
			both.AddExpr(1, uses(pair.arcs[1], failure.Spans...))
			most := 1.0
			if failure.Kind == networks.NodeLoss {
				most = 2
			}
			m.AtMost(row, both, most)
			continue
		}
		first := m.AddVar(solver.Variable{Name: "first_" + name + "_" + m.label(f), Upper: 1, Integer: true})
		for x, k := range failure.Spans {
			one, other := uses(pair.arcs[0], k), uses(pair.arcs[1], k)
			one.Add(-1, first)
			other.Add(1, first)
			m.AtMost(row+"_"+number(x)+"a", one, 0)
			m.AtMost(row+"_"+number(x)+"b", other, 1)
		}
	}
}

// chargePair loads the spans with both routes, but a spur only once.
func (m *Model) chargePair(name string, d *traffic.Demand, pair *pair) {
	for k := range m.p.Spans() {
		m.charge(routes.Route{k}, pair.units, uses(pair.arcs[0], k))
		load := &m.load[k]
		if !slices.Contains(d.Spurs, k) {
			load.AddExpr(float64(pair.units), uses(pair.arcs[0], k))
			load.AddExpr(float64(pair.units), uses(pair.arcs[1], k))
			continue
		}
		spur := name + "_" + m.in.SpanLabels[k]
		either := m.AddVar(solver.Variable{Name: "spur_" + spur, Upper: 1})
		load.Add(float64(pair.units), either)
		for r, arcs := range pair.arcs {
			used := uses(arcs, k)
			used.Add(-1, either)
			m.AtMost("ride_"+number(r)+"_"+spur, used, 0)
		}
	}
}

func (m *Model) readPair(pair *pair, values []float64, plan traffic.Plan) error {
	d, routing := &m.p.Demands[pair.demand], &plan[pair.demand]
	first, _ := m.takeRoute(flowAt(pair.arcs[0], values), d.From, d.To, 1)
	second, _ := m.takeRoute(flowAt(pair.arcs[1], values), d.From, d.To, 1)
	if first == nil || second == nil {
		return errBroken
	}
	routing.Add(m.p.NewOption(d, first), []routes.Route{second}, float64(pair.units))
	return nil
}
