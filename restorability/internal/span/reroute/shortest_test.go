package reroute

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/routes"
)

// leastLength tries every way to put some units on routes.
func leastLength(g *routes.Graph, candidates []routes.Route, left []int, units int) float64 {
	if units == 0 {
		return 0
	}
	least := math.Inf(1)
	for n, route := range candidates {
		rest := slices.Clone(left)
		for _, k := range route {
			rest[k]--
		}
		if slices.Min(rest) >= 0 {
			least = min(least, g.Length(route...)+leastLength(g, candidates[n:], rest, units-1))
		}
	}
	return least
}

func TestShortestAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for n := range 2000 {
		s, failed, want := randomCase(random, 1)
		r := s.NewRouter()
		paths := r.Shortest(0, want[0], nil)
		from, to := s.Graph.Ends(0)
		candidates := slices.DeleteFunc(simpleRoutes(s.Graph, []int{from}, to, nil), func(route routes.Route) bool { return route.Crosses(0) })
		most := bruteForce(s, failed, want)
		if err, least := r.Validate(failed, paths), leastLength(s.Graph, candidates, s.Capacity, most); err != nil || Units(paths, 0) != most || r.length(paths) != least {
			t.Fatalf("case %d: got %v (%v), want %d units over a length of %v", n, paths, err, most, least)
		}
	}
}

func TestShortenLeavesNoShorterRouteWithRoom(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for n := range 1000 {
		s, failed, want := randomCase(random, 1)
		s.Limits = routes.Limits{MaxHops: 4}
		r := s.NewRouter()
		routing, err := r.Route(t.Context(), failed, want)
		if err != nil {
			t.Fatal(err)
		}
		paths := r.Shorten(Clone(routing.Paths))
		if err := r.Validate(failed, paths); err != nil || Units(paths, 0) != routing.Restored[0] {
			t.Fatalf("case %d: %v became %v (%v)", n, routing.Paths, paths, err)
		}
		from, to := s.Graph.Ends(0)
		for x, p := range paths {
			for _, route := range simpleRoutes(s.Graph, []int{from}, to, nil) {
				moved := append(slices.Clone(paths), Path{0, 1, route})
				if moved[x].Units--; s.Graph.Length(route...) < s.Graph.Length(p.Route...) && r.Validate(failed, moved) == nil {
					t.Fatalf("case %d: a unit of %v could take %v", n, p, route)
				}
			}
		}
	}
}
