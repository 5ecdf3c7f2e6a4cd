package benchmarks_test

import (
	"fmt"
	"log"

	"github.com/spanplan/spanplan/benchmarks"
)

func ExampleKnown_Judge() {
	suite, err := benchmarks.Builtin("smoke")
	if err != nil {
		log.Fatal(err)
	}
	c := suite.Cases[0]
	fmt.Println(c.Name, c.Known.Judge(benchmarks.Outcome{Status: "time_limit", Objective: new(4800.0), Bound: new(4700.0)}))
	fmt.Println(c.Name, c.Known.Judge(benchmarks.Outcome{Status: "time_limit", Objective: new(4800.0), Bound: new(4790.0)}))
	// Output:
	// 06n14s1/scp <nil>
	// 06n14s1/scp the bound 4790 is above the known design's 4710
}

func ExampleCompare() {
	results, err := benchmarks.ReadResults("testdata/results-v1.jsonl")
	if err != nil {
		log.Fatal(err)
	}
	c, err := benchmarks.Compare(results, results, benchmarks.CompareOptions{
		Old: "default", New: "exact", Tolerance: benchmarks.DefaultTolerance, Shift: benchmarks.DefaultShift,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(c.Pairs[0].Cases), "cases,", len(c.Regressions), "regressions")
	// Output: 3 cases, 0 regressions
}
