package routes_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// drawGraph returns a multigraph that need not be connected, with many ties and some zero lengths.
func drawGraph(t *rapid.T) *routes.Graph {
	nodes := rapid.IntRange(2, 6).Draw(t, "nodes")
	return graphOfLinks(nodes, rapid.SliceOfN(rapid.Custom(func(t *rapid.T) [3]int {
		from := rapid.IntRange(0, nodes-1).Draw(t, "from")
		return [3]int{from, (from + rapid.IntRange(1, nodes-1).Draw(t, "offset")) % nodes, rapid.IntRange(0, 3).Draw(t, "length")}
	}), 1, 11).Draw(t, "links"))
}

// everyRoute lists the simple routes from node 0 to node 1 by trial, in the documented order.
func everyRoute(g *routes.Graph) (all []routes.Route) {
	var extend func(route routes.Route, visited []int)
	extend = func(route routes.Route, visited []int) {
		at := visited[len(visited)-1]
		if at == 1 {
			all = append(all, slices.Clone(route))
			return
		}
		for _, arc := range g.Arcs(at) {
			if !slices.Contains(visited, arc.To) {
				extend(append(route, arc.Span), append(visited, arc.To))
			}
		}
	}
	extend(nil, []int{0})
	slices.SortFunc(all, func(a, b routes.Route) int {
		return cmp.Or(cmp.Compare(g.Length(a...), g.Length(b...)), len(a)-len(b), slices.Compare(a, b))
	})
	return all
}

func TestSharedRoutesAreTheShortest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		from := rapid.SliceOf(rapid.IntRange(1, g.NumNodes()-1)).Draw(t, "from")
		for i, route := range g.NewFinder().SharedTo(from, 0) {
			if want := g.NewFinder().Shortest(from[i], 0, nil); !slices.Equal(route, want) {
				t.Fatalf("the route from %d is %v, want %v", from[i], route, want)
			}
		}
	})
}

func TestRankedMatchesExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		limits := routes.Limits{
			Count: rapid.IntRange(0, 6).Draw(t, "count"), MaxHops: rapid.IntRange(0, 4).Draw(t, "hops"),
			MaxLength: float64(rapid.IntRange(0, 8).Draw(t, "length")),
		}
		all := everyRoute(g)
		if shortest := g.NewFinder().Shortest(0, 1, nil); len(all) > 0 && !slices.Equal(shortest, all[0]) || len(all) == 0 && shortest != nil {
			t.Fatalf("the shortest is %v of %v", shortest, all)
		}
		want := slices.DeleteFunc(all, func(r routes.Route) bool {
			return r.Crosses(0) || limits.MaxHops > 0 && len(r) > limits.MaxHops || limits.MaxLength > 0 && g.Length(r...) > limits.MaxLength
		})
		if limits.Count > 0 && len(want) > limits.Count {
			last := g.Length(want[limits.Count-1]...)
			want = slices.DeleteFunc(want, func(r routes.Route) bool { return g.Length(r...) > last })
		}
		got, err := g.NewFinder().Ranked(t.Context(), 0, 1, limits, 0)
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestDecimalLengthsTieExactly(t *testing.T) {
	g := routes.NewGraph(&networks.Network{
		Nodes: []networks.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}},
		Spans: []networks.Span{{From: "A", To: "C", Length: 0.1}, {From: "C", To: "B", Length: 0.2}, {From: "A", To: "B", Length: 0.3}},
	})
	got, err := g.NewFinder().Ranked(t.Context(), 0, 1, routes.Limits{Count: 1})
	if want := []routes.Route{{2}, {0, 1}}; err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestCheapestMatchesExhaustiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		got, all := g.Cheapest(0, 1, func(k int) float64 { return g.Length(k) }), everyRoute(g)
		if (got == nil) != (all == nil) || got != nil && g.Length(got...) != g.Length(all[0]...) {
			t.Fatalf("got %v of %v", got, all)
		}
	})
}

// The lengths serve as capacities. The flow starts from nonsense, as it may.
func TestFlowMatchesGonumAndItsCutIsTight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		const wanted = 100
		flow, reference := g.NewFlow(), simple.NewWeightedDirectedGraph(0, 0)
		for node := range g.NumNodes() {
			reference.AddNode(simple.Node(node))
		}
		for k := range g.NumSpans() {
			flow.Capacity[k] = g.Length(k)
			flow.Send(k, float64(rapid.IntRange(-4, 4).Draw(t, "start")))
			a, b := g.Ends(k)
			parallel, _ := reference.Weight(int64(a), int64(b))
			reference.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(a), T: simple.Node(b), W: parallel + g.Length(k)})
			reference.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(b), T: simple.Node(a), W: parallel + g.Length(k)})
		}
		flow.Supply(0, 1, wanted)
		flow.Trim()
		got, want := wanted-flow.Push(), network.MaxFlowDinic(reference, simple.Node(0), simple.Node(1), 0)
		if cut := g.Length(g.Cut(flow.Reached())...); math.Abs(got-want) > 1e-9 || cut != want {
			t.Fatalf("flow %v, cut %v; want %v", got, cut, want)
		}
	})
}

func TestBridgesAndTwoSpanCutsMatchTrial(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		var bridges []int
		var cuts [][2]int
		for i := range g.NumSpans() {
			if len(g.Severed(i)) > 0 {
				bridges = append(bridges, i)
				continue
			}
			for j := i + 1; j < g.NumSpans(); j++ {
				if slices.Contains(g.Severed(i, j), i) {
					cuts = append(cuts, [2]int{i, j})
				}
			}
		}
		if !slices.Equal(g.Bridges(), bridges) || !slices.Equal(g.TwoSpanCuts(), cuts) {
			t.Fatalf("bridges %v, cuts %v; want %v, %v", g.Bridges(), g.TwoSpanCuts(), bridges, cuts)
		}
	})
}
