package reroute

import (
	"context"
	"slices"
)

// routeGroup routes one failed span, or more than two, and returns an upper
// bound. It routes two spans anew at a time, for as long as that helps.
func (r *Router) routeGroup(ctx context.Context) (bound int) {
	if len(r.failed) == 1 {
		return r.routeOne()
	}
	most := make([]int, len(r.failed))
	for x, k := range r.failed {
		r.begin(r.alone, k, r.want[x])
		most[x] = r.maximise(r.alone, k, r.want[x])
	}
	bound = total(most) - r.cutShortage(most)
	const rounds = 8
	for round, before := 0, -1; round < rounds && r.restored() > before; round++ {
		before = r.restored()
		for x := range r.failed {
			for step := 1; step < len(r.failed) && r.best.Restored[x] < most[x]; step++ {
				if r.restored() == bound || ctx.Err() != nil {
					return bound
				}
				y := (x + step) % len(r.failed)
				r.improveAmongOthers(min(x, y), max(x, y))
			}
		}
	}
	return bound
}

func (r *Router) routeOne() int {
	span := r.failed[0]
	if r.Start != nil && Units(r.Start[span], span) >= r.want[0] {
		r.offer(r.Start[span])
		return r.want[0]
	}
	r.begin(r.first, span, r.want[0])
	units := r.maximise(r.first, span, r.want[0])
	r.amounts = r.first.AppendTo(r.amounts[:0])
	r.best.Paths = r.appendPaths(r.best.Paths[:0], span, units, r.amounts)
	r.tally()
	return units
}

func (r *Router) improveAmongOthers(x, y int) {
	others := slices.DeleteFunc(slices.Clone(r.best.Paths), func(p Path) bool {
		return p.Span == r.failed[x] || p.Span == r.failed[y]
	})
	shift := func(sign int) {
		for _, p := range others {
			for _, k := range p.Route {
				r.setRoom(k, int(r.room[k])+sign*p.Units)
			}
		}
	}
	shift(-1)
	r.improvePair(x, y)
	shift(1)
}

// cutShortage is a lower bound on the units that stay down. The failed spans,
// each taken in either direction, must fit as one commodity.
func (r *Router) cutShortage(units []int) (short int) {
	const mostTurned = 6
	for turned := range 1 << min(max(len(r.failed)-1, 0), mostTurned) {
		r.sum.Reset()
		for x, k := range r.failed {
			r.supply(r.sum, k, units[x]*(1-2*(turned>>x&1)))
		}
		short = max(short, int(r.sum.Push()))
	}
	return short
}
