package lpsolve_test

import (
	"fmt"

	"github.com/spanplan/spanplan/solver/lpsolve"
)

// The solver is used like any other; see the example of package highs.
func ExampleLoad() {
	s, err := lpsolve.Load()
	if err != nil {
		fmt.Println(err) // it says how to install lp_solve
		return
	}
	fmt.Println(s.Name(), s.Version())
}
