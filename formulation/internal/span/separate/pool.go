package separate

import (
	"context"
	"maps"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/routes"
)

// mostNodeVisits limits the growth of the pool in a large network, where each
// new cut takes a pass over all nodes.
const mostNodeVisits = 4_000_000

// Pool remembers every cut and metric inequality found. Looking through it is
// far cheaper than finding them again, and they hold for any traffic.
type Pool struct {
	graph *routes.Graph
	cuts  []*cut
	// known holds the keys of the cuts, and grown those cuts whose neighbours,
	// one node away, are in the pool too.
	known map[string]bool
	grown map[*cut]bool
	// metric holds the inequalities that come from route limits and long chains.
	metric rows.Set
}

// cut is a minimal set of spans that splits the network in two. Any other cut
// is a union of these, so its inequalities follow from theirs.
type cut struct {
	spans []int
	// side lists the nodes on the smaller side.
	side []int
}

// NewPool starts with the cuts around single nodes, or those it had time for.
func NewPool(ctx context.Context, g *routes.Graph) *Pool {
	p := &Pool{graph: g, known: map[string]bool{}, grown: map[*cut]bool{}}
	for node := 0; node < g.NumNodes() && ctx.Err() == nil; node++ {
		p.addCuts(minimalCuts(g, []int{node}))
	}
	return p
}

// Clone returns a pool that another goroutine can add to.
func (p *Pool) Clone() *Pool {
	c := &Pool{graph: p.graph, cuts: slices.Clone(p.cuts), known: maps.Clone(p.known), grown: maps.Clone(p.grown)}
	c.metric.Add(p.metric.List...)
	return c
}

// Len counts the cuts and inequalities.
func (p *Pool) Len() int { return len(p.cuts) + len(p.metric.List) }

func (p *Pool) addCuts(cuts []*cut) {
	for _, c := range cuts {
		if key := instance.Key(c.spans); !p.known[key] {
			p.known[key], p.cuts = true, append(p.cuts, c)
		}
	}
}

// minimalCuts splits the cut around some nodes into minimal ones. It drops
// bridges, which no restoration route can use.
func minimalCuts(g *routes.Graph, nodes []int) (cuts []*cut) {
	for _, part := range connectedParts(g, mark(g, nodes, true)) {
		for _, rest := range connectedParts(g, mark(g, part, false)) {
			if 2*len(rest) > g.NumNodes() {
				rest = complement(g, rest)
			}
			if spans := g.Cut(rest); len(spans) > 1 {
				cuts = append(cuts, &cut{spans: spans, side: slices.Clone(rest)})
			}
		}
	}
	return cuts
}

// mark returns a flag for each node: as given for the listed ones, else the opposite.
func mark(g *routes.Graph, nodes []int, listed bool) []bool {
	marks := slices.Repeat([]bool{!listed}, g.NumNodes())
	for _, node := range nodes {
		marks[node] = listed
	}
	return marks
}

func complement(g *routes.Graph, nodes []int) (others []int) {
	for node, other := range mark(g, nodes, false) {
		if other {
			others = append(others, node)
		}
	}
	return others
}

// connectedParts groups the marked nodes by connectivity, and clears the marks.
func connectedParts(g *routes.Graph, marked []bool) (parts [][]int) {
	order := make([]int, 0, len(marked))
	for root := range marked {
		if !marked[root] {
			continue
		}
		start := len(order)
		marked[root], order = false, append(order, root)
		for i := start; i < len(order); i++ {
			for _, arc := range g.Arcs(order[i]) {
				if marked[arc.To] {
					marked[arc.To], order = false, append(order, arc.To)
				}
			}
		}
		parts = append(parts, order[start:])
	}
	return parts
}

// affordable is a number of cuts to grow: so many for each span, if time allows.
func (p *Pool) affordable(perSpan int) int {
	return min(perSpan*p.graph.NumSpans(), mostNodeVisits/p.graph.NumNodes())
}

// grow adds the cuts that differ from c by one node.
func (p *Pool) grow(c *cut) {
	if p.grown[c] {
		return
	}
	p.grown[c] = true
	var ends []int
	for _, k := range c.spans {
		from, to := p.graph.Ends(k)
		ends = append(ends, from, to)
	}
	slices.Sort(ends)
	for _, node := range slices.Compact(ends) {
		side := slices.DeleteFunc(slices.Clone(c.side), func(v int) bool { return v == node })
		if len(side) == len(c.side) {
			side = append(side, node)
		}
		p.addCuts(minimalCuts(p.graph, side))
	}
}
