package pricing

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

func (d *diagram) states() int { return len(d.first) - 1 }

func (d *diagram) from(state int32) []branch { return d.branches[d.first[state]:d.first[state+1]] }

// longest returns the worth of every part, and the most that each state can
// still gain on its way to closed: −Inf where there is no way.
func (d *diagram) longest(worth func(routes.Cycle) float64) (parts, toGo []float64) {
	parts, toGo = make([]float64, len(d.parts)), make([]float64, d.states())
	for p, part := range d.parts {
		parts[p] = worth(part)
	}
	for state := int32(d.states() - 1); state >= root; state-- {
		most := math.Inf(-1)
		for _, b := range d.from(state) {
			if gain := parts[b.part] + toGo[b.to]; gain > most {
				most = gain
			}
		}
		toGo[state] = most
	}
	return parts, toGo
}

// usage is one of the measures that limits bound, negated so that longest finds its least.
type usage struct {
	parts, toGo []float64
	limit       float64
}

func (d *diagram) measure() {
	add := func(limit float64, measure func(routes.Cycle) float64) {
		if limit > 0 {
			parts, toGo := d.longest(func(c routes.Cycle) float64 { return -measure(c) })
			d.least = append(d.least, usage{parts, toGo, limit * (1 + 1e-10)})
		}
	}
	add(float64(d.limits.MaxHops), func(c routes.Cycle) float64 { return float64(len(c.Spans)) })
	add(d.limits.MaxLength, func(c routes.Cycle) float64 { return d.g.Length(c.Spans...) })
	add(d.limits.MaxExposure, func(c routes.Cycle) float64 { return float64(len(c.Spans)) + float64(len(c.Straddlers))/2 })
}

// mostSteps ends a descent in which limits rule out too many of the best cycles.
const mostSteps = 20_000_000

// descent is a depth-first search for the best cycles of a diagram.
type descent struct {
	*diagram
	leaders[[]int]
	gains, toGo []float64
	spans       []int
	steps       int
}

func (d *diagram) Best(ctx context.Context, p Prices, floor float64, n int) (cycles []routes.Cycle, rest float64) {
	s := &descent{diagram: d, leaders: leaders[[]int]{n: n, floor: floor}}
	s.gains, s.toGo = d.longest(p.Gain)
	finished := s.visit(ctx, root, 0, [3]float64{})
	for _, spans := range s.items() {
		cycles = append(cycles, d.g.CycleOf(spans))
	}
	if !finished {
		return cycles, math.Inf(1)
	}
	return cycles, s.floor
}

// visit tries the best branch first, so that the floor rises early. It reports
// whether the search may go on.
func (s *descent) visit(ctx context.Context, state int32, gain float64, used [3]float64) bool {
	if state == closed {
		s.add(gain, slices.Clone(s.spans))
		return true
	}
	if s.steps++; s.steps > mostSteps || s.steps%65536 == 0 && ctx.Err() != nil {
		return false
	}
	branches, best, depth := s.from(state), 0, len(s.spans)
	for x, b := range branches {
		if s.gains[b.part]+s.toGo[b.to] == s.toGo[state] {
			best = x
		}
	}
	for x := range branches {
		b := branches[(best+x)%len(branches)]
		if gain+s.gains[b.part]+s.toGo[b.to] <= s.floor {
			continue
		}
		if used, allowed := s.use(used, b); allowed {
			s.spans = append(s.spans[:depth], s.parts[b.part].Spans...)
			if !s.visit(ctx, b.to, gain+s.gains[b.part], used) {
				return false
			}
		}
	}
	return true
}

func (d *diagram) use(used [3]float64, b branch) (_ [3]float64, allowed bool) {
	for x, u := range d.least {
		if used[x] -= u.parts[b.part]; used[x]-u.toGo[b.to] > u.limit {
			return used, false
		}
	}
	return used, true
}
