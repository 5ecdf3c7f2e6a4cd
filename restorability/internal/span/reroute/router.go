package reroute

import (
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// Setting is what routers share. They do not change it.
type Setting struct {
	Graph *routes.Graph
	// Capacity is what restoration may use on each span.
	Capacity []int
	// Eligible lists each span's routes. Nil allows all routes within Limits.
	Eligible [][]routes.Route
	// Limits bound the spans and the length of routes that are not listed.
	Limits routes.Limits
	// Start holds, for each span, a routing of its lone failure to begin from.
	Start [][]Path
	// Witnesses holds valid routings by loading.SetKey, tried before the solver.
	Witnesses map[string][][]Path
	// Solver is the last resort. It may be nil, or return nil.
	Solver func() solver.Solver
}

// priced reports whether routes are limited, and not listed.
func (s *Setting) priced() bool { return s.Eligible == nil && s.Limits != routes.Limits{} }

// Routing is the best found for a failure. It is valid until the router's next use.
type Routing struct {
	Paths []Path
	// Restored has the units of each failed span.
	Restored []int
	// Proven says that no routing in whole units restores more.
	Proven bool
	// BySolver says that only the solver found so good a routing.
	BySolver bool
}

// Router routes failures, reusing its memory. Each goroutine needs its own.
type Router struct {
	Setting

	failed []int
	want   []int
	floor  []int // units that each failed span must keep
	best   Routing

	room    []float64 // Capacity, less the failed spans
	scratch []float64 // equal to room between uses
	load    []int     // zero between uses
	place   []int     // of each node on a walk, plus one; zero between uses
	arena   routes.Route
	walk    routes.Route
	amounts []routes.SpanFlow

	combined pair // what sum and difference carry
	talks    negotiation
	pricer   *routes.Pricer

	first, second, alone, sum, difference, trial *routes.Flow
}

// NewRouter returns a router for the setting.
func (s Setting) NewRouter() *Router {
	g := s.Graph
	r := &Router{
		Setting: s, room: make([]float64, g.NumSpans()),
		load: make([]int, g.NumSpans()), place: make([]int, g.NumNodes()),
		first: g.NewFlow(), second: g.NewFlow(), alone: g.NewFlow(),
		sum: g.NewFlow(), difference: g.NewFlow(), trial: g.NewFlow(),
	}
	for k, units := range s.Capacity {
		r.room[k] = float64(units)
	}
	if s.priced() {
		r.pricer = g.NewPricer()
	}
	r.scratch = slices.Clone(r.room)
	for _, f := range []*routes.Flow{r.first, r.alone, r.sum, r.difference} {
		f.Capacity = r.room
	}
	r.second.Capacity = r.scratch
	return r
}

// Route restores as much as it can of want[x] units of each failed[x]. Among
// equally good routings it favours the spans that come first.
func (r *Router) Route(ctx context.Context, failed, want []int) (*Routing, error) {
	r.failed = append(r.failed[:0], failed...)
	r.arena = r.arena[:0]
	r.best.Paths = r.best.Paths[:0]
	r.tally()
	return r.Extend(ctx, want)
}

// Extend raises what is wanted in the last failure routed. No span loses
// units that it had, though they may move.
func (r *Router) Extend(ctx context.Context, want []int) (*Routing, error) {
	r.want = append(r.want[:0], want...)
	r.floor = append(r.floor[:0], r.best.Restored...)
	r.best.BySolver = false
	for _, k := range r.failed {
		r.setRoom(k, 0)
	}
	err := r.settle(ctx)
	for _, k := range r.failed {
		r.setRoom(k, r.Capacity[k])
	}
	if err != nil {
		return nil, err
	}
	if err := r.Validate(r.failed, r.best.Paths); err != nil {
		return nil, fmt.Errorf("internal error: the routing found for %v is wrong: %w", r.Graph.SpanIDs(r.failed), err)
	}
	return &r.best, nil
}

func (r *Router) setRoom(k, units int) {
	r.room[k], r.scratch[k] = float64(units), float64(units)
}

// settle tries the methods from the cheapest to the dearest, until one meets
// an upper bound.
func (r *Router) settle(ctx context.Context) error {
	var bound int
	switch {
	case r.Eligible != nil:
		bound = r.packEligible()
	case r.priced():
		bound = r.routeWithinLimits()
	case len(r.failed) == 2:
		bound = r.improvePair(0, 1)
	default:
		bound = r.routeGroup(ctx)
	}
	if r.restored() < bound && len(r.Witnesses) > 0 {
		for _, witness := range r.Witnesses[loading.SetKey(r.failed)] {
			r.offer(witness)
		}
	}
	if r.restored() < bound && r.Solver != nil {
		if s := r.Solver(); s != nil {
			proven, err := r.askSolver(ctx, s)
			if err != nil {
				return err
			}
			bound = min(bound, proven)
		} else if r.priced() {
			if err := r.packShortest(ctx); err != nil {
				return err
			}
		}
	}
	if r.best.Proven = r.restored() >= bound; !r.best.Proven {
		return ctx.Err()
	}
	return nil
}

func (r *Router) restored() int { return total(r.best.Restored) }

func total(units []int) int {
	sum := 0
	for _, n := range units {
		sum += n
	}
	return sum
}

func (r *Router) tally() {
	r.best.Restored = r.best.Restored[:0]
	for _, k := range r.failed {
		r.best.Restored = append(r.best.Restored, Units(r.best.Paths, k))
	}
}

// offer adopts a routing if it restores more, and takes from no span's floor.
func (r *Router) offer(paths []Path) bool {
	sum := 0
	for x, k := range r.failed {
		units := min(Units(paths, k), r.want[x])
		if units < r.floor[x] {
			return false
		}
		sum += units
	}
	if sum <= r.restored() {
		return false
	}
	r.best.Paths = r.best.Paths[:0]
	for x, k := range r.failed {
		r.best.Paths = AppendFirst(r.best.Paths, paths, k, r.want[x])
	}
	r.tally()
	return true
}
