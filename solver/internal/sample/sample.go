// Package sample has a model with known answers, for the back ends' own tests.
package sample

import "github.com/spanplan/spanplan/solver"

// Diet is min 10 + 2x + 3y with 2x + 2y ≥ 3 and x + 4y ≥ 5. The LP's duals are
// 5/6 and 1/3, and the optimum in whole numbers is 15.
func Diet() *solver.Model {
	m := &solver.Model{Offset: 10}
	m.AtLeast("", solver.Expr{}, 3)
	m.AtLeast("", solver.Expr{}, 5)
	m.AddColumn(solver.Variable{Upper: 9, Cost: 2, Integer: true}, []solver.Entry{{Row: 0, Coef: 2}, {Row: 1, Coef: 1}})
	m.AddColumn(solver.Variable{Upper: 9, Cost: 3, Integer: true}, []solver.Entry{{Row: 0, Coef: 2}, {Row: 1, Coef: 4}})
	return m
}
