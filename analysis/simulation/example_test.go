package simulation_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// An unprotected span that is cut about once a year has about 1/e of its years without an outage.
func ExampleRun() {
	d := &design.Design{
		Model: design.Given,
		Network: &networks.Network{
			Nodes: []networks.Node{{ID: "A"}, {ID: "B"}},
			Spans: []networks.Span{{ID: "only", From: "A", To: "B", Length: 450}},
		},
		Spans: []design.Span{{ID: "only", Working: 1}},
	}
	r, err := simulation.Run(context.Background(), d, failures.DefaultScenario(), simulation.Options{Years: 50000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f outages a year; %.2f of the years have none\n", r.All.OutagesPerYear.Mean, r.All.OutageFree.Mean)
	// Output: 1.0 outages a year; 0.37 of the years have none
}
