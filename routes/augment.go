package routes

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
)

// In a network of more nodes than these, only some pairs are tried at a time.
const (
	candidateSources = 300
	candidateTargets = 300
)

// NewSpan is a span that could be built.
type NewSpan struct {
	From, To int
	// Length is an estimate in the network's own measure: the distance between
	// the nodes, scaled as the existing spans are. Where a node has no
	// coordinates, it is the length of the shortest route that there is today.
	Length float64
	// Bridges and TwoSpanCuts count what is left once this span and those
	// before it are built.
	Bridges, TwoSpanCuts int
}

// SuggestSpans returns at most limit new spans that remove a valid network's
// bridges, and then its two-span cuts. It does not join parts that are apart.
//
// The choice is greedy, by cuts removed for each unit of length, so the spans
// are short but not proven the shortest. A span beside an existing one is
// suggested only as a last resort, since it would likely share its duct.
func SuggestSpans(ctx context.Context, n *networks.Network, limit int) ([]NewSpan, error) {
	g := NewGraph(n)
	a := augmenter{g: g, nodes: n.Nodes, forest: g.spanningForest(), stretch: stretch(n, g), joined: map[[2]int]bool{}}
	start := weakness(g.SeriesClasses())
	var chosen []NewSpan
	for _, bridgesOnly := range []bool{true, false} {
		more, err := a.choose(ctx, start, bridgesOnly, limit-len(chosen))
		if err != nil {
			return nil, err
		}
		for _, span := range a.withoutRedundant(start, more, bridgesOnly) {
			start = start.after(a.forest.path(span.From, span.To))
			span.Bridges, span.TwoSpanCuts = start.count()
			if _, placed := networks.Distance(n.Nodes[span.From], n.Nodes[span.To]); !placed {
				span.Length = g.Length(g.NewFinder().Shortest(span.From, span.To, nil)...)
			}
			chosen = append(chosen, span)
		}
		if bridges, _ := start.count(); bridges > 0 {
			break
		}
	}
	return chosen, nil
}

// weakness holds the labels of SeriesClasses, for old spans and then new ones.
type weakness []int

// sizes counts the bridges, and the spans that bear each label.
func (w weakness) sizes() (bridges int, size []int) {
	size = make([]int, len(w))
	for _, label := range w {
		if label < 0 {
			bridges++
		} else {
			size[label]++
		}
	}
	return bridges, size
}

func (w weakness) count() (bridges, twoSpanCuts int) {
	bridges, size := w.sizes()
	for _, spans := range size {
		twoSpanCuts += spans * (spans - 1) / 2
	}
	return bridges, twoSpanCuts
}

// after returns the labels once a new span closes a cycle with path. Two spans
// stay a cut only if the cycle takes both or neither, and the bridges that it
// takes are then in series with the new span.
func (w weakness) after(path []int) weakness {
	next := append(slices.Clone(w), -1)
	onCycle := make([]int, len(next))
	for _, k := range append(path, len(w)) {
		onCycle[k] = 1
	}
	// For each old label plus one, the lowest span off the cycle and on it.
	const unseen = -2
	lowest := slices.Repeat([][2]int{{unseen, unseen}}, len(next))
	lowest[0][0] = -1
	for k, label := range next {
		first := &lowest[label+1][onCycle[k]]
		if *first == unseen {
			*first = k
		}
		next[k] = *first
	}
	return next
}

type augmenter struct {
	g       *Graph
	nodes   []networks.Node
	forest  forest
	stretch float64
	joined  map[[2]int]bool // by a new span
}

type candidate struct {
	NewSpan
	parallel bool
}

func (a *augmenter) choose(ctx context.Context, w weakness, bridgesOnly bool, limit int) ([]NewSpan, error) {
	var chosen []NewSpan
	var pool []candidate
	for len(chosen) < limit {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if bridges, cuts := w.count(); bridges == 0 && (bridgesOnly || cuts == 0) {
			break
		}
		gain := a.gains(w, bridgesOnly)
		best, found := bestOf(pool, gain)
		if !found || best.parallel {
			pool = a.candidates(w, bridgesOnly)
			if best, found = bestOf(pool, gain); !found {
				break
			}
		}
		chosen, w = append(chosen, best.NewSpan), w.after(a.forest.path(best.From, best.To))
		a.joined[[2]int{best.From, best.To}] = true
		pool = slices.DeleteFunc(pool, func(c candidate) bool { return c.From == best.From && c.To == best.To })
	}
	return chosen, nil
}

// gains returns a function that counts the bridges or cuts that a span removes.
func (a *augmenter) gains(w weakness, bridgesOnly bool) func(candidate) int {
	_, size := w.sizes()
	taken := make([]int, len(w))
	var path []int
	return func(c candidate) (gain int) {
		path = a.forest.appendPath(path[:0], c.From, c.To)
		for _, k := range path {
			if label := w[k]; label < 0 {
				gain++
			} else if !bridgesOnly {
				// A class of s spans, t of them taken, loses t·(s − t) pairs.
				gain += size[label] - 2*taken[label] - 1
				taken[label]++
			}
		}
		for _, k := range path {
			taken[max(w[k], 0)] = 0
		}
		return gain
	}
}

func bestOf(pool []candidate, gains func(candidate) int) (best candidate, found bool) {
	bestGain := 0
	for _, c := range pool {
		gain := gains(c)
		if gain == 0 || found && c.parallel && !best.parallel {
			continue
		}
		const tie = 1 + 1e-9
		mine, theirs := float64(gain)*best.Length, float64(bestGain)*c.Length
		if !found || best.parallel && !c.parallel || mine > theirs*tie || mine*tie >= theirs && gain > bestGain {
			best, bestGain, found = c, gain, true
		}
	}
	return best, found
}

// candidates pairs nodes, those on weak spans first, with the nodes nearest to them.
func (a *augmenter) candidates(w weakness, bridgesOnly bool) []candidate {
	_, size := w.sizes()
	isWeak := func(arc Arc) bool { return w[arc.Span] < 0 || !bridgesOnly && size[w[arc.Span]] > 1 }
	var weak, sound []int
	for node, arcs := range a.g.arcs {
		if slices.ContainsFunc(arcs, isWeak) {
			weak = append(weak, node)
		} else {
			sound = append(sound, node)
		}
	}
	var pool []candidate
	for _, source := range append(weak, sound...)[:min(candidateSources, len(a.nodes))] {
		near := a.reach(source)
		slices.SortStableFunc(near, func(x, y candidate) int { return cmp.Compare(x.Length, y.Length) })
		for i, c := range near {
			// Neighbours always stay, so that every cut has some candidate.
			if i < candidateTargets || c.parallel {
				pool = append(pool, c)
			}
		}
	}
	return pool
}

// reach returns a candidate from source to each node that it is connected to.
func (a *augmenter) reach(source int) []candidate {
	var reached []candidate
	routeLength := slices.Repeat([]float64{-1}, len(a.nodes))
	routeLength[source] = 0
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range a.g.arcs[queue[0]] {
			if routeLength[arc.To] >= 0 {
				continue
			}
			routeLength[arc.To] = routeLength[queue[0]] + a.g.lengths[arc.Span]
			queue = append(queue, arc.To)
			span := NewSpan{From: min(source, arc.To), To: max(source, arc.To), Length: routeLength[arc.To]}
			if distance, placed := networks.Distance(a.nodes[source], a.nodes[arc.To]); placed {
				span.Length = distance * a.stretch
			}
			reached = append(reached, candidate{span, queue[0] == source || a.joined[[2]int{span.From, span.To}]})
		}
	}
	return reached
}

// withoutRedundant drops each span whose work the later ones have done anyway.
func (a *augmenter) withoutRedundant(w weakness, spans []NewSpan, bridgesOnly bool) []NewSpan {
	var kept []NewSpan
	for i, span := range spans {
		without := w
		for _, later := range spans[i+1:] {
			without = without.after(a.forest.path(later.From, later.To))
		}
		if a.gains(without, bridgesOnly)(candidate{NewSpan: span}) > 0 {
			kept, w = append(kept, span), w.after(a.forest.path(span.From, span.To))
		}
	}
	return kept
}

// stretch is the median ratio of a span's length to the distance between its ends.
func stretch(n *networks.Network, g *Graph) float64 {
	var ratios []float64
	for k, ends := range g.ends {
		distance, _ := networks.Distance(n.Nodes[ends[0]], n.Nodes[ends[1]])
		if ratio := g.lengths[k] / distance; ratio > 0 && ratio < math.MaxFloat32 {
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) == 0 {
		return 1
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// forest gives each node its arc towards the root of a spanning tree, and its depth.
type forest struct {
	up    []Arc
	depth []int
}

func (g *Graph) spanningForest() forest {
	f := forest{make([]Arc, g.NumNodes()), make([]int, g.NumNodes())}
	for root := range f.depth {
		if f.depth[root] > 0 {
			continue
		}
		f.depth[root] = 1
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, arc := range g.arcs[queue[0]] {
				if f.depth[arc.To] == 0 {
					f.up[arc.To], f.depth[arc.To] = Arc{Span: arc.Span, To: queue[0]}, f.depth[queue[0]]+1
					queue = append(queue, arc.To)
				}
			}
		}
	}
	return f
}

func (f forest) path(a, b int) []int { return f.appendPath(nil, a, b) }

// appendPath appends, in no order, the tree's spans between two connected nodes.
func (f forest) appendPath(path []int, a, b int) []int {
	for a != b {
		if f.depth[a] < f.depth[b] {
			a, b = b, a
		}
		path, a = append(path, f.up[a].Span), f.up[a].To
	}
	return path
}
