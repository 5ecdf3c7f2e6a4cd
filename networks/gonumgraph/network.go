package gonumgraph

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/spanplan/spanplan/networks"
)

// Network returns a graph as a network with no demands, which the caller adds.
//
// Nodes are in the order of their IDs. Each is named by its method DOTID or
// String, or else by its ID. Each line becomes a span whose length and cost are
// its weight. Spans are in the order of their ends and then of their IDs, and are
// called S01, S02 and so on. A [Node] or a [Line] keeps all its fields instead, and
// Lines come first, in their old order.
func Network(g graph.WeightedUndirectedMultigraph) (*networks.Network, error) {
	return build(g.Nodes(), g.From, func(x, y int64) (lines []weighted) {
		between := graph.WeightedLinesOf(g.WeightedLinesBetween(x, y))
		for _, line := range slices.SortedFunc(slices.Values(between), byID) {
			lines = append(lines, line)
		}
		return lines
	})
}

// SimpleNetwork is Network for a graph that has at most one edge between two nodes.
func SimpleNetwork(g graph.WeightedUndirected) (*networks.Network, error) {
	return build(g.Nodes(), g.From, func(x, y int64) []weighted { return []weighted{g.WeightedEdgeBetween(x, y)} })
}

// weighted is a line or an edge.
type weighted interface{ Weight() float64 }

func byID[T interface{ ID() int64 }](a, b T) int { return cmp.Compare(a.ID(), b.ID()) }

// inOrder sorts, since gonum's own graphs list their nodes in a random order.
func inOrder(nodes graph.Nodes) []graph.Node {
	return slices.SortedFunc(slices.Values(graph.NodesOf(nodes)), byID)
}

func build(all graph.Nodes, neighbours func(int64) graph.Nodes, between func(x, y int64) []weighted) (*networks.Network, error) {
	n, nodes, names := new(networks.Network), inOrder(all), map[int64]string{}
	for _, node := range nodes {
		site := siteOf(node)
		n.Nodes, names[node.ID()] = append(n.Nodes, site), site.ID
	}
	var known []Line
	var unnamed []networks.Span
	for _, x := range nodes {
		for _, y := range inOrder(neighbours(x.ID())) {
			if y.ID() < x.ID() {
				continue
			}
			for _, line := range between(x.ID(), y.ID()) {
				if own, ok := line.(Line); ok {
					known = append(known, own)
				} else {
					unnamed = append(unnamed, networks.Span{From: names[x.ID()], To: names[y.ID()], Length: line.Weight(), Cost: line.Weight()})
				}
			}
		}
	}
	slices.SortStableFunc(known, byID)
	for _, line := range known {
		n.Spans = append(n.Spans, line.Span)
	}
	n.Spans = appendNamed(n.Spans, unnamed)
	if err := n.Validate(); err != nil {
		return nil, err
	}
	return n, nil
}

func siteOf(node graph.Node) networks.Node {
	name := ""
	switch node := node.(type) {
	case Node:
		return node.Site
	case interface{ DOTID() string }:
		name = node.DOTID()
	case fmt.Stringer:
		name = node.String()
	}
	return networks.Node{ID: cmp.Or(name, strconv.FormatInt(node.ID(), 10))}
}

// appendNamed gives each unnamed span the next id that no span has.
func appendNamed(spans, unnamed []networks.Span) []networks.Span {
	taken, number := map[string]bool{"": true}, 0
	for _, span := range spans {
		taken[span.ID] = true
	}
	for _, span := range unnamed {
		for taken[span.ID] {
			number++
			span.ID = fmt.Sprintf("S%02d", number)
		}
		spans = append(spans, span)
	}
	return spans
}
