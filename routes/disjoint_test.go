package routes_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// graphOfLinks builds a graph from (node, node, length) triples.
func graphOfLinks(nodes int, links [][3]int) *routes.Graph {
	var n networks.Network
	for v := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
	}
	for k, link := range links {
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(k), From: fmt.Sprint(link[0]), To: fmt.Sprint(link[1]), Length: float64(link[2])})
	}
	return routes.NewGraph(&n)
}

// The shortest route, 0-1-2-3, leaves no second one.
func TestDisjointEscapesTheTrap(t *testing.T) {
	g := graphOfLinks(4, [][3]int{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {0, 2, 5}, {1, 3, 5}})
	if got := fmt.Sprint(g.NewDisjointFinder(false).Disjoint(0, 3, 3)); got != "[[0 4] [3 2]]" {
		t.Errorf("got %s", got)
	}
}

// leastDisjointCost tries every set of routes, and returns the least cost for each size of set.
func leastDisjointCost(g *routes.Graph, from, to int, cost func(span int) float64) []float64 {
	least, used := []float64{0}, make([]bool, g.NumSpans())
	var walk func(node, done int, total float64)
	walk = func(node, done int, total float64) {
		if node == to {
			if done++; done == len(least) {
				least = append(least, total)
			}
			least[done], node = min(least[done], total), from
		}
		for _, arc := range g.Arcs(node) {
			if !used[arc.Span] {
				used[arc.Span] = true
				walk(arc.To, done, total+cost(arc.Span))
				used[arc.Span] = false
			}
		}
	}
	walk(from, 0, 0)
	return least
}

func TestDisjointMatchesExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes := rapid.IntRange(3, 6).Draw(t, "nodes")
		g := graphOfLinks(nodes, rapid.SliceOfN(rapid.Custom(func(t *rapid.T) [3]int {
			a := rapid.IntRange(0, nodes-1).Draw(t, "a")
			return [3]int{a, (a + rapid.IntRange(1, nodes-1).Draw(t, "offset")) % nodes, rapid.IntRange(0, 9).Draw(t, "length")}
		}), 5, 8).Draw(t, "links"))
		byHops, k, to := rapid.Bool().Draw(t, "by hops"), rapid.IntRange(1, 4).Draw(t, "k"), nodes-1
		cost := func(span int) float64 { return 100*g.Length(span) + 1 }
		if byHops {
			cost = func(span int) float64 { return 100 + g.Length(span) }
		}
		finder := g.NewDisjointFinder(byHops)
		for from := range to {
			found, least := finder.Disjoint(from, to, k), leastDisjointCost(g, from, to, cost)
			total, used := 0.0, map[int]bool{}
			for _, route := range found {
				visited := []int{from}
				for _, span := range route {
					node := visited[len(visited)-1]
					if a, b := g.Ends(span); used[span] || node != a && node != b || slices.Contains(visited, g.Across(span, node)) {
						t.Fatalf("%v are not disjoint routes from %d", found, from)
					}
					visited, total, used[span] = append(visited, g.Across(span, node)), total+cost(span), true
				}
				if visited[len(visited)-1] != to {
					t.Fatalf("%v does not end at %d", route, to)
				}
			}
			if len(found) != min(k, len(least)-1) || total != least[len(found)] {
				t.Fatalf("from %d, %v cost %v; the least costs are %v", from, found, total, least)
			}
		}
	})
}
