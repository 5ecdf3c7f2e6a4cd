package formulation

import (
	"math"

	"github.com/spanplan/spanplan/solver"
)

// cost is Σ_k Σ_m price_km·n_km.
func (b *builder) cost() (e solver.Expr) {
	for k, shop := range b.shops {
		for m, module := range shop.modules {
			if module.Cost <= b.dearest {
				e.Add(b.price(module.Cost), b.buy[k][m])
			}
		}
	}
	return e
}

func (b *builder) minimiseCost() {
	for _, term := range b.cost().Terms {
		b.m.SetCost(term.Var, term.Coef)
	}
}

// minimiseUnitsDown counts each pair in both orders. Its N_ij are added as
// rows come to need them.
//
//	minimise  2·Σ_{i<j} N_ij + the units that pairs disconnect
//	cost ≤ budget
func (b *builder) minimiseUnitsDown() {
	b.m.Offset = float64(b.severedUnits())
	if b.Model != tcmf {
		b.m.AtMost("budget", b.cost(), b.spendable()*b.money+b.leeway())
	}
}

// spendable is the budget, with room for rounding in a sum of prices.
func (in *instance) spendable() float64 { return in.Options.Budget * (1 + 1e-12) }

// unitsDown returns N_ij, and adds it if it is new.
func (b *builder) unitsDown(i, j int) solver.Var {
	n, found := b.down[[2]int{i, j}]
	if !found {
		n = b.m.AddVar(solver.Variable{
			Name: name("down", b.spanLabel[i], b.spanLabel[j]), Cost: 2,
			Upper: float64(b.most.working(i) + b.most.working(j)),
		})
		b.down[[2]int{i, j}] = n
	}
	return n
}

// objectiveOf converts a value of the model's objective to the design's.
func (b *builder) objectiveOf(value float64) float64 { return value / b.unitPrice() }

// unitPrice is what one unit of the design's objective counts for in the model's.
func (b *builder) unitPrice() float64 {
	if b.softPairs {
		return 1
	}
	return b.money
}

// objectiveStep returns a number that divides the objective of every design,
// or 0 if it finds none. A bound can be rounded up to a multiple of it.
func (in *instance) objectiveStep() float64 {
	if in.softPairs {
		return 2
	}
	step := 0
	for _, shop := range in.shops {
		for _, module := range shop.modules {
			if module.Cost != math.Trunc(module.Cost) || module.Cost > 1e15 {
				return 0
			}
			step = gcd(step, int(module.Cost))
		}
	}
	return float64(step)
}
