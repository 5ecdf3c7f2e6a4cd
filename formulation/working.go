package formulation

import (
	"strconv"

	"github.com/spanplan/spanplan/solver"
)

var tierNames = [numTiers]string{"platinum", "gold", "unprotected", "economy"}

// routeDemands carries every demand in full, and sums the loads. With fixed
// routing the loads are constants.
//
//	Σ_q g_dq = units_d                       for each demand d
//	w_tk = Σ_{d in tier t} Σ_{q ∋ k} g_dq    for each tier t and span k
func (b *builder) routeDemands() {
	for t := range b.load {
		b.load[t] = make([]solver.Expr, b.spans)
	}
	if !b.joint() {
		for t, units := range b.most {
			for k := range units {
				b.load[t][k].Constant = float64(units[k])
			}
		}
		return
	}
	for i, d := range b.demands {
		label := name("d"+strconv.Itoa(i+1), b.nodeLabel[d.from], b.nodeLabel[d.to], d.Class.String())
		var carried solver.Expr
		split := make([]solver.Var, len(d.routes))
		for q, route := range d.routes {
			split[q] = b.addVar(name("route", label, strconv.Itoa(q+1)), float64(d.Units), true)
			carried.Add(1, split[q])
			for _, k := range route {
				b.load[d.tier][k].Add(1, split[q])
			}
		}
		b.split = append(b.split, split)
		b.m.Equal(name("demand", label), carried, float64(d.Units))
	}
	for t := range b.load {
		for k := range b.spans {
			b.nameLoad(tier(t), k)
		}
	}
}

// nameLoad replaces a sum of routes by one variable, to keep later rows short.
func (b *builder) nameLoad(t tier, k int) {
	routed := b.load[t][k]
	if len(routed.Terms) == 0 {
		return
	}
	label := b.spanLabel[k]
	if b.Model.ByClass() {
		label = name(label, tierNames[t])
	}
	w := b.addVar(name("working", label), float64(b.most[t][k]), false)
	routed.Add(-1, w)
	b.m.Equal(name("load", label), routed, 0)
	b.load[t][k] = solver.Expr{Terms: []solver.Term{{Var: w, Coef: 1}}}
}
