package formulation_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/highs"
)

// The cheapest design of COST 239 that survives any two cuts.
func ExampleSolve() {
	ctx := context.Background()
	network, err := networks.Builtin("cost239")
	if err != nil {
		log.Fatal(err)
	}
	backEnd, err := highs.Load(ctx, highs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := formulation.Solve(ctx, formulation.Problem{Network: network, Model: design.DFMC}, formulation.Settings{Solver: backEnd})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Status, d.TotalCost)
	// Output: optimal 248960
}

// What it costs to sell none, half or all of each demand as platinum.
func ExampleSweepPlatinum() {
	ctx := context.Background()
	network, err := networks.Builtin("06n14s1")
	if err != nil {
		log.Fatal(err)
	}
	backEnd, err := highs.Load(ctx, highs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem := formulation.Problem{Network: network, Model: design.MRCP}
	designs, err := formulation.SweepPlatinum(ctx, problem, []float64{0, 50, 100}, formulation.Settings{Solver: backEnd})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(designs[0].TotalCost, designs[1].TotalCost, designs[2].TotalCost)
	// Output: 4699 5146 6694
}

// Exporting needs no solver.
func ExampleNewExport() {
	ctx := context.Background()
	network, err := networks.Builtin("06n14s1")
	if err != nil {
		log.Fatal(err)
	}
	model, err := formulation.NewExport(ctx, formulation.Problem{Network: network, Options: design.Options{Routes: 2}}, formulation.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	var file strings.Builder
	if err := model.Write(ctx, &file, solver.CPLEXLP); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(file.String()) {
		if strings.Contains(line, "capacity_S01:") {
			fmt.Print(line)
		}
	}
	// Output: capacity_S01: - buy_S01 + spare_S01 = -13
}
