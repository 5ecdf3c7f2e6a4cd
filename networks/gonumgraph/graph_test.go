package gonumgraph

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/spanplan/spanplan/networks"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func span(id, from, to string, length float64) networks.Span {
	return networks.Span{ID: id, From: from, To: to, Length: length, Cost: length}
}

func TestNodesAndSpansComeBackWhole(t *testing.T) {
	for _, n := range []*networks.Network{must(networks.Builtin("cost239")), must(networks.Generate("drda:8"))} {
		back := must(Network(must(New(n, func(networks.Span) float64 { return 7 }))))
		if !reflect.DeepEqual(back.Nodes, n.Nodes) || !reflect.DeepEqual(back.Spans, n.Spans) {
			t.Errorf("%s came back as %+v", n.Name, back)
		}
	}
}

type city struct {
	multi.Node
	name string
}

func (c city) String() string { return c.name }

func TestAMultigraphIsReadInAFixedOrder(t *testing.T) {
	oslo, bergen, other := city{7, "Oslo"}, city{-2, "Bergen"}, multi.Node(40)
	g := multi.NewWeightedUndirectedGraph()
	for _, line := range []multi.WeightedLine{{F: other, T: oslo, W: 1}, {F: oslo, T: bergen, W: 2, UID: 5}, {F: bergen, T: oslo, W: 3, UID: 4}, {F: other, T: bergen, W: 4}} {
		g.SetWeightedLine(line)
	}
	want := &networks.Network{
		Nodes: []networks.Node{{ID: "Bergen"}, {ID: "Oslo"}, {ID: "40"}},
		Spans: []networks.Span{span("S01", "Bergen", "Oslo", 3), span("S02", "Bergen", "Oslo", 2), span("S03", "Bergen", "40", 4), span("S04", "Oslo", "40", 1)},
	}
	for range 20 {
		if got := must(Network(g)); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v", got)
		}
	}
}

func TestAlgorithmsSeeTheLightestOfParallelSpans(t *testing.T) {
	g := must(New(&networks.Network{
		Nodes: []networks.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}},
		Spans: []networks.Span{span("long", "A", "B", 9), span("S01", "B", "A", 2), span("bc", "B", "C", 3), span("ac", "A", "C", 6)},
	}, nil))
	if _, length := path.DijkstraFrom(g.Node(0), g).To(2); length != 5 || len(topo.ConnectedComponents(g)) != 1 {
		t.Errorf("from A to C is %v", length)
	}
	if lines := graph.LinesOf(g.Lines(1, 0)); len(lines) != 2 || lines[0].From().ID() != 1 || lines[1].ID() != 1 {
		t.Errorf("from B to A: %+v", lines)
	}
	if g.Node(3) != nil || g.Edge(0, 3) != nil || g.From(3).Next() || g.HasEdgeBetween(0, 0) {
		t.Error("the graph has more than the network")
	}

	// A simple graph that an algorithm made can be added to, and read back.
	tree := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	path.Prim(tree, g)
	tree.SetWeightedEdge(tree.NewWeightedEdge(g.Node(2), simple.Node(8), 1))
	got := must(SimpleNetwork(tree)).Spans
	if len(got) != 3 || got[2].To != "8" || got[0].Length+got[1].Length != 5 {
		t.Errorf("the tree has %+v", got)
	}
}

func TestWhatIsNoNetworkIsRefused(t *testing.T) {
	for name, line := range map[string]multi.WeightedLine{
		"a loop":        {F: multi.Node(0), T: multi.Node(0), W: 1},
		"negative":      {F: multi.Node(0), T: multi.Node(1), W: -1},
		"not a number":  {F: multi.Node(0), T: multi.Node(1), W: math.NaN()},
		"one name, two": {F: city{0, "Oslo"}, T: city{1, "Oslo"}, W: 1},
	} {
		g := multi.NewWeightedUndirectedGraph()
		g.SetWeightedLine(line)
		if _, err := Network(g); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	if _, err := New(&networks.Network{Spans: []networks.Span{span("S01", "A", "B", 1)}}, nil); err == nil {
		t.Error("a span between unknown nodes was accepted")
	}
}
