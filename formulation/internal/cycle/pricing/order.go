package pricing

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// widestFrontier is the most nodes whose marks fit in one state.
const widestFrontier = 13

// narrowOrder orders the nodes so that few of those taken so far have
// neighbours still to come. It returns nil if that frontier gets too wide.
func narrowOrder(g *routes.Graph) []int {
	const starts = 64
	var best []int
	least := math.Inf(1)
	for start := 0; start < g.NumNodes(); start += 1 + g.NumNodes()/starts {
		if order, effort := orderFrom(g, start); effort < least {
			best, least = order, effort
		}
	}
	return best
}

// orderFrom takes next the node that widens the frontier least, and of those
// the one with most spans back. Its effort estimates the diagram's size.
func orderFrom(g *routes.Graph, start int) (order []int, effort float64) {
	taken := make([]bool, g.NumNodes())
	ahead := make([]int, g.NumNodes()) // spans to nodes not yet taken
	for node := range ahead {
		ahead[node] = len(g.Arcs(node))
	}
	// shift takes a node or gives it back, and returns the frontier's change in taking it.
	shift := func(node, by int) (widening int) {
		for _, arc := range g.Arcs(node) {
			if ahead[arc.To] += by; taken[arc.To] && ahead[arc.To] == 0 {
				widening--
			}
		}
		return widening + min(1, ahead[node])
	}
	for next, width := start, 0; next >= 0; {
		order, taken[next] = append(order, next), true
		if width += shift(next, -1); width > widestFrontier {
			return nil, math.Inf(1)
		}
		effort += math.Pow(4, float64(width))
		next = slices.Index(taken, false)
		least := math.MaxInt
		for node := range taken {
			back := len(g.Arcs(node)) - ahead[node]
			if taken[node] || back == 0 {
				continue
			}
			if score := 8*shift(node, -1) + ahead[node] - back; score < least {
				next, least = node, score
			}
			shift(node, 1)
		}
	}
	return order, effort
}
