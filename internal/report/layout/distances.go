package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/spanplan/spanplan/routes"
)

const (
	mostPivots = 200
	// mostNear is the number of nodes around each node that it keeps its distance from.
	mostNear = 30
)

// distances are those through a graph, from pivots that are spread over it. In a
// small graph every node is a pivot.
type distances struct {
	graph     *routes.Graph
	ofSpan    []float64
	pivots    []int
	fromPivot [][]float64
}

// term asks for a node to be at some distance from another.
type term struct {
	other            int
	distance, weight float64
}

func measure(g *routes.Graph, byLength bool) *distances {
	d := &distances{graph: g, ofSpan: spanDistances(g, byLength)}
	weighted := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	nearestPivot := make([]float64, g.NumNodes())
	for v := range nearestPivot {
		weighted.AddNode(simple.Node(v))
		nearestPivot[v] = math.Inf(1)
	}
	for k, distance := range d.ofSpan {
		if from, to := g.Ends(k); from != to {
			weighted.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: distance})
		}
	}
	farthest := 0.0
	for range min(g.NumNodes(), mostPivots) {
		pivot := floats.MaxIdx(nearestPivot)
		tree, row := path.DijkstraFrom(simple.Node(pivot), weighted), make([]float64, g.NumNodes())
		for v := range row {
			row[v] = tree.WeightTo(int64(v))
			nearestPivot[v] = min(nearestPivot[v], row[v])
			if !math.IsInf(row[v], 1) {
				farthest = max(farthest, row[v])
			}
		}
		d.pivots, d.fromPivot = append(d.pivots, pivot), append(d.fromPivot, row)
	}
	// Separate pieces lie side by side.
	for _, row := range d.fromPivot {
		for v := range row {
			row[v] = min(row[v], farthest+hop)
		}
	}
	return d
}

// spanDistances evens lengths out, so that short spans stay large enough to
// click. They are whole, so that their sums do not depend on the order of search.
func spanDistances(g *routes.Graph, byLength bool) []float64 {
	lengths := make([]float64, g.NumSpans())
	for k := range lengths {
		lengths[k] = g.Length(k)
	}
	sorted := slices.Sorted(slices.Values(lengths))
	for k, length := range lengths {
		lengths[k] = hop
		if median := sorted[len(sorted)/2]; byLength && median > 0 {
			lengths[k] = math.Round(hop * min(max(length/median, 0.5), 3))
		}
	}
	return lengths
}

// terms ties each node to the pivots. Where those are only a sample, each stands
// for several nodes, and the node is also tied to those around it.
func (d *distances) terms() [][]term {
	terms := make([][]term, d.graph.NumNodes())
	standsFor := float64(len(terms)) / float64(len(d.pivots))
	for v := range terms {
		if standsFor > 1 {
			terms[v] = d.near(v)
		}
		near := terms[v]
		for p, pivot := range d.pivots {
			if distance := d.fromPivot[p][v]; pivot != v && !hasTerm(near, pivot) {
				terms[v] = append(terms[v], term{pivot, distance, standsFor / (distance * distance)})
			}
		}
	}
	return terms
}

// near finds a node's neighbours, and then more nodes breadth first.
func (d *distances) near(v int) []term {
	found := []term{{other: v}}
	for i := 0; i < len(found) && len(found) <= mostNear; i++ {
		for _, arc := range d.graph.Arcs(found[i].other) {
			if distance := found[i].distance + d.ofSpan[arc.Span]; (i == 0 || len(found) <= mostNear) && !hasTerm(found, arc.To) {
				found = append(found, term{arc.To, distance, 1 / (distance * distance)})
			}
		}
	}
	return found[1:]
}

func hasTerm(terms []term, node int) bool {
	return slices.ContainsFunc(terms, func(t term) bool { return t.other == node })
}
