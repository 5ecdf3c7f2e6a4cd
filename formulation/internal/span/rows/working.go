package rows

import (
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// leastFlow tells a working flow from rounding error.
const leastFlow = 1e-6

var tierNames = [problem.NumTiers]string{"platinum", "gold", "unprotected", "economy"}

// routeDemands carries every demand in full, and sums the loads. With fixed
// routing the loads are constants. Over all routes it adds only w and its rows,
// and AddRoutes or AddFlows must follow.
//
//	Σ_q g_dq = units_d                       for each demand d
//	w_tk = Σ_{d in tier t} Σ_{q ∋ k} g_dq    for each tier t and span k
func (b *Builder) routeDemands() {
	p := b.Problem
	for t := range b.Load {
		b.Load[t], b.LoadRows[t] = make([]solver.Expr, p.Spans), make([]int, p.Spans)
	}
	if p.Joint {
		b.Routes, b.Split, b.DemandRows = make([][]routes.Route, len(p.Demands)), make([][]solver.Var, len(p.Demands)), make([]int, len(p.Demands))
	}
	for i := 0; i < len(b.Split) && !p.AllRoutes; i++ {
		var carried solver.Expr
		b.Routes[i] = p.Routes[i]
		for q, route := range p.Routes[i] {
			g := b.addVar(b.routeName(i, q), float64(p.Demands[i].Units), true)
			b.Split[i] = append(b.Split[i], g)
			carried.Add(1, g)
			for _, k := range route {
				b.Load[p.Tiers[i]][k].Add(1, g)
			}
		}
		b.requireDemand(i, carried)
	}
	for t := range problem.NumTiers {
		for k, most := range p.Most[t] {
			if !p.Joint {
				b.Load[t][k].Constant = float64(most)
			} else if most > 0 {
				b.nameLoad(t, k)
			}
		}
	}
}

func (b *Builder) demandLabel(i int) string {
	p, d := b.Problem, &b.Problem.Demands[i]
	return name("d"+strconv.Itoa(i+1), p.NodeLabels[d.Source], p.NodeLabels[d.Target], d.Class.String())
}

func (b *Builder) routeName(i, q int) string {
	return name("route", b.demandLabel(i), strconv.Itoa(q+1))
}

func (b *Builder) requireDemand(i int, carried solver.Expr) {
	b.Model.Equal(name("demand", b.demandLabel(i)), carried, float64(b.Problem.Demands[i].Units))
	b.DemandRows[i] = b.Model.LastRow()
}

func (b *Builder) tierLabel(label string, t problem.Tier) string {
	if b.Problem.Traits.ByClass {
		return name(label, tierNames[t])
	}
	return label
}

// nameLoad replaces a sum of routes by one variable, to keep later rows short.
func (b *Builder) nameLoad(t problem.Tier, k int) {
	routed, label := b.Load[t][k], b.tierLabel(b.Problem.SpanLabels[k], t)
	w := b.addVar(name("working", label), float64(b.Problem.Most[t][k]), false)
	routed.Add(-1, w)
	b.Model.Equal(name("load", label), routed, 0)
	b.Load[t][k], b.LoadRows[t][k] = solver.Expr{Terms: []solver.Term{{Var: w, Coef: 1}}}, b.Model.LastRow()
}

// AddRoutes gives a model over all routes just some of them, by demand. It is
// then a restriction, whose bound holds only once no other route prices out.
func (b *Builder) AddRoutes(lists [][]routes.Route) {
	for i, list := range lists {
		for _, route := range list {
			b.AddRoute(i, route)
		}
	}
}

// AddRoute lets demand i take a route, unless it has that already. The column
// also enters the given rows.
func (b *Builder) AddRoute(i int, route routes.Route, also ...solver.Entry) {
	if slices.ContainsFunc(b.Routes[i], func(r routes.Route) bool { return slices.Equal(r, route) }) {
		return
	}
	if b.Routes[i] == nil {
		b.requireDemand(i, solver.Expr{})
	}
	entries := append([]solver.Entry{{Row: b.DemandRows[i], Coef: 1}}, also...)
	for _, k := range route {
		entries = append(entries, solver.Entry{Row: b.LoadRows[b.Problem.Tiers[i]][k], Coef: 1})
	}
	g := b.Model.AddColumn(solver.Variable{Name: b.routeName(i, len(b.Routes[i])), Upper: math.Inf(1), Integer: true}, entries)
	b.Routes[i], b.Split[i] = append(b.Routes[i], route), append(b.Split[i], g)
}

// commodity is a flow from one node that carries some demands of one tier.
type commodity struct {
	demands []int
	// arcs holds each span's flows along and against it, or −1 where there is none.
	arcs [][2]solver.Var
}

// AddFlows lets a model over all routes take every one of them: the free demands
// that start at a node share a flow x, in whole units, which Routing takes apart again.
//
//	out(v) − in(v) = the units that start at v, less those that end there
//	x_k ≤ units·y_k    both ways together, on each candidate k
func (b *Builder) AddFlows() {
	p, byOrigin := b.Problem, map[[2]int]int{}
	for i, d := range p.Demands {
		for _, route := range p.Routes[i] {
			if !p.Free[i] {
				b.AddRoute(i, route)
			}
		}
		if origin := [2]int{d.Source, int(p.Tiers[i])}; p.Free[i] {
			if _, known := byOrigin[origin]; !known {
				byOrigin[origin], b.commodities = len(b.commodities), append(b.commodities, &commodity{})
			}
			c := b.commodities[byOrigin[origin]]
			c.demands = append(c.demands, i)
		}
	}
	for _, c := range b.commodities {
		b.addCommodity(c)
	}
}

func (b *Builder) addCommodity(c *commodity) {
	p := b.Problem
	source, t := p.Demands[c.demands[0]].Source, p.Tiers[c.demands[0]]
	label, ending, units := b.tierLabel(p.NodeLabels[source], t), make([]float64, p.Graph.NumNodes()), 0.0
	for _, i := range c.demands {
		ending[p.Demands[i].Target] += float64(p.Demands[i].Units)
		units += float64(p.Demands[i].Units)
	}
	inflow := make([]solver.Expr, len(ending))
	c.arcs = slices.Repeat([][2]solver.Var{{-1, -1}}, p.Spans)
	for k := range p.Spans {
		var both solver.Expr
		from, to := p.Graph.Ends(k)
		for way, ends := range [2][2]int{{from, to}, {to, from}} {
			if ends[1] == source || p.Barred(t, k) {
				continue
			}
			x := b.Model.AddColumn(solver.Variable{Name: name("send", label, p.SpanLabels[k], directionNames[way == 0]), Upper: units, Integer: true},
				[]solver.Entry{{Row: b.LoadRows[t][k], Coef: 1}})
			c.arcs[k][way], b.Flows = x, append(b.Flows, x)
			both.Add(1, x)
			inflow[ends[0]].Add(-1, x)
			inflow[ends[1]].Add(1, x)
		}
		if y, candidate := b.Bought.Build[k]; candidate && both.Terms != nil {
			both.Add(-units, y)
			b.Model.AtMost(name("link", label, p.SpanLabels[k]), both, 0)
		}
	}
	for node, net := range inflow {
		if node != source && net.Terms != nil {
			b.Model.Equal(name("deliver", label, p.NodeLabels[node]), net, ending[node])
		}
	}
}

// Routing reads each demand's routes at a point, with the units on them. Those
// of a free demand may fall short, by what broke its latency limit.
func (b *Builder) Routing(values []float64) (lists [][]routes.Route, shares [][]float64) {
	p := b.Problem
	lists, shares = slices.Clone(b.Routes), make([][]float64, len(b.Split))
	for i, split := range b.Split {
		for _, g := range split {
			shares[i] = append(shares[i], values[g])
		}
	}
	for _, c := range b.commodities {
		left := make([][2]float64, p.Spans)
		for k, ways := range c.arcs {
			for way, x := range ways {
				if x >= 0 {
					left[k][way] = values[x]
				}
			}
		}
		for _, i := range c.demands {
			d := &p.Demands[i]
			lists[i], shares[i] = []routes.Route{p.Routes[i][0]}, []float64{0}
			for wanted := float64(d.Units); wanted > leastFlow; {
				route, units := takeRoute(p.Graph, left, d.Source, d.Target, wanted)
				if route == nil {
					break
				}
				if wanted -= units; slices.Equal(route, lists[i][0]) {
					shares[i][0] += units
				} else if p.Allows(i, route) {
					lists[i], shares[i] = append(lists[i], route), append(shares[i], units)
				}
			}
		}
	}
	return lists, shares
}

// takeRoute takes out of a flow a route of fewest spans, with as many of the wanted units as it carries.
func takeRoute(g *routes.Graph, left [][2]float64, source, target int, wanted float64) (route routes.Route, units float64) {
	via, on := make([]int, g.NumNodes()), make([]*float64, g.NumNodes())
	for queue := []int{source}; len(queue) > 0 && on[target] == nil; queue = queue[1:] {
		for _, arc := range g.Arcs(queue[0]) {
			flow := &left[arc.Span][0]
			if arc.Sign < 0 {
				flow = &left[arc.Span][1]
			}
			if *flow > leastFlow && on[arc.To] == nil {
				via[arc.To], on[arc.To], queue = arc.Span, flow, append(queue, arc.To)
			}
		}
	}
	if on[target] == nil {
		return nil, 0
	}
	for node := target; node != source; node = g.Across(via[node], node) {
		route, wanted = append(route, via[node]), min(wanted, *on[node])
	}
	for node := target; node != source; node = g.Across(via[node], node) {
		*on[node] -= wanted
	}
	slices.Reverse(route)
	return route, wanted
}
