package negotiate

import (
	"context"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
)

// fullPenalty multiplies the price of a span that has reached its limit.
const fullPenalty = 1000

// Build makes a first plan, which may exceed a span's limit. A demand for which
// it finds nothing takes its fallback, which must be valid.
func (s *Search) Build(ctx context.Context, fallback []price.Choice) error {
	s.greedy = true
	for i := range s.p.Demands {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		d := &s.p.Demands[i]
		for k, supply := range s.p.Supply {
			if need := s.need(k); i == 0 || need > s.capacity[k] || supply.Limited() {
				s.provide(k, need)
			}
			if supply.Limited() && s.need(k)+d.Units > supply.Ceiling() {
				s.penalty[k] *= fullPenalty
			}
		}
		choice := s.choose(d, d.Units)
		if choice.Option == nil {
			choice = fallback[i]
		}
		s.place(i, choice, d.Units)
	}
	s.greedy = false
	return nil
}
