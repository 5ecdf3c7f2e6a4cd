package pricing

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// diagram holds all cycles as the paths from root to closed in an acyclic
// graph, so billions fit in little room. It takes the network's nodes in turn,
// and merges the partial cycles that look alike from the nodes still to come:
// the frontier method of Knuth's SIMPATH (The Art of Computer Programming,
// 7.1.4), with a mark that tells which spans straddle.
type diagram struct {
	g      *routes.Graph
	limits routes.CycleLimits
	// branches[first[s]:first[s+1]] leave state s, for closed or later states.
	first    []int32
	branches []branch
	// parts[p] has the spans and straddlers that a branch adds. Part 0 has none.
	parts []routes.Cycle
	// least gives what each state needs at least to close, if there are limits.
	least []usage
}

type branch struct{ to, part int32 }

const (
	closed = 0
	root   = 1
	// mostBranches keeps a diagram within about a second and 100 MB.
	mostBranches = 4_000_000
	// mostSpansBack keeps the ways for one node to join a cycle few.
	mostSpansBack = 24
)

// mark is what a node of the frontier is to a partial cycle.
type mark uint8

const (
	outside  mark = iota
	finished      // has both its spans
	alone         // on the cycle, with no span yet
	pathEnd       // plus the slot of the path's other end
)

// marks has a slot for each node of the frontier, and one for the next node.
type marks [widestFrontier + 1]mark

// newDiagram returns nil if the diagram would be too large, or ctx ends.
func newDiagram(ctx context.Context, g *routes.Graph, limits routes.CycleLimits) *diagram {
	order := narrowOrder(g)
	if order == nil {
		return nil
	}
	d := &diagram{g: g, limits: limits, first: []int32{0}, parts: []routes.Cycle{{}}}
	states, frontier := []uint64{0}, []int(nil)
	for x, node := range order {
		l := d.newLevel(append(frontier, node), order[x+1:], len(states))
		for _, state := range states {
			if len(d.branches) > mostBranches || len(l.back) > mostSpansBack {
				return nil
			}
			d.first = append(d.first, int32(len(d.branches)))
			l.expand(state)
		}
		if ctx.Err() != nil {
			return nil
		}
		states, frontier = l.states, l.frontier
	}
	for range len(states) + 1 {
		d.first = append(d.first, int32(len(d.branches)))
	}
	d.measure()
	return d
}

// level is the step that takes one node.
type level struct {
	*diagram
	// newest is the slot of that node, and back has its spans to the other slots.
	newest int
	back   []link
	// ahead counts each slot's spans to later nodes, and moved gives its next slot.
	ahead, moved []int
	frontier     []int

	states     []uint64
	firstState int32
	stateIndex map[uint64]int32
	partIndex  map[[2]uint32]int32
}

type link struct{ span, slot int }

func (d *diagram) newLevel(slots, later []int, states int) *level {
	l := &level{
		diagram: d, newest: len(slots) - 1, firstState: int32(len(d.first) + states),
		stateIndex: make(map[uint64]int32, states), partIndex: map[[2]uint32]int32{},
	}
	for slot, node := range slots {
		ahead := 0
		for _, arc := range d.g.Arcs(node) {
			if slices.Contains(later, arc.To) {
				ahead++
			} else if slot == l.newest {
				l.back = append(l.back, link{arc.Span, slices.Index(slots, arc.To)})
			}
		}
		l.ahead, l.moved = append(l.ahead, ahead), append(l.moved, len(l.frontier))
		if ahead > 0 {
			l.frontier = append(l.frontier, node)
		}
	}
	return l
}

// expand leaves the node off the cycle, or puts it on with up to two spans back.
func (l *level) expand(state uint64) {
	var m marks
	for slot := range l.newest {
		m[slot] = mark(state >> (4 * slot) & 15)
	}
	l.goOn(&m, 0, 0)
	m[l.newest] = alone
	var inside uint32
	for x, b := range l.back {
		if m[b.slot] != outside {
			inside |= 1 << x
		}
	}
	l.goOn(&m, 0, inside)
	for x, b := range l.back {
		if m[b.slot] < alone {
			continue
		}
		one := m.joined(b.slot, l.newest)
		l.goOn(&one, 1<<x, inside)
		for y, c := range l.back[:x] {
			if one[c.slot] == pathEnd+mark(l.newest) {
				l.closeLoop(one, c.slot, 1<<x|1<<y, inside)
			} else if one[c.slot] >= alone {
				two := one.joined(c.slot, l.newest)
				l.goOn(&two, 1<<x|1<<y, inside)
			}
		}
	}
}

// joined adds a span between two slots that are not the ends of one path.
func (m marks) joined(a, b int) marks {
	far := [2]int{a, b}
	for x, slot := range far {
		if m[slot] >= pathEnd {
			far[x], m[slot] = int(m[slot]-pathEnd), finished
		}
	}
	m[far[0]], m[far[1]] = pathEnd+mark(far[1]), pathEnd+mark(far[0])
	return m
}

// closeLoop accepts a loop unless something else was meant to be on the cycle.
func (l *level) closeLoop(m marks, slot int, on, inside uint32) {
	if m[slot], m[l.newest] = finished, finished; slices.Max(m[:]) <= finished {
		l.branches = append(l.branches, branch{closed, l.part(on, inside)})
	}
}

// goOn branches to the state with these marks, unless a node lacks the spans to finish.
func (l *level) goOn(m *marks, on, inside uint32) {
	var state uint64
	for slot, ahead := range l.ahead {
		switch at := m[slot]; {
		case at == alone && ahead < 2, at >= pathEnd && ahead < 1:
			return
		case at >= pathEnd:
			state |= uint64(pathEnd+mark(l.moved[at-pathEnd])) << (4 * l.moved[slot])
		case ahead > 0:
			state |= uint64(at) << (4 * l.moved[slot])
		}
	}
	to, known := l.stateIndex[state]
	if !known {
		to = l.firstState + int32(len(l.states))
		l.stateIndex[state], l.states = to, append(l.states, state)
	}
	l.branches = append(l.branches, branch{to, l.part(on, inside)})
}

// part takes two sets of the spans back: those on the cycle, and those with both ends on it.
func (l *level) part(on, inside uint32) int32 {
	if inside == 0 {
		return 0
	}
	index, known := l.partIndex[[2]uint32{on, inside}]
	if known {
		return index
	}
	var part routes.Cycle
	for x, b := range l.back {
		if on>>x&1 == 1 {
			part.Spans = append(part.Spans, b.span)
		} else if inside>>x&1 == 1 {
			part.Straddlers = append(part.Straddlers, b.span)
		}
	}
	index = int32(len(l.parts))
	l.partIndex[[2]uint32{on, inside}], l.parts = index, append(l.parts, part)
	return index
}
