// Package blend writes a small integer program whose points are the plans that
// lie between some given ones. With a relaxation's plan and the best whole one,
// that is the neighbourhood of RINS (Danna, Rothberg and Le Pape, 2005). It
// yields designs, and no bound.
package blend

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// noise is the part of a lot that counts as none.
const noise = 0.02

// Model is the program, with what it takes to read a point as a plan.
type Model struct {
	*solver.Model
	p *traffic.Problem
	// union has every share and flow of the given plans, and amounts their lots.
	union   traffic.Plan
	amounts []amount
	// load is w_k and e_fk by state and span, and most is the highest that each can be.
	load        []solver.Expr
	least, most []float64
}

type amount struct {
	units *float64
	lot   float64
	lots  solver.Expr
}

// New lets each share and flow range from its least to its most in the plans, rounded outward.
func New(in *instance.Instance, p *traffic.Problem, prices capacity.Scale, plans ...traffic.Plan) *Model {
	m := &Model{
		Model: new(solver.Model), p: p, union: make(traffic.Plan, len(p.Demands)),
		load: make([]solver.Expr, p.Cells()), least: make([]float64, p.Cells()), most: make([]float64, p.Cells()),
	}
	for i := range p.Demands {
		m.addDemand(i, plans)
	}
	spans, most := p.Spans(), p.MostNeeded()
	cols := in.Catalogues.AddColumns(m.Model, in.SpanLabels, func(k int) (solver.Expr, int) { return m.load[k], most })
	cols.MinimiseCost(prices)
	for k := range spans {
		surely := 0.0 // the spare that some failure needs in any case
		for cell := spans + k; cell < len(m.load); cell += spans {
			surely = max(surely, m.least[cell])
		}
		m.SetBounds(cols.Spare[k], surely, math.Inf(1))
		for cell := spans + k; cell < len(m.load); cell += spans {
			if m.most[cell] > surely {
				m.load[cell].Add(-1, cols.Spare[k])
				m.AtMost("", m.load[cell], 0)
			}
		}
	}
	return m
}

// align rewrites a demand's routing in each plan over the same shares, legs and flows.
func align(i int, plans []traffic.Plan) (union traffic.Routing, aligned []traffic.Routing) {
	pour := func(into, from *traffic.Routing, times float64) {
		poured := make([]bool, len(from.Legs))
		for _, share := range from.Shares {
			if share.Units <= 0 {
				continue
			}
			s := into.Open(share.Option)
			into.Shares[s].Units += times * share.Units
			for x, l := range share.Legs {
				for _, flow := range from.Legs[l].Flows {
					if flow.Units > 0 && !poured[l] {
						into.Legs[into.Shares[s].Legs[x]].Add(flow.Route, times*flow.Units)
					}
				}
				poured[l] = true
			}
		}
	}
	for _, plan := range plans {
		pour(&union, &plan[i], 0)
	}
	for x, plan := range plans {
		aligned = append(aligned, union.Clone())
		pour(&aligned[x], &plan[i], 1)
	}
	return union, aligned
}

func (m *Model) addDemand(i int, plans []traffic.Plan) {
	union, aligned := align(i, plans)
	m.union[i] = union
	lot := float64(m.p.Demands[i].Lot)
	// add makes an amount that takes a route in some states, and frees it in others.
	add := func(units *float64, in func(*traffic.Routing) float64, route routes.Route, takes, frees []int) solver.Expr {
		low, high := math.Inf(1), 0.0
		for x := range aligned {
			lots := in(&aligned[x]) / lot
			low, high = min(low, math.Floor(lots+noise)), max(high, math.Ceil(lots-noise))
		}
		lots := solver.Expr{Constant: low}
		if high > low {
			lots.Add(1, m.AddVar(solver.Variable{Upper: high - low, Integer: true}))
		}
		m.amounts = append(m.amounts, amount{units, lot, lots})
		m.occupy(takes, route, lot, lots, low, high)
		m.occupy(frees, route, -lot, lots, high, low)
		return lots
	}
	// The first row carries the demand, and the others fill its legs.
	rows := make([]solver.Expr, 1+len(union.Legs))
	rows[0].Constant = -float64(m.p.Demands[i].Units) / lot
	for s, share := range union.Shares {
		lots := add(&union.Shares[s].Units, func(r *traffic.Routing) float64 { return r.Shares[s].Units }, share.Working, []int{traffic.Intact}, share.Frees)
		rows[0].AddExpr(1, lots)
		for _, l := range share.Legs {
			rows[1+l].AddExpr(-1, lots)
		}
	}
	for l, leg := range union.Legs {
		for j, flow := range leg.Flows {
			rows[1+l].AddExpr(1, add(&leg.Flows[j].Units, func(r *traffic.Routing) float64 { return r.Legs[l].Flows[j].Units }, leg.Takes(flow.Route), leg.Lit, nil))
		}
	}
	for _, row := range slices.DeleteFunc(rows, func(row solver.Expr) bool { return len(row.Terms) == 0 }) {
		m.Equal("", row, 0)
	}
}

func (m *Model) occupy(states []int, route routes.Route, units float64, lots solver.Expr, low, high float64) {
	for _, state := range states {
		for _, k := range route {
			cell := state*m.p.Spans() + k
			m.load[cell].AddExpr(units, lots)
			m.least[cell] += units * low
			m.most[cell] += units * high
		}
	}
}

// Plan reads a whole point.
func (m *Model) Plan(values []float64) traffic.Plan {
	for _, a := range m.amounts {
		*a.units = math.Round(a.lots.Value(values)) * a.lot
	}
	return m.p.Round(m.union)
}
