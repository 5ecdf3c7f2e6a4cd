package endtoend

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/admit"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/compact"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/lagrange"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/negotiate"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
)

const (
	// A phase of the relaxation has so many rounds of pricing, each with so many sweeps.
	roundsPerPhase, sweepsPerRound = 5, 10
	// patience is the rounds that a span stays overloaded before a fit buys more for it.
	patience = 20
	// roundDown is how far past a capacity a fractional need may be, as a share of
	// the way to the next, for a fit to try the lower one.
	roundDown = 0.5
	// workPerSpan is the local search that follows a fit.
	workPerSpan = 500
	// mostPhases ends a relaxation that does not settle, as when limits cannot be met.
	mostPhases = 60
	// A relaxation has settled when its own gap is this share of the design's.
	settledShare = 0.15
	// boundEffort is for pricing over all working routes, and separableEffort for
	// the one pricing that solves a separable problem.
	boundEffort, separableEffort = 1000, 50_000
	// idleSearches is how many local searches in a row may gain nothing.
	idleSearches = 6
	// proofNonzeros is the largest whole model that a solver has any hope of closing.
	proofNonzeros = 1_000_000
)

// run is one search.
type run struct {
	in       *instance.Instance
	fallback []price.Choice
	// p is the problem of the writer, or one that allows only some of its designs.
	p      *traffic.Problem
	writer writer
	inc    *search.Incumbent
	// local searches for better plans, and tidy finishes each before it is offered.
	local, tidy *negotiate.Search
	// best is the plan of the best design, or nil.
	best traffic.Plan
}

func newRun(in *instance.Instance, p *admit.Admitted, inc *search.Incumbent) *run {
	return &run{in: in, fallback: p.Fallback, p: p.Problem, writer: writer{in, p.Problem}, inc: inc}
}

// solve goes through ever more exact methods, until the gap is closed.
func (r *run) solve(ctx context.Context) error {
	r.inc.RaiseBound(0)
	if r.p.Separable() {
		if err := r.solveApart(ctx); err != nil || r.inc.Done() {
			return err
		}
		return r.prove(ctx)
	}
	if r.in.Traits.Rearranges {
		if settled, err := r.startRerouting(ctx); settled || err != nil {
			return err
		}
	} else if err := r.firstDesign(ctx); err != nil || r.inc.Done() {
		return err
	}
	relaxation, err := r.relax(ctx)
	if err != nil || r.inc.Done() {
		return err
	}
	if err := r.tighten(ctx, relaxation); err != nil || r.inc.Done() {
		return err
	}
	if err := r.polish(ctx); err != nil || r.inc.Done() {
		return err
	}
	return r.prove(ctx)
}

// offer has a whole plan verified and kept, if it is the best so far.
func (r *run) offer(ctx context.Context, plan traffic.Plan) error {
	if cost := r.p.Cost(plan); math.IsInf(cost, 1) || cost > r.inc.ToBeat() {
		return nil
	}
	// The first design must not wait, and a shorter route may cost more.
	if r.best != nil && r.tidy != nil && !r.in.Network.HasCharges() {
		r.tidy.Start(plan)
		r.tidy.Shorten(ctx)
		plan = r.tidy.Plan()
	}
	kept, err := r.inc.Offer(ctx, r.writer.design(plan))
	if kept {
		r.best = plan
	}
	return err
}

// solveApart gives each demand of a separable problem its cheapest choice.
func (r *run) solveApart(ctx context.Context) error {
	prices := make(price.Table, r.p.Spans())
	for k, supply := range r.p.Supply {
		prices[k] = supply.Slope
	}
	quote, err := prices.Quote(ctx, r.p, separableEffort)
	if err != nil {
		return err
	}
	plan := make(traffic.Plan, len(r.p.Demands))
	for i, choice := range quote.Choices {
		if choice.Option == nil {
			choice = r.fallback[i]
		}
		plan[i].Add(choice.Option, choice.Routes, float64(r.p.Demands[i].Units))
	}
	r.inc.RaiseBound(quote.Least)
	return r.offer(ctx, plan)
}

func (r *run) newSearches() {
	r.local, r.tidy = negotiate.New(r.p, r.inc.Settings.Seed), negotiate.New(r.p, 0)
}

func (r *run) firstDesign(ctx context.Context) error {
	r.newSearches()
	if err := r.local.Build(ctx, r.fallback); err != nil {
		return err
	}
	if math.IsInf(r.local.Cost(), 1) {
		r.local.Fit(ctx, r.target(r.local.Plan()), patience)
	}
	return r.offer(ctx, r.local.Plan())
}

// relax raises the bound phase by phase, and rounds the fractional plan whenever
// that promises to close much of the gap.
func (r *run) relax(ctx context.Context) (*lagrange.Relaxation, error) {
	relaxation := lagrange.New(r.p, r.local.Plan())
	bound := 0.0
	rounded := r.inc.Objective() // the cost of the fractional plan last rounded
	for phase := 1; !r.inc.Done(); phase++ {
		for range roundsPerPhase {
			if err := relaxation.Round(ctx, sweepsPerRound); err != nil {
				return nil, err
			}
		}
		prices := relaxation.Prices()
		proven, err := r.bound(ctx, prices)
		if err != nil {
			return nil, err
		}
		cost := relaxation.Cost()
		bound = max(bound, proven)
		settled := phase == mostPhases || phase > 1 && cost-bound <= settledShare*(r.inc.Objective()-bound)
		inReach := cost-bound < r.inc.Settings.Gap*cost && rounded-cost > settledShare*(r.inc.Objective()-bound)
		if !r.inc.Done() && (settled || inReach || rounded-cost > (cost-bound)/2) {
			rounded = cost
			r.local.Guide(prices)
			if err := r.round(ctx, relaxation.Plan(), r.target(relaxation.Plan())); err != nil {
				return nil, err
			}
			if settled || inReach {
				if err := r.improve(ctx, 1); err != nil {
					return nil, err
				}
			}
		}
		if phase == mostPhases || settled && cost-bound <= settledShare*(r.inc.Objective()-bound) {
			break
		}
	}
	return relaxation, nil
}

// bound raises the bound by what some prices prove, and returns what they prove of r.p.
func (r *run) bound(ctx context.Context, prices price.Table) (float64, error) {
	quote, err := prices.Quote(ctx, r.p, boundEffort)
	least := quote.Least
	if err == nil && r.p != r.writer.p {
		least, err = prices.Least(ctx, r.writer.p, boundEffort)
	}
	if err != nil {
		return 0, err
	}
	r.inc.RaiseBound(prices.Bound(r.p, least))
	return prices.Bound(r.p, quote.Least), nil
}

// target rounds the capacities that a plan needs to ones that can be bought.
func (r *run) target(plan traffic.Plan) []int {
	target := make([]int, r.p.Spans())
	for k, need := range r.p.Needs(r.p.Loads(plan)) {
		supply := r.p.Supply[k]
		target[k], _ = supply.Buy(int(math.Ceil(need)))
		if lower, found := supply.Below(target[k]); found && need-float64(lower) < roundDown*float64(target[k]-lower) {
			target[k] = lower
		}
	}
	return target
}

// round makes a design of a fractional plan, in about some capacities.
func (r *run) round(ctx context.Context, fractional traffic.Plan, target []int) error {
	r.local.Start(r.p.Round(fractional))
	r.local.Fit(ctx, target, patience)
	return r.offer(ctx, r.local.Plan())
}

// improve goes on with the local search, for a multiple of the usual work.
func (r *run) improve(ctx context.Context, effort int) error {
	if r.inc.Done() {
		return nil
	}
	r.local.Improve(ctx, effort*workPerSpan*r.p.Spans(), r.enough())
	return r.offer(ctx, r.local.Plan())
}

// enough is the cost at which a design would be within the gap.
func (r *run) enough() float64 { return r.inc.ProvenBound() / (1 - r.inc.Settings.Gap) }

// polish searches from the best plan for as long as that gains anything.
func (r *run) polish(ctx context.Context) error {
	if r.best == nil {
		return nil
	}
	r.local.Start(r.best)
	for idle := 0; idle < idleSearches && !r.inc.Done(); idle++ {
		before := r.inc.Objective()
		if err := errors.Join(r.improve(ctx, 1), ctx.Err()); err != nil {
			return err
		}
		if r.inc.Objective() < before {
			idle = -1
		}
	}
	return nil
}

// prove leaves the rest to the whole model, unless that is hopelessly large.
func (r *run) prove(ctx context.Context) error {
	err := r.solveWhole(ctx, proofNonzeros)
	switch {
	case !errors.Is(err, compact.ErrTooLarge):
		return err
	case r.inc.Best() == nil:
		return fault.NotFound("no routing that the search tried fits the %s of the spans, though one may exist: raise those limits", fault.MaxCapacity)
	}
	return nil
}
