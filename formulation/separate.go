package formulation

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// separator finds the conditions that a point violates.
type separator struct {
	*instance
	solver solver.Solver
	// lastFlows holds the last flow that restored each span alone.
	lastFlows [][]routes.SpanFlow
	// packings remembers how each failure was last routed under route limits.
	packings map[failureKey]*packing
}

func newSeparator(in *instance, s solver.Solver) *separator {
	return &separator{instance: in, solver: s, lastFlows: make([][]routes.SpanFlow, in.spans), packings: map[failureKey]*packing{}}
}

// violated returns violated conditions, worst first, from the cheapest source
// that has any. None means that every failure can be restored, at least in
// fractions of units.
func (s *separator) violated(ctx context.Context, p *point) ([]*condition, error) {
	sources := []func(context.Context, *point) error{s.cutSingles, s.cutGroups, s.cutPairs, s.weighRoutes}
	found := s.tight(p, -tolerance)
	for _, source := range sources {
		if len(found) > 0 {
			break
		}
		before := len(s.pool.known)
		if err := source(ctx, p); err != nil {
			return nil, err
		}
		if len(s.pool.known) > before {
			found = s.tight(p, -tolerance)
		}
	}
	return s.choose(found), ctx.Err()
}

// choose keeps the worst condition of each failure, and of the hard ones only
// a few for each span: the rest would swell the model, and most will be met
// along the way.
func (s *separator) choose(found []scored) []*condition {
	var chosen []*condition
	taken := map[[3]int]bool{}
	hardLeft := 3 * s.spans
	for _, c := range found {
		key := [3]int{c.pair[0], c.pair[1], -1}
		if !c.soft {
			key = [3]int{c.failed[0].span, c.failed[len(c.failed)-1].span, len(c.failed)}
		}
		if taken[key] || !c.soft && hardLeft == 0 {
			continue
		}
		if !c.soft {
			hardLeft--
		}
		taken[key], chosen = true, append(chosen, c.condition)
	}
	return chosen
}

// inParallel runs jobs 0 to n−1 on all cores, until ctx ends. Each worker
// makes its own job function, to keep its scratch memory.
func inParallel(ctx context.Context, n int, newWorker func() func(job int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			work := newWorker()
			for job := int(next.Add(1)) - 1; job < n && ctx.Err() == nil; job = int(next.Add(1)) - 1 {
				work(job)
			}
		})
	}
	workers.Wait()
}

// cutFinder is one worker's maximum flow over a point's usable capacity.
type cutFinder struct {
	*separator
	*point
	flow *routes.Flow
}

// findCuts runs jobs and pools their cuts in job order, so that the number of
// cores makes no difference.
func (s *separator) findCuts(ctx context.Context, p *point, n int, newWorker func(cutFinder) func(job int) []*cut) error {
	found := make([][]*cut, n)
	inParallel(ctx, n, func() func(int) {
		f := cutFinder{s, p, s.graph.NewFlow()}
		copy(f.flow.Capacity, p.usable)
		work := newWorker(f)
		return func(job int) { found[job] = work(job) }
	})
	for _, cuts := range found {
		s.pool.addCuts(cuts)
	}
	return ctx.Err()
}

func (f cutFinder) supply(span int, amount float64) {
	from, to := f.graph.Ends(span)
	f.flow.Supply(from, to, amount)
}

// push completes the flow without the failed spans. It returns the cuts in
// the way, if more than an allowance is stuck.
func (f cutFinder) push(failed []int, allowance float64) []*cut {
	for _, k := range failed {
		f.flow.Capacity[k] = 0
	}
	f.flow.Trim()
	stuck := f.flow.Push()
	for _, k := range failed {
		f.flow.Capacity[k] = f.usable[k]
	}
	if stuck <= allowance+tolerance {
		return nil
	}
	return minimalCuts(f.graph, f.flow.Reached())
}

// resume starts span i's flow from an earlier one, times a sign.
func (f cutFinder) resume(i int, amount float64, earlier []routes.SpanFlow, sign float64) {
	f.supply(i, sign*amount)
	for _, on := range earlier {
		f.flow.Send(on.Span, sign*on.Amount)
	}
}

// cutSingles tries every single cut. From one point to the next few
// capacities change, so each flow goes on from the last.
func (s *separator) cutSingles(ctx context.Context, p *point) error {
	return s.findCuts(ctx, p, s.spans, func(finder cutFinder) func(int) []*cut {
		return func(i int) []*cut {
			if s.isBridge(i) {
				return nil
			}
			finder.flow.Reset()
			finder.resume(i, p.need[survivesOne][i], s.lastFlows[i], 1)
			cuts := finder.push([]int{i}, 0)
			s.lastFlows[i] = finder.flow.AppendTo(s.lastFlows[i][:0])
			return cuts
		}
	})
}

// maxSignPatterns caps the work on a large risk group. Whatever the patterns
// miss, the checker finds, and the group then gets an explicit block.
const maxSignPatterns = 32

// cutGroups tries every risk group. A violated cut shows as a stuck flow when
// the failed spans in it all send the same way, so each way of orienting the
// group's spans is tried.
func (s *separator) cutGroups(ctx context.Context, p *point) error {
	return s.findCuts(ctx, p, len(s.groups), func(finder cutFinder) func(int) []*cut {
		return func(g int) (cuts []*cut) {
			f := s.groups[g]
			for signs := range min(1<<min(len(f.restore), 30)/2, maxSignPatterns) {
				finder.flow.Reset()
				for x, i := range f.restore {
					finder.supply(i, p.need[f.tier][i]*float64(1-2*(signs>>x&1)))
				}
				cuts = append(cuts, finder.push(f.spans, 0)...)
			}
			return cuts
		}
	})
}

// cutPairs tries every pair. By Hu, "Multi-commodity network flows" (1963),
// two commodities fit if no cut is short. Single cuts are met by now, so only
// cuts through both spans matter, and those show in the sum or the difference
// of the two single flows. That is where each search starts, and for most
// pairs it already fits.
func (s *separator) cutPairs(ctx context.Context, p *point) error {
	if !s.hasPairs || s.softPairs && p.down == nil {
		return nil
	}
	need := p.need[s.pairTier]
	alone := make([][]routes.SpanFlow, s.spans)
	err := s.findCuts(ctx, p, s.spans, func(finder cutFinder) func(int) []*cut {
		return func(i int) []*cut {
			finder.flow.Reset()
			finder.supply(i, need[i])
			finder.push([]int{i}, math.Inf(1))
			alone[i] = finder.flow.AppendTo(nil)
			return nil
		}
	})
	if err != nil {
		return err
	}
	return s.findCuts(ctx, p, s.spans, func(finder cutFinder) func(int) []*cut {
		first := make([]float64, s.spans)
		return func(i int) (cuts []*cut) {
			clear(first)
			for _, on := range alone[i] {
				first[on.Span] = on.Amount
			}
			for j := i + 1; j < s.spans; j++ {
				if s.severs(i, j) || s.isBridge(j) {
					continue
				}
				for _, sign := range [2]float64{1, -1} {
					if first[j] != 0 || finder.clash(i, first, alone[j], sign) {
						cuts = appendNew(cuts, finder.pushBoth([2]int{i, j}, alone, sign))
					}
				}
			}
			return cuts
		}
	})
}

// clash reports whether adding sign times a second flow to the first one uses
// span i or overfills a span.
func (f cutFinder) clash(i int, first []float64, second []routes.SpanFlow, sign float64) bool {
	return slices.ContainsFunc(second, func(on routes.SpanFlow) bool {
		return on.Span == i || math.Abs(first[on.Span]+sign*on.Amount) > f.usable[on.Span]+tolerance/100
	})
}

func (f cutFinder) pushBoth(pair [2]int, alone [][]routes.SpanFlow, secondSign float64) []*cut {
	f.flow.Reset()
	for x, sign := range [2]float64{1, secondSign} {
		f.resume(pair[x], f.need[f.pairTier][pair[x]], alone[pair[x]], sign)
	}
	return f.push(pair[:], f.down[pair])
}

func appendNew(cuts, more []*cut) []*cut {
	for _, c := range more {
		if !slices.ContainsFunc(cuts, func(old *cut) bool { return slices.Equal(old.spans, c.spans) }) {
			cuts = append(cuts, c)
		}
	}
	return cuts
}
