package routes

import (
	"cmp"
	"slices"
)

// RoomFinder finds the same routes as Finder, over the spans that have room.
// It suits the many short searches of restoration: it does not allocate, and
// it gives up as soon as either end is shut in. Each goroutine needs its own.
//
// The method is a search from both ends (Nicholson, 1966). Once the two have
// met, the backward one goes on along shortest routes only, to settle ties.
type RoomFinder struct {
	arcs              [][]rankedArc
	forward, backward front
}

type rankedArc struct {
	span, to int32
	rank     int64
}

// front is the search from one end.
type front struct {
	distance []int64
	// labels has every label that the search has set. Those from next on wait, in
	// order of distance. They are few, and a new one mostly belongs near the end,
	// so insertion is quicker than a heap.
	labels []nodeLabel
	next   int
}

type nodeLabel struct {
	distance int64
	node     int32
}

// NewRoomFinder returns a RoomFinder for the graph.
func (g *Graph) NewRoomFinder() *RoomFinder {
	f := new(RoomFinder)
	f.forward.distance = slices.Repeat([]int64{unreachable}, g.NumNodes())
	f.backward.distance = slices.Clone(f.forward.distance)
	all := make([]rankedArc, 0, 2*g.NumSpans())
	for _, arcs := range g.arcs {
		for _, arc := range arcs {
			all = append(all, rankedArc{int32(arc.Span), int32(arc.To), g.ranks[arc.Span]})
		}
		f.arcs = append(f.arcs, all[len(all)-len(arcs):])
	}
	return f
}

// AppendShortest appends the shortest route over the spans whose room is
// positive, and reports whether there is one. The nodes must differ.
func (f *RoomFinder) AppendShortest(route Route, from, to int, room []int) (Route, bool) {
	forward, backward := &f.forward, &f.backward
	forward.restart(int32(from))
	backward.restart(int32(to))
	best := int64(unreachable)
	for forward.waiting() > 0 && backward.waiting() > 0 && forward.nearest()+backward.nearest() < best {
		near, far := backward, forward
		if forward.waiting() < backward.waiting() {
			near, far = forward, backward
		}
		if distance, node := near.pop(); distance == near.distance[node] {
			best = min(best, near.relax(distance, f.arcs[node], room, far))
		}
	}
	if best == unreachable {
		return route, false
	}
	beyond := best // no node that the forward search has yet to settle is nearer
	if forward.waiting() > 0 {
		beyond = forward.nearest()
	}
	for backward.waiting() > 0 && backward.nearest() < best {
		distance, node := backward.pop()
		if distance == backward.distance[node] && distance+min(forward.distance[node], beyond) <= best {
			backward.relax(distance, f.arcs[node], room, forward)
		}
	}
	for node := from; node != to; {
		for _, arc := range f.arcs[node] {
			if room[arc.span] > 0 && backward.distance[arc.to] == best-arc.rank {
				route, node, best = append(route, int(arc.span)), int(arc.to), best-arc.rank
				break
			}
		}
	}
	return route, true
}

func (s *front) restart(root int32) {
	for _, l := range s.labels {
		s.distance[l.node] = unreachable
	}
	s.distance[root] = 0
	s.labels, s.next = append(s.labels[:0], nodeLabel{0, root}), 0
}

func (s *front) waiting() int { return len(s.labels) - s.next }

func (s *front) nearest() int64 { return s.labels[s.next].distance }

func (s *front) pop() (distance int64, node int32) {
	l := s.labels[s.next]
	s.next++
	return l.distance, l.node
}

// mostSteps is how far back push looks label by label. Round a hub, the queue can be thousands long.
const mostSteps = 32

// push needs no test for the start of the queue, since no settled label is further.
func (s *front) push(l nodeLabel) {
	if far := len(s.labels) - mostSteps; far > s.next && s.labels[far].distance > l.distance {
		s.insertFar(l)
		return
	}
	s.labels = append(s.labels, l)
	labels, at := s.labels, len(s.labels)-1
	for ; labels[at-1].distance > l.distance; at-- {
		labels[at] = labels[at-1]
	}
	labels[at] = l
}

func (s *front) insertFar(l nodeLabel) {
	at, _ := slices.BinarySearchFunc(s.labels[s.next:], l, func(a, b nodeLabel) int { return cmp.Compare(a.distance, b.distance) })
	s.labels = slices.Insert(s.labels, s.next+at, l)
}

// relax labels a settled node's neighbours, and returns the rank of the best
// route that joins the other search's labels there.
func (s *front) relax(distance int64, arcs []rankedArc, room []int, other *front) (best int64) {
	best = unreachable
	for _, arc := range arcs {
		next := distance + arc.rank
		if room[arc.span] <= 0 {
			next = unreachable // one test, not two, for the processor to guess
		}
		if next >= s.distance[arc.to] {
			continue
		}
		s.distance[arc.to] = next
		s.push(nodeLabel{next, arc.to})
		if rest := other.distance[arc.to]; rest != unreachable {
			best = min(best, next+rest)
		}
	}
	return best
}
