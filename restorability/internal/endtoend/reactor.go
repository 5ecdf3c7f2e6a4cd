package endtoend

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// closed, taken from a span's room, leaves it negative whatever is freed there.
const closed = 4 * loading.MostUnits

// reactor follows the circuits through one failure after another, reusing its memory.
type reactor struct {
	layout   *layout
	searcher *searcher
	out      protection.Outcome

	room    []int  // the shared spare left on each span, less closed on one that is out of service
	fates   []fate // by circuit
	touched []int  // the circuits with units off their working routes
	flows   []flow
	// unbacked is, during work, the units of each 1+1 circuit whose backup is withdrawn.
	unbacked map[int]int
	scratch  []int
}

// fate is what has become of a circuit.
type fate struct {
	// Of the units that have left the working route, some are down, and the rest in flows.
	left, down int
	// cause is one more than the place in Outcome.Failed of the span that first
	// hit the circuit. It is zero for one that was only moved aside.
	cause int
}

// flow is units of a circuit on a recovery route.
type flow struct {
	circuit, units int
	route          routes.Route
}

func (y *layout) newReactor() *reactor {
	return &reactor{layout: y, searcher: newSearcher(y.loading.Graph), room: make([]int, len(y.pool)), fates: make([]fate, len(y.circuits))}
}

// React serves the first failure by its plan, and later ones with what is left.
// Failures that add up to one with a plan, as the spans of a duct do, count as that one.
func (r *reactor) React(_ context.Context, _ protection.Mechanism, failures []networks.Failure) (*protection.Outcome, error) {
	r.reset()
	first, plan := r.planned(failures)
	for n, f := range failures {
		r.fail(f.Spans)
		if n+1 == first {
			r.follow(plan)
		}
		if n+1 >= first {
			r.recover()
		}
	}
	return r.outcome(), nil
}

// planned returns the most of the first failures that have a plan together, and that plan.
func (r *reactor) planned(failures []networks.Failure) (count int, plan *rerouting) {
	spans, node := r.scratch[:0], noNode
	for n, f := range failures {
		spans, node = append(spans, f.Spans...), max(node, nodeOf(f))
		if found := r.layout.plans[r.layout.planKey(spans, node)]; found != nil {
			count, plan = n+1, found
		}
	}
	r.scratch = spans
	return count, plan
}

func (r *reactor) reset() {
	protection.Begin(&r.out)
	for k, left := range r.layout.pool {
		r.room[k] = max(0, left)
	}
	for _, p := range r.touched {
		r.fates[p] = fate{}
	}
	r.touched, r.flows, r.searcher.arena = r.touched[:0], r.flows[:0], r.searcher.arena[:0]
}

// fail takes down every unit that runs over the spans.
func (r *reactor) fail(spans []int) {
	for _, k := range spans {
		cause := r.close(k)
		for p := range r.layout.traffic.Crossing(k) {
			r.vacate(p, r.layout.circuits[p].units-r.fates[p].left)
			r.fates[p].cause = cmp.Or(r.fates[p].cause, cause)
		}
		r.flows = slices.DeleteFunc(r.flows, func(f flow) bool {
			if !slices.Contains(f.route, k) {
				return false
			}
			add(r.room, f.units, r.layout.circuits[f.circuit].holds(f.route))
			r.fates[f.circuit].down += f.units
			r.fates[f.circuit].cause = cmp.Or(r.fates[f.circuit].cause, cause)
			return true
		})
	}
}

// list puts a span among the failed ones, and returns it as a fate's cause.
func (r *reactor) list(span int) int {
	if !slices.Contains(r.out.Failed, span) {
		r.out.Failed = append(r.out.Failed, span)
	}
	return slices.Index(r.out.Failed, span) + 1
}

// close is list for a span that no recovery route may use.
func (r *reactor) close(span int) int {
	if !r.isClosed(span) {
		r.room[span] -= closed
	}
	return r.list(span)
}

func (r *reactor) isClosed(span int) bool { return r.room[span] < -closed/2 }

// vacate takes units of a circuit off its working route.
func (r *reactor) vacate(p, units int) {
	if units == 0 {
		return
	}
	c, f := &r.layout.circuits[p], &r.fates[p]
	if f.left == 0 {
		r.touched = append(r.touched, p)
	}
	f.left, f.down = f.left+units, f.down+units
	if c.protection == networks.Restored && r.layout.releases {
		add(r.room, units, c.working)
	}
}

// holds lists the spans on which a circuit takes shared spare when it recovers over a route.
func (c *circuit) holds(route routes.Route) []int {
	switch c.protection {
	case networks.Dedicated:
		return nil
	case networks.Shared:
		return c.reserved
	}
	return route
}

// outcome books each unit that was hit once, on the span that hit it first.
func (r *reactor) outcome() *protection.Outcome {
	out, working := &r.out, r.layout.traffic.Routes
	for range out.Failed {
		out.Down = append(out.Down, loading.ClassUnits{})
	}
	for _, p := range r.touched {
		if f := r.fates[p]; f.down > 0 {
			out.Down[max(f.cause, 1)-1][working[p].Class] += f.down
		}
	}
	for _, f := range r.flows {
		if cause := r.fates[f.circuit].cause; cause > 0 {
			out.Paths = append(out.Paths, protection.Path{Span: out.Failed[cause-1], Class: working[f.circuit].Class, Units: f.units, Route: f.route})
		}
	}
	return out
}

func (r *reactor) Tally(_ *loading.Traffic, impact *protection.Impact) {
	for _, p := range r.touched {
		if down := r.fates[p].down; down > 0 {
			impact.Down, impact.Share[p] = append(impact.Down, p), float64(down)/float64(r.layout.circuits[p].units)
		}
	}
	for _, k := range r.out.Failed {
		down := 0
		for _, p := range impact.Down {
			if slices.Contains(r.layout.circuits[p].working, k) {
				down += r.fates[p].down
			}
		}
		if down > 0 {
			impact.Cuts = append(impact.Cuts, protection.Cut{Span: k, Share: float64(down) / float64(max(down, r.layout.loading.Working[k].Total()))})
		}
	}
}

func (r *reactor) Recoveries(_ *loading.Traffic, yield func(protection.Recovery)) {
	for _, f := range r.flows {
		yield(protection.Recovery{Route: f.circuit, Units: float64(f.units), Spans: f.route})
	}
}

func (r *reactor) Lengths(_ *loading.Traffic, _ []float64, yield func(int, float64)) {
	for _, f := range r.flows {
		yield(f.circuit, r.layout.loading.Graph.Length(f.route...))
	}
}
