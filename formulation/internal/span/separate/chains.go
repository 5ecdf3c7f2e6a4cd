package separate

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
)

// heaviest returns the span with the greatest need, leaving one out.
func heaviest(chain []int, need []float64, but int) int {
	best := -1
	for _, k := range chain {
		if k != but && (best < 0 || need[k] > need[best]) {
			best = k
		}
	}
	return best
}

// outweighed marks each long chain's spans but its heaviest. Where they fail,
// the rest of the network sees a lighter failure of the same kind.
func (s *Separator) outweighed(need []float64) []bool {
	marks := make([]bool, len(need))
	for _, chain := range s.p.Chains {
		top := heaviest(chain, need, -1)
		for _, k := range chain {
			marks[k] = k != top
		}
	}
	return marks
}

// outweighedWithinLimits is outweighed under route limits. All spans of a chain have
// detours of as many hops, but a shorter span has longer ones, so under a length
// limit it can be outweighed only by one that is no longer.
func (s *Separator) outweighedWithinLimits(need []float64) []bool {
	p, marks := s.p, make([]bool, len(need))
	switch {
	case p.Limits.Count > 0:
		return marks
	case p.Limits.MaxLength == 0:
		return s.outweighed(need)
	}
	for _, chain := range p.Chains {
		most := -1.0
		for _, k := range slices.SortedStableFunc(slices.Values(chain), func(j, k int) int { return cmp.Compare(p.Graph.Length(j), p.Graph.Length(k)) }) {
			marks[k], most = need[k] <= most, max(most, need[k])
		}
	}
	return marks
}

// cutChains asks each span of a long chain to restore the heaviest other.
func (s *Separator) cutChains(_ context.Context, at *rows.Point) error {
	need := at.Need[problem.SurvivesOne]
	for _, chain := range s.p.Chains {
		top := heaviest(chain, need, -1)
		for _, k := range chain {
			failed := top
			if k == top {
				failed = heaviest(chain, need, top)
			}
			if at.Usable[k] < need[failed]-tolerance {
				s.Pool.metric.Add(&rows.Inequality{
					Across: []rows.Weighted{{Span: k, Weight: 1}}, Failed: []rows.Weighted{{Span: failed, Weight: 1}}, Duty: s.p.Singles[failed].Duty,
				})
			}
		}
	}
	return nil
}
