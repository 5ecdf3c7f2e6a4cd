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
	hopsWithin := func(length float64) (float64, string) {
		return p.leastLimit(obstacles, func(o obstacle) float64 {
			return d.least(o, routes.Limits{MaxLength: length}, func(int) float64 { return 1 })
		})
	}
	lengthWithin := func(hops int) (float64, string) {
		return p.leastLimit(obstacles, func(o obstacle) float64 { return d.least(o, routes.Limits{MaxHops: hops}, p.length) })
	}
	if limits.Count > 0 {
		if count, worst := p.leastLimit(obstacles, func(o obstacle) float64 { return d.place(ctx, o) }); worst != "" {
			return fault.Errorf(leastFor, fault.Routes, roundUp(count), worst)
		}
	}
	hops, worstByHops := hopsWithin(limits.MaxLength)
	length, worstByLength := lengthWithin(limits.MaxHops)
	var advice error
	switch {
	case worstByHops != "" && limits.Allow(int(hops), 0):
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
	if limits.Count > 0 {
		return fault.Errorf("drop %s, and %w", fault.Routes, advice)
	}
	return advice
}

// leastLimit returns the least limit that leaves no demand stranded, given what
// each obstacle needs of it, and names an obstacle that needs just that. The
// name is empty if no limit would do.
func (p *Problem) leastLimit(obstacles []obstacle, need func(obstacle) float64) (limit float64, worst string) {
	needs := make([]float64, len(obstacles))
	for x, o := range obstacles {
		if needs[x] = math.Inf(1); o.byLimits {
			needs[x] = need(o)
		}
	}
	limits := slices.Compact(slices.Sorted(slices.Values(needs)))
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

// least is the least weight of a route round an obstacle within some limits, or +Inf.
func (d *Detours) least(o obstacle, limits routes.Limits, weight func(k int) float64) float64 {
	for k := range d.Weights {
		d.Weights[k] = weight(k)
	}
	d.Weigh(math.Inf(1), o.failure.Spans...)
	_, least := d.pricer.Cheapest(d.query(o.span, limits, math.Inf(1)))
	return least
}

// place is the number of shortest routes that takes in one round an obstacle, or +Inf.
func (d *Detours) place(ctx context.Context, o obstacle) float64 {
	p := d.p
	length := d.least(o, p.Limits, p.length)
	if math.IsInf(length, 1) {
		return length
	}
	from, to := p.Graph.Ends(o.span)
	ranked, err := p.Graph.NewFinder().Ranked(ctx, from, to, routes.Limits{Count: mostRanked, MaxHops: p.Limits.MaxHops, MaxLength: length}, o.span)
	shorter := slices.IndexFunc(ranked, func(r routes.Route) bool { return p.Graph.Length(r...) >= length*(1-sumNoise) })
	if err != nil || shorter < 0 {
		return math.Inf(1)
	}
	return float64(shorter + 1)
}

// roundUp gives a limit to six digits, and never less than it is.
func roundUp(limit float64) string {
	decimals := max(0, 5-int(math.Floor(math.Log10(limit))))
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Ceil(limit*(1-sumNoise)*scale)/scale, 'f', -1, 64)
}
