package routes

import (
	"math/rand/v2"
	"slices"
)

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

// Bridges returns, in order, the spans whose failure disconnects their end nodes.
func (g *Graph) Bridges() []int {
	var bridges []int
	for k, class := range g.SeriesClasses() {
		if class < 0 {
			bridges = append(bridges, k)
		}
	}
	return bridges
}

// SeriesClasses labels the spans so that two of them, neither a bridge,
// disconnect the network exactly when they have the same label. A bridge has
// the label −1; any other label is the lowest span that bears it.
func (g *Graph) SeriesClasses() []int {
	class := make([]int, g.NumSpans())
	lowest := map[cycleSample]int{{}: -1}
	for k, sample := range g.sampleCycles() {
		if _, seen := lowest[sample]; !seen {
			lowest[sample] = k
		}
		class[k] = lowest[sample]
	}
	return class
}

// cycleSample says, bit by bit, which of 128 random unions of cycles hold a span.
type cycleSample [2]uint64

func (s *cycleSample) flip(by cycleSample) { s[0], s[1] = s[0]^by[0], s[1]^by[1] }

// sampleCycles gives a bridge no bits, and spans in series the same bits. Any
// other two agree with a chance of 2⁻¹²⁸. See Pritchard and Thurimella, "Fast
// computation of small cuts via cycle space sampling" (2011).
func (g *Graph) sampleCycles() []cycleSample {
	inTree, reached := make([]bool, g.NumSpans()), make([]bool, g.NumNodes())
	var tree []Arc // parents before their children
	for root := range reached {
		if reached[root] {
			continue
		}
		reached[root] = true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, arc := range g.arcs[queue[0]] {
				if !reached[arc.To] {
					reached[arc.To], inTree[arc.Span] = true, true
					queue, tree = append(queue, arc.To), append(tree, arc)
				}
			}
		}
	}
	samples, unpaired := make([]cycleSample, g.NumSpans()), make([]cycleSample, g.NumNodes())
	random := rand.NewChaCha8([32]byte{})
	for k, ends := range g.ends {
		if !inTree[k] {
			samples[k] = cycleSample{random.Uint64(), random.Uint64()}
			unpaired[ends[0]].flip(samples[k])
			unpaired[ends[1]].flip(samples[k])
		}
	}
	for _, arc := range slices.Backward(tree) {
		samples[arc.Span] = unpaired[arc.To]
		unpaired[g.Across(arc.Span, arc.To)].flip(unpaired[arc.To])
	}
	return samples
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
