package solver_test

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/spanplan/spanplan/solver"
)

func ExampleWrite() {
	var m solver.Model
	var capacity solver.Expr
	capacity.Add(12, m.AddVar(solver.Variable{Name: "small", Upper: math.Inf(1), Cost: 12, Integer: true}))
	capacity.Add(48, m.AddVar(solver.Variable{Name: "large", Upper: 3, Cost: 28, Integer: true}))
	m.AtLeast("demand", capacity, 55)
	if err := solver.Write(os.Stdout, solver.CPLEXLP, &m, []string{"Modules for one span"}, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ Modules for one span
	// Minimize
	//  objective: + 12 small + 28 large
	// Subject To
	//  demand: + 12 small + 48 large >= 55
	// Bounds
	//  0 <= large <= 3
	// Generals
	//  small
	//  large
	// End
}

func ExampleReadSolution() {
	s, err := solver.ReadSolution(strings.NewReader("# Objective value = 40\nsmall 1\nlarge 1\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Format, *s.Objective, s.Values)
	// Output: gurobi 40 map[large:1 small:1]
}
