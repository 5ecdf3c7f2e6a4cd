package routes

import (
	"math"
	"slices"
)

// Shortest replaces the flow by one of as much of an amount as fits between two
// nodes, over the least total length, and returns what it carries.
//
// It augments along successive shortest routes. Node potentials keep the lengths
// from turning negative where a route takes flow back (Edmonds and Karp, 1972).
func (f *Flow) Shortest(from, to int, amount float64) (carried float64) {
	if f.potential == nil {
		f.potential, f.distance = make([]float64, len(f.excess)), slices.Repeat([]float64{math.Inf(1)}, len(f.excess))
	}
	clear(f.potential)
	f.Reset()
	for carried < amount-negligible && f.searchShortest(from, to) {
		step := amount - carried
		for node := to; node != from; node = f.g.Across(f.via[node].Span, node) {
			room, _ := f.nextUnits(f.via[node])
			step = min(step, room)
		}
		for node := to; node != from; node = f.g.Across(f.via[node].Span, node) {
			f.on[f.via[node].Span] += float64(f.via[node].Sign) * step
			f.used.add(f.via[node].Span)
		}
		carried += step
	}
	return carried
}

// nextUnits returns how much more an arc can take at one length, and that length.
func (f *Flow) nextUnits(arc Arc) (room, length float64) {
	if against := -float64(arc.Sign) * f.on[arc.Span]; against > negligible {
		return against, -f.g.lengths[arc.Span]
	}
	return f.residual(arc), f.g.lengths[arc.Span]
}

// searchShortest leaves in via the shortest route that has room, if there is one.
// It stops at the far end, so only the nodes that are nearer change their potential.
func (f *Flow) searchShortest(from, to int) (found bool) {
	f.reached.reset()
	f.reached.add(from)
	f.distance[from], f.queue = 0, f.queue[:0]
	for f.queue.push(0, from); len(f.queue) > 0; {
		distance, node := f.queue.pop()
		if found = node == to; found {
			break
		}
		if distance > f.distance[node] {
			continue
		}
		for _, arc := range f.g.arcs[node] {
			room, length := f.nextUnits(arc)
			if next := distance + max(0, length+f.potential[node]-f.potential[arc.To]); room > negligible && next < f.distance[arc.To] {
				f.reached.add(arc.To)
				f.distance[arc.To], f.via[arc.To] = next, arc
				f.queue.push(next, arc.To)
			}
		}
	}
	radius := f.distance[to]
	for _, node := range f.reached.members {
		if found {
			f.potential[node] += min(0, f.distance[node]-radius)
		}
		f.distance[node] = math.Inf(1)
	}
	return found
}
