// Package compact writes an end-to-end problem as one integer program: flows
// along arcs, or lists of routes where a limit or the scheme calls for them. It
// is the baseline, the model that is exported, and the last resort for a proof.
//
//	x_dq ∈ {0, 1, …}  lots of demand d on its working route q
//	g_c,a ∈ {0, 1, …}  lots of commodity c along arc a, or on a listed route
//	s_k ≥ 0           spare units on span k
//
// A commodity is the traffic from one node that has the same duty.
package compact

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// Model is the program, with what it takes to read a point as a plan.
type Model struct {
	*solver.Model
	in   *instance.Instance
	p    *traffic.Problem
	cols *capacity.Columns

	// frame has each demand's listed options and legs, with no units.
	frame traffic.Plan
	// split is x, or nil for a demand with one option.
	split       [][]solver.Var
	commodities []*commodity
	position    map[string]*commodity
	pairs       []*pair
	// routing is what the working units pay on their routes.
	routing solver.Expr
	// load is w_k and e_fk by state and span, apart from movable.
	load []solver.Expr
	// movable is the working load that every failure frees.
	movable []solver.Expr
	// nonzeros is what may still be spent.
	nonzeros int
}

// Options shape the model.
type Options struct {
	Prices capacity.Scale
	// RelaxFlows makes continuous the flows of recovery, and those of unprotected demands that may split.
	RelaxFlows bool
	// MostNonzeros refuses a larger model with ErrTooLarge.
	MostNonzeros int
}

// ErrTooLarge says that the model would have more than Options.MostNonzeros.
var ErrTooLarge = errors.New("the whole model is too large")

// Build writes the model.
func Build(ctx context.Context, in *instance.Instance, p *traffic.Problem, o Options) (*Model, error) {
	m := &Model{
		Model: new(solver.Model), in: in, p: p, frame: make(traffic.Plan, len(p.Demands)), split: make([][]solver.Var, len(p.Demands)),
		position: map[string]*commodity{}, load: make([]solver.Expr, p.Cells()), movable: make([]solver.Expr, p.Spans()), nonzeros: o.MostNonzeros,
	}
	for i := range p.Demands {
		if err := m.routeDemand(ctx, i); err != nil {
			return nil, err
		}
	}
	for _, c := range m.commodities {
		relaxable := c.sinks[0].leg != working || c.demand.Protection == traffic.None && c.demand.Lot == 1
		if err := m.carry(ctx, c, !o.RelaxFlows || !relaxable); err != nil {
			return nil, err
		}
	}
	m.provideCapacity(o.Prices)
	m.payRouting(o.Prices)
	return m, m.Err()
}

// Key explains the names.
func Key() []string {
	return []string{
		"Here working_K is only the working units that may move in every failure, and spare_K leaves out the backups of 1+1.",
		"route_D_Q: units of demand D on its working route Q. Demands count from 1, without those of no units.",
		"flow_C_f_K, flow_C_b_K: units of commodity C along span K, forward and back. flow_C_P: the same on its route P.",
		"A commodity is the working or recovery traffic from one node. For a demand that is not split, these count whole demands.",
		"pair_D_N_R_f_K, pair_D_N_R_b_K: 1 if route R (1 or 2) of part N of the 1+1 demand D runs along span K.",
	}
}

func (m *Model) spend(nonzeros int) error {
	if m.nonzeros -= nonzeros; m.nonzeros < 0 {
		return ErrTooLarge
	}
	return nil
}

func number(position int) string { return strconv.Itoa(position + 1) }

// routeDemand carries demand i in full, and gives its duties to commodities.
//
//	Σ_q x_dq = lots_d
func (m *Model) routeDemand(ctx context.Context, i int) error {
	d := &m.p.Demands[i]
	lots := solver.Expr{Constant: float64(d.Units / d.Lot)}
	if d.Options == nil && (d.Protection == traffic.None || d.Protection == traffic.Rerouted) {
		for l, duty := range m.p.NewOption(d, nil).Duties {
			m.frame[i].Legs = append(m.frame[i].Legs, traffic.Leg{Duty: duty})
			if err := m.ask(i, l, duty, lots); err != nil {
				return err
			}
		}
		return m.ask(i, working, traffic.Duty{Lit: []int{traffic.Intact}}, lots)
	}
	options, err := m.options(ctx, d)
	if err != nil {
		return err
	}
	if options == nil {
		return m.addPairs(i)
	}
	var carried solver.Expr
	var volumes []solver.Expr
	for q, o := range options {
		share := lots
		if len(options) > 1 {
			x := m.AddVar(solver.Variable{Name: "route_" + number(i) + "_" + number(q), Upper: lots.Constant, Integer: true})
			share, m.split[i] = solver.Expr{Terms: []solver.Term{{Var: x, Coef: 1}}}, append(m.split[i], x)
		}
		carried.AddExpr(1, share)
		m.occupy([]int{traffic.Intact}, o.Working, float64(d.Lot), share)
		m.charge(o.Working, d.Lot, share)
		m.occupy(o.Frees, o.Working, -float64(d.Lot), share)
		legs := m.frame[i].Append(o)
		volumes = append(volumes, make([]solver.Expr, len(m.frame[i].Legs)-len(volumes))...)
		for _, l := range legs {
			volumes[l].AddExpr(1, share)
		}
		if err := m.spend(len(o.Working)*(1+len(o.Frees)) + len(legs)); err != nil {
			return err
		}
	}
	if len(options) > 1 {
		m.Equal("demand_"+number(i), carried, lots.Constant)
	}
	for l, leg := range m.frame[i].Legs {
		if err := m.ask(i, l, leg.Duty, volumes[l]); err != nil {
			return err
		}
	}
	return nil
}

// options lists a demand's working routes. It returns nil for a 1+1 demand that is smaller as pairs of flows.
func (m *Model) options(ctx context.Context, d *traffic.Demand) ([]*traffic.Option, error) {
	if d.Options != nil {
		return d.Options, nil
	}
	most := m.nonzeros / m.p.Spans()
	if d.Protection == traffic.Dedicated {
		most = min(most, m.pairsOf(d))
	}
	list, complete, err := m.list(ctx, d, nil, most)
	if err == nil && !complete && d.Protection != traffic.Dedicated {
		err = ErrTooLarge
	}
	if err != nil || !complete {
		return nil, err
	}
	options := make([]*traffic.Option, len(list))
	for q, route := range list {
		options[q] = m.p.NewOption(d, route)
	}
	return options, nil
}

func (m *Model) occupy(states []int, route routes.Route, units float64, amount solver.Expr) {
	for _, state := range states {
		for _, k := range route {
			m.load[state*m.p.Spans()+k].AddExpr(units, amount)
		}
	}
}

// provideCapacity buys for the intact network and for the worst failure.
//
//	w_k + s_k = capacity_k    for each span k
//	e_fk ≤ s_k                for each failure f that k survives
func (m *Model) provideCapacity(prices capacity.Scale) {
	spans, most := m.p.Spans(), m.p.MostNeeded()
	for k, flows := range m.movable {
		if len(flows.Terms) > 0 { // one column keeps the flows out of every failure's row
			moved := m.AddVar(solver.Variable{Name: "working_" + m.in.SpanLabels[k], Upper: math.Inf(1)})
			flows.Add(-1, moved)
			m.Equal("movable_"+m.in.SpanLabels[k], flows, 0)
			m.load[k].Add(1, moved)
			for cell := spans + k; cell < len(m.load); cell += spans {
				m.load[cell].Add(-1, moved)
			}
		}
	}
	m.cols = m.in.Catalogues.AddColumns(m.Model, m.in.SpanLabels, func(k int) (solver.Expr, int) { return m.load[k], most })
	m.cols.MinimiseCost(prices)
	for cell := spans; cell < len(m.load); cell++ {
		load, k := m.load[cell], cell%spans
		if slices.ContainsFunc(load.Terms, func(t solver.Term) bool { return t.Coef > 0 }) {
			load.Add(-1, m.cols.Spare[k])
			m.AtMost("room_"+m.label(cell/spans)+"_on_"+m.in.SpanLabels[k], load, 0)
		}
	}
	m.load, m.movable = nil, nil
}

// label names a failure. Its number keeps the names of two rows apart, whatever the ids.
func (m *Model) label(f int) string {
	switch failure := m.p.Failures[f]; failure.Kind {
	case networks.NodeLoss:
		return strconv.Itoa(f) + "_site_" + m.in.NodeLabels[failure.Index]
	case networks.GroupCut:
		return strconv.Itoa(f) + "_group_" + m.in.GroupLabels[failure.Index]
	default:
		return strconv.Itoa(f) + "_cut_" + m.in.SpanLabels[failure.Index]
	}
}

// Capacities is what a point provides on each span.
func (m *Model) Capacities(values []float64) []int {
	bought, units := m.cols.PurchaseAt(values), make([]int, m.p.Spans())
	for k := range units {
		units[k] = bought.Capacity(k)
	}
	return units
}

// Plan reads a feasible point. Its units are fractions if the point's are.
func (m *Model) Plan(values []float64) (traffic.Plan, error) {
	plan := m.frame.Clone()
	for i := range plan {
		d := &m.p.Demands[i]
		for q := range plan[i].Shares {
			plan[i].Shares[q].Units = float64(d.Units)
			if m.split[i] != nil {
				plan[i].Shares[q].Units = math.Round(values[m.split[i][q]]) * float64(d.Lot)
			}
		}
	}
	for _, c := range m.commodities {
		if err := m.read(c, values, plan); err != nil {
			return nil, err
		}
	}
	for _, pair := range m.pairs {
		if err := m.readPair(pair, values, plan); err != nil {
			return nil, err
		}
	}
	return plan, nil
}
