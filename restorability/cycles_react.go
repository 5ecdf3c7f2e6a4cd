package restorability

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/routes"
)

// claim is the hold of a failed span on one side of a cycle, for the units of
// its assignment from first up to, but not including, last.
type claim struct {
	side
	first, last int
}

// independent reports whether neither span breaks or takes a side of the other.
func (set *cycleSet) independent(i, j int) bool {
	others := set.sides[j]
	for _, s := range set.sides[i] {
		for len(others) > 0 && others[0].cycle < s.cycle {
			others = others[1:]
		}
		for _, other := range others[:min(2, len(others))] {
			if set.overlap(s, other) {
				return false
			}
		}
		if set.broken(s, j) {
			return false
		}
	}
	return !slices.ContainsFunc(set.sides[j], func(s side) bool { return set.broken(s, i) })
}

// switchCycles sends each unit of the failed spans, in turn, round its side.
// A unit stays down if the side has a failed span, or if an earlier failure
// took any of it. A side that a later failure breaks stays taken.
func (r *Restorer) switchCycles() {
	r.claims = r.claims[:0]
	for x, k := range r.out.Failed {
		r.detour = r.detour[:0]
		for _, s := range r.cycles.sides[k] {
			if r.cycles.broken(s, r.out.Failed[:x]...) {
				continue
			}
			if units := r.claimFree(s); units > 0 && !r.cycles.broken(s, r.out.Failed[x+1:]...) {
				r.detour = append(r.detour, Path{Span: k, Units: units, Route: s.route})
			}
		}
		r.shareAmongClasses(k, r.detour)
	}
}

// claimFree takes a side on the copies where no claim overlaps it, and returns
// the units that it took.
func (r *Restorer) claimFree(s side) (units int) {
	earlier := r.claims
	for first := 0; first < s.units; {
		last, taken := s.units, false
		for _, c := range earlier {
			switch {
			case c.last <= first || !r.cycles.overlap(s, c.side):
			case c.first <= first:
				first, taken = c.last, true
			default:
				last = min(last, c.first)
			}
		}
		if !taken {
			r.claims = append(r.claims, claim{s, first, last})
			units, first = units+last-first, last
		}
	}
	return units
}

// shareAmongClasses puts paths in service. A cycle cannot favour a class, so
// each gets its proportion of them, to the nearest unit.
func (r *Restorer) shareAmongClasses(span int, paths []Path) {
	restored, working := 0, r.working[span].Total()
	for _, p := range paths {
		restored += p.Units
	}
	for _, class := range r.classes {
		own := r.working[span][class]
		if own == 0 {
			continue
		}
		quota := int(math.Round(float64(own) * float64(restored) / float64(working)))
		quota = min(max(quota, restored-(working-own)), restored)
		restored, working = restored-quota, working-own
		for quota > 0 {
			units := min(quota, paths[0].Units)
			r.add(Path{span, class, units, paths[0].Route})
			quota -= units
			if paths[0].Units -= units; paths[0].Units == 0 {
				paths = paths[1:]
			}
		}
	}
}

// Bypassed is the share of a failed span's working units that the last outcome
// counts as down, but that survive when their working route is the given one.
//
// It is zero except on rings. A ring that is cut in several places loops back
// at the outermost cuts, which saves a path that passes through them all. A
// path is taken to stay on a ring as far as the ring's share of each span allows.
func (r *Restorer) Bypassed(span int, working routes.Route) float64 {
	if r.model != design.Ring {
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
func (r *Restorer) cutStretch(ring int, route routes.Route) (first, last int, through bool) {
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

func (r *Restorer) shareOnRing(span, ring int) float64 {
	for _, s := range r.cycles.sides[span] {
		if s.cycle == ring {
			return float64(s.units) / float64(r.working[span].Total())
		}
	}
	return 0
}
