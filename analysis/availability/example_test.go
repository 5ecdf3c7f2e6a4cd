package availability_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

func ExampleAnalyse() {
	n, err := networks.ReadJSON(strings.NewReader(`{
		"nodes": [{"id": "A"}, {"id": "B"}],
		"spans": [
			{"id": "north", "from": "A", "to": "B", "length": 450, "working": 10, "spare": 0},
			{"id": "south", "from": "A", "to": "B", "length": 450, "working": 0, "spare": 10}]}`))
	if err != nil {
		log.Fatal(err)
	}
	d, err := design.FromNetwork(n)
	if err != nil {
		log.Fatal(err)
	}
	r, err := availability.Analyse(context.Background(), d, failures.DefaultScenario(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f nines, %.2f minutes a year; it %s 99.999%%\n", r.Mean.Nines(), r.Mean.MinutesPerYear(), r.Mean.Judge(0.99999))
	// Output: 5.7 nines, 0.98 minutes a year; it meets 99.999%
}
