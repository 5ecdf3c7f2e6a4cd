package compact

import (
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// charge notes the routing cost of an amount of working lots on a route.
func (m *Model) charge(route routes.Route, lot int, amount solver.Expr) {
	if cost := m.in.RoutingCost(route); cost > 0 {
		m.routing.AddExpr(cost*float64(lot), amount)
	}
}

// payRouting adds to the objective what routing costs above the least that it can.
//
//	Σ_k routing_cost_k·w_k − least
func (m *Model) payRouting(prices capacity.Scale) {
	for _, t := range m.routing.Terms {
		m.SetCost(t.Var, m.Vars()[t.Var].Cost+t.Coef*prices.Factor)
	}
	m.Offset += (m.routing.Constant - m.in.LeastRouting()) * prices.Factor
}
