// Package partition finds the rows that hold wherever traffic must cross between
// the parts of a network, and capacity comes in whole modules (Magnanti,
// Mirchandani and Vachani, 1995; Raack, Koster, Orlowski and Wessäly, 2011).
package partition

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
)

// Side is a set of nodes, with the spans that leave it in rising order.
type Side struct {
	Inside []bool
	Spans  []int
}

// Sides lists the single nodes and the ends of each span. To those it adds at most
// so many of the parts that merge on the way to some random spanning trees. Those
// with few spans are both the likeliest to turn up and the most useful.
func Sides(g *routes.Graph, trees, most int) []Side {
	found := sideSet{g: g, known: map[string]bool{}}
	for v := range g.NumNodes() {
		found.add([]int{v})
	}
	for k := range g.NumSpans() {
		a, b := g.Ends(k)
		found.add([]int{a, b})
	}
	small, random := len(found.sides), rand.New(rand.NewPCG(0, 0))
	for range trees {
		contract(g, random.Perm(g.NumSpans()), func(merged, _ []int, _ int) { found.add(merged) })
	}
	slices.SortStableFunc(found.sides[small:], func(a, b Side) int { return cmp.Compare(len(a.Spans), len(b.Spans)) })
	return found.sides[:min(len(found.sides), small+most)]
}

// sideSet holds each cut-set once.
type sideSet struct {
	g     *routes.Graph
	sides []Side
	known map[string]bool
}

func (s *sideSet) add(nodes []int) {
	spans := s.g.Cut(nodes)
	slices.Sort(spans)
	if key := instance.Key(spans); !s.known[key] && len(spans) > 0 {
		inside := make([]bool, s.g.NumNodes())
		for _, v := range nodes {
			inside[v] = true
		}
		s.known[key], s.sides = true, append(s.sides, Side{inside, spans})
	}
}

// contract merges the ends of spans in an order, as Kruskal's method does. After
// each merger, it shows the new part, each node's part and the number of parts.
func contract(g *routes.Graph, order []int, visit func(merged, partOf []int, parts int)) {
	parts := g.NumNodes()
	partOf, members := make([]int, parts), make([][]int, parts)
	for v := range partOf {
		partOf[v], members[v] = v, []int{v}
	}
	for _, k := range order {
		from, to := g.Ends(k)
		if a, b := partOf[from], partOf[to]; a != b {
			for _, v := range members[b] {
				partOf[v] = a
			}
			members[a], parts = append(members[a], members[b]...), parts-1
			visit(members[a], partOf, parts)
		}
	}
}
