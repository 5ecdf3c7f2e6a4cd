package reliability_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/networks"
)

func ExampleDRDA() {
	result, err := reliability.DRDA{K: 8, MTBFDays: 60, MTTRDays: 1}.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("disconnected after %.0f days on average\n", result.MTTD)
	// Output: disconnected after 5615 days on average
}

func ExampleRing() {
	results, err := reliability.Ring{Nodes: 16, Straddlers: 8, Hops: 4, R: 0.99999}.Solve()
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results[:3] {
		fmt.Printf("%s %.2e\n", result.Name, result.U)
	}
	// Output:
	// upsr_all 2.40e-08
	// blsr_all 4.80e-13
	// pcycle_all 6.44e-08
}

func ExampleSID_RequiredDelta() {
	ring := reliability.SID{Nodes: 8, BetaF: 0.001, Beta: 1, C: 1, T: 0.5, TR: 0.01}
	delta, err := ring.RequiredDelta(context.Background(), 1e-5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("repair at rate %.1f or faster\n", delta)
	// Output: repair at rate 55.0 or faster
}

func ExampleStability() {
	n, err := networks.Generate("double-ring:16")
	if err != nil {
		log.Fatal(err)
	}
	result, err := reliability.Stability(context.Background(), n, reliability.StabilityOptions{Paths: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("one cut touches %.1f%% of connections; two cut off %.1f%%\n", 100*result.Single.S, 100*result.Dual.R[0])
	// Output: one cut touches 26.1% of connections; two cut off 3.7%
}
