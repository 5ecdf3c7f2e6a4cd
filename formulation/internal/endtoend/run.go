package endtoend

import (
	"context"
	"errors"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/admit"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/compact"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/lagrange"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
)

const (
	// roundsPerPhase is the rounds of the relaxation between two bounds, each of which costs about a round.
	roundsPerPhase = 5
	// These end a relaxation that does not settle, as when limits cannot be met.
	mostPhases, phaseWindow = 60, 3
	// A relaxation has settled when its own gap is this share of the design's.
	settledShare = 0.15
	// boundEffort is for pricing over all working routes, and separableEffort for
	// the one pricing that solves a separable problem.
	boundEffort, separableEffort = 1000, 50_000
	// A step has stalled once a window of tries closes less than this share of the gap.
	leastProgress = 0.02
	// lastWindow is for the local search before the whole model, which finds few designs.
	lastWindow = 40
	// tinyNonzeros is a whole model that a solver closes sooner than the other steps would stall.
	// proofNonzeros is the largest that it has any hope of closing.
	tinyNonzeros, proofNonzeros = 2500, 1_000_000
)

// run is one search.
type run struct {
	in *instance.Instance
	// p is the problem of the writer, or one that allows only some of its designs.
	p        *traffic.Problem
	fallback []price.Choice
	writer   writer
	inc      *search.Incumbent
	// relaxation is there once relax has run.
	relaxation *lagrange.Relaxation
	primal
}

func newRun(in *instance.Instance, p *admit.Admitted, inc *search.Incumbent) *run {
	return &run{in: in, p: p.Problem, fallback: p.Fallback, writer: writer{in, p.Problem}, inc: inc}
}

// solve goes through ever more exact steps, until the gap is closed. It turns
// early to a whole model that has no more nonzeros than tiny.
func (r *run) solve(ctx context.Context, tiny int) error {
	proveIfTiny := func(ctx context.Context) error { return r.proveWithin(ctx, tiny) }
	lastSearch := func(ctx context.Context) error { return r.polish(ctx, lastWindow) }
	steps := []func(context.Context) error{r.firstDesign, r.relax, proveIfTiny, r.boundByRerouting, r.chooseSpans, r.tighten, lastSearch, r.prove}
	switch {
	case r.p.Separable():
		steps = append(steps[:0], r.solveApart, r.prove)
	case r.in.Traits.Rearranges && len(r.p.Demands)*r.p.States() > mostReroutes:
		r.p = r.restoringOnly()
		steps = append(steps[:0], r.firstDesign, r.relax, lastSearch)
	case r.in.Traits.Rearranges:
		steps[0] = r.firstRerouting
	}
	for _, step := range steps {
		if err := step(ctx); err != nil || r.inc.Done() {
			return err
		}
	}
	if r.inc.Best() == nil && ctx.Err() == nil {
		return fault.NotFound("no routing that the search tried fits the %s of the spans, though one may exist: raise those limits", fault.MaxCapacity)
	}
	return nil
}

// slopes prices each span of the intact network at its lowest cost by the unit.
func (r *run) slopes() price.Table {
	prices := make(price.Table, r.p.Spans())
	for k, supply := range r.p.Supply {
		prices[k] = supply.Slope
	}
	return prices
}

// boundUnprotected gives the first design a bound: the cost of the cheapest routes with no protection.
func (r *run) boundUnprotected(ctx context.Context) error {
	demands := make([]traffic.Demand, len(r.p.Demands))
	for i, d := range r.p.Demands {
		demands[i] = traffic.Demand{From: d.From, To: d.To, Units: d.Units}
	}
	p, prices := r.p.With(demands), r.slopes()
	least, err := prices.Least(ctx, p, 0)
	if err == nil {
		r.inc.RaiseBound(prices.Bound(p, least))
	}
	return err
}

// solveApart gives each demand of a separable problem its cheapest choice.
func (r *run) solveApart(ctx context.Context) error {
	quote, err := r.slopes().Quote(ctx, r.p, separableEffort)
	if err != nil {
		return err
	}
	r.inc.RaiseBound(quote.Least)
	return r.offer(ctx, quote.Plan(r.p, r.fallback))
}

// relax raises the bound phase by phase, and rounds the fractional plan whenever
// that promises to close much of the gap.
func (r *run) relax(ctx context.Context) error { return r.relaxFor(ctx, mostPhases) }

func (r *run) relaxFor(ctx context.Context, phases int) error {
	r.relaxation = lagrange.New(r.p, r.local.Plan(), nil)
	bound, lastRounded, watch := 0.0, r.inc.Objective(), search.Stall{Window: phaseWindow, Share: leastProgress}
	for phase := 1; !r.inc.Done(); phase++ {
		if err := r.relaxation.Rounds(ctx, roundsPerPhase); err != nil {
			return err
		}
		prices, cost := r.relaxation.Prices(), r.relaxation.Cost()
		proven, err := r.bound(ctx, prices)
		if err != nil {
			return err
		}
		r.follow(r.relaxation.Plan(), prices)
		bound = max(bound, proven)
		stalled := watch.Stalls(cost-bound) || phase == phases
		settled := func() bool { return stalled || phase > 1 && cost-bound <= settledShare*(r.inc.Objective()-bound) }
		inReach := cost-bound < r.inc.Settings.Gap*cost && lastRounded-cost > settledShare*(r.inc.Objective()-bound)
		last := settled() || inReach
		if r.inc.Done() || !last && lastRounded-cost <= (cost-bound)/2 {
			continue
		}
		lastRounded = cost
		if err = r.round(ctx); err == nil && last {
			err = r.improve(ctx)
		}
		if err != nil || settled() {
			return err
		}
	}
	return nil
}

// bound raises the bound by what some prices prove, and returns what they prove of r.p.
func (r *run) bound(ctx context.Context, prices price.Table) (float64, error) {
	own, err := prices.Least(ctx, r.p, boundEffort)
	least := own
	if err == nil && r.p != r.writer.p {
		least, err = prices.Least(ctx, r.writer.p, boundEffort)
	}
	if err != nil {
		return 0, err
	}
	r.inc.RaiseBound(prices.Bound(r.p, least))
	return prices.Bound(r.p, own), nil
}

func (r *run) prove(ctx context.Context) error { return r.proveWithin(ctx, proofNonzeros) }

// proveWithin leaves the rest to the whole model, unless that is too large.
func (r *run) proveWithin(ctx context.Context, nonzeros int) error {
	if err := r.solveWhole(ctx, nonzeros); !errors.Is(err, compact.ErrTooLarge) {
		return err
	}
	return nil
}

func (r *run) gap() float64 { return r.inc.Objective() - r.inc.Bound() }
