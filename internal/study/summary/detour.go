package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const (
	// A detour is long from manyTimes its span, if it is also avoidable times
	// the least limit on length that the topology allows.
	manyTimes, avoidable = 5, 2
	// headroom over that least limit leaves most spans a choice of routes, and so costs far less.
	headroom = 1.5
)

// LongDetour warns of a stored route that is many times as long as the span that
// it restores, and longer than need be. It names a limit that every span can meet.
func LongDetour(d *design.Design) (sentences []string) {
	if d.Model.Traits().Scheme != design.SpanRestoration {
		return nil
	}
	d = d.AsBuilt()
	g := routes.NewGraph(d.Network)
	var longest routes.Route
	restored, worst := make([]bool, g.NumSpans()), 0
	for _, plan := range d.Restoration {
		span, _ := g.Span(plan.Failed)
		restored[span] = true
		for _, stored := range plan.Routes {
			route := make(routes.Route, len(stored.Spans))
			for x, id := range stored.Spans {
				route[x], _ = g.Span(id)
			}
			if length := g.Length(route...); length >= manyTimes*g.Length(span) && length > g.Length(longest...) {
				longest, worst = route, span
			}
		}
	}
	length := g.Length(longest...)
	least := leastLengthLimit(d, g, restored, length/avoidable)
	if least == 0 || length < avoidable*least {
		return nil
	}
	return []string{
		fmt.Sprintf("To share spare, this design restores %s, of length %s, over a detour of length %s and %s.",
			d.Network.Spans[worst].ID, words.Number(g.Length(worst)), words.Number(length), words.Count(len(longest), "span")),
		fmt.Sprintf("If that is too far, try --max-length %s, which may cost more. The topology allows any limit from %s.",
			roundUp(headroom*least, 2), roundUp(least, 3)),
	}
}

// leastLengthLimit is the longest of the shortest routes that restore the given spans
// in each failure that the model promises. It stops once that is more than enough.
func leastLengthLimit(d *design.Design, g *routes.Graph, restored []bool, enough float64) (least float64) {
	pricer, lengths, series := g.NewPricer(), make([]float64, g.NumSpans()), g.SeriesClasses()
	for k := range lengths {
		lengths[k] = g.Length(k)
	}
	restore := func(span int, failed ...int) routes.Route {
		if !restored[span] || least > enough {
			return nil
		}
		weights := slices.Clone(lengths)
		for _, k := range failed {
			weights[k] = math.Inf(1)
		}
		from, to := g.Ends(span)
		route, _ := pricer.Cheapest(routes.Query{From: from, To: to, Limits: routes.Limits{MaxHops: d.Options.MaxHops}, Weights: weights, Below: math.Inf(1)})
		least = max(least, g.Length(route...))
		return route
	}
	for span := range restored {
		// Only a second cut on the shortest route matters, and cuts in series are alike.
		tried := map[int]bool{series[span]: true}
		for _, second := range restore(span, span) {
			if d.Model.Traits().Pairs == design.PairsSurvived && !tried[series[second]] {
				tried[series[second]] = true
				restore(span, span, second)
			}
		}
	}
	for group := range d.Network.Failures(networks.GroupCut) {
		for _, span := range group.Spans {
			restore(span, group.Spans...)
		}
	}
	return least
}

// roundUp gives a positive number to some digits, as it is typed after a flag.
func roundUp(x float64, digits int) string {
	const noise = 1e-12 // of a sum of lengths
	exponent := int(math.Floor(math.Log10(x))) + 1 - digits
	step := math.Pow10(exponent)
	text := strconv.FormatFloat(math.Ceil(x*(1-noise)/step)*step, 'f', max(0, -exponent), 64)
	if exponent < 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}
