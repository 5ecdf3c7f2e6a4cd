package formulation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// pool remembers every cut and route condition found. Looking through it is
// far cheaper than finding them again, and they hold for any traffic.
type pool struct {
	graph *routes.Graph
	cuts  []*cut
	// weighted are the conditions that come from route limits.
	weighted []*condition
	known    map[string]bool
}

// cut is a minimal set of spans that splits the network in two. Any other cut
// is a union of these, so its conditions follow from theirs.
type cut struct {
	spans []int
	// side lists the nodes on the smaller side.
	side []int
	// grown says that the cuts one node away are in the pool too.
	grown bool
}

// newPool starts with the cuts around single nodes, or those it had time for.
func newPool(ctx context.Context, g *routes.Graph) *pool {
	p := &pool{graph: g, known: map[string]bool{}}
	for node := 0; node < g.NumNodes() && ctx.Err() == nil; node++ {
		p.addCuts(minimalCuts(g, []int{node}))
	}
	return p
}

func (p *pool) addCuts(cuts []*cut) {
	for _, c := range cuts {
		if key := string(appendSpans([]byte{'c'}, c.spans)); !p.known[key] {
			p.known[key] = true
			p.cuts = append(p.cuts, c)
		}
	}
}

func (p *pool) addWeighted(c *condition) {
	if key := c.key(); !p.known[key] {
		p.known[key] = true
		p.weighted = append(p.weighted, c)
	}
}

// minimalCuts splits the cut around some nodes into minimal ones. It drops
// bridges, which no restoration route can use.
func minimalCuts(g *routes.Graph, nodes []int) []*cut {
	var cuts []*cut
	outside := make([]bool, g.NumNodes())
	for _, part := range connectedParts(g, mark(g, nodes, true)) {
		for node := range outside {
			outside[node] = true
		}
		for _, node := range part {
			outside[node] = false
		}
		for _, rest := range connectedParts(g, outside) {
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

// affordable is a number of cuts to grow: so many for each span, but fewer in
// a large network, where each takes long to find.
func (p *pool) affordable(perSpan int) int {
	return min(perSpan*p.graph.NumSpans(), 4_000_000/p.graph.NumNodes())
}

// grow adds the cuts that differ from c by one node.
func (p *pool) grow(c *cut) {
	if c.grown {
		return
	}
	c.grown = true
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

// scored is a condition with its slack at some point.
type scored struct {
	*condition
	slack float64
}

// tight returns the pool's conditions that have less than a margin of slack,
// the most binding first.
func (in *instance) tight(p *point, margin float64) []scored {
	var found []scored
	for _, c := range in.pool.cuts {
		found = in.appendTight(found, c, p, margin)
	}
	for _, c := range in.pool.weighted {
		if slack := c.slack(p); slack < margin && (!c.soft || p.down != nil) {
			found = append(found, scored{c, slack})
		}
	}
	depth := func(c scored) float64 { return (c.slack - margin) / math.Sqrt(float64(len(c.across)+1)) }
	slices.SortStableFunc(found, func(a, b scored) int { return cmp.Compare(depth(a), depth(b)) })
	return found
}

// appendTight appends the conditions of one cut that have less than a margin of slack.
func (in *instance) appendTight(found []scored, c *cut, p *point, margin float64) []scored {
	total := 0.0
	for _, k := range c.spans {
		total += p.usable[k]
	}
	if in.evenSteps {
		total-- // in case the demand across is odd
	}
	add := func(f failure) {
		condition := c.conditionFor(f)
		condition.odd = in.oddAcross(c, f)
		if slack := condition.slack(p); slack < margin && len(condition.failed) > 0 {
			found = append(found, scored{condition, slack})
		}
	}
	withPairs := in.hasPairs && (!in.softPairs || p.down != nil) && len(c.spans) > 2
	pairNeed := p.need[in.pairTier]
	for x, i := range c.spans {
		rest := total - p.usable[i]
		if rest-p.need[survivesOne][i] < margin {
			add(in.single(i))
		}
		for y := 0; y < x && withPairs; y++ {
			j := c.spans[y]
			if slack := rest - p.usable[j] - pairNeed[i] - pairNeed[j]; slack < margin && slack+p.down[[2]int{j, i}] < margin {
				add(in.pair(j, i))
			}
		}
	}
	for _, f := range in.groups {
		if c.holdsSeveral(f.spans) {
			add(f)
		}
	}
	return found
}

// oddAcross returns 1 if a cut's condition can be raised by a unit. Where every
// unit across the cut is to be restored, its slack is the surviving capacity
// less all those units. Any route crosses a cut an odd number of times exactly
// if its demand does, so with modules of even size the slack's parity is fixed.
func (in *instance) oddAcross(c *cut, f failure) float64 {
	if !in.evenSteps || len(f.restore) < len(f.spans) {
		return 0
	}
	units := in.demandAcross(c)[f.tier]
	for _, k := range c.spans {
		if !slices.Contains(f.spans, k) {
			units += in.shops[k].installed
			if in.most.upTo(unprotected, k) > in.most.upTo(f.tier, k) {
				return 0
			}
		}
	}
	return float64(units % 2)
}

func (c *cut) holdsSeveral(spans []int) bool {
	held := 0
	for _, k := range spans {
		if slices.Contains(c.spans, k) {
			held++
		}
	}
	return held > 1
}

func (c *cut) conditionFor(f failure) *condition {
	condition := newCondition(f)
	condition.across = make([]weighted, 0, len(c.spans)-1)
	for _, k := range c.spans {
		switch {
		case slices.Contains(f.restore, k):
			condition.failed = append(condition.failed, weighted{k, 1})
		case !slices.Contains(f.spans, k):
			condition.across = append(condition.across, weighted{k, 1})
		}
	}
	return condition
}

// widen grows the pool around the cuts that are tight at a point, so that a
// search nearby seldom meets a condition that it was not told of.
func (in *instance) widen(p *point, margin float64, newPerSpan int) {
	limit := len(in.pool.cuts) + in.pool.affordable(newPerSpan)
	var scratch []scored
	for i := 0; i < len(in.pool.cuts) && len(in.pool.cuts) < limit; i++ {
		if c := in.pool.cuts[i]; !c.grown {
			if scratch = in.appendTight(scratch[:0], c, p, margin); len(scratch) > 0 {
				in.pool.grow(c)
			}
		}
	}
}
