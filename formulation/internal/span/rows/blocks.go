package rows

import (
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// block routes the restoration of one failure F explicitly.
type block struct {
	p          *problem.Problem
	model      *solver.Model
	failed     []int
	label      string
	wholeUnits bool
	// crossing sums, by span, the flows that use it.
	crossing []solver.Expr
}

// AddBlock restores each failed span over spare that they all share.
//
//	flow of i = r_i − lost_i         for each i in F; lost_i = 0 unless F is soft
//	Σ_{i ∈ F} flow of i on k ≤ s_k    for each k not in F
//	Σ_{i ∈ F} lost_i ≤ N_F           if F is soft
func (b *Builder) AddBlock(f problem.Failure, wholeUnits bool) {
	if len(f.Restore) == 0 {
		return
	}
	p := b.Problem
	bl := block{p, b.Model, f.Spans, failureLabel(p, f), wholeUnits, make([]solver.Expr, p.Spans)}
	var lost solver.Expr
	for _, i := range f.Restore {
		rerouted := b.Need(f.Tier, i)
		if f.Soft {
			v := b.addVar(name("lost", bl.label, p.SpanLabels[i]), math.Inf(1), false)
			rerouted.Add(-1, v)
			lost.Add(1, v)
		}
		if survivors, listed := listRoutes(p, f, i); listed {
			bl.flowOnRoutes(i, survivors, rerouted)
		} else {
			bl.flowOnArcs(i, rerouted)
		}
	}
	for k, used := range bl.crossing {
		if len(used.Terms) > 0 {
			used.AddExpr(-1, b.usable(k))
			b.Model.AtMost(name("fit", bl.label, p.SpanLabels[k]), used, 0)
		}
	}
	if f.Soft {
		lost.Add(-1, b.unitsDown([2]int(f.Spans)))
		b.Model.AtMost(name("shortfall", bl.label), lost, 0)
	}
}

// listRoutes returns span i's routes in a failure, if they are limited and can be
// listed. Where they cannot, flows over all routes relax the limits.
func listRoutes(p *problem.Problem, f problem.Failure, i int) (survivors []routes.Route, listed bool) {
	if !p.Limited() {
		return nil, false
	}
	return p.Survivors(f.Spans, i)
}

// On returns a builder that adds blocks to a copy of the model.
func (b *Builder) On(copied *solver.Model) *Builder {
	return &Builder{Problem: b.Problem, Model: copied, Bought: b.Bought, Load: b.Load, down: map[[2]int]solver.Var{}}
}

func failureLabel(p *problem.Problem, f problem.Failure) string {
	switch f.Kind {
	case networks.GroupCut:
		return name("group", p.GroupLabels[f.Index])
	case networks.SpanCut:
		return name("cut", p.SpanLabels[f.Index])
	}
	return name("pair", p.SpanLabels[f.Spans[0]], p.SpanLabels[f.Spans[1]])
}

func (bl block) addFlow(i int, suffix string) solver.Var {
	return bl.model.AddVar(solver.Variable{Name: name("flow", bl.label, bl.p.SpanLabels[i], suffix), Upper: math.Inf(1), Integer: bl.wholeUnits})
}

// flowOnRoutes spreads span i's units over its eligible routes.
//
//	Σ_{p ∈ P_i, p avoids F} f_p = rerouted
func (bl block) flowOnRoutes(i int, survivors []routes.Route, rerouted solver.Expr) {
	var sent solver.Expr
	for x, route := range survivors {
		if route == nil {
			continue
		}
		f := bl.addFlow(i, strconv.Itoa(x+1))
		sent.Add(1, f)
		for _, k := range route {
			bl.crossing[k].Add(1, f)
		}
	}
	sent.AddExpr(-1, rerouted)
	bl.model.Equal(name("restore", bl.label, bl.p.SpanLabels[i]), sent, 0)
}

var directionNames = map[bool]string{true: "fwd", false: "back"}

// flowOnArcs lets span i = (a, b) take any route.
//
//	out(v) − in(v) = rerouted at v = a, and 0 at each other v but b
func (bl block) flowOnArcs(i int, rerouted solver.Expr) {
	p := bl.p
	source, sink := p.Graph.Ends(i)
	outflow := make([]solver.Expr, p.Graph.NumNodes())
	for node := range outflow {
		for _, arc := range p.Graph.Arcs(node) {
			if node == sink || arc.To == source || slices.Contains(bl.failed, arc.Span) {
				continue
			}
			f := bl.addFlow(i, name(p.SpanLabels[arc.Span], directionNames[arc.Sign > 0]))
			outflow[node].Add(1, f)
			outflow[arc.To].Add(-1, f)
			bl.crossing[arc.Span].Add(1, f)
		}
	}
	outflow[source].AddExpr(-1, rerouted)
	for node, net := range outflow {
		switch {
		case node == source:
			bl.model.Equal(name("restore", bl.label, p.SpanLabels[i]), net, 0)
		case node != sink && len(net.Terms) > 0:
			bl.model.Equal(name("pass", bl.label, p.SpanLabels[i], p.NodeLabels[node]), net, 0)
		}
	}
}

// BlockSize estimates from above what AddBlock adds to a whole model.
func (b *Builder) BlockSize(f problem.Failure) (size search.Size) {
	p := b.Problem
	spans, commodities := int64(p.Spans), int64(len(f.Restore))
	if !p.Limited() && commodities > 0 {
		return search.Size{
			Rows:    commodities*int64(p.Graph.NumNodes()) + spans,
			Columns: 2 * commodities * spans, Nonzeros: 6*commodities*spans + spans,
		}
	}
	for _, i := range f.Restore {
		for _, route := range p.Eligible[i] {
			if !route.Crosses(f.Spans...) {
				size.Columns++
				size.Nonzeros += int64(len(route)) + 1
			}
		}
	}
	size.Rows = commodities + min(spans, size.Nonzeros)
	size.Nonzeros += size.Rows
	return size
}
