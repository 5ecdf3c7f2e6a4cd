package routes_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/routes"
)

func TestPricingAgreesWithListedRoutes(t *testing.T) {
	inf := math.Inf(1)
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		pricer := g.NewPricer()
		for range 10 {
			q := routes.Query{
				From: 0, To: 1, Below: rapid.SampledFrom([]float64{inf, inf, 0, 1, 2.5}).Draw(t, "below"),
				Limits:  routes.Limits{MaxHops: rapid.IntRange(0, 4).Draw(t, "hops"), MaxLength: float64(rapid.IntRange(0, 7).Draw(t, "length"))},
				Weights: rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 0.25, 0.5, 1, 3, inf}), g.NumSpans(), g.NumSpans()).Draw(t, "weights"),
			}
			weigh := func(r routes.Route) (sum float64) {
				for _, k := range r {
					sum += q.Weights[k]
				}
				return sum
			}
			want := slices.DeleteFunc(everyRoute(g), func(r routes.Route) bool {
				return weigh(r) >= q.Below || q.Limits.MaxHops > 0 && len(r) > q.Limits.MaxHops || q.Limits.MaxLength > 0 && g.Length(r...) > q.Limits.MaxLength
			})
			least := inf
			for _, r := range want {
				least = min(least, weigh(r))
			}
			route, weight := pricer.Cheapest(q)
			listed := slices.ContainsFunc(want, func(r routes.Route) bool { return slices.Equal(r, route) })
			if weight != least || listed != (len(want) > 0) || listed && weigh(route) != least {
				t.Fatalf("the cheapest is %v at %v, but the least of %v is %v", route, weight, want, least)
			}
			const most = 4
			found, all := g.Few(q, most)
			slices.SortFunc(found, slices.Compare)
			slices.SortFunc(want, slices.Compare)
			if all != (len(want) <= most) || len(found) > most || all && !slices.EqualFunc(found, want, slices.Equal) {
				t.Fatalf("found %v, all %v, of %v", found, all, want)
			}
		}
	})
}

func TestLimitsAllowForRounding(t *testing.T) {
	tenth, limits := 0.1, routes.Limits{MaxLength: 0.3}
	if !limits.Allow(2, tenth+0.2) || limits.Allow(2, 0.300001) {
		t.Error("a limit of 0.3 must allow 0.1 + 0.2, and no more")
	}
}
