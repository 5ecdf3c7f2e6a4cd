package reroute

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// mostChoices limits the routes of a span in a packing. Exchanges take time in the square of this.
const mostChoices = 200

// choice is an eligible route that survives the failure, and the units on it.
type choice struct {
	x     int // index among the failed spans
	route routes.Route
	units int
}

// packing is a routing over eligible routes under construction.
type packing struct {
	choices []choice
	lacking []int
	left    []int // room on each span
	change  []int // zero between uses
}

// choices lists the eligible routes that have room, up to a number for each span.
func (r *Router) choices(most int) []choice {
	var choices []choice
	blocked := func(k int) bool { return r.room[k] == 0 }
	for x, span := range r.failed {
		start := len(choices)
		for _, route := range r.Eligible[span] {
			if r.want[x] > 0 && len(choices)-start < most && !slices.ContainsFunc(route, blocked) {
				choices = append(choices, choice{x: x, route: route})
			}
		}
	}
	return choices
}

// packEligible routes over eligible routes, greedily and then by exchanges,
// and returns an upper bound.
func (r *Router) packEligible() (bound int) {
	p := packing{choices: r.choices(mostChoices), change: r.load}
	bound = total(r.want)
	for attempt := 0; attempt < 3 && r.restored() < bound; attempt++ {
		r.empty(&p)
		switch attempt {
		case 0:
			r.packStart(&p)
		case 2:
			slices.SortStableFunc(p.choices, func(a, b choice) int { return len(a.route) - len(b.route) })
		}
		p.search()
		r.offer(r.pathsOf(p.choices))
		if attempt == 0 && r.restored() < bound {
			bound = r.limitedBound(r.onEligible)
		}
	}
	return bound
}

// packShortest is the last resort within limits, where there is no solver to be
// had. It tries exchanges among the shortest routes that have room.
func (r *Router) packShortest(ctx context.Context) (err error) {
	var full []int
	for k, room := range r.room {
		if room == 0 {
			full = append(full, k)
		}
	}
	limits, finder, shortest := r.Limits, r.Graph.NewFinder(), make([][]routes.Route, len(r.room))
	limits.Count = mostChoices
	for _, span := range r.failed {
		from, to := r.Graph.Ends(span)
		if shortest[span], err = finder.Ranked(ctx, from, to, limits, full...); err != nil {
			return ctx.Err() // too many ties only leave the routing as it is
		}
	}
	r.Eligible = shortest
	r.packEligible()
	r.Eligible = nil
	return nil
}

func (r *Router) empty(p *packing) {
	p.left, p.lacking = append(p.left[:0], r.Capacity...), append(p.lacking[:0], r.want...)
	for c := range p.choices {
		p.choices[c].units = 0
	}
}

// packStart keeps what it can of the routings of the lone failures.
func (r *Router) packStart(p *packing) {
	if r.Start == nil {
		return
	}
	for c, ch := range p.choices {
		for _, path := range r.Start[r.failed[ch.x]] {
			if slices.Equal(path.Route, ch.route) {
				p.put(c, min(path.Units, p.fits(c)))
			}
		}
	}
}

func (r *Router) pathsOf(choices []choice) []Path {
	var paths []Path
	for _, c := range choices {
		if c.units > 0 {
			paths = append(paths, Path{r.failed[c.x], c.units, c.route})
		}
	}
	return paths
}

// onEligible marks the spans of the eligible routes that have room.
func (r *Router) onEligible(span int, mark func(k int)) {
	for _, route := range r.Eligible[span] {
		if !slices.ContainsFunc(route, func(k int) bool { return r.room[k] == 0 }) {
			for _, k := range route {
				mark(k)
			}
		}
	}
}

// limitedBound relaxes the limits to all routes over the spans that each failed span can reach.
func (r *Router) limitedBound(reach func(span int, mark func(k int))) int {
	most := make([]int, len(r.failed))
	union := make([]float64, len(r.room))
	for x, span := range r.failed {
		clear(r.trial.Capacity)
		reach(span, func(k int) { r.trial.Capacity[k], union[k] = r.room[k], r.room[k] })
		r.begin(r.trial, span, r.want[x])
		most[x] = r.maximise(r.trial, span, r.want[x])
	}
	r.sum.Capacity = union
	defer func() { r.sum.Capacity = r.room }()
	return total(most) - r.cutShortage(most)
}

// fits is the most that a choice can still take.
func (p *packing) fits(c int) int {
	units := p.lacking[p.choices[c].x]
	for _, k := range p.choices[c].route {
		if units = min(units, p.left[k]); units == 0 {
			break
		}
	}
	return units
}

func (p *packing) put(c, units int) {
	ch := &p.choices[c]
	ch.units += units
	p.lacking[ch.x] -= units
	for _, k := range ch.route {
		p.left[k] -= units
	}
}

func (p *packing) search() {
	const mostExchanges = 100
	for range mostExchanges {
		for c := range p.choices {
			p.put(c, p.fits(c))
		}
		if total(p.lacking) == 0 || !p.exchange() {
			return
		}
	}
}

// exchange gives up units on one route where that makes room on two others.
func (p *packing) exchange() bool {
	var freed []int
	for out := range p.choices {
		if p.choices[out].units == 0 {
			continue
		}
		p.put(out, -1)
		freed = freed[:0]
		for c := range p.choices {
			if c != out && p.fits(c) > 0 {
				freed = append(freed, c)
			}
		}
		a, b, found := p.twoThatFit(freed)
		p.put(out, 1)
		if found {
			units := p.exchangeable(out, a, b)
			p.put(out, -units)
			p.put(a, units)
			p.put(b, units)
			return true
		}
	}
	return false
}

func (p *packing) twoThatFit(choices []int) (a, b int, found bool) {
	for n, a := range choices {
		p.put(a, 1)
		other := slices.IndexFunc(choices[n:], func(b int) bool { return p.fits(b) > 0 })
		p.put(a, -1)
		if other >= 0 {
			return a, choices[n+other], true
		}
	}
	return 0, 0, false
}

// exchangeable is the number of times that one unit of out can become one each of a and b.
func (p *packing) exchangeable(out, a, b int) int {
	units := p.choices[out].units
	gain := make([]int, len(p.lacking))
	for n, c := range [...]int{out, a, b} {
		sign := min(2*n-1, 1)
		gain[p.choices[c].x] += sign
		for _, k := range p.choices[c].route {
			p.change[k] += sign
		}
	}
	for x, more := range gain {
		if more > 0 {
			units = min(units, p.lacking[x]/more)
		}
	}
	for _, c := range [...]int{out, a, b} {
		for _, k := range p.choices[c].route {
			if p.change[k] > 0 {
				units = min(units, p.left[k]/p.change[k])
			}
			p.change[k] = 0
		}
	}
	return units
}
