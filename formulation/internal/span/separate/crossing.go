package separate

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
)

// choice is a demand's listed working route, by position.
type choice struct{ demand, route int }

// crossings counts how many of some spans each listed working route takes. Each goroutine needs its own.
type crossings struct {
	// over lists the routes on each span.
	over [][]choice
	// times is by demand and route, and met lists the demands that have any.
	times [][]int
	met   []int
}

func newCrossings(p *problem.Problem) *crossings {
	c := &crossings{over: make([][]choice, p.Spans), times: make([][]int, len(p.Demands))}
	for i := range p.Demands {
		if p.Free[i] {
			continue
		}
		c.times[i] = make([]int, len(p.Routes[i]))
		for q, route := range p.Routes[i] {
			for _, k := range route {
				c.over[k] = append(c.over[k], choice{i, q})
			}
		}
	}
	return c
}

// count replaces the counts with those of some spans.
func (s *Separator) count(spans []int) *crossings {
	if s.crossings == nil {
		s.crossings = newCrossings(s.p)
	}
	c := s.crossings
	for _, i := range c.met {
		clear(c.times[i])
	}
	c.met = c.met[:0]
	for _, k := range spans {
		for _, on := range c.over[k] {
			if slices.Max(c.times[on.demand]) == 0 {
				c.met = append(c.met, on.demand)
			}
			c.times[on.demand][on.route]++
		}
	}
	return c
}

// demandAcross returns the units that must cross a cut, summed up to each tier. A demand counts
// as often as the best of its listed routes crosses, so it may count though its ends are on one side.
func (s *Separator) demandAcross(c *cut) *[problem.NumTiers]int {
	if units, known := s.across[c]; known {
		return units
	}
	p, units := s.p, new([problem.NumTiers]int)
	add := func(i, times int) {
		for t := p.Tiers[i]; t < problem.NumTiers; t++ {
			units[t] += times * p.Demands[i].Units
		}
	}
	listed := s.count(c.spans)
	for _, i := range listed.met {
		add(i, slices.Min(listed.times[i]))
	}
	if p.AllRoutes {
		inside := mark(p.Graph, c.side, true)
		for i, free := range p.Free {
			if d := &p.Demands[i]; free && inside[d.Source] != inside[d.Target] {
				add(i, 1)
			}
		}
	}
	s.across[c] = units
	return units
}
