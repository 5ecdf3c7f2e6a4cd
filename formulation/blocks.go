package formulation

import (
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/solver"
)

// block routes the restoration of one failure F explicitly.
type block struct {
	*builder
	failure    failure
	label      string
	wholeUnits bool
	// crossing sums, by span, the flows that use it.
	crossing []solver.Expr
}

// addBlock restores each failed span over spare that they all share.
//
//	flow of i = r_i − lost_i         for each i in F; lost_i = 0 unless F is soft
//	Σ_{i ∈ F} flow of i on k ≤ s_k    for each k not in F
//	Σ_{i ∈ F} lost_i ≤ N_F           if F is soft
func (b *builder) addBlock(f failure, wholeUnits bool) {
	if len(f.restore) == 0 {
		return
	}
	bl := block{b, f, b.failureLabel(f), wholeUnits, make([]solver.Expr, b.spans)}
	var lost solver.Expr
	for _, i := range f.restore {
		rerouted := b.need(f.tier, i)
		if f.soft {
			v := b.addVar(name("lost", bl.label, b.spanLabel[i]), math.Inf(1), false)
			rerouted.Add(-1, v)
			lost.Add(1, v)
		}
		if b.eligible == nil {
			bl.flowOnArcs(i, rerouted)
		} else {
			bl.flowOnRoutes(i, rerouted)
		}
	}
	for k, used := range bl.crossing {
		if len(used.Terms) > 0 {
			used.AddExpr(-1, b.usable(k))
			b.m.AtMost(name("fit", bl.label, b.spanLabel[k]), used, 0)
		}
	}
	if f.soft {
		lost.Add(-1, b.unitsDown(f.spans[0], f.spans[1]))
		b.m.AtMost(name("shortfall", bl.label), lost, 0)
	}
}

func (b *builder) failureLabel(f failure) string {
	switch {
	case f.group != notGroup:
		return name("group", b.groupLabel[f.group])
	case len(f.spans) == 1:
		return name("cut", b.spanLabel[f.spans[0]])
	}
	return name("pair", b.spanLabel[f.spans[0]], b.spanLabel[f.spans[1]])
}

func (bl block) addFlow(i int, suffix ...string) solver.Var {
	return bl.addVar(name("flow", bl.label, bl.spanLabel[i], name(suffix...)), math.Inf(1), bl.wholeUnits)
}

// flowOnRoutes spreads span i's units over its eligible routes.
//
//	Σ_{p ∈ P_i, p avoids F} f_p = rerouted
func (bl block) flowOnRoutes(i int, rerouted solver.Expr) {
	var sent solver.Expr
	for p, route := range bl.survivors(bl.failure, i) {
		f := bl.addFlow(i, strconv.Itoa(p+1))
		sent.Add(1, f)
		for _, k := range route {
			bl.crossing[k].Add(1, f)
		}
	}
	sent.AddExpr(-1, rerouted)
	bl.m.Equal(name("restore", bl.label, bl.spanLabel[i]), sent, 0)
}

// flowOnArcs lets span i = (a, b) take any route.
//
//	out(v) − in(v) = rerouted at v = a, and 0 at each other v but b
func (bl block) flowOnArcs(i int, rerouted solver.Expr) {
	source, sink := bl.graph.Ends(i)
	outflow := make([]solver.Expr, bl.graph.NumNodes())
	for node := range outflow {
		for _, arc := range bl.graph.Arcs(node) {
			if node == sink || arc.To == source || slices.Contains(bl.failure.spans, arc.Span) {
				continue
			}
			direction := "fwd"
			if arc.Sign < 0 {
				direction = "back"
			}
			f := bl.addFlow(i, bl.spanLabel[arc.Span], direction)
			outflow[node].Add(1, f)
			outflow[arc.To].Add(-1, f)
			bl.crossing[arc.Span].Add(1, f)
		}
	}
	outflow[source].AddExpr(-1, rerouted)
	for node, net := range outflow {
		switch {
		case node == source:
			bl.m.Equal(name("restore", bl.label, bl.spanLabel[i]), net, 0)
		case node != sink && len(net.Terms) > 0:
			bl.m.Equal(name("pass", bl.label, bl.spanLabel[i], bl.nodeLabel[node]), net, 0)
		}
	}
}

// blockSize estimates from above what addBlock adds.
func (in *instance) blockSize(f failure) Size {
	if len(f.restore) == 0 {
		return Size{}
	}
	spans, commodities := int64(in.spans), int64(len(f.restore))
	if in.eligible == nil {
		return Size{
			Rows:    commodities*int64(in.graph.NumNodes()) + spans,
			Columns: 2 * commodities * spans, Nonzeros: 6*commodities*spans + spans,
		}
	}
	var size Size
	for _, i := range f.restore {
		for _, route := range in.survivors(f, i) {
			size.Columns++
			size.Nonzeros += int64(len(route)) + 1
		}
	}
	size.Rows = commodities + min(spans, size.Nonzeros)
	size.Nonzeros += size.Rows
	return size
}
