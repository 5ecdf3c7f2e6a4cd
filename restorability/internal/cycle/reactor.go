package cycle

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/detour"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
)

// reactor switches cycles for one failure after another, reusing its memory.
type reactor struct {
	loading *loading.Loading
	// During work, these two have only the units that are moved.
	working []loading.ClassUnits
	cycles  *cycleSet
	out     protection.Outcome
	paths   []protection.Path
	claims  []claim
	dead    []int // the spans that went down with a node, and so switch nothing
}

func newReactor(l *loading.Loading, set *cycleSet) *reactor {
	return &reactor{loading: l, working: l.Working, cycles: set}
}

func (r *reactor) React(_ context.Context, _ protection.Mechanism, failures []networks.Failure) (*protection.Outcome, error) {
	return r.meet(failures...), nil
}

func (r *reactor) meet(failures ...networks.Failure) *protection.Outcome {
	protection.Begin(&r.out)
	r.dead = r.dead[:0]
	for _, f := range failures {
		before := len(r.out.Failed)
		if protection.Fail(&r.out, r.working, f.Spans...); f.Kind == networks.NodeLoss {
			r.dead = append(r.dead, r.out.Failed[before:]...)
		}
	}
	r.switchCycles()
	return &r.out
}

func (r *reactor) Tally(t *loading.Traffic, impact *protection.Impact) {
	spread := detour.Spread{Working: r.loading.Working, Classless: true}
	// Rings do not loop back at a span that work leaves in service.
	inService := func(k int) bool { return r.working[k] != r.loading.Working[k] }
	if r.loading.Design.Model == design.Ring && !slices.ContainsFunc(r.out.Failed, inService) {
		spread.Spared = r.Bypassed
	}
	spread.Tally(t, &r.out, impact)
}

func (r *reactor) Recoveries(t *loading.Traffic, yield func(protection.Recovery)) {
	detour.Spread{Working: r.working, Classless: true}.Recoveries(r.loading.Graph, t, &r.out, yield)
	r.loopBacks(t, yield)
}

func (r *reactor) Lengths(t *loading.Traffic, working []float64, yield func(int, float64)) {
	detour.Spread{Working: r.working, Classless: true}.Lengths(r.loading.Graph, t, &r.out, working, yield)
	r.loopBacks(t, func(way protection.Recovery) { yield(way.Route, r.loading.Graph.Length(way.Spans...)) })
}

// claim is the hold of a failed span on one side of a cycle, for the units of
// its assignment from first up to, but not including, last.
type claim struct {
	side
	first, last int
}

// switchCycles sends each unit of the failed spans, in turn, round its side.
// A unit stays down if the side has a failed span, or if an earlier failure
// took any of it. A side that a later failure breaks stays taken.
func (r *reactor) switchCycles() {
	r.claims = r.claims[:0]
	for x, k := range r.out.Failed {
		r.paths = r.paths[:0]
		for _, s := range r.cycles.sides[k] {
			if r.cycles.broken(s, r.out.Failed[:x]...) || slices.Contains(r.dead, k) {
				continue
			}
			if units := r.claimFree(s); units > 0 && !r.cycles.broken(s, r.out.Failed[x+1:]...) {
				r.paths = append(r.paths, protection.Path{Span: k, Units: units, Route: s.route})
			}
		}
		r.shareAmongClasses(k, r.paths)
	}
}

// claimFree takes a side on the copies where no claim overlaps it, and returns
// the units that it took.
func (r *reactor) claimFree(s side) (units int) {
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
func (r *reactor) shareAmongClasses(span int, paths []protection.Path) {
	restored, working := 0, r.working[span].Total()
	for _, p := range paths {
		restored += p.Units
	}
	for _, class := range r.loading.Classes {
		own := r.working[span][class]
		if own == 0 {
			continue
		}
		quota := int(math.Round(float64(own) * float64(restored) / float64(working)))
		quota = min(max(quota, restored-(working-own)), restored)
		restored, working = restored-quota, working-own
		for quota > 0 {
			units := min(quota, paths[0].Units)
			protection.Serve(&r.out, protection.Path{Span: span, Class: class, Units: units, Route: paths[0].Route})
			quota -= units
			if paths[0].Units -= units; paths[0].Units == 0 {
				paths = paths[1:]
			}
		}
	}
}
