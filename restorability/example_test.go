package restorability_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func Example() {
	n, err := networks.ReadJSON(strings.NewReader(`{
		"nodes": [{"id": "A"}, {"id": "B"}],
		"spans": [
			{"id": "north", "from": "A", "to": "B", "working": 4, "spare": 2},
			{"id": "south", "from": "A", "to": "B", "working": 2, "spare": 4},
			{"id": "sea", "from": "A", "to": "B", "working": 0, "spare": 3}]}`))
	if err != nil {
		log.Fatal(err)
	}
	d, err := design.FromNetwork(n)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	verdict, err := restorability.Verify(ctx, d, restorability.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("valid:", verdict.Valid, "R1:", verdict.R1)

	analyzer, err := restorability.NewAnalyzer(ctx, d, restorability.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r2, err := analyzer.R2(ctx, restorability.Optimal)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("R2:", r2.Average)
	for _, p := range r2.Worst(3) {
		fmt.Println(n.Spans[p.First].ID, "and", n.Spans[p.Second].ID, "leave", p.Down, "of", p.Protected, "down")
	}
	// Output:
	// valid: true R1: 1
	// R2: 0.75
	// north and south leave 3 of 6 down
}
