package endtoend

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/blend"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/negotiate"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/solver"
)

const (
	// patience is the rounds that a span stays overloaded before a fit buys more
	// for it. Capacities that are known to hold the traffic in fractions get longPatience.
	patience, longPatience = 20, 200
	// workPerSpan is the searches for a route in one short local search.
	workPerSpan = 500
	// longEffort is the number of short searches that make a long one, where the
	// network is small: a long one has at most mostWork.
	longEffort, mostWork = 10, 300_000
	// shakeShare of the spans get more capacity in a shake, and about as many less.
	shakeShare = 0.2
	// A blend takes in so many recent plans. Within these limits, on its rows plus
	// columns and on its tree, it takes about as long as a long search.
	blendPlans, blendSize, blendNodes = 3, 1300, 200
)

// primal is the search for designs. It never moves a bound.
type primal struct {
	// local and restart search for better plans, and tidy finishes each before it is offered.
	local, restart, tidy *negotiate.Search
	random               *rand.Rand
	// best is the plan of the best design, or nil.
	best traffic.Plan
	// fractional is the plan of the best relaxation so far, from which restart sets out.
	fractional traffic.Plan
	// recent holds the last few plans that restart ended on.
	recent []traffic.Plan
}

func newPrimal(p *traffic.Problem, seed int) primal {
	return primal{
		local: negotiate.New(p, 2*seed), restart: negotiate.New(p, 2*seed+1), tidy: negotiate.New(p, 0),
		random: rand.New(rand.NewPCG(uint64(seed), 1)),
	}
}

// follow makes the searches go by a relaxation.
func (r *run) follow(fractional traffic.Plan, prices price.Table) {
	r.fractional = fractional
	r.local.Guide(prices)
	r.restart.Guide(prices)
}

// offer has a whole plan verified and kept, if it is the best so far.
func (r *run) offer(ctx context.Context, plan traffic.Plan) error {
	if cost := r.p.Cost(plan); math.IsInf(cost, 1) || cost > r.inc.ToBeat() {
		return nil
	}
	if r.mayShorten() { // the first design must not wait
		r.tidy.Start(plan)
		r.tidy.Shorten(ctx, 1)
		plan = r.tidy.Plan()
	}
	kept, err := r.inc.Offer(ctx, r.writer.design(plan))
	if kept {
		r.best = plan
	}
	return err
}

// mayShorten is false before there is a design, and where a shorter route may cost more.
func (r *run) mayShorten() bool { return r.best != nil && r.tidy != nil && !r.in.Network.HasCharges() }

// finish shortens the best design's routes until none can be shorter. Offer has time for only one pass.
func (r *run) finish(ctx context.Context) error {
	if !r.mayShorten() {
		return nil
	}
	if r.tidy.Start(r.best); !r.tidy.Shorten(ctx, math.MaxInt) {
		return nil
	}
	return r.inc.Restate(ctx, r.writer.design(r.tidy.Plan()))
}

func (r *run) firstDesign(ctx context.Context) error {
	r.primal = newPrimal(r.p, r.inc.Settings.Seed)
	if err := cmp.Or(r.boundUnprotected(ctx), r.local.Build(ctx, r.fallback)); err != nil {
		return err
	}
	if math.IsInf(r.local.Cost(), 1) {
		r.local.Fit(ctx, r.target(r.local.Plan(), nearest), patience)
	}
	return r.offer(ctx, r.local.Plan())
}

// target rounds the capacities that a plan needs to ones that can be bought. It
// rounds down where a need is less than some share of the way to the next.
func (r *run) target(plan traffic.Plan, share func() float64) []int {
	target := make([]int, r.p.Spans())
	for k, need := range r.p.Needs(r.p.Loads(plan)) {
		supply := r.p.Supply[k]
		target[k], _ = supply.Buy(int(math.Ceil(need)))
		if lower, found := supply.Below(target[k]); found && need-float64(lower) < share()*float64(target[k]-lower) {
			target[k] = lower
		}
	}
	return target
}

// nearest makes target round to the nearer capacity.
func nearest() float64 { return 0.5 }

// round makes a design of the fractional plan that the searches follow.
func (r *run) round(ctx context.Context) error {
	return r.fit(ctx, r.fractional, r.target(r.fractional, nearest), patience)
}

// fit makes a design of a fractional plan, in about some capacities.
func (r *run) fit(ctx context.Context, fractional traffic.Plan, target []int, patience int) error {
	r.local.Start(r.p.Round(fractional))
	r.local.Fit(ctx, target, patience)
	return r.offer(ctx, r.local.Plan())
}

// work is the searches for a route in so many short searches. A few lots leave little to try.
func (r *run) work(effort int) int {
	lots := 0
	for _, d := range r.p.Demands {
		lots += d.Units / d.Lot
	}
	return min(effort*workPerSpan*min(r.p.Spans(), lots), mostWork)
}

// enough is the cost at which a design would be within the gap.
func (r *run) enough() float64 { return r.inc.ProvenBound() / (1 - r.inc.Settings.Gap) }

// improve goes on with the local search for a short while.
func (r *run) improve(ctx context.Context) error {
	if r.inc.Done() {
		return nil
	}
	r.local.Improve(ctx, r.work(1), r.enough())
	return r.offer(ctx, r.local.Plan())
}

// longSearches returns two jobs for any goroutines. One goes on from the best
// plan, and the other starts afresh: from another rounding of the fractional
// plan, or from the best plan with its capacities shaken.
func (r *run) longSearches(ctx context.Context) []func() {
	best, work, goal := r.best, r.work(longEffort), r.enough()
	from := r.fractional
	target := r.target(from, r.random.Float64)
	if best != nil && r.random.IntN(2) == 0 {
		from, target = best, r.target(best, nearest)
		for k, supply := range r.p.Supply {
			if r.random.Float64() < shakeShare {
				target[k]++
			} else if lower, found := supply.Below(target[k]); found && r.random.Float64() < shakeShare {
				target[k] = lower
			}
		}
	}
	return []func(){
		func() {
			if best != nil {
				r.local.Start(best)
				r.local.Improve(ctx, work, goal)
			}
		},
		func() {
			r.restart.Start(r.p.Round(from))
			r.restart.Fit(ctx, target, patience)
			r.restart.Improve(ctx, work, goal)
		},
	}
}

// searchBeside runs the long searches and some other jobs on all cores, and offers what they found.
func (r *run) searchBeside(ctx context.Context, others ...func()) error {
	jobs := slices.Concat(others, r.longSearches(ctx))
	if err := parallel.Do(ctx, len(jobs), func(context.Context) func(int) error {
		return func(job int) error {
			jobs[job]()
			return nil
		}
	}); err != nil {
		return err
	}
	if err := r.offer(ctx, r.local.Plan()); err != nil {
		return err
	}
	plan := r.restart.Plan()
	r.recent = append(r.recent[max(0, len(r.recent)+1-blendPlans):], plan)
	return r.offer(ctx, plan)
}

// blend has the solver look among the plans between the fractional one and those of the searches.
func (r *run) blend(ctx context.Context) error {
	if r.best == nil || r.inc.Done() || len(r.p.Demands) > blendSize {
		return nil
	}
	model := blend.New(r.in, r.p, r.inc.Prices, append([]traffic.Plan{r.fractional, r.best}, r.recent...)...)
	if len(model.Rows())+len(model.Vars()) > blendSize {
		return nil
	}
	cutoff := r.inc.Below(r.inc.ToBeat()) * r.inc.Scale
	result, err := r.inc.Solve(ctx, model.Model, solver.Options{Cutoff: &cutoff, NodeLimit: blendNodes, Lean: true})
	if err != nil || !result.Feasible {
		return err
	}
	return r.offer(ctx, model.Plan(result.Values))
}

// polish runs long searches until so many in a row have gained next to nothing.
func (r *run) polish(ctx context.Context, window int) error {
	for watch := (search.Stall{Window: window, Share: leastProgress}); !r.inc.Done() && !watch.Stalls(r.gap()); {
		if err := r.searchBeside(ctx); err != nil {
			return err
		}
		if err := r.blend(ctx); err != nil {
			return err
		}
	}
	return nil
}
