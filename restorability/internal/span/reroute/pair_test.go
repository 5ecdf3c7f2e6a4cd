package reroute

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/solver/solvertest"
)

// crossingCase fails two spans whose ends alternate round the edge of a grid.
// Their routes must cross, so that whole units often fall short of half ones.
func crossingCase(random *rand.Rand) (s Setting, want []int) {
	side := 2 + random.IntN(4)
	ends := [][2]int{{0, side*side - 1}, {side - 1, side*side - side}}
	for v := range side * side {
		if (v+1)%side > 0 {
			ends = append(ends, [2]int{v, v + 1})
		}
		if v+side < side*side {
			ends = append(ends, [2]int{v, v + side})
		}
	}
	s.Graph = graphOf(side*side, ends)
	least, spread := 1+random.IntN(5), 1+random.IntN(3)
	for range ends {
		s.Capacity = append(s.Capacity, least+random.IntN(spread))
	}
	return s, []int{1 + random.IntN(2*least), 1 + random.IntN(2*least)}
}

// The integer program is a method of its own, with no flows or parity in it.
func TestCrossingPairsAgainstTheSolver(t *testing.T) {
	highs := solvertest.HiGHS(t)
	random := rand.New(rand.NewPCG(3, 4))
	failed := []int{0, 1}
	belowHalfUnits, unproven := 0, 0
	const cases = 1500
	for n := range cases {
		s, want := crossingCase(random)
		r := s.NewRouter()
		routing, err := r.Route(t.Context(), failed, want)
		if err != nil {
			t.Fatal(err)
		}
		found, proven := total(routing.Restored), routing.Proven
		if !proven {
			unproven++
		}
		r.setRoom(0, 0)
		r.setRoom(1, 0)
		most := slices.Clone(want)
		for x := range most {
			r.alone.Reset()
			most[x] = r.maximise(r.alone, x, want[x])
		}
		if found == total(most)-r.cutShortage(most) {
			continue
		}
		belowHalfUnits++
		if best, err := r.askSolver(t.Context(), highs); err != nil || best != found {
			t.Fatalf("case %d: found %d, but the solver says %d, %v", n, found, best, err)
		}
	}
	if belowHalfUnits < 30 || unproven > belowHalfUnits/10 {
		t.Errorf("%d cases fall short of half units, and parity leaves %d of them unproven", belowHalfUnits, unproven)
	}
}
