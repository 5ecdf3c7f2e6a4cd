// Package gonumgraph turns a network into a gonum graph, and a gonum graph into a
// network. Parallel spans stay distinct both ways, and results are in a fixed order.
package gonumgraph

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"

	"github.com/spanplan/spanplan/networks"
)

// Node is a site in a graph. Its ID is its position in the network.
type Node struct {
	Position int
	Site     networks.Node
}

// ID implements [graph.Node].
func (n Node) ID() int64 { return int64(n.Position) }

// String returns the site's id.
func (n Node) String() string { return n.Site.ID }

// Line is a span in a graph, seen from one of its ends. Its ID is its position
// in the network, which is also its position in a design's spans.
type Line struct {
	Position int
	Span     networks.Span

	from, to graph.Node
	weight   float64
}

// ID implements [graph.Line].
func (l Line) ID() int64 { return int64(l.Position) }

// From returns the end from which the span is seen.
func (l Line) From() graph.Node { return l.from }

// To returns the other end.
func (l Line) To() graph.Node { return l.to }

// Weight returns the weight that [New] gave the span.
func (l Line) Weight() float64 { return l.weight }

// ReversedLine returns the span as seen from its other end.
func (l Line) ReversedLine() graph.Line { return l.reversed() }

// ReversedEdge is ReversedLine for a line that serves as an edge.
func (l Line) ReversedEdge() graph.Edge { return l.reversed() }

func (l Line) reversed() Line {
	l.from, l.to = l.to, l.from
	return l
}

// Graph is a network's nodes and spans, listed in the network's order. It is a
// multigraph of [Node] and [Line]. For gonum's algorithms, most of which take
// simple graphs, it is also one in which the edge between two nodes is their
// lightest line. It never changes, so it is safe for concurrent use.
type Graph struct {
	nodes []graph.Node
	lines map[int64]map[int64][]Line // by the end that they are seen from, and then the other
}

var (
	_ graph.WeightedUndirectedMultigraph = (*Graph)(nil)
	_ graph.UndirectedMultigraph         = (*Graph)(nil)
	_ graph.WeightedUndirected           = (*Graph)(nil)
	_ graph.Undirected                   = (*Graph)(nil)
)

// New returns the graph of a network. Each line weighs what weight gives its
// span or, if weight is nil, the span's length.
func New(n *networks.Network, weight func(networks.Span) float64) (*Graph, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	g, byID := &Graph{lines: map[int64]map[int64][]Line{}}, map[string]Node{}
	for i, site := range n.Nodes {
		byID[site.ID] = Node{i, site}
		g.nodes, g.lines[int64(i)] = append(g.nodes, byID[site.ID]), map[int64][]Line{}
	}
	for k, span := range n.Spans {
		line := Line{k, span, byID[span.From], byID[span.To], span.Length}
		if weight != nil {
			line.weight = weight(span)
		}
		for _, l := range []Line{line, line.reversed()} {
			from := g.lines[l.from.ID()]
			from[l.to.ID()] = append(from[l.to.ID()], l)
		}
	}
	return g, nil
}

// Node returns the node at a position, or nil.
func (g *Graph) Node(id int64) graph.Node {
	if id < 0 || id >= int64(len(g.nodes)) {
		return nil
	}
	return g.nodes[id]
}

// Nodes returns all the nodes.
func (g *Graph) Nodes() graph.Nodes { return iterator.NewOrderedNodes(slices.Clone(g.nodes)) }

// From returns a node's neighbours.
func (g *Graph) From(id int64) graph.Nodes {
	var neighbours []graph.Node
	for _, other := range slices.Sorted(maps.Keys(g.lines[id])) {
		neighbours = append(neighbours, g.nodes[other])
	}
	return iterator.NewOrderedNodes(neighbours)
}

// HasEdgeBetween says whether a span joins two nodes.
func (g *Graph) HasEdgeBetween(x, y int64) bool { return len(g.lines[x][y]) > 0 }

// Lines returns the spans between two nodes, seen from the first.
func (g *Graph) Lines(x, y int64) graph.Lines {
	var lines []graph.Line
	for _, line := range g.lines[x][y] {
		lines = append(lines, line)
	}
	return iterator.NewOrderedLines(lines)
}

// WeightedLines is Lines with weights.
func (g *Graph) WeightedLines(x, y int64) graph.WeightedLines {
	var lines []graph.WeightedLine
	for _, line := range g.lines[x][y] {
		lines = append(lines, line)
	}
	return iterator.NewOrderedWeightedLines(lines)
}

// WeightedEdge returns the first of the lightest lines between two nodes, or nil.
func (g *Graph) WeightedEdge(x, y int64) graph.WeightedEdge {
	var lightest graph.WeightedEdge
	for _, line := range g.lines[x][y] {
		if lightest == nil || line.weight < lightest.Weight() {
			lightest = line
		}
	}
	return lightest
}

// Weight returns the weight of the edge between two nodes, and whether there is
// one. From a node to itself it is 0.
func (g *Graph) Weight(x, y int64) (float64, bool) {
	if edge := g.WeightedEdge(x, y); edge != nil {
		return edge.Weight(), true
	}
	if x == y {
		return 0, true
	}
	return math.Inf(1), false
}

// LinesBetween is Lines.
func (g *Graph) LinesBetween(x, y int64) graph.Lines { return g.Lines(x, y) }

// WeightedLinesBetween is WeightedLines.
func (g *Graph) WeightedLinesBetween(x, y int64) graph.WeightedLines { return g.WeightedLines(x, y) }

// Edge is WeightedEdge.
func (g *Graph) Edge(x, y int64) graph.Edge { return g.WeightedEdge(x, y) }

// EdgeBetween is WeightedEdge.
func (g *Graph) EdgeBetween(x, y int64) graph.Edge { return g.WeightedEdge(x, y) }

// WeightedEdgeBetween is WeightedEdge.
func (g *Graph) WeightedEdgeBetween(x, y int64) graph.WeightedEdge { return g.WeightedEdge(x, y) }
