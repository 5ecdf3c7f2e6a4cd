package routes

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Cycle is a loop that passes no node twice. Two parallel spans make one.
type Cycle struct {
	// Spans go round in order, starting along the lowest from its From node.
	Spans []int
	// Straddlers are the other spans with both ends on the cycle, in order.
	Straddlers []int
}

// CycleLimits say which cycles are eligible. A zero field sets no limit.
type CycleLimits struct {
	MaxHops   int
	MaxLength float64
	// MaxExposure limits the number of spans plus half the number of straddlers.
	MaxExposure float64
}

// Allow reports whether a cycle of these measures is eligible.
func (l CycleLimits) Allow(hops, straddlers int, length float64) bool {
	return (l.MaxHops == 0 || hops <= l.MaxHops) &&
		(l.MaxLength == 0 || length <= l.MaxLength*(1+1e-10)) &&
		(l.MaxExposure == 0 || float64(hops)+float64(straddlers)/2 <= l.MaxExposure)
}

// CycleOf returns the cycle that spans form, given in any order. They must form one.
func (g *Graph) CycleOf(spans []int) Cycle {
	chosen, passed := make([]bool, g.NumSpans()), make([]bool, g.NumNodes())
	for _, k := range spans {
		chosen[k], passed[g.ends[k][0]], passed[g.ends[k][1]] = true, true, true
	}
	c := Cycle{Spans: make([]int, 0, len(spans))}
	along := slices.Min(spans)
	for node := g.ends[along][1]; len(c.Spans) < len(spans); node = g.Across(along, node) {
		c.Spans = append(c.Spans, along)
		came := along
		for _, arc := range g.arcs[node] {
			switch {
			case chosen[arc.Span] && arc.Span != came:
				along = arc.Span
			case !chosen[arc.Span] && passed[arc.To] && arc.Sign > 0:
				c.Straddlers = append(c.Straddlers, arc.Span)
			}
		}
	}
	slices.Sort(c.Straddlers)
	return c
}

// ErrTooManyCycles reports limits that leave more cycles than can be listed.
var ErrTooManyCycles = errors.New("there are too many cycles to list")

// stepsPerCycle bounds the dead ends of a listing, in a network too large for it.
const stepsPerCycle = 200

// Cycles lists the eligible cycles, or fails with ErrTooManyCycles if there
// are more than most. It extends paths from each span over higher spans only,
// so that no cycle is found twice, as in Tiernan (1970).
func (g *Graph) Cycles(ctx context.Context, limits CycleLimits, most int) ([]Cycle, error) {
	l := &cycleLister{
		g: g, limits: limits, most: most, steps: 1e6 + stepsPerCycle*int64(most),
		passed: make([]bool, g.NumNodes()),
	}
	for first, ends := range g.ends {
		l.path, l.home = append(l.path[:0], first), ends[0]
		l.hopsHome = g.distancesOver(first, l.home, func(int) float64 { return 1 })
		l.lengthHome = g.distancesOver(first, l.home, func(k int) float64 { return g.lengths[k] })
		l.passed[l.home] = true
		if err := l.extend(ctx, ends[1], 0, g.lengths[first]); err != nil {
			return nil, err
		}
		l.passed[l.home] = false
	}
	cycles := make([]Cycle, len(l.found))
	for x, spans := range l.found {
		cycles[x] = g.CycleOf(spans)
	}
	return cycles, ctx.Err()
}

type cycleLister struct {
	g      *Graph
	limits CycleLimits
	most   int
	steps  int64

	home                 int
	hopsHome, lengthHome []float64
	path                 []int
	passed               []bool
	found                [][]int
}

// extend goes on from the node that the path has reached. Before that node,
// inside spans joined the path's nodes.
func (l *cycleLister) extend(ctx context.Context, node, inside int, length float64) error {
	if l.steps--; l.steps < 0 || len(l.found) > l.most {
		return ErrTooManyCycles
	}
	if l.steps%4096 == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	for _, arc := range l.g.arcs[node] {
		if l.passed[arc.To] {
			inside++
		}
	}
	hops := len(l.path)
	if math.IsInf(l.hopsHome[node], 1) || !l.limits.Allow(hops+int(l.hopsHome[node]), max(0, inside-hops-1), length+l.lengthHome[node]) {
		return nil
	}
	l.passed[node] = true
	for _, arc := range l.g.arcs[node] {
		further := length + l.g.lengths[arc.Span]
		switch l.path = append(l.path[:hops], arc.Span); {
		case arc.Span <= l.path[0]:
		case arc.To == l.home && l.limits.Allow(hops+1, inside-hops-1, further):
			if l.found = append(l.found, slices.Clone(l.path)); len(l.found) > l.most {
				return ErrTooManyCycles
			}
		case !l.passed[arc.To]:
			if err := l.extend(ctx, arc.To, inside, further); err != nil {
				return err
			}
		}
	}
	l.passed[node] = false
	return nil
}

// distancesOver measures the way from each node to root over spans above lowest.
func (g *Graph) distancesOver(lowest, root int, measure func(span int) float64) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, g.NumNodes())
	var queue minHeap[float64, int]
	for queue.push(0, root); len(queue) > 0; {
		sum, node := queue.pop()
		if sum >= distance[node] {
			continue
		}
		distance[node] = sum
		for _, arc := range g.arcs[node] {
			if arc.Span > lowest {
				queue.push(sum+measure(arc.Span), arc.To)
			}
		}
	}
	return distance
}
