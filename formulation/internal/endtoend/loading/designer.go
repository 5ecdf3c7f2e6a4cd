package loading

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/partition"
	"github.com/spanplan/spanplan/solver"
)

const (
	// Work is counted in arcs of a tree. One takes about as long as so many entries of
	// a walk, and a row or a column in one solve of a program as long as so many arcs.
	entriesPerArc, arcsPerLine = 10, 150
	// A designer starts with this many cut-sets, from so many spanning trees.
	cutSets, spanningTrees = 4000, 600
	// startNoise varies the prices from which a fresh start is made.
	startNoise = 0.3
	// annealingShare is the part of a fresh start's work that moves flows, and not levels.
	annealingShare = 0.3
	// scouringShare is the part of a squeeze's work that is left for finishing what it found.
	scouringShare = 0.5
)

// designer looks for cheap routings on one core. What it learns stays with it.
type designer struct {
	p      *problem
	solver solver.Solver
	random *rand.Rand
	tree   *tree
	walk   *walk
	// routed has the levels that a router has been asked about.
	routed map[string]bool
	// squeezesAfresh says that restart squeezes, since rerouting has ended too far from the best.
	squeezesAfresh bool
}

func newDesigner(p *problem, s solver.Solver, seed, stream int) *designer {
	random := rand.New(rand.NewPCG(uint64(seed), uint64(stream)))
	return &designer{p: p, solver: s, random: random, tree: newTree(p.g), walk: &walk{p: p, random: random}, routed: map[string]bool{}}
}

func (d *designer) work() int { return d.tree.work + d.walk.work/entriesPerArc }

// inequalities returns those that it knows, which at first are cut-sets.
func (d *designer) inequalities() []*inequality {
	if d.walk.known == nil {
		pairs := d.p.pairs()
		for _, side := range partition.Sides(d.p.g, spanningTrees, cutSets) {
			weights := slices.Repeat([]float64{1}, len(side.Spans))
			d.walk.known = append(d.walk.known, &inequality{spans: side.Spans, weights: weights, need: float64(side.Crossing(pairs))})
		}
	}
	return d.walk.known
}

// method looks for a cheaper routing than the best, until it has done some work or
// found one that costs no more than enough. It returns a routing even with an error.
type method func(d *designer, ctx context.Context, best *routing, work int, enough float64) (*routing, error)

// restart is the method that makes a routing from nothing, and goes on from there.
func (d *designer) restart(ctx context.Context, _ *routing, work int, enough float64) (*routing, error) {
	first := scaleSlopes(d.p, d.tree, d.random, startNoise)
	if d.squeezesAfresh {
		return d.compress(ctx, first, work, enough)
	}
	return d.reroute(ctx, first, work, enough)
}

// reroute is the method that anneals the flows, and then the levels. Demands that may not split need mostly the first.
func (d *designer) reroute(ctx context.Context, best *routing, work int, enough float64) (*routing, error) {
	share := annealingShare
	if !d.p.splits {
		share = 1 - share
	}
	annealing := int(share * float64(work))
	return d.explore(ctx, anneal(ctx, best, d.tree, d.random, annealing, enough), work-annealing, enough)
}

// compress is the method that squeezes, and then scours what that found. Scouring often takes
// a squeeze that fell short past the best routing, which has been scoured already.
func (d *designer) compress(ctx context.Context, best *routing, work int, enough float64) (*routing, error) {
	scouring := int(scouringShare * float64(work))
	found, err := d.squeeze(ctx, best, scaleSlopes(d.p, d.tree, d.random, startNoise), work-scouring, enough)
	if err == nil {
		found, err = d.scour(ctx, found, scouring, enough)
	}
	return cheaper(best, found), err
}

// route returns a routing in whole units that fits some levels as far as it can, unless it
// finds an inequality that they and a budget for the routing cost violate. It starts from a spread's routes.
func (d *designer) route(ctx context.Context, from *spread, levels []int, budget float64) (*routing, *inequality, error) {
	d.routed[instance.Key(levels)] = true
	router, err := openRouter(d.solver, from, d.p.capacities(levels))
	if err != nil {
		return nil, nil, err
	}
	defer router.lp.Close()
	q, err := router.route(ctx, budget)
	if d.tree.work += arcsPerLine * router.work; err != nil || q != nil && q.excess(router.capacities, budget) > 0 {
		return nil, q, err
	}
	r := router.round()
	r.fit(levels, d.tree, d.random)
	return r, q, nil
}

// realise is route for levels that come from elsewhere. It starts from a routing.
func (d *designer) realise(ctx context.Context, from *routing, levels []int) (*routing, error) {
	s := newScreen(from, d.tree)
	s.refute(d.p.capacities(levels), d.p.overload*float64(d.p.units))
	r, _, err := d.route(ctx, s.spread, levels, d.p.overload*float64(d.p.units))
	return r, err
}
