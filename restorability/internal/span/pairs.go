package span

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/footprint"
	"github.com/spanplan/spanplan/restorability/internal/span/reroute"
)

func (c *checker) checkPairs(ctx context.Context) error {
	dfmr := c.loading.Traits.Pairs == design.PairsMinimised
	want := c.loading.Promised(2)
	if dfmr {
		want = c.loading.Promised(1)
	}
	if !slices.ContainsFunc(want, func(units int) bool { return units > 0 }) {
		return nil
	}
	// A DFMR objective that is met without the solver needs no proof of being the least.
	setting := c.setting
	if dfmr && !c.audit.Certifying {
		setting.Solver = nil
	}
	findings, err := c.examinePairs(ctx, setting, want)
	if err == nil && setting.Solver == nil && float64(unrestored(findings)) != c.audit.Design.Objective &&
		slices.ContainsFunc(findings, func(f finding) bool { return !f.proven }) {
		findings, err = c.examinePairs(ctx, c.setting, want)
	}
	if err != nil {
		return err
	}
	for _, f := range findings {
		c.recordPair(f, !dfmr)
	}
	if dfmr {
		c.audit.Unrestored = unrestored(findings)
	}
	return nil
}

// unrestored sums the units down over both orders of each pair.
func unrestored(findings []finding) int {
	sum := 0
	for _, f := range findings {
		sum += 2 * (f.Down[0] + f.Down[1])
	}
	return sum
}

// examinePairs returns the findings of all pairs of cuts, in order.
//
// Long chains make most pairs alike. Every route round a span crosses all the
// spans in series with it, and no other route can use those while it is down.
// So a routing for the busiest span of a chain also serves any other span of it,
// with the two swapped, if that span is restorable alone. The pairs of busiest
// spans go first, and the rest are routed only where those fall short.
func (c *checker) examinePairs(ctx context.Context, setting reroute.Setting, want []int) ([]finding, error) {
	l := c.loading
	footprints, complete := make([]footprint.Footprint, len(want)), make([]bool, len(want))
	for k, plan := range c.plans {
		footprints[k] = reroute.NewFootprint(reroute.AppendFirst(nil, plan, k, want[k]), l.Usable, k)
		complete[k] = reroute.Units(plan, k) >= want[k]
	}
	busiest, short := c.busiestInSeries(want), map[[2]int]bool{}
	settled := func(i, j int) bool {
		a, b := busiest[i], busiest[j]
		served := (a != i || b != j) && !short[[2]int{min(a, b), max(a, b)}]
		return complete[i] && complete[j] && (served || footprints[i].Fits(footprints[j], l.Usable))
	}
	var findings []finding
	for _, leading := range []bool{true, false} {
		rows := make([][]finding, len(want))
		err := parallel.Do(ctx, len(want), func(ctx context.Context) func(int) error {
			r := setting.NewRouter()
			return func(i int) (err error) {
				for j := i + 1; j < len(want) && err == nil; j++ {
					switch {
					case l.Unbuilt[i] || l.Unbuilt[j] || leading != (busiest[i] == i && busiest[j] == j):
					case l.Topology.InSeries(i, j):
						if want[i]+want[j] > 0 {
							rows[i] = append(rows[i], finding{Shortfall: audit.Shortfall{Failed: []int{i, j}, Down: []int{want[i], want[j]}}, proven: true})
						}
					case !settled(i, j):
						if err = ctx.Err(); err == nil {
							rows[i], _, err = examine(ctx, rows[i], r, []int{i, j}, []int{want[i], want[j]})
						}
					}
				}
				return err
			}
		})
		if err != nil {
			return nil, err
		}
		findings = append(findings, slices.Concat(rows...)...)
		for n := 0; leading && n < len(findings); n++ {
			short[[2]int(findings[n].Failed)] = slices.Max(findings[n].Down) > 0
		}
	}
	slices.SortFunc(findings, func(a, b finding) int { return slices.Compare(a.Failed, b.Failed) })
	return findings, nil
}

// busiestInSeries gives, for each span, the one in series with it that wants most.
// Swapping two such spans keeps a route's hops. It changes its length, so under a
// length limit only a span that is no longer can stand for another, and none can
// where routes are listed.
func (c *checker) busiestInSeries(want []int) []int {
	l, busiest, order := c.loading, make([]int, len(want)), make([]int, len(want))
	for k := range order {
		busiest[k], order[k] = k, k
	}
	length := func(k int) float64 {
		if c.setting.Limits.MaxLength == 0 {
			return 0
		}
		return l.Graph.Length(k)
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Or(cmp.Compare(length(j), length(k)), want[k]-want[j]) })
	byClass := map[int]int{}
	for _, k := range order {
		if c.setting.Eligible != nil || l.Topology.Bridge(k) || l.Unbuilt[k] {
			continue
		}
		class := l.Topology.Series[k]
		if other, found := byClass[class]; !found || want[k] > want[other] {
			byClass[class] = k
		}
		busiest[k] = byClass[class]
	}
	return busiest
}

func (c *checker) recordPair(f finding, promised bool) {
	if i, j := f.Failed[0], f.Failed[1]; c.loading.Topology.InSeries(i, j) {
		c.record(f, f.Failed, promised)
		return
	}
	// A bridge is noted as a single cut, and not again with every other span.
	for x, k := range f.Failed {
		if c.loading.Topology.Bridge(k) && promised {
			f.Down[x] = 0
		}
	}
	c.record(f, nil, promised)
}
