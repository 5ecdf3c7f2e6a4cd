package separate

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/routes"
)

const (
	// maxOrientations caps the work on a large risk group. Whatever is missed,
	// the checker finds, and the group then gets a block of flows.
	maxOrientations = 32
	// overfill is the excess on one span that counts as none. A cut adds up many.
	overfill = tolerance / 100
)

// cutFinder is one worker's maximum flow over a point's usable capacity.
type cutFinder struct {
	graph *routes.Graph
	at    *rows.Point
	flow  *routes.Flow
}

// findCuts runs jobs and pools their cuts in job order, so that the number of
// cores makes no difference.
func (s *Separator) findCuts(ctx context.Context, at *rows.Point, n int, newWorker func(cutFinder) func(job int) []*cut) error {
	found := make([][]*cut, n)
	err := parallel.Do(ctx, n, func(context.Context) func(int) error {
		f := cutFinder{s.p.Graph, at, s.p.Graph.NewFlow()}
		copy(f.flow.Capacity, at.Usable)
		work := newWorker(f)
		return func(job int) error {
			f.flow.Reset()
			found[job] = work(job)
			return nil
		}
	})
	s.Pool.addCuts(slices.Concat(found...))
	return err
}

// supply asks for an amount between the ends of span i, starting from an
// earlier flow, if any. A sign of −1 reverses both.
func (f cutFinder) supply(i int, amount float64, earlier []routes.SpanFlow, sign float64) {
	from, to := f.graph.Ends(i)
	f.flow.Supply(from, to, sign*amount)
	for _, on := range earlier {
		f.flow.Send(on.Span, sign*on.Amount)
	}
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
		f.flow.Capacity[k] = f.at.Usable[k]
	}
	if stuck <= allowance+tolerance {
		return nil
	}
	return minimalCuts(f.graph, f.flow.Reached())
}

// cutSingles tries every single cut. From one point to the next few
// capacities change, so each flow goes on from the last.
func (s *Separator) cutSingles(ctx context.Context, at *rows.Point) error {
	light := s.outweighed(at.Need[problem.SurvivesOne])
	return s.findCuts(ctx, at, s.p.Spans, func(finder cutFinder) func(int) []*cut {
		return func(i int) []*cut {
			if s.p.IsBridge(i) || light[i] && !s.p.Joint {
				return nil
			}
			finder.supply(i, at.Need[problem.SurvivesOne][i], s.lastFlows[i], 1)
			cuts := finder.push([]int{i}, 0)
			s.lastFlows[i] = finder.flow.AppendTo(s.lastFlows[i][:0])
			return cuts
		}
	})
}

// cutGroups tries every risk group. A violated cut shows as a stuck flow when
// the failed spans in it all send the same way, so each way of orienting the
// group's spans is tried.
func (s *Separator) cutGroups(ctx context.Context, at *rows.Point) error {
	return s.findCuts(ctx, at, len(s.p.Groups), func(finder cutFinder) func(int) []*cut {
		return func(g int) (cuts []*cut) {
			f := s.p.Groups[g]
			for signs := range min(1<<min(len(f.Restore), 30)/2, maxOrientations) {
				finder.flow.Reset()
				for x, i := range f.Restore {
					finder.supply(i, at.Need[f.Tier][i], nil, float64(1-2*(signs>>x&1)))
				}
				cuts = append(cuts, finder.push(f.Spans, 0)...)
			}
			return cuts
		}
	})
}

// CutPairs pools the cuts that any pair violates. By Hu, "Multi-commodity
// network flows" (1963), two commodities fit if no cut is short. Single cuts are
// met by now, so only cuts through both spans matter, and those show in the sum
// or the difference of the two single flows. That is where each search starts,
// and for most pairs it already fits.
func (s *Separator) CutPairs(ctx context.Context, at *rows.Point) error {
	p := s.p
	if !at.Answers(p.Pairs) {
		return nil
	}
	need, alone := at.Need[p.Pairs.Tier], make([][]routes.SpanFlow, p.Spans)
	light := s.outweighed(need)
	if p.Pairs.Soft { // each pair has its own allowance
		clear(light)
	}
	err := s.findCuts(ctx, at, p.Spans, func(finder cutFinder) func(int) []*cut {
		return func(i int) []*cut {
			finder.supply(i, need[i], nil, 1)
			finder.push([]int{i}, math.Inf(1))
			alone[i] = finder.flow.AppendTo(nil)
			return nil
		}
	})
	if err != nil {
		return err
	}
	return s.findCuts(ctx, at, p.Spans, func(finder cutFinder) func(int) []*cut {
		first := make([]float64, p.Spans)
		return func(i int) (cuts []*cut) {
			clear(first)
			for _, on := range alone[i] {
				first[on.Span] = on.Amount
			}
			for j := i + 1; j < p.Spans && !light[i]; j++ {
				if p.Severs(i, j) || p.IsBridge(j) || light[j] {
					continue
				}
				for _, sign := range [2]float64{1, -1} {
					if first[j] != 0 || finder.clash(i, first, alone[j], sign) {
						finder.flow.Reset()
						finder.supply(i, need[i], alone[i], 1)
						finder.supply(j, need[j], alone[j], sign)
						cuts = appendNew(cuts, finder.push([]int{i, j}, at.Down[[2]int{i, j}]))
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
		return on.Span == i || math.Abs(first[on.Span]+sign*on.Amount) > f.at.Usable[on.Span]+overfill
	})
}

func appendNew(cuts, more []*cut) []*cut {
	for _, c := range more {
		if !slices.ContainsFunc(cuts, func(old *cut) bool { return slices.Equal(old.spans, c.spans) }) {
			cuts = append(cuts, c)
		}
	}
	return cuts
}
