package highs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/highs"
)

// Buy modules of 12 and of 48 units to carry 55, at least cost.
func ExampleLoad() {
	ctx := context.Background()
	s, err := highs.Load(ctx, highs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var m solver.Model
	var capacity solver.Expr
	capacity.Add(12, m.AddVar(solver.Variable{Upper: 5, Cost: 12, Integer: true}))
	capacity.Add(48, m.AddVar(solver.Variable{Upper: 2, Cost: 28, Integer: true}))
	m.AtLeast("demand", capacity, 55)

	result, err := solver.Solve(ctx, s, &m, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f for %.0f\n", result.Stop, result.Objective, result.Values)
	// Output: solved: 40 for [1 1]
}
