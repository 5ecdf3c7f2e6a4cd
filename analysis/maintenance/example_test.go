package maintenance_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func ExamplePlanner_Field() {
	d := &design.Design{
		Model: design.Given,
		Network: &networks.Network{
			Nodes: []networks.Node{{ID: "A"}, {ID: "B"}},
			Spans: []networks.Span{{ID: "north", From: "A", To: "B"}, {ID: "south", From: "A", To: "B"}},
		},
		Spans: []design.Span{{ID: "north", Working: 4, Spare: 10}, {ID: "south", Working: 10, Spare: 4}},
	}
	planner, err := maintenance.NewPlanner(context.Background(), d, 0, restorability.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range maintenance.Types() {
		field, _ := planner.Field(0, t)
		fmt.Printf("type %d on north puts %d units at risk\n", t, field.Total)
	}
	// Output:
	// type 1 on north puts 10 units at risk
	// type 2 on north puts 4 units at risk
	// type 3 on north puts 14 units at risk
}
