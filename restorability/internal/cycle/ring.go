package cycle

import (
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/routes"
)

// Bypassed is as restorability.Restorer.Bypassed.
func (r *reactor) Bypassed(span int, working routes.Route) float64 {
	if r.loading.Design.Model != design.Ring {
		return 0
	}
	saved := 0.0
	for _, s := range r.cycles.sides[span] {
		if first, last, through := r.cutStretch(s.cycle, working); through && first < last {
			share := 1.0
			for _, k := range working[first : last+1] {
				share = min(share, r.shareOnRing(k, s.cycle))
			}
			saved += share
		}
	}
	return saved
}

// cutStretch returns the first and last places on a route of a ring's failed
// spans, if the route crosses them all.
func (r *reactor) cutStretch(ring int, route routes.Route) (first, last int, through bool) {
	first, last = len(route), -1
	for _, k := range r.out.Failed {
		if _, onRing := r.cycles.position(k, ring); onRing {
			at := slices.Index(route, k)
			if at < 0 {
				return 0, 0, false
			}
			first, last = min(first, at), max(last, at)
		}
	}
	return first, last, true
}

func (r *reactor) shareOnRing(span, ring int) float64 {
	for _, s := range r.cycles.sides[span] {
		if s.cycle == ring {
			return float64(s.units) / float64(r.working[span].Total())
		}
	}
	return 0
}
