package cycle

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/colgen"
	"github.com/spanplan/spanplan/formulation/internal/cycle/pricing"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// An unprotected unit costs penaltyFactor times a unit on every span, which no useful cycle does.
	penaltyFactor = 20
	// leastShare tells a cycle in use from rounding error.
	leastShare = 1e-7
	// A gain of up to gainNoise times the largest price can come from rounding alone.
	gainNoise = 1e-10
	// noRow stands for a row that a span does not need.
	noRow = -1
)

// master is the LP that finishes a plan with fractions x_c of cycles. It buys
// b_k units at each span's lowest unit price p_k, and leaves u_k unprotected:
//
//	minimise  Σ_k p_k·b_k + penalty·u_k
//	Σ_c sides_kc·x_c + u_k ≥ lacking_k                      (protect)
//	taken_k + held·Σ_{c ∋ k} x_c ≤ installed_k + b_k        (buy)
//	taken_k + held·Σ_{c ∋ k} x_c ≤ ceiling_k                (limit)
//
// Where nothing installed is left, b_k is substituted out.
type master struct {
	p  *problem
	lp *colgen.Master[routes.Cycle]
	// These give each span's rows, and the price that stands in for a missing buy row.
	protect, buy, limit []int
	price               []float64
}

// newMaster opens the LP, which the caller must close. On the zero scale, its
// value counts the units that cannot be protected.
func newMaster(s solver.Solver, pl *plan, prices capacity.Scale) (m *master, err error) {
	p, lp := pl.p, new(solver.Model)
	none := slices.Repeat([]int{noRow}, len(p.working))
	m = &master{p: p, protect: slices.Clone(none), buy: slices.Clone(none), limit: none}
	penalty := 1.0
	for k, c := range p.catalogues {
		m.price = append(m.price, prices.Price(p.unitPrice(k, c.Bulk)))
		penalty += penaltyFactor * m.price[k]
	}
	addRow := func(least int, slackCost ...float64) int {
		var e solver.Expr
		for _, cost := range slackCost {
			e.Add(1, lp.AddVar(solver.Variable{Upper: math.Inf(1), Cost: cost}))
		}
		lp.AtLeast("", e, float64(least))
		return lp.LastRow()
	}
	for k, c := range p.catalogues {
		if pl.lacking[k] > 0 {
			m.protect[k] = addRow(p.roundUp(pl.lacking[k]), penalty)
		}
		if bought := pl.taken[k] - c.Installed; bought < 0 {
			m.buy[k], m.price[k] = addRow(bought, m.price[k]), 0
		} else {
			lp.Offset += m.price[k] * float64(bought)
		}
		if c.Limited() {
			m.limit[k] = addRow(pl.taken[k] - c.Ceiling())
		}
	}
	m.lp, err = colgen.Open[routes.Cycle](s, lp)
	return m, err
}

// admit adds those cycles that are new and of any use, and counts them.
func (m *master) admit(cycles []routes.Cycle) (added int) {
	held := float64(m.p.held())
	for _, cycle := range cycles {
		var entries []solver.Entry
		enter := func(row int, coef float64) {
			if row != noRow {
				entries = append(entries, solver.Entry{Row: row, Coef: coef})
			}
		}
		if m.p.eachProtected(cycle, func(k, sides int) { enter(m.protect[k], float64(sides)) }); entries == nil {
			continue
		}
		x := solver.Variable{Upper: math.Inf(1)}
		for _, k := range cycle.Spans {
			x.Cost += held * m.price[k]
			enter(m.buy[k], -held)
			enter(m.limit[k], -held)
		}
		if m.lp.Add(instance.Key(cycle.Spans), cycle, x, entries) {
			added++
		}
	}
	return added
}

func (m *master) dual(row int) float64 {
	if row == noRow {
		return 0
	}
	return max(0, m.lp.Result.Duals[row])
}

// prices turns the last duals into what a cycle gains, which is minus its reduced cost.
func (m *master) prices() pricing.Prices {
	prices := pricing.Prices{On: make([]float64, len(m.price)), Across: make([]float64, len(m.price))}
	for k, price := range m.price {
		worth := m.dual(m.protect[k])
		prices.On[k] = worth - float64(m.p.held())*(price+m.dual(m.buy[k])+m.dual(m.limit[k]))
		if !m.p.ring {
			prices.Across[k] = 2 * worth
		}
	}
	return prices
}

// share is a cycle with the units of size that the LP gives it.
type share struct {
	cycle routes.Cycle
	units float64
}

// shares lists the cycles that the last solve uses.
func (m *master) shares() (used []share) {
	for c, v := range m.lp.Vars {
		if values := m.lp.Result.Values; int(v) < len(values) && values[v] > leastShare {
			used = append(used, share{m.lp.Columns[c], values[v]})
		}
	}
	return used
}

// nearest returns up to n of the cycles that are closest to being used.
func (m *master) nearest(ctx context.Context, n int) []routes.Cycle {
	cycles, _ := pricing.List(m.lp.Columns).Best(ctx, m.prices(), math.Inf(-1), n)
	return cycles
}

// negligible is the gain that a cycle can show by rounding alone.
func negligible(prices pricing.Prices) float64 {
	return gainNoise * max(1, slices.Max(prices.On), -slices.Min(prices.On), slices.Max(prices.Across))
}

// boundGiven bounds the LP over all cycles, if none gains more than gain for
// a unit of its size. Some cheapest design has no more copies than units to protect.
func (m *master) boundGiven(gain float64) float64 {
	return m.lp.Result.Objective - max(0, gain)*float64(m.p.allWanted)*float64(slices.Max(m.p.sizes))
}
