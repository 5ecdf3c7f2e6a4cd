package span

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// loseCrossing moves the paths over a span that has just failed to r.cut. They
// still hold their spare.
func (r *reactor) loseCrossing(span int) {
	r.cut = r.cut[:0]
	alive := r.out.Paths[:0]
	for _, p := range r.out.Paths {
		if slices.Contains(p.Route, span) {
			r.cut = append(r.cut, p)
			r.out.Down[slices.Index(r.out.Failed, p.Span)][p.Class] += p.Units
		} else {
			alive = append(alive, p)
		}
	}
	r.out.Paths = alive
}

// follow takes as much of a plan as the spare allows.
func (r *reactor) follow(plan []protection.Path) {
	for _, p := range plan {
		p.Units = min(p.Units, r.pool.fits(p.Route))
		r.pool.take(p.Units, p.Route...)
		protection.Serve(&r.out, p)
	}
}

// reroute restores what it can of a class's units that are down on failed span x.
func (r *reactor) reroute(x int, class networks.Class) {
	var units int
	r.out.Paths, units = r.pool.reroute(r.out.Paths, r.out.Failed[x], class, r.out.Down[x][class])
	r.out.Down[x][class] -= units
}

func (r *reactor) adaptFully(x int) {
	for _, class := range r.plan.loading.Classes {
		r.reroute(x, class)
		released := len(r.cut) > 0
		for _, p := range r.cut {
			r.pool.release(p.Units, p.Route...)
		}
		r.cut = r.cut[:0]
		for earlier := range x {
			r.reroute(earlier, class)
		}
		if released {
			r.reroute(x, class)
		}
	}
}

// adaptPartly takes all that failed span x carried round it. Within a class,
// a shortage falls on its own units and on those of the cut paths in proportion.
func (r *reactor) adaptPartly(x int) {
	span := r.out.Failed[x]
	for _, class := range r.plan.loading.Classes {
		own, carried := r.working[span][class], 0
		for _, p := range r.cut {
			if p.Class == class {
				carried += p.Units
			}
		}
		var found int
		if r.detour, found = r.pool.reroute(r.detour[:0], span, class, own+carried); found < own+carried {
			own = int(math.Round(float64(found) * float64(own) / float64(own+carried)))
		}
		for _, detour := range r.detour {
			kept := min(own, detour.Units)
			protection.Serve(&r.out, protection.Path{Span: span, Class: class, Units: kept, Route: detour.Route})
			own -= kept
			detour.Units -= kept
			r.mend(detour)
		}
	}
}

// mend puts cut paths of the detour's class back in service, over the detour.
func (r *reactor) mend(detour protection.Path) {
	for n := range r.cut {
		p := &r.cut[n]
		if units := min(p.Units, detour.Units); p.Class == detour.Class && units > 0 {
			protection.Serve(&r.out, protection.Path{Span: p.Span, Class: p.Class, Units: units, Route: r.splice(*p, detour)})
			p.Units -= units
			detour.Units -= units
		}
	}
}

// splice returns a path's route with the detour in place of the span that it
// avoids. Loops are left out of the route, although they still hold spare.
func (r *reactor) splice(p, detour protection.Path) routes.Route {
	start := len(r.pool.arena)
	from, _ := r.plan.loading.Graph.Ends(p.Span)
	r.visited = append(r.visited[:0], from)
	step := func(k int) {
		node := r.plan.loading.Graph.Across(k, r.visited[len(r.visited)-1])
		if at := slices.Index(r.visited, node); at >= 0 {
			r.visited, r.pool.arena = r.visited[:at+1], r.pool.arena[:start+at]
		} else {
			r.visited, r.pool.arena = append(r.visited, node), append(r.pool.arena, k)
		}
	}
	detourFrom, _ := r.plan.loading.Graph.Ends(detour.Span)
	for _, k := range p.Route {
		switch {
		case k != detour.Span:
			step(k)
		case r.visited[len(r.visited)-1] == detourFrom:
			for _, k := range detour.Route {
				step(k)
			}
		default:
			for _, k := range slices.Backward(detour.Route) {
				step(k)
			}
		}
	}
	return slices.Clip(r.pool.arena[start:])
}
