package reroute

import (
	"math"

	"github.com/spanplan/spanplan/routes"
)

// supply asks a flow for further units between a span's ends.
func (r *Router) supply(f *routes.Flow, span, units int) {
	from, to := r.Graph.Ends(span)
	f.Supply(from, to, float64(units))
}

// add adds a multiple of one flow to another, whatever the capacity.
func (r *Router) add(f *routes.Flow, times float64, other *routes.Flow) {
	r.amounts = other.AppendTo(r.amounts[:0])
	for _, on := range r.amounts {
		f.Send(on.Span, times*on.Amount)
	}
}

// begin empties a flow, and loads it with a span's starting routing.
func (r *Router) begin(f *routes.Flow, span, want int) {
	f.Reset()
	if r.Start == nil {
		return
	}
	for _, p := range r.Start[span] {
		units := min(p.Units, want)
		if want -= units; units == 0 {
			continue
		}
		node, _ := r.Graph.Ends(span)
		for _, k := range p.Route {
			if from, to := r.Graph.Ends(k); from == node {
				f.Send(k, float64(units))
				node = to
			} else {
				f.Send(k, -float64(units))
				node = from
			}
		}
	}
}

// maximise turns whatever a flow without supplies holds into a flow of as
// many units as fit between a span's ends, up to want.
func (r *Router) maximise(f *routes.Flow, span, want int) int {
	r.supply(f, span, want)
	f.Trim()
	stuck := int(f.Push())
	if stuck > 0 {
		r.supply(f, span, -stuck)
		f.Push()
	}
	return want - stuck
}

// maximiseBeside is maximise for the second flow, in the room that the first leaves.
func (r *Router) maximiseBeside(span, want int) int {
	r.amounts = r.first.AppendTo(r.amounts[:0])
	for _, on := range r.amounts {
		r.scratch[on.Span] -= math.Abs(on.Amount)
	}
	units := r.maximise(r.second, span, want)
	for _, on := range r.amounts {
		r.scratch[on.Span] = r.room[on.Span]
	}
	return units
}

// appendPaths splits units of a flow between a span's ends into routes.
func (r *Router) appendPaths(paths []Path, span, units int, flow []routes.SpanFlow) []Path {
	for _, on := range flow {
		r.load[on.Span] = int(on.Amount)
	}
	for units > 0 && r.trace(span) {
		carried := r.drain(r.walk, units)
		units -= carried
		start := len(r.arena)
		r.arena = append(r.arena, r.walk...)
		paths = append(paths, Path{span, carried, r.arena[start:len(r.arena):len(r.arena)]})
	}
	for _, on := range flow {
		r.load[on.Span] = 0
	}
	return paths
}

// trace walks along the load from one end of a span to the other, and drains
// any loop that it meets.
func (r *Router) trace(span int) bool {
	from, to := r.Graph.Ends(span)
	r.walk = r.walk[:0]
	r.place[from] = 1
	node := from
	for node != to {
		arc, found := r.fullestArc(node)
		if !found {
			break
		}
		r.walk, node = append(r.walk, arc.Span), arc.To
		if place := r.place[node]; place > 0 {
			r.drain(r.walk[place-1:], math.MaxInt)
			r.forget(node, r.walk[place-1:])
			r.walk = r.walk[:place-1]
		}
		r.place[node] = len(r.walk) + 1
	}
	r.forget(from, r.walk)
	return node == to
}

func (r *Router) fullestArc(node int) (fullest routes.Arc, found bool) {
	most := 0
	for _, arc := range r.Graph.Arcs(node) {
		if units := arc.Sign * r.load[arc.Span]; units > most {
			fullest, most = arc, units
		}
	}
	return fullest, most > 0
}

func (r *Router) forget(node int, walk routes.Route) {
	r.place[node] = 0
	for _, k := range walk {
		node = r.Graph.Across(k, node)
		r.place[node] = 0
	}
}

// drain takes as many units as it can, up to a limit, off the load along a walk.
func (r *Router) drain(walk routes.Route, units int) int {
	for _, k := range walk {
		units = min(units, max(r.load[k], -r.load[k]))
	}
	for _, k := range walk {
		if r.load[k] > 0 {
			r.load[k] -= units
		} else {
			r.load[k] += units
		}
	}
	return units
}
