package compact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// working stands for a demand's working routes, in place of a leg.
	working = -1
	// noise is the flow, in lots, that counts as none. It allows for solutions printed to six digits.
	noise = 1e-4
	// closed marks an arc that has no column.
	closed solver.Var = -1
	// nonzerosPerSpan is for two arcs, each in two nodes' rows, apart from the rows of capacity.
	nonzerosPerSpan = 4
)

var errBroken = errors.New("its flows do not join the ends of their demands")

// commodity is one flow from a node.
type commodity struct {
	name   string
	demand *traffic.Demand // the first, which stands for all in source, lot and limit
	duty   traffic.Duty
	sinks  []sink
	// Either arcs has two columns for each span, forward and back, or listed has one for each route.
	arcs   []solver.Var
	routes []routes.Route
	listed []solver.Var
}

// sink is the lots that a leg of a demand draws from a commodity.
type sink struct {
	demand, leg int
	lots        solver.Expr
}

// ask has a leg carried. Legs that may split and have no limit share one flow from their source.
func (m *Model) ask(i, leg int, duty traffic.Duty, lots solver.Expr) error {
	d := &m.p.Demands[i]
	key := fmt.Sprint(i, leg)
	if d.Lot == 1 && d.Limit == (routes.Limits{}) && duty.Pinned == nil {
		key = fmt.Sprint(d.From, leg == working, d.Protection, duty.Avoid, duty.Along)
	}
	c := m.position[key]
	if c == nil {
		c = &commodity{name: "flow_" + number(len(m.commodities)), demand: d, duty: duty}
		m.position[key], m.commodities = c, append(m.commodities, c)
		if err := m.spend(m.p.Spans() * (nonzerosPerSpan + 2*len(duty.Lit))); err != nil {
			return err
		}
	}
	c.sinks = append(c.sinks, sink{i, leg, lots})
	return nil
}

// carry gives a commodity its columns and rows.
func (m *Model) carry(ctx context.Context, c *commodity, whole bool) error {
	most := 0.0
	for _, s := range c.sinks {
		most += float64(m.p.Demands[s.demand].Units / c.demand.Lot)
	}
	column := func(name string, route routes.Route) solver.Var {
		g := m.AddVar(solver.Variable{Name: c.name + "_" + name, Upper: most, Integer: whole})
		if c.sinks[0].leg == working {
			m.charge(route, c.demand.Lot, solver.Expr{Terms: []solver.Term{{Var: g, Coef: 1}}})
		}
		if c.sinks[0].leg == working && c.demand.Protection == traffic.Rerouted {
			for _, k := range route {
				m.movable[k].Add(float64(c.demand.Lot), g)
			}
		} else {
			m.occupy(c.duty.Lit, c.duty.Takes(route), float64(c.demand.Lot), solver.Expr{Terms: []solver.Term{{Var: g, Coef: 1}}})
		}
		return g
	}
	var down []int
	for _, f := range c.duty.Avoid {
		down = append(down, m.p.Failures[f].Spans...)
	}
	if c.demand.Limit == (routes.Limits{}) && c.duty.Pinned == nil {
		c.arcs = m.addArcs(c.demand.From, down, column)
		drawn := make([]solver.Expr, m.p.Graph.NumNodes())
		for _, s := range c.sinks {
			drawn[m.p.Demands[s.demand].To].AddExpr(1, s.lots)
		}
		m.conserve(c.name, c.demand.From, c.arcs, drawn)
		return ctx.Err()
	}
	return m.carryOnRoutes(ctx, c, down, column)
}

// carryOnRoutes lists the routes of a commodity with one sink.
//
//	Σ_r g_c,r = lots_c
func (m *Model) carryOnRoutes(ctx context.Context, c *commodity, down []int, column func(string, routes.Route) solver.Var) (err error) {
	c.routes = []routes.Route{c.duty.Pinned}
	if c.duty.Pinned == nil {
		var complete bool
		if c.routes, complete, err = m.list(ctx, c.demand, down, m.nonzeros); err != nil {
			return err
		} else if !complete {
			return ErrTooLarge
		}
	}
	var unmet solver.Expr
	unmet.AddExpr(-1, c.sinks[0].lots)
	for r, route := range c.routes {
		c.listed = append(c.listed, column(number(r), route))
		unmet.Add(1, c.listed[r])
		if err := m.spend(1 + len(route)*len(c.duty.Lit)); err != nil {
			return err
		}
	}
	m.Equal("carry_"+c.name, unmet, 0)
	return nil
}

// list returns a demand's routes that avoid some spans, and whether they are no more than most.
func (m *Model) list(ctx context.Context, d *traffic.Demand, avoid []int, most int) (list []routes.Route, complete bool, err error) {
	limits := routes.Limits{Count: most + 1, MaxHops: d.Limit.MaxHops, MaxLength: d.Limit.MaxLength}
	list, err = m.p.Graph.NewFinder().Ranked(ctx, d.From, d.To, limits, avoid...)
	if errors.Is(err, routes.ErrTooManyRoutes) || len(list) > most {
		return nil, false, nil
	}
	return slices.DeleteFunc(list, func(route routes.Route) bool { return !m.p.Fits(d, route) }), true, err
}

// arc is the position of a span's column, in the direction of a sign.
func arc(span, sign int) int { return 2*span + (1-sign)/2 }

// addArcs makes a column for each direction of each span that is not down. None leads into the source.
func (m *Model) addArcs(source int, down []int, column func(string, routes.Route) solver.Var) []solver.Var {
	arcs := slices.Repeat([]solver.Var{closed}, 2*m.p.Spans())
	for k := range m.p.Spans() {
		if slices.Contains(down, k) {
			continue
		}
		from, to := m.p.Graph.Ends(k)
		if to != source {
			arcs[arc(k, 1)] = column("f_"+m.in.SpanLabels[k], routes.Route{k})
		}
		if from != source {
			arcs[arc(k, -1)] = column("b_"+m.in.SpanLabels[k], routes.Route{k})
		}
	}
	return arcs
}

// conserve leaves at each node what is drawn there.
//
//	Σ_{a into v} g_a − Σ_{a out of v} g_a = drawn_v    for each node v but the source
func (m *Model) conserve(name string, source int, arcs []solver.Var, drawn []solver.Expr) {
	for v := range drawn {
		var left solver.Expr
		left.AddExpr(-1, drawn[v])
		for _, a := range m.p.Graph.Arcs(v) {
			if g := arcs[arc(a.Span, -a.Sign)]; g != closed {
				left.Add(1, g)
			}
			if g := arcs[arc(a.Span, a.Sign)]; g != closed {
				left.Add(-1, g)
			}
		}
		if v != source && (len(left.Terms) > 0 || left.Constant != 0) {
			m.Equal("keep_"+name+"_at_"+m.in.NodeLabels[v], left, 0)
		}
	}
}

// read adds a commodity's routes to a plan.
func (m *Model) read(c *commodity, values []float64, plan traffic.Plan) error {
	flow := flowAt(c.arcs, values)
	for _, s := range c.sinks {
		d, routing := &m.p.Demands[s.demand], &plan[s.demand]
		add := func(route routes.Route, lots float64) {
			if s.leg == working {
				share := routing.Open(m.p.NewOption(d, route))
				routing.Shares[share].Units += lots * float64(d.Lot)
			} else {
				routing.Legs[s.leg].Add(route, lots*float64(d.Lot))
			}
		}
		wanted := math.Round(s.lots.Value(values))
		left := wanted
		for r, g := range c.listed {
			if values[g] > noise {
				add(c.routes[r], values[g])
				left -= values[g]
			}
		}
		for c.arcs != nil && left > noise {
			route, lots := m.takeRoute(flow, d.From, d.To, left)
			if route == nil {
				break
			}
			add(route, lots)
			left -= lots
		}
		if left > min(0.5, wanted/2+noise) {
			return errBroken
		}
	}
	return nil
}

func flowAt(arcs []solver.Var, values []float64) []float64 {
	flow := make([]float64, len(arcs))
	for a, g := range arcs {
		if g != closed {
			flow[a] = values[g]
		}
	}
	return flow
}

// takeRoute removes up to most from a flow, along its route of fewest spans between two nodes.
func (m *Model) takeRoute(flow []float64, from, to int, most float64) (route routes.Route, taken float64) {
	via := make([]routes.Arc, m.p.Graph.NumNodes())
	for open := []int{from}; len(open) > 0 && via[to].Sign == 0; open = open[1:] {
		for _, a := range m.p.Graph.Arcs(open[0]) {
			if flow[arc(a.Span, a.Sign)] > noise && via[a.To].Sign == 0 && a.To != from {
				via[a.To], open = a, append(open, a.To)
			}
		}
	}
	if via[to].Sign == 0 {
		return nil, 0
	}
	var used []int
	for v := to; v != from; v = m.p.Graph.Across(via[v].Span, v) {
		route, used = append(route, via[v].Span), append(used, arc(via[v].Span, via[v].Sign))
		most = min(most, flow[used[len(used)-1]])
	}
	for _, a := range used {
		flow[a] -= most
	}
	slices.Reverse(route)
	return route, most
}
