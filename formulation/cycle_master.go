package formulation

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/pricing"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// master is the LP that finishes a plan with fractions of cycles, at each
// span's lowest unit price p_k. It is solved as its dual, in which a further
// cycle is a further row:
//
//	maximise  Σ_k lacking_k·π_k + (taken_k − installed_k)·μ_k + (taken_k − ceiling_k)·ν_k
//	Σ_k sides_kc·π_k ≤ held·Σ_{k ∈ c} (μ_k + ν_k)    for each cycle c
//	0 ≤ π_k ≤ penalty, 0 ≤ μ_k ≤ p_k, 0 ≤ ν_k
//
// The penalty is the price of leaving a unit unprotected.
type master struct {
	*cyclePlan
	model   *solver.Model
	session solver.Session
	// worth is π and rent is μ + ν; scarcity is ν alone.
	worth, rent, scarcity []solver.Expr
	// cycles are the rows, and stated holds their keys.
	cycles []routes.Cycle
	stated map[string]bool

	// These come from the last solve.
	result solver.Result
	value  float64
	prices pricing.Prices
}

// newMaster prices capacity on a scale. On the zero scale, its value counts the
// units that cannot be protected.
func newMaster(s solver.Solver, plan *cyclePlan, sc scale) (*master, error) {
	m := &master{cyclePlan: plan, model: new(solver.Model), stated: map[string]bool{}}
	price, penalty := make([]float64, plan.spans), 1.0
	for k, shop := range plan.shops {
		price[k] = sc.price(plan.unitPrice(k, shop.bulk))
		penalty += 20 * price[k]
	}
	variable := func(upper float64, gain int) (e solver.Expr) {
		e.Add(1, m.model.AddVar(solver.Variable{Upper: upper, Cost: -float64(gain)}))
		return e
	}
	for k, shop := range plan.shops {
		var worth, rent, scarcity solver.Expr
		if plan.lacking[k] > 0 {
			worth = variable(penalty, plan.roundUp(plan.lacking[k]))
		}
		if bought := plan.taken[k] - shop.installed; bought < 0 {
			rent = variable(price[k], bought)
		} else {
			rent.Constant = price[k]
			m.model.Offset -= price[k] * float64(bought)
		}
		if shop.room != unlimited {
			scarcity = variable(math.Inf(1), plan.taken[k]-shop.ceiling())
			rent.AddExpr(1, scarcity)
		}
		m.worth, m.rent, m.scarcity = append(m.worth, worth), append(m.rent, rent), append(m.scarcity, scarcity)
	}
	var err error
	if m.session, err = s.Open(m.model); err != nil {
		return nil, solverFailure(err)
	}
	return m, nil
}

// admit adds the rows of those cycles that are new and of any use, and counts them.
func (m *master) admit(cycles []routes.Cycle) (added int) {
	for _, cycle := range cycles {
		key := cycleKey(cycle)
		if m.stated[key] {
			continue
		}
		var gain solver.Expr
		m.eachProtected(cycle, func(k, sides int) { gain.AddExpr(float64(sides), m.worth[k]) })
		if len(gain.Terms) == 0 {
			continue
		}
		for _, k := range cycle.Spans {
			gain.AddExpr(-float64(m.held()), m.rent[k])
		}
		m.model.AtMost("cycle", gain, 0)
		m.cycles, m.stated[key] = append(m.cycles, cycle), true
		added++
	}
	return added
}

func (m *master) solve(ctx context.Context) error {
	result, err := solveIn(ctx, m.session, solver.Options{})
	switch {
	case err != nil:
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	case result.Stop != solver.Solved:
		return solverFailure(fmt.Errorf("the solver ends the cycles' linear program as %v", result.Stop))
	}
	m.result, m.value = result, -result.Objective
	m.prices = pricing.Prices{On: make([]float64, m.spans), Across: make([]float64, m.spans)}
	for k := range m.spans {
		worth := m.worth[k].Value(result.Values)
		m.prices.On[k] = worth - float64(m.held())*m.rent[k].Value(result.Values)
		if !m.ring {
			m.prices.Across[k] = 2 * worth
		}
	}
	return nil
}

// share is a cycle with the units of size that the LP gives it.
type share struct {
	routes.Cycle
	units float64
}

// shares lists the cycles that the last solve uses.
func (m *master) shares() (used []share) {
	for row, dual := range m.result.Duals {
		if dual < -1e-7 {
			used = append(used, share{m.cycles[row], -dual})
		}
	}
	return used
}

// nearest returns up to n of the cycles that are closest to being used.
func (m *master) nearest(ctx context.Context, n int) []routes.Cycle {
	cycles, _ := pricing.List(m.cycles).Best(ctx, m.prices, math.Inf(-1), n)
	return cycles
}

// negligible is the gain that a cycle can show by rounding alone.
func (m *master) negligible() float64 {
	return 1e-10 * max(1, slices.Max(m.prices.On), -slices.Min(m.prices.On), slices.Max(m.prices.Across))
}

// boundGiven bounds the LP over all cycles, if none gains more than gain for
// a unit of its size. Some cheapest design has no more copies than units to protect.
func (m *master) boundGiven(gain float64) float64 {
	return m.value - max(0, gain)*float64(m.allWanted)*float64(slices.Max(m.sizes))
}
