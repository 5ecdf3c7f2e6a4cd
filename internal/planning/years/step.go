package years

import (
	"slices"

	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
)

// mostOffers is the most capacities that one span is offered at prices of their
// own. A span with more to choose from keeps its ordinary modules.
const mostOffers = 24

// problemBetween is the design of one year while the others stay as they are.
// It starts from what the year before has. If the next year has a design, it
// must keep within that, and so only brings purchases forward.
func (s *search) problemBetween(c *schedule, year int) formulation.Problem {
	p := s.problem
	p.Network = s.networkAt(c, year)
	if year+1 == len(c.stages) || c.stages[year+1] == nil {
		return p
	}
	var spans []networks.Span
	for k := range p.Network.Spans {
		if c.opens[k] <= year+1 {
			spans = append(spans, s.offerBetween(c, year, p.Options.Offer(p.Network, k), k))
		}
	}
	var kept []string
	for _, span := range spans {
		kept = append(kept, span.ID)
	}
	p.Network = p.Network.WithBuilt(kept...)
	p.Network.Spans, p.Network.Equipment, p.Options.Modules = spans, nil, nil
	return p
}

// offerBetween offers a span each capacity up to next year's, for what it adds
// to the span's present value. Prices are scaled so that bringing an item
// forward by a year costs the item's own price, as it does by the unit.
func (s *search) offerBetween(c *schedule, year int, offer networks.Span, k int) networks.Span {
	ceiling := c.lots[k][year+1].capacity
	offer.MaxCapacity = &ceiling
	if len(offer.Modules) == 0 {
		return offer
	}
	step, _ := levelsOf(offer, ceiling)
	if ceiling == offer.Installed || (ceiling-offer.Installed)/step > mostOffers {
		return offer
	}
	h := s.Horizon
	h.Discount = max(h.Discount, leastDiscount)
	whole, need := s.problem.Options.Offer(s.problem.Network, k), slices.Clone(c.need[k])
	valueAt := func(capacity int) float64 {
		need[year] = capacity
		return h.valueOf(h.sizeLots(whole, need)) / (h.worth(year) - h.worth(year+1))
	}
	base := valueAt(offer.Installed)
	offer.Modules, offer.OneModule = nil, true
	for capacity := ceiling; capacity > offer.Installed; capacity -= step {
		cost := max(0, valueAt(capacity)-base)
		if len(offer.Modules) == 0 || cost < offer.Modules[0].Cost*(1-1e-9) {
			offer.Modules = slices.Insert(offer.Modules, 0, networks.Module{Size: capacity - offer.Installed, Cost: cost})
		}
	}
	return offer
}

// leastDiscount keeps early purchases from being free when money has no price.
const leastDiscount = 1e-3
