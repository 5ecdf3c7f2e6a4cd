package problem

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/routes"
)

// lighterBy keeps rounding errors from choosing among listed routes of equal weight.
const lighterBy = 1e-12

// limitDetours sets the problem's limits on restoration routes. It lists the routes
// only where their number is the limit, or where a whole model must name each.
func (t *Topology) limitDetours(ctx context.Context, p *Problem, whole bool) (err error) {
	o := p.Options
	limits := routes.Limits{Count: o.Routes, MaxHops: o.MaxHops, MaxLength: o.MaxLength}
	if p.Graph.AllowsAll(limits) {
		return nil
	}
	if p.Limits = limits; limits.Count == 0 && !whole {
		return nil
	}
	if t.eligible == nil {
		t.eligible, err = p.Graph.Eligible(ctx, limits)
	}
	if p.Eligible = t.eligible; errors.Is(err, routes.ErrTooManyRoutes) {
		return fault.Errorf("%w: %w, or drop the limits, since a design over all routes needs no list of them", err, fault.FewerRoutes(o))
	}
	return err
}

// Limited reports whether any restoration route is ruled out.
func (p *Problem) Limited() bool { return p.Limits != routes.Limits{} }

// Detours finds eligible restoration routes, listed or not. Each goroutine needs its own.
type Detours struct {
	// Weights are by span, and zero at first. They must not be negative, and +Inf closes a span.
	Weights []float64

	p      *Problem
	pricer *routes.Pricer
}

// NewDetours returns a finder of the problem's restoration routes.
func (p *Problem) NewDetours() *Detours {
	return &Detours{make([]float64, p.Spans), p, p.Graph.NewPricer()}
}

// Weigh gives some spans one weight.
func (d *Detours) Weigh(weight float64, spans ...int) {
	for _, k := range spans {
		d.Weights[k] = weight
	}
}

// Lightest returns span i's eligible route of least weight, and that weight. If
// none weighs less than below, it returns nil and below. The caller must close i.
func (d *Detours) Lightest(i int, below float64) (lightest routes.Route, least float64) {
	if d.p.Eligible == nil {
		lightest, least = d.pricer.Cheapest(d.query(i, d.p.Limits, below))
		return lightest, min(least, below)
	}
	least = below
	for _, route := range d.p.Eligible[i] {
		weight := 0.0
		for x := 0; x < len(route) && weight < least; x++ {
			weight += d.Weights[route[x]]
		}
		if weight < least-lighterBy {
			if lightest, least = route, weight; least == 0 {
				break
			}
		}
	}
	return lightest, least
}

func (d *Detours) query(i int, limits routes.Limits, below float64) routes.Query {
	from, to := d.p.Graph.Ends(i)
	return routes.Query{From: from, To: to, Limits: limits, Weights: d.Weights, Below: below}
}

// fewDetours is the most routes of a span that are worth listing for one failure.
const fewDetours = 2000

// Survivors returns the eligible routes of span i, with nil for each that crosses a
// failed span. It reports false if they are not listed, and too many to list.
func (p *Problem) Survivors(failed []int, i int) (survivors []routes.Route, all bool) {
	if p.Eligible == nil {
		d := p.NewDetours()
		d.Weigh(math.Inf(1), failed...)
		return p.Graph.Few(d.query(i, p.Limits, math.Inf(1)), fewDetours)
	}
	survivors = slices.Clone(p.Eligible[i])
	for x, route := range survivors {
		if route.Crosses(failed...) {
			survivors[x] = nil
		}
	}
	return survivors, true
}
