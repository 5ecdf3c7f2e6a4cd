package routes

import "slices"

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
	labelled []int32
	queue    minHeap[int64, int32]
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
	for len(forward.queue) > 0 && len(backward.queue) > 0 && forward.queue[0].key+backward.queue[0].key < best {
		near, far := backward, forward
		if len(forward.queue) < len(backward.queue) {
			near, far = forward, backward
		}
		if distance, node := near.queue.pop(); distance == near.distance[node] {
			best = min(best, near.relax(distance, f.arcs[node], room, far))
		}
	}
	if best == unreachable {
		return route, false
	}
	beyond := best // no node that the forward search has yet to settle is nearer
	if len(forward.queue) > 0 {
		beyond = forward.queue[0].key
	}
	for len(backward.queue) > 0 && backward.queue[0].key < best {
		distance, node := backward.queue.pop()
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
	for _, node := range s.labelled {
		s.distance[node] = unreachable
	}
	s.distance[root] = 0
	s.labelled, s.queue = append(s.labelled[:0], root), s.queue[:0]
	s.queue.push(0, root)
}

// relax labels a settled node's neighbours, and returns the rank of the best
// route that joins the other search's labels there.
func (s *front) relax(distance int64, arcs []rankedArc, room []int, other *front) (best int64) {
	best = unreachable
	for _, arc := range arcs {
		next := distance + arc.rank
		if next >= s.distance[arc.to] || room[arc.span] <= 0 {
			continue
		}
		s.distance[arc.to] = next
		s.labelled = append(s.labelled, arc.to)
		s.queue.push(next, arc.to)
		if rest := other.distance[arc.to]; rest != unreachable {
			best = min(best, next+rest)
		}
	}
	return best
}
