package cycle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// cycle is a design's cycle that is known to be simple and closed.
type cycle struct {
	// spans[p] leads from nodes[p] to the next node.
	spans, nodes []int
	copies, size int
	// forward and backward go round twice, so that every side is a slice of one.
	forward, backward routes.Route
}

// side is the way round one cycle that restores some units of a span.
type side struct {
	cycle, units int
	// start is the position in the cycle of the first span of the side, going forward.
	start int
	route routes.Route
}

// cycleSet is the protection that a p-cycle or ring design has set up.
type cycleSet struct {
	cycles []cycle
	// sides lists each span's assignments, by cycle.
	sides [][]side
	// places lists, for each span, where it lies on cycles, by cycle.
	places [][]place
}

type place struct{ cycle, position int }

// readCycles returns the sound cycles and assignments, and reports the others.
func readCycles(g *routes.Graph, d *design.Design, problemf loading.Problemf) *cycleSet {
	set := &cycleSet{cycles: make([]cycle, len(d.Cycles)), sides: make([][]side, g.NumSpans()), places: make([][]place, g.NumSpans())}
	assigned := make([]int, g.NumSpans())
	for x, stored := range d.Cycles {
		c, err := readCycle(g, stored)
		if err != nil {
			problemf("cycle %d is faulty: %v", x+1, err)
			continue
		}
		set.cycles[x] = c
		for p, k := range c.spans {
			set.places[k] = append(set.places[k], place{x, p})
		}
		for _, a := range stored.Protects {
			k, s, err := c.readSide(g, a)
			switch s.cycle = x; {
			case err != nil:
			case d.Model == design.Ring && !slices.Contains(c.spans, k):
				err = errors.New("a ring protects only its own spans")
			case slices.ContainsFunc(set.sides[k], func(o side) bool { return o.cycle == x && o.start == s.start }):
				err = errors.New("that side is assigned twice")
			case assigned[k]+s.units > d.Spans[k].Working:
				err = fmt.Errorf("the span has only %d working units", d.Spans[k].Working)
			}
			if err != nil {
				problemf("cycle %d cannot protect %d units of span %s via %s: %v", x+1, a.Units, a.Span, a.Via, err)
				continue
			}
			assigned[k] += s.units
			set.sides[k] = append(set.sides[k], s)
		}
	}
	return set
}

func readCycle(g *routes.Graph, stored design.Cycle) (cycle, error) {
	spans, err := loading.RouteOf(g, stored.Spans)
	switch {
	case err != nil:
		return cycle{}, err
	case stored.Size < 1 || stored.Copies < 1 || stored.Copies > loading.MostUnits/stored.Size:
		return cycle{}, fmt.Errorf("it cannot have %d copies of size %d", stored.Copies, stored.Size)
	case len(spans) < 2 || spans[0] == spans[1]:
		return cycle{}, errors.New("it needs at least two different spans")
	}
	c := cycle{spans: spans, copies: stored.Copies, size: stored.Size, forward: slices.Concat(spans, spans)}
	from, to := g.Ends(spans[0])
	if c.nodes = nodesRound(g, spans, from); c.nodes == nil {
		c.nodes = nodesRound(g, spans, to)
	}
	if c.nodes == nil {
		return cycle{}, errors.New("its spans do not form a loop that passes each node once")
	}
	c.backward = slices.Clone(c.forward)
	slices.Reverse(c.backward)
	return c, nil
}

// nodesRound follows spans from a node, and returns nil unless they come back
// to it with no node repeated.
func nodesRound(g *routes.Graph, spans []int, node int) []int {
	var nodes []int
	for _, k := range spans {
		if from, to := g.Ends(k); node != from && node != to || slices.Contains(nodes, node) {
			return nil
		}
		nodes, node = append(nodes, node), g.Across(k, node)
	}
	if node != nodes[0] {
		return nil
	}
	return nodes
}

func (c *cycle) readSide(g *routes.Graph, a design.Assignment) (span int, s side, err error) {
	named, err := loading.RouteOf(g, []string{a.Span, a.Via})
	if err != nil {
		return 0, s, err
	}
	span, via := named[0], named[1]
	from, to := g.Ends(span)
	first, last, n := slices.Index(c.nodes, from), slices.Index(c.nodes, to), len(c.nodes)
	switch {
	case first < 0 || last < 0:
		return 0, s, errors.New("the cycle does not pass both its ends")
	case a.Units < 1 || a.Units > c.copies*c.size:
		return 0, s, fmt.Errorf("a side takes from 1 to %d", c.copies*c.size)
	case via != span && via == c.spans[first]:
		return span, side{units: a.Units, start: first, route: slices.Clip(c.forward[first : first+(last-first+n)%n])}, nil
	case via != span && via == c.spans[(first+n-1)%n]:
		return span, side{units: a.Units, start: last, route: slices.Clip(c.backward[n-first : n-first+(first-last+n)%n])}, nil
	}
	return 0, s, errors.New("no side starts that way")
}

// covers reports whether a side runs over a position of its cycle.
func (set *cycleSet) covers(s side, position int) bool {
	n := len(set.cycles[s.cycle].spans)
	return (position-s.start+n)%n < len(s.route)
}

func (set *cycleSet) overlap(a, b side) bool {
	return a.cycle == b.cycle && (set.covers(a, b.start) || set.covers(b, a.start))
}

// position returns where a span lies on a cycle.
func (set *cycleSet) position(span, cycle int) (position int, found bool) {
	places := set.places[span]
	at, found := slices.BinarySearchFunc(places, cycle, func(p place, x int) int { return p.cycle - x })
	if !found {
		return 0, false
	}
	return places[at].position, true
}

// broken reports whether a side runs over any of the spans.
func (set *cycleSet) broken(s side, failed ...int) bool {
	return slices.ContainsFunc(failed, func(k int) bool {
		position, found := set.position(k, s.cycle)
		return found && set.covers(s, position)
	})
}
