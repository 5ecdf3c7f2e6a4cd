package formulation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/formulation/internal/pricing"
	"github.com/spanplan/spanplan/routes"
)

// shortCycles returns, for each span, the eligible ones among the cycles
// through it that are cheapest, shortest and of fewest spans.
func (s *cycleSearch) shortCycles() (cycles []routes.Cycle) {
	measures := []func(int) float64{func(k int) float64 { return s.unitPrice(k, 0) }}
	if s.limits != (routes.CycleLimits{}) {
		measures = append(measures, func(k int) float64 { return s.graph.Length(k) }, func(int) float64 { return 1 })
	}
	for k, units := range s.wanted {
		if units == 0 {
			continue
		}
		for _, measure := range measures {
			from, to := s.graph.Ends(k)
			rest := s.graph.Cheapest(from, to, func(other int) float64 {
				if other == k {
					return math.Inf(1)
				}
				return measure(other)
			})
			if c := s.graph.CycleOf(append(rest, k)); s.limits.Allow(len(c.Spans), len(c.Straddlers), s.graph.Length(c.Spans...)) {
				cycles = append(cycles, c)
			}
		}
	}
	return cycles
}

// generate solves a master, adding cycles until none gains or the rounds are
// over. It returns a bound that holds for all cycles, or −Inf.
func (s *cycleSearch) generate(ctx context.Context, m *master, rounds int) (bound float64, err error) {
	for round := 0; ; round++ {
		if err := m.solve(ctx); err != nil {
			return math.Inf(-1), err
		}
		s.noteSize(m.model)
		if round == rounds {
			return math.Inf(-1), nil
		}
		added := m.admit(s.anneal(ctx, m))
		if s.catalogue != nil && added < fewCycles {
			best, rest := s.catalogue.Best(ctx, m.prices, m.negligible(), 2*fewCycles)
			if added += m.admit(best); added == 0 {
				if len(best) > 0 {
					rest = max(rest, m.prices.Gain(best[0]))
				}
				return m.boundGiven(rest), ctx.Err()
			}
		}
		if added == 0 {
			return math.Inf(-1), ctx.Err()
		}
	}
}

// These set the effort of the heuristics, as tuned on the built-in networks.
const (
	// When the annealer finds fewer than fewCycles, the catalogue is asked too.
	fewCycles = 10
	// A round anneals from up to mostStarts cycles, by movesPerSpan each, at
	// first accepting a loss of about heatShare of a span's mean price.
	mostStarts, movesPerSpan, heatShare = 100, 100, 0.15
	// A step of a dive rounds up one cycle in roundedAtOnce, and generates for diveRounds.
	roundedAtOnce, diveRounds = 100, 3
)

func (s *cycleSearch) annealUpTo(hops int) {
	limits := s.limits
	if limits.MaxHops == 0 || limits.MaxHops > hops {
		limits.MaxHops = hops
	}
	s.annealer, s.longest = pricing.NewAnnealer(s.graph, limits, s.Seed), hops
}

// anneal improves the cycles in use, which gain nothing as they are, and
// returns those that then gain most.
func (s *cycleSearch) anneal(ctx context.Context, m *master) []routes.Cycle {
	heat := 0.0
	for k := range m.spans {
		heat += (math.Abs(m.prices.On[k]) + m.prices.Across[k]/2) / float64(m.spans)
	}
	used, floor := m.shares(), m.negligible()
	var found []routes.Cycle
	starts := min(len(used), mostStarts)
	for x := 0; x < starts && ctx.Err() == nil; x++ {
		s.turn++
		start := used[s.turn%len(used)].Cycle
		if c := s.annealer.Improve(start, m.prices, movesPerSpan*(10+len(start.Spans)), heatShare*heat); m.prices.Gain(c) > floor {
			found = append(found, c)
		}
	}
	return found
}

// dive rounds a solved master's cycles to whole copies a few at a time, and
// solves again for what is still lacking. Its plan may be incomplete.
func (s *cycleSearch) dive(ctx context.Context, m *master) (*cyclePlan, error) {
	plan := m.newPlan()
	for plan.roundFrom(m.shares()) && !plan.complete() {
		next, err := newMaster(s.Solver, plan, s.scale)
		if err != nil {
			return nil, err
		}
		next.admit(slices.Concat(m.nearest(ctx, 2*len(m.shares())+fewCycles), s.seeds))
		_, err = s.generate(ctx, next, diveRounds)
		if next.session.Close(); err != nil {
			return nil, err
		}
		m = next
	}
	return plan, nil
}

// roundFrom adds the whole copies among some shares. If there are none, it
// rounds up the largest shares. It reports whether it added any.
func (p *cyclePlan) roundFrom(shares []share) (added bool) {
	take := func(c routes.Cycle, z, copies int) {
		if copies = min(copies, p.fits(c, z)); copies > 0 {
			p.add(c, z, copies)
			added = true
		}
	}
	bulk := 0
	if p.sized {
		bulk = p.shops[0].bulk
	}
	for _, s := range shares {
		take(s.Cycle, bulk, int(s.units/float64(p.sizes[bulk])+1e-6))
	}
	if added {
		return true
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.units, a.units) })
	for x, s := range shares {
		if added && x > len(shares)/roundedAtOnce {
			break
		}
		z, _ := slices.BinarySearch(p.sizes, int(math.Ceil(s.units-1e-6)))
		take(s.Cycle, min(z, bulk), 1)
	}
	return added
}

// findRoom makes sure that fractions of cycles can protect every unit within
// all limits, and adds the cycles that do so to the seeds.
func (s *cycleSearch) findRoom(ctx context.Context) error {
	m, err := newMaster(s.Solver, s.newPlan(), scale{})
	if err != nil {
		return err
	}
	defer m.session.Close()
	m.admit(s.seeds)
	bound, err := s.generate(ctx, m, 500)
	if err != nil {
		return err
	}
	for _, used := range m.shares() {
		s.seeds = append(s.seeds, used.Cycle)
	}
	if m.value < 1e-3 {
		return nil
	}
	var tight []string
	for k, scarcity := range m.scarcity {
		if scarcity.Value(m.result.Values) > 1e-6 {
			tight = append(tight, s.Network.Spans[k].ID)
		}
	}
	if bound <= 0 {
		limits := limitFlags(s.Options)
		if s.hasLimits() {
			limits = strings.TrimSuffix("max_capacity or "+limits, " or ")
		}
		return fmt.Errorf("%w: the cycles tried leave %.0f units unprotected within the limits, and there are too many to try all.\n"+
			"Raise %s", ErrNotFound, math.Ceil(m.value-1e-3), limits)
	}
	if err := s.checkCovered(m.cycles); err != nil {
		return err
	}
	return infeasible("max_capacity on %s leaves no room for the cycles of at least %.0f units.\n"+
		"Raise it there, or use --model scp, which needs less spare", listSome(tight), math.Ceil(bound-1e-3))
}
