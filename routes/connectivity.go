package routes

import "slices"

// Components labels each node with the lowest node that it can reach once the
// failed spans are gone.
func (g *Graph) Components(failed ...int) []int {
	component := slices.Repeat([]int{-1}, g.NumNodes())
	var stack []int
	for root := range component {
		if component[root] >= 0 {
			continue
		}
		component[root] = root
		for stack = append(stack, root); len(stack) > 0; {
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, arc := range g.arcs[node] {
				if component[arc.To] < 0 && !slices.Contains(failed, arc.Span) {
					component[arc.To] = root
					stack = append(stack, arc.To)
				}
			}
		}
	}
	return component
}

// Severed returns those of the failed spans whose end nodes the failure
// disconnects, so that no route can restore them.
func (g *Graph) Severed(failed ...int) []int {
	component := g.Components(failed...)
	return slices.DeleteFunc(slices.Clone(failed), func(k int) bool {
		return component[g.ends[k][0]] == component[g.ends[k][1]]
	})
}

// Bridges returns, in order, the spans whose end nodes are disconnected if
// they fail together with the failed spans. It uses the low-point method of
// Tarjan, "A note on finding the bridges of a graph" (1974).
func (g *Graph) Bridges(failed ...int) []int {
	var bridges []int
	entered := make([]int, g.NumNodes())
	clock := 0
	var visit func(node, via int) int
	visit = func(node, via int) int {
		clock++
		entered[node] = clock
		low := clock
		for _, arc := range g.arcs[node] {
			switch {
			case arc.Span == via || slices.Contains(failed, arc.Span):
			case entered[arc.To] > 0:
				low = min(low, entered[arc.To])
			default:
				below := visit(arc.To, arc.Span)
				if below > entered[node] {
					bridges = append(bridges, arc.Span)
				}
				low = min(low, below)
			}
		}
		return low
	}
	for node := range entered {
		if entered[node] == 0 {
			visit(node, -1)
		}
	}
	slices.Sort(bridges)
	return bridges
}

// SeriesClasses labels the spans so that two of them, neither a bridge,
// disconnect the network exactly when they have the same label. A bridge has
// the label −1; any other label is the lowest span that bears it.
func (g *Graph) SeriesClasses() []int {
	const unseen = -2
	class := slices.Repeat([]int{unseen}, g.NumSpans())
	for _, k := range g.Bridges() {
		class[k] = -1
	}
	for k := range class {
		if class[k] != unseen {
			continue
		}
		class[k] = k
		for _, partner := range g.Bridges(k) {
			if class[partner] == unseen {
				class[partner] = k
			}
		}
	}
	return class
}

// TwoSpanCuts returns, in order, the pairs of spans that disconnect the
// network together although neither does alone.
func (g *Graph) TwoSpanCuts() [][2]int {
	class := g.SeriesClasses()
	var cuts [][2]int
	for i := range class {
		for j := i + 1; j < len(class); j++ {
			if class[i] >= 0 && class[i] == class[j] {
				cuts = append(cuts, [2]int{i, j})
			}
		}
	}
	return cuts
}
