package routes

import (
	"math"
	"slices"
)

// negligible is the amount below which a flow or an excess counts as none.
const negligible = 1e-9

// Flow moves one commodity over undirected spans, from nodes with an excess to
// nodes with a deficit. It can go on from any flow, so a small change of
// capacities or supplies costs little, and it does not allocate. Whole
// capacities and supplies give whole flows. Each goroutine needs its own.
//
// The method is that of Edmonds and Karp (1972): augment along routes of
// fewest spans, trying spans in order.
type Flow struct {
	// Capacity is each span's limit in either direction. The caller may change
	// or replace it; Trim then brings a span's flow back within it.
	Capacity []float64

	g       *Graph
	on      []float64 // positive from a span's From to its To
	excess  []float64
	used    indexSet // spans that may carry flow
	uneven  indexSet // nodes that may have an excess or a deficit
	reached indexSet
	via     []Arc

	// These are for Shortest, which makes them.
	potential, distance []float64
	queue               minHeap[float64, int]
}

// SpanFlow is an amount on a span, positive from its From to its To.
type SpanFlow struct {
	Span   int
	Amount float64
}

// NewFlow returns an empty flow, with no capacity.
func (g *Graph) NewFlow() *Flow {
	nodes, spans := g.NumNodes(), g.NumSpans()
	return &Flow{
		Capacity: make([]float64, spans), g: g,
		on: make([]float64, spans), excess: make([]float64, nodes), via: make([]Arc, nodes),
		used: newIndexSet(spans), uneven: newIndexSet(nodes), reached: newIndexSet(nodes),
	}
}

// Reset removes all flow and all supplies.
func (f *Flow) Reset() {
	for _, k := range f.used.members {
		f.on[k] = 0
	}
	for _, node := range f.uneven.members {
		f.excess[node] = 0
	}
	f.used.reset()
	f.uneven.reset()
}

// Supply asks for a further amount to go from one node to another.
func (f *Flow) Supply(from, to int, amount float64) {
	f.excess[from] += amount
	f.excess[to] -= amount
	f.uneven.add(from)
	f.uneven.add(to)
}

// Send puts a further amount on a span, whatever its capacity.
func (f *Flow) Send(span int, amount float64) {
	f.on[span] += amount
	f.used.add(span)
	f.Supply(f.g.ends[span][1], f.g.ends[span][0], amount)
}

// Trim takes back what any span carries beyond its capacity.
func (f *Flow) Trim() {
	for _, k := range f.used.members {
		if over := math.Abs(f.on[k]) - f.Capacity[k]; over > 0 {
			f.Send(k, -math.Copysign(over, f.on[k]))
		}
	}
}

// On returns the flow on a span, positive from its From to its To.
func (f *Flow) On(span int) float64 { return f.on[span] }

// AppendTo appends the flow on every span that has any.
func (f *Flow) AppendTo(flows []SpanFlow) []SpanFlow {
	for _, k := range f.used.members {
		if math.Abs(f.on[k]) > negligible {
			flows = append(flows, SpanFlow{k, f.on[k]})
		}
	}
	return flows
}

// Push moves all it can, and returns the excess that is stuck. If there is
// any, Reached marks a set of nodes whose cut is short by that amount.
func (f *Flow) Push() (stuck float64) {
	for {
		f.reached.reset()
		stuck = 0
		for _, node := range f.uneven.members {
			if f.excess[node] > negligible {
				f.reached.add(node)
				f.via[node].Span = -1
				stuck += f.excess[node]
			}
		}
		sink := f.searchDeficit()
		if sink < 0 {
			return stuck
		}
		f.augment(sink)
	}
}

// Reached returns the nodes that the stuck excess could get to. It is valid
// until the next Push.
func (f *Flow) Reached() []int { return f.reached.members }

func (f *Flow) residual(arc Arc) float64 {
	return f.Capacity[arc.Span] - float64(arc.Sign)*f.on[arc.Span]
}

func (f *Flow) searchDeficit() int {
	for i := 0; i < len(f.reached.members); i++ {
		for _, arc := range f.g.arcs[f.reached.members[i]] {
			if f.reached.has[arc.To] || f.residual(arc) <= negligible {
				continue
			}
			f.reached.add(arc.To)
			f.via[arc.To] = arc
			if f.excess[arc.To] < -negligible {
				return arc.To
			}
		}
	}
	return -1
}

func (f *Flow) augment(sink int) {
	amount, source := -f.excess[sink], sink
	for ; f.via[source].Span >= 0; source = f.g.Across(f.via[source].Span, source) {
		amount = min(amount, f.residual(f.via[source]))
	}
	amount = min(amount, f.excess[source])
	for node := sink; node != source; node = f.g.Across(f.via[node].Span, node) {
		arc := f.via[node]
		f.on[arc.Span] += float64(arc.Sign) * amount
		f.used.add(arc.Span)
	}
	f.excess[source] -= amount
	f.excess[sink] += amount
}

// Cut returns, in order, the spans with exactly one end among the nodes.
func (g *Graph) Cut(nodes []int) []int {
	inside := make([]bool, g.NumNodes())
	for _, node := range nodes {
		inside[node] = true
	}
	var cut []int
	for _, node := range nodes {
		for _, arc := range g.arcs[node] {
			if !inside[arc.To] {
				cut = append(cut, arc.Span)
			}
		}
	}
	slices.Sort(cut)
	return cut
}

// indexSet is a set of small integers that empties in time proportional to its size.
type indexSet struct {
	members []int
	has     []bool
}

func newIndexSet(size int) indexSet { return indexSet{make([]int, 0, size), make([]bool, size)} }

func (s *indexSet) add(i int) {
	if !s.has[i] {
		s.has[i] = true
		s.members = append(s.members, i)
	}
}

func (s *indexSet) reset() {
	for _, i := range s.members {
		s.has[i] = false
	}
	s.members = s.members[:0]
}
