package networks

import (
	"iter"
	"slices"
)

// FailureKind says what fails.
type FailureKind int

// The kinds of failure.
const (
	SpanCut  FailureKind = iota // one span
	GroupCut                    // the spans of a risk group
	NodeLoss                    // a node, with all its spans
	PairCut                     // two spans at once
)

// Failure is a set of spans that go down together, and perhaps a node.
type Failure struct {
	Kind FailureKind
	// ID and Index are the id and position of the span, risk group or node that
	// fails. A PairCut has neither.
	ID    string
	Index int
	// Spans has the positions of the spans that go down, in rising order.
	Spans []int
}

// Node returns the position of the node that fails, if one does.
func (f Failure) Node() (node int, lost bool) { return f.Index, f.Kind == NodeLoss }

// TakesEnd reports whether either end of a demand is the node that fails.
// Nothing can save such a demand.
func (f Failure) TakesEnd(from, to int) bool {
	return f.Kind == NodeLoss && (f.Index == from || f.Index == to)
}

// Failures yields every failure of the given kinds, kind by kind, and in the
// order of the network's lists. The network must be valid.
func (n *Network) Failures(kinds ...FailureKind) iter.Seq[Failure] {
	return func(yield func(Failure) bool) {
		for _, kind := range kinds {
			for f := range n.failuresOf(kind) {
				if !yield(f) {
					return
				}
			}
		}
	}
}

func (n *Network) failuresOf(kind FailureKind) iter.Seq[Failure] {
	var list []Failure
	switch kind {
	case SpanCut:
		for k, span := range n.Spans {
			list = append(list, Failure{Kind: SpanCut, ID: span.ID, Index: k, Spans: []int{k}})
		}
	case GroupCut:
		list = n.groupCuts()
	case NodeLoss:
		list = n.nodeLosses()
	case PairCut: // too many to list
		return n.pairCuts
	}
	return slices.Values(list)
}

func (n *Network) groupCuts() []Failure {
	position := make(map[string]int, len(n.Spans))
	for k, span := range n.Spans {
		position[span.ID] = k
	}
	list := make([]Failure, len(n.RiskGroups))
	for g, group := range n.RiskGroups {
		list[g] = Failure{Kind: GroupCut, ID: group.ID, Index: g}
		for _, id := range group.Spans {
			list[g].Spans = append(list[g].Spans, position[id])
		}
		slices.Sort(list[g].Spans)
	}
	return list
}

func (n *Network) nodeLosses() []Failure {
	spansAt := make(map[string][]int, len(n.Nodes))
	for k, span := range n.Spans {
		spansAt[span.From] = append(spansAt[span.From], k)
		spansAt[span.To] = append(spansAt[span.To], k)
	}
	list := make([]Failure, len(n.Nodes))
	for v, node := range n.Nodes {
		list[v] = Failure{Kind: NodeLoss, ID: node.ID, Index: v, Spans: spansAt[node.ID]}
	}
	return list
}

func (n *Network) pairCuts(yield func(Failure) bool) {
	for i := range n.Spans {
		for j := i + 1; j < len(n.Spans); j++ {
			if !yield(Failure{Kind: PairCut, Spans: []int{i, j}}) {
				return
			}
		}
	}
}
