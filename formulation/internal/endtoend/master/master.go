// Package master solves the linear relaxation of an end-to-end problem exactly,
// by generating its routes as columns and its failure rows as they are violated.
//
//	minimise  Σ_k c_k·y_k + M_k·v_k
//	Σ_o x_do = units_d                     for each demand d, over its options o
//	Σ_r z_lr = Σ_{o with leg l} x_do       for each leg l of d, over its routes r
//	w_k + s_k ≤ installed_k + y_k + v_k    for each span k     (μ_k)
//	e_fk ≤ s_k                             for each failure f  (π_fk)
//
// The loads w and e are sums of x and z. The overflow v keeps it feasible.
package master

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/colgen"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// overflowPrice, in multiples of a span's own, makes overflow a last resort.
	overflowPrice = 1e3
	// leastPenalty keeps an overflow's price clear of the solver's tolerances.
	leastPenalty = 1e-3
	// violation is the overload, in units, that earns a row.
	violation = 1e-6
	// saving is the share of a dual by which a column must undercut it.
	saving = 1e-7
	// mostRounds ends a generation that tails off. Its bound holds all the same.
	mostRounds = 500
	// effort is for pricing over all working routes.
	effort = 2000
	absent = -1
)

// Master is the relaxation over the routes found so far.
type Master struct {
	p     *traffic.Problem
	scale capacity.Scale
	lp    *colgen.Master[struct{}]
	// pool has every share and flow that is a column, and demands their handles.
	pool    traffic.Plan
	demands []handles

	bought, overflow, spare []solver.Var // y, v, s
	// row is by state and span, or absent. users lists each state's columns.
	row   []int
	users [][]user
}

type handles struct {
	row     int
	shares  []solver.Var
	legRows []int
	flows   [][]solver.Var
}

type user struct {
	column solver.Var
	route  routes.Route
	sign   float64
}

// Solution is an optimum of the relaxation.
type Solution struct {
	Plan   traffic.Plan
	Prices price.Table
	// Least is what the demands cost at least at those prices.
	Least float64
	// Overflow is v, by span.
	Overflow []float64
}

// Open starts from the routes of a plan, and from the rows that have a price.
// The caller must close it.
func Open(s solver.Solver, p *traffic.Problem, scale capacity.Scale, start traffic.Plan, prices price.Table) (*Master, error) {
	lp, err := colgen.Open[struct{}](s, new(solver.Model))
	if err != nil {
		return nil, err
	}
	m := &Master{
		p: p, scale: scale, lp: lp, pool: make(traffic.Plan, len(p.Demands)),
		row: slices.Repeat([]int{absent}, p.Cells()), users: make([][]user, p.States()),
	}
	model := lp.Model
	unbounded := solver.Variable{Upper: math.Inf(1)}
	for k, supply := range p.Supply {
		y, v, spare := model.AddVar(unbounded), model.AddVar(unbounded), model.AddVar(unbounded)
		m.bought, m.overflow, m.spare = append(m.bought, y), append(m.overflow, v), append(m.spare, spare)
		model.AtLeast("", solver.Expr{Terms: []solver.Term{{Var: y, Coef: 1}, {Var: v, Coef: 1}, {Var: spare, Coef: -1}}}, -float64(supply.Free))
		m.row[k] = model.LastRow()
	}
	for _, d := range p.Demands {
		model.Equal("", solver.Expr{}, float64(d.Units))
		m.demands = append(m.demands, handles{row: model.LastRow()})
	}
	for cell, price := range prices {
		if price > 0 && m.row[cell] == absent {
			m.addRow(cell)
		}
	}
	m.Add(start)
	return m, nil
}

// Close frees the solver.
func (m *Master) Close() { m.lp.Close() }

// Model is the linear program so far.
func (m *Master) Model() *solver.Model { return m.lp.Model }

// Add makes columns of the routes that a plan uses.
func (m *Master) Add(plan traffic.Plan) {
	for i, routing := range plan {
		for _, share := range routing.Shares {
			if share.Units <= 0 {
				continue
			}
			for x, l := range m.addShare(i, share.Option) {
				for _, flow := range routing.Legs[share.Legs[x]].Flows {
					if flow.Units > 0 {
						m.addFlow(i, l, flow.Route)
					}
				}
			}
		}
	}
}

// addShare makes sure of an option's column, and returns its legs.
func (m *Master) addShare(i int, o *traffic.Option) []int {
	h, routing := &m.demands[i], &m.pool[i]
	s := routing.Open(o)
	if s < len(h.shares) {
		return routing.Shares[s].Legs
	}
	for len(h.legRows) < len(routing.Legs) {
		m.lp.Model.Equal("", solver.Expr{}, 0)
		h.legRows, h.flows = append(h.legRows, m.lp.Model.LastRow()), append(h.flows, nil)
	}
	entries := []solver.Entry{{Row: h.row, Coef: 1}}
	for _, l := range routing.Shares[s].Legs {
		entries = append(entries, solver.Entry{Row: h.legRows[l], Coef: -1})
	}
	entries = m.enter(entries, []int{traffic.Intact}, o.Working, 1)
	entries = m.enter(entries, o.Frees, o.Working, -1)
	h.shares = append(h.shares, m.lp.Model.AddColumn(solver.Variable{Upper: math.Inf(1)}, entries))
	return routing.Shares[s].Legs
}

func (m *Master) addFlow(i, l int, route routes.Route) {
	h, leg := &m.demands[i], &m.pool[i].Legs[l]
	if leg.Open(route) == len(h.flows[l]) {
		entries := m.enter([]solver.Entry{{Row: h.legRows[l], Coef: 1}}, leg.Lit, leg.Takes(route), 1)
		h.flows[l] = append(h.flows[l], m.lp.Model.AddColumn(solver.Variable{Upper: math.Inf(1)}, entries))
	}
}

// enter puts the next column's load into the rows that exist, and notes it for the others.
func (m *Master) enter(entries []solver.Entry, states []int, route routes.Route, sign float64) []solver.Entry {
	for _, state := range states {
		m.users[state] = append(m.users[state], user{solver.Var(len(m.lp.Model.Vars())), route, sign})
		for _, k := range route {
			if row := m.row[state*m.p.Spans()+k]; row != absent {
				entries = append(entries, solver.Entry{Row: row, Coef: -sign})
			}
		}
	}
	return entries
}

func (m *Master) addRow(cell int) {
	state, k := cell/m.p.Spans(), cell%m.p.Spans()
	var room solver.Expr
	room.Add(1, m.spare[k])
	for _, u := range m.users[state] {
		if slices.Contains(u.route, k) {
			room.Add(-u.sign, u.column)
		}
	}
	m.lp.Model.AtLeast("", room, 0)
	m.row[cell] = m.lp.Model.LastRow()
}

// Cheapest solves for the least cost, with each span's capacity at its lowest price.
func (m *Master) Cheapest(ctx context.Context) (Solution, error) {
	for k, supply := range m.p.Supply {
		room, overflow := math.Inf(1), 2*m.penalty(k)
		if supply.Limited() {
			room, overflow = float64(supply.Ceiling()-supply.Free), overflowPrice*m.penalty(k)
		}
		m.offer(k, room, supply.Slope, overflow)
	}
	return m.solve(ctx, func(k int) float64 { return m.p.Supply[k].HighestPrice() })
}

// Fit solves for the least overflow beyond some capacities, which may be +Inf.
// If there is any, the solution's metric inequality cuts those capacities off.
func (m *Master) Fit(ctx context.Context, units []float64) (Solution, error) {
	for k, supply := range m.p.Supply {
		m.offer(k, units[k]-float64(supply.Free), 0, 1)
	}
	return m.solve(ctx, func(k int) float64 {
		if math.IsInf(units[k], 1) {
			return 0
		}
		return math.Inf(1)
	})
}

// penalty is span k's price, in the range that a solver resolves well.
func (m *Master) penalty(k int) float64 {
	return min(max(m.p.Supply[k].Scale*m.scale.Factor, leastPenalty), capacity.TopPrice)
}

func (m *Master) offer(k int, room, price, overflow float64) {
	m.lp.Model.SetBounds(m.bought[k], min(0, room), room) // a candidate that is not built lacks even its free units
	m.lp.Model.SetCost(m.bought[k], m.scale.Price(price))
	m.lp.Model.SetCost(m.overflow[k], overflow)
}

func (m *Master) solve(ctx context.Context, highest func(span int) float64) (found Solution, err error) {
	found.Prices = make(price.Table, m.p.Cells())
	_, err = m.lp.Generate(ctx, mostRounds, func(ctx context.Context) (float64, error) {
		m.read()
		prices := m.prices(highest)
		m.addViolated()
		if !slices.ContainsFunc(prices, func(price float64) bool { return price > 0 }) {
			found.Prices, found.Least = prices, 0
			return 0, nil
		}
		quote, err := prices.Quote(ctx, m.p, effort)
		if err == nil {
			found.Prices, found.Least = prices, quote.Least
			m.addCheaper(quote, prices)
		}
		return 0, err
	})
	if err != nil {
		return found, err
	}
	m.read()
	found.Plan = m.pool.Clone()
	for _, v := range m.overflow {
		found.Overflow = append(found.Overflow, m.lp.Result.Values[v])
	}
	return found, nil
}

// read gives the pool the units of the last optimum.
func (m *Master) read() {
	values := m.lp.Result.Values
	for i, h := range m.demands {
		for s, column := range h.shares {
			m.pool[i].Shares[s].Units = values[column]
		}
		for l, columns := range h.flows {
			for j, column := range columns {
				m.pool[i].Legs[l].Flows[j].Units = values[column]
			}
		}
	}
}

func (m *Master) prices(highest func(span int) float64) price.Table {
	prices := make(price.Table, len(m.row))
	for cell, row := range m.row {
		if row != absent {
			prices[cell] = m.lp.Result.Duals[row] / m.scale.Factor
		}
	}
	prices.Mend(m.p.Spans(), highest)
	return prices
}

func (m *Master) addViolated() {
	for cell, load := range m.p.Loads(m.pool) {
		if m.row[cell] == absent && load > m.lp.Result.Values[m.spare[cell%m.p.Spans()]]+violation {
			m.addRow(cell)
		}
	}
}

// addCheaper adds the choices that undercut their demand's dual, leaving out the
// routes that do not undercut their leg's.
func (m *Master) addCheaper(quote price.Quote, prices price.Table) {
	duals := m.lp.Result.Duals
	undercuts := func(cost float64, row int) bool {
		return row >= len(duals) || cost*m.scale.Factor < duals[row]-saving*(1+math.Abs(duals[row]))
	}
	for i, choice := range quote.Choices {
		if choice.Option == nil || !undercuts(choice.Cost, m.demands[i].row) {
			continue
		}
		for x, l := range m.addShare(i, choice.Option) {
			if undercuts(prices.Of(m.p, choice.Duties[x], choice.Routes[x]), m.demands[i].legRows[l]) {
				m.addFlow(i, l, choice.Routes[x])
			}
		}
	}
}
