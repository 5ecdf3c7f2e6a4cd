package gonumgraph_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/path"

	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/gonumgraph"
	"github.com/spanplan/spanplan/solver/highs"
)

// A gonum graph goes in, and a graph weighted by spare capacity comes out.
func Example() {
	g := multi.NewWeightedUndirectedGraph()
	g.SetWeightedLine(g.NewWeightedLine(multi.Node(0), multi.Node(1), 3))
	g.SetWeightedLine(g.NewWeightedLine(multi.Node(1), multi.Node(2), 4))
	g.SetWeightedLine(g.NewWeightedLine(multi.Node(2), multi.Node(0), 5))
	network, err := gonumgraph.Network(g)
	if err != nil {
		log.Fatal(err)
	}
	network.Demands = []networks.Demand{{From: "0", To: "1", Units: 2}}

	ctx := context.Background()
	solver, err := highs.Load(ctx, highs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := formulation.Solve(ctx, formulation.Problem{Network: network}, formulation.Settings{Solver: solver})
	if err != nil {
		log.Fatal(err)
	}

	spare := map[string]float64{}
	for _, span := range d.Spans {
		spare[span.ID] = float64(span.Spare)
	}
	out, err := gonumgraph.New(network, func(s networks.Span) float64 { return spare[s.ID] })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", d.TotalCost, "with", out.WeightedEdge(1, 2).Weight(), "spare units between 1 and 2")
	// Output: cost 24 with 2 spare units between 1 and 2
}

func ExampleNew() {
	ring, err := networks.Generate("ring:5")
	if err != nil {
		log.Fatal(err)
	}
	g, err := gonumgraph.New(ring, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path.DijkstraFrom(g.Node(0), g).To(3))
	// Output: [N01 N05 N04] 2
}
