// Package routes finds routes, cycles, flows and cuts in a network. Nodes and
// spans are known by their positions in the network, so parallel spans stay
// distinct, and every tie is broken in a fixed way.
package routes

import (
	"slices"
	"sync/atomic"

	"github.com/spanplan/spanplan/networks"
)

// Graph is a network's topology. It does not change, so goroutines may share it.
type Graph struct {
	ends      [][2]int
	lengths   []float64
	ranks     []int64
	rankScale float64
	arcs      [][]Arc
	nodeIndex map[string]int
	spanIndex map[string]int
	spanIDs   []string
	near      []atomic.Pointer[nearness] // by destination, filled on demand
}

// Arc leaves a node along a span.
type Arc struct {
	Span, To int
	// Sign is +1 when the arc runs from the span's From to its To, else −1.
	Sign int
}

// Route is a sequence of spans that visits no node twice.
type Route []int

// Crosses reports whether the route uses any of the spans.
func (r Route) Crosses(spans ...int) bool {
	return slices.ContainsFunc(r, func(k int) bool { return slices.Contains(spans, k) })
}

// NewGraph indexes a network, which must be valid.
func NewGraph(n *networks.Network) *Graph {
	g := &Graph{arcs: make([][]Arc, len(n.Nodes)), nodeIndex: map[string]int{}, spanIndex: map[string]int{}}
	for v, node := range n.Nodes {
		g.nodeIndex[node.ID] = v
	}
	for k, span := range n.Spans {
		a, b := g.nodeIndex[span.From], g.nodeIndex[span.To]
		g.spanIndex[span.ID] = k
		g.spanIDs = append(g.spanIDs, span.ID)
		g.ends = append(g.ends, [2]int{a, b})
		g.lengths = append(g.lengths, span.Length)
		g.arcs[a] = append(g.arcs[a], Arc{k, b, 1})
		g.arcs[b] = append(g.arcs[b], Arc{k, a, -1})
	}
	g.near = make([]atomic.Pointer[nearness], len(n.Nodes))
	g.rankSpans()
	return g
}

// NumNodes is the number of nodes.
func (g *Graph) NumNodes() int { return len(g.arcs) }

// NumSpans is the number of spans.
func (g *Graph) NumSpans() int { return len(g.ends) }

// Node returns the position of the node with an id.
func (g *Graph) Node(id string) (node int, found bool) {
	node, found = g.nodeIndex[id]
	return node, found
}

// Span returns the position of the span with an id.
func (g *Graph) Span(id string) (span int, found bool) {
	span, found = g.spanIndex[id]
	return span, found
}

// SpanIDs returns the ids of spans.
func (g *Graph) SpanIDs(spans []int) []string {
	ids := make([]string, len(spans))
	for i, k := range spans {
		ids[i] = g.spanIDs[k]
	}
	return ids
}

// Ends returns a span's From and To nodes.
func (g *Graph) Ends(span int) (from, to int) { return g.ends[span][0], g.ends[span][1] }

// Across returns the end of a span that is not node.
func (g *Graph) Across(span, node int) int { return g.ends[span][0] + g.ends[span][1] - node }

// Arcs returns the arcs that leave a node, in span order. The caller must not change them.
func (g *Graph) Arcs(node int) []Arc { return g.arcs[node] }

// Length returns the total length of spans.
func (g *Graph) Length(spans ...int) float64 {
	total := 0.0
	for _, k := range spans {
		total += g.lengths[k]
	}
	return total
}
