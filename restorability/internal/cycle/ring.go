package cycle

import (
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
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
			saved += r.shareThrough(working[first:last+1], s.cycle)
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

// shareThrough is the share of a route's units that stays on a ring over some of its spans.
func (r *reactor) shareThrough(stretch routes.Route, ring int) float64 {
	share := 1.0
	for _, k := range stretch {
		share = min(share, r.shareOnRing(k, ring))
	}
	return share
}

func (r *reactor) loopBacks(t *loading.Traffic, yield func(protection.Recovery)) {
	if r.loading.Design.Model == design.Ring && len(r.out.Failed) > 1 {
		for p := range t.Crossing(r.out.Failed...) {
			r.loopBack(t, p, yield)
		}
	}
}

// loopBack yields the ways of the units that Bypassed saves, on a route whose
// failed spans all lie on one ring: round the rest of that ring.
func (r *reactor) loopBack(t *loading.Traffic, p int, yield func(protection.Recovery)) {
	g, working := r.loading.Graph, t.Routes[p].Spans
	failed := func(k int) bool { return slices.Contains(r.out.Failed, k) }
	for _, s := range r.cycles.sides[working[slices.IndexFunc(working, failed)]] {
		first, last, through := r.cutStretch(s.cycle, working)
		if !through || first >= last || slices.ContainsFunc(working[last+1:], failed) {
			continue
		}
		stretch := working[first : last+1]
		share := r.shareThrough(stretch, s.cycle)
		rest := slices.DeleteFunc(slices.Clone(s.route), func(k int) bool { return slices.Contains(stretch, k) })
		node := loading.Start(g, t, p)
		for _, k := range working[:first] {
			node = g.Across(k, node)
		}
		if from, _ := g.Ends(working[first]); from != node {
			slices.Reverse(rest)
		}
		if share > 0 {
			yield(protection.Recovery{Route: p, Units: share * float64(t.Routes[p].Units), Spans: slices.Concat(working[:first], rest, working[last+1:])})
		}
	}
}
