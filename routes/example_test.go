package routes_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// The two shortest ways around span S01, from Paris to Milan.
func ExampleFinder_Ranked() {
	network, err := networks.Builtin("cost239")
	if err != nil {
		log.Fatal(err)
	}
	g := routes.NewGraph(network)
	span, _ := g.Span("S01")
	from, to := g.Ends(span)
	found, err := g.NewFinder().Ranked(context.Background(), from, to, routes.Limits{Count: 2}, span)
	if err != nil {
		log.Fatal(err)
	}
	for _, route := range found {
		fmt.Println(g.SpanIDs(route), g.Length(route...))
	}
	// Output:
	// [S02 S07] 920
	// [S04 S12 S07] 1070
}
