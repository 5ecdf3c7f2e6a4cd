package problem

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/routes"
)

const (
	// mostRanked ends the search for a route's place among the shortest.
	mostRanked = 1000
	// sumNoise is the share by which a sum of lengths can be off by rounding alone.
	sumNoise = 1e-10
)

// remedy says how far the route limits must be raised for every obstacle to go,
// or for the demands to find a way round those that stay.
func (p *Problem) remedy(ctx context.Context, obstacles []obstacle) error {
	const leastFor = "raise %s to %s, the least that restores %s"
	d, limits := p.NewDetours(), p.Limits
	leastLimit := func(need need) (float64, string) { return p.leastLimit(obstacles, p.needs(ctx, obstacles, need)) }
	hopsWithin := func(length float64) (float64, string) {
		return leastLimit(d.least(routes.Limits{MaxLength: length}, func(int) float64 { return 1 }))
	}
	lengthWithin := func(hops int) (float64, string) { return leastLimit(d.least(routes.Limits{MaxHops: hops}, p.length)) }
	if limits.Count > 0 {
		if count, worst := leastLimit(d.place(ctx)); worst != "" && ctx.Err() == nil {
			return fault.Errorf(leastFor, fault.Routes, roundUp(count), worst)
		}
	}
	hops, worstByHops := hopsWithin(limits.MaxLength)
	length, worstByLength := lengthWithin(limits.MaxHops)
	var advice error
	switch {
	case worstByHops != "" && limits.Count > 0 && limits.Allow(int(hops), 0):
		return fault.Errorf("drop %s", fault.Routes)
	case worstByHops != "" && worstByLength != "":
		advice = fault.Errorf(leastFor+", or %s to %s", fault.MaxHops, roundUp(hops), worstByHops, fault.MaxLength, roundUp(length))
	case worstByHops != "":
		advice = fault.Errorf(leastFor, fault.MaxHops, roundUp(hops), worstByHops)
	case worstByLength != "":
		advice = fault.Errorf(leastFor, fault.MaxLength, roundUp(length), worstByLength)
	default:
		hops, worstByHops = hopsWithin(0)
		length, _ = lengthWithin(int(hops))
		advice = fault.Errorf(leastFor+", and %s to %s", fault.MaxHops, roundUp(hops), worstByHops, fault.MaxLength, roundUp(length))
	}
	if ctx.Err() != nil {
		return fault.Errorf("raise or drop %s", fault.Limits(p.Options))
	}
	if limits.Count > 0 {
		return fault.Errorf("drop %s, and %w", fault.Routes, advice)
	}
	return advice
}

// need returns the least value of one limit that gives a span a route in a failure,
// or +Inf, and that route.
type need func(span int, failed []int) (routes.Route, float64)

// needs measures each obstacle. There can be one for every pair of spans, but most
// leave alone the route of the span's own cut, and second cuts in series are alike.
func (p *Problem) needs(ctx context.Context, obstacles []obstacle, measure need) []float64 {
	type measured struct {
		route routes.Route
		limit float64
	}
	known := map[[2]int]measured{}
	recall := func(span, class int, failed []int) measured {
		m, found := known[[2]int{span, class}]
		if !found {
			m.route, m.limit = measure(span, failed)
			known[[2]int{span, class}] = m
		}
		return m
	}
	needs := slices.Repeat([]float64{math.Inf(1)}, len(obstacles))
	for x, o := range obstacles {
		if !o.byLimits || ctx.Err() != nil {
			continue
		}
		failed := o.failure.Spans
		switch alone := recall(o.span, p.series[o.span], []int{o.span}); {
		case !slices.ContainsFunc(failed, func(k int) bool { return slices.Contains(alone.route, k) }):
			needs[x] = alone.limit
		case len(failed) == 2:
			needs[x] = recall(o.span, p.series[failed[0]+failed[1]-o.span], failed).limit
		default:
			_, needs[x] = measure(o.span, failed)
		}
	}
	return needs
}

// leastLimit returns the least limit that leaves no demand stranded, given what
// each obstacle needs of it, and names an obstacle that needs just that. The
// name is empty if no limit would do.
func (p *Problem) leastLimit(obstacles []obstacle, needs []float64) (limit float64, worst string) {
	limits := slices.Compact(slices.Sorted(slices.Values(needs)))
	if !p.Joint {
		limits = limits[len(limits)-1:] // no demand can go round
	}
	at, _ := slices.BinarySearchFunc(limits, 0, func(limit float64, _ int) int {
		var left []obstacle
		for x, o := range obstacles {
			if needs[x] > limit {
				left = append(left, o)
			}
		}
		if len(p.stranding(left)) > 0 {
			return -1
		}
		return 1
	})
	if math.IsInf(limits[at], 1) {
		return 0, ""
	}
	return limits[at], p.describe(obstacles[slices.Index(needs, limits[at])])
}

func (p *Problem) length(k int) float64 { return p.Graph.Length(k) }

// least measures a route within some limits by the weights of its spans.
func (d *Detours) least(limits routes.Limits, weight func(k int) float64) need {
	return func(span int, failed []int) (routes.Route, float64) {
		for k := range d.Weights {
			d.Weights[k] = weight(k)
		}
		d.Weigh(math.Inf(1), failed...)
		return d.pricer.Cheapest(d.query(span, limits, math.Inf(1)))
	}
}

// place measures a route by how many of the shortest must be listed for it to be among them.
func (d *Detours) place(ctx context.Context) need {
	g, limits := d.p.Graph, d.p.Limits
	shortest, finder := d.least(limits, d.p.length), g.NewFinder()
	return func(span int, failed []int) (routes.Route, float64) {
		route, length := shortest(span, failed)
		if route == nil {
			return nil, length
		}
		from, to := g.Ends(span)
		ranked, _ := finder.Ranked(ctx, from, to, routes.Limits{Count: mostRanked, MaxHops: limits.MaxHops, MaxLength: length}, span)
		if shorter := slices.IndexFunc(ranked, func(r routes.Route) bool { return g.Length(r...) >= length*(1-sumNoise) }); shorter >= 0 {
			return route, float64(shorter + 1)
		}
		return route, math.Inf(1)
	}
}

// roundUp gives a limit to six digits, and never less than it is.
func roundUp(limit float64) string {
	decimals := max(0, 5-int(math.Floor(math.Log10(limit))))
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Ceil(limit*(1-sumNoise)*scale)/scale, 'f', -1, 64)
}
