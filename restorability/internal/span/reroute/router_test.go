package reroute

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func graphOf(nodes int, ends [][2]int) *routes.Graph {
	n := new(networks.Network)
	for v := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
	}
	for k, e := range ends {
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint("S", k), From: fmt.Sprint(e[0]), To: fmt.Sprint(e[1]), Length: float64(1 + k%3)})
	}
	return routes.NewGraph(n)
}

// randomCase fails the first spans of a small multigraph. Most graphs hold a
// ring, across which failures compete in ways that cuts alone do not show.
func randomCase(random *rand.Rand, failures int) (s Setting, failed, want []int) {
	nodes := 4 + random.IntN(4)
	var ends [][2]int
	for range failures + random.IntN(4) {
		from := random.IntN(nodes)
		ends = append(ends, [2]int{from, (from + 1 + random.IntN(nodes-1)) % nodes})
	}
	for v := random.IntN(5) / 4; v < nodes; v++ {
		ends = append(ends, [2]int{v, (v + 1) % nodes})
	}
	s.Graph = graphOf(nodes, ends)
	most := 1 + random.IntN(3)
	for range ends {
		s.Capacity = append(s.Capacity, 1+random.IntN(most))
	}
	for k := range failures {
		failed, want = append(failed, k), append(want, random.IntN(most+2))
	}
	return s, failed, want
}

func simpleRoutes(g *routes.Graph, visited []int, to int, route routes.Route) (found []routes.Route) {
	node := visited[len(visited)-1]
	if node == to {
		return []routes.Route{slices.Clone(route)}
	}
	for _, arc := range g.Arcs(node) {
		if !slices.Contains(visited, arc.To) {
			found = append(found, simpleRoutes(g, append(visited, arc.To), to, append(route, arc.Span))...)
		}
	}
	return found
}

// bruteForce tries every number of units on every route.
func bruteForce(s Setting, failed, want []int) int {
	var choices []choice
	for x, k := range failed {
		from, to := s.Graph.Ends(k)
		candidates := simpleRoutes(s.Graph, []int{from}, to, nil)
		if s.Eligible != nil {
			candidates = s.Eligible[k]
		}
		for _, route := range candidates {
			if !route.Crosses(failed...) {
				choices = append(choices, choice{x: x, route: route})
			}
		}
	}
	left, lacking := slices.Clone(s.Capacity), slices.Clone(want)
	put := func(c choice, units int) {
		lacking[c.x] -= units
		for _, k := range c.route {
			left[k] -= units
		}
	}
	var search func(choices []choice) int
	search = func(choices []choice) (best int) {
		for n, c := range choices {
			if put(c, 1); slices.Min(left) >= 0 && lacking[c.x] >= 0 {
				best = max(best, 1+search(choices[n:]))
			}
			put(c, -1)
		}
		return best
	}
	return search(choices)
}

func TestAgainstBruteForce(t *testing.T) {
	highs := solvertest.HiGHS(t)
	for _, test := range []struct {
		name            string
		failures, count int
		limits          routes.Limits
		mostSolves      int
	}{
		{"one span", 1, 300, routes.Limits{}, 0},
		{"two spans", 2, 20000, routes.Limits{}, 0},
		{"three spans", 3, 1500, routes.Limits{}, 100},
		{"one span, few routes", 1, 300, routes.Limits{Count: 3}, 10},
		{"two spans, few routes", 2, 1500, routes.Limits{Count: 4}, 100},
		{"one span, few hops", 1, 1000, routes.Limits{MaxHops: 3}, 20},
		{"two spans, short routes", 2, 1500, routes.Limits{MaxLength: 6}, 100},
		{"two spans, both limits", 2, 1500, routes.Limits{MaxHops: 3, MaxLength: 7}, 100},
		{"three spans, few hops", 3, 500, routes.Limits{MaxHops: 3}, 50},
	} {
		t.Run(test.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			solves := 0
			for n := range test.count {
				s, failed, want := randomCase(random, test.failures)
				var err error
				if s.Eligible, err = s.Graph.Eligible(t.Context(), test.limits); err != nil {
					t.Fatal(err)
				}
				listed := s
				if test.limits.Count == 0 {
					s.Eligible, s.Limits = nil, test.limits
				}
				s.Solver = func() solver.Solver { solves++; return highs }
				routing, err := s.NewRouter().Route(t.Context(), failed, want)
				if err != nil {
					t.Fatalf("case %d: %v", n, err)
				}
				if best := bruteForce(listed, failed, want); total(routing.Restored) != best || !routing.Proven {
					t.Fatalf("case %d: restored %v, proven %v; the most is %d", n, routing.Restored, routing.Proven, best)
				}
			}
			if t.Logf("%d of %d took the solver", solves, test.count); solves > test.mostSolves {
				t.Errorf("at most %d should take the solver", test.mostSolves)
			}
		})
	}
}

// A design file keeps only the routings that took a solver, and older ones were
// routed over lists. They must still verify where there is no solver.
func TestWithoutASolverPricingRestoresAsMuchAsLists(t *testing.T) {
	random, limits := rand.New(rand.NewPCG(7, 8)), routes.Limits{MaxHops: 4}
	for n := range 2000 {
		s, failed, want := randomCase(random, 2+n%2)
		s.Solver = func() solver.Solver { return nil }
		restored := func(s Setting) int {
			routing, err := s.NewRouter().Route(t.Context(), failed, want)
			if err != nil {
				t.Fatal(err)
			}
			return total(routing.Restored)
		}
		listed := s
		listed.Eligible, _ = s.Graph.Eligible(t.Context(), limits)
		if s.Limits = limits; listed.Eligible != nil && restored(s) < restored(listed) {
			t.Fatalf("case %d: pricing restores %d, and lists %d", n, restored(s), restored(listed))
		}
	}
}
