package years

import (
	"time"

	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
)

const (
	// After an interrupt, the years that have no design share haste, and may
	// take up to grace to find any.
	haste, grace = 2 * time.Second, 20 * time.Second
	// widestGap keeps a year that hardly counts from getting a wasteful design.
	widestGap = 0.05
)

// LumpyGap is a fit gap for a plan that is Lumpy. Its bound leaves out the cost
// of fitting the years together, which is seldom much less.
const LumpyGap = 0.01

// Lumpy reports whether a problem buys modules or builds spans.
func Lumpy(p formulation.Problem) bool {
	for k := range p.Network.Spans {
		if offer := p.Options.Offer(p.Network, k); len(offer.Modules) > 0 || offer.Candidate() {
			return true
		}
	}
	return false
}

// gapFor widens the gap of a design that weighs little in the present value.
// What is owned in a year before the last costs only that year's interest, so
// all those years together may add half as much error as the last one does.
func (s *search) gapFor(year int, step bool) float64 {
	if s.outgrowsLast(year) {
		return s.settings.Gap
	}
	last := s.Years - 1
	whole := s.alone[last].TotalCost
	cost := whole * traffic(s.networks[year]) / traffic(s.networks[last])
	if step {
		if cost = s.alone[year].TotalCost; year > 0 {
			cost -= s.alone[year-1].TotalCost
		}
	}
	weight := s.worth(year)
	if year < last {
		weight = (weight - s.worth(year+1)) * float64(last)
	}
	gap := s.settings.Gap * s.worth(last) * whole / (2 * weight * cost)
	if !(gap > s.settings.Gap) {
		return s.settings.Gap
	}
	return max(s.settings.Gap, min(gap, widestGap))
}

// outgrowsLast reports whether traffic falls after a year, which then settles what is bought.
func (s *search) outgrowsLast(year int) bool {
	return traffic(s.networks[year]) > traffic(s.networks[s.Years-1])
}

func traffic(n *networks.Network) (units float64) {
	for _, d := range n.Demands {
		units += float64(d.Units)
	}
	for _, span := range n.Spans {
		if span.Working != nil {
			units += float64(*span.Working)
		}
	}
	return units
}
