package cycle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/cycle/pricing"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/routes"
)

// These set the effort of the heuristics, as tuned on the built-in networks.
const (
	// When the annealer finds fewer than fewCycles, the catalogue is asked too.
	fewCycles = 10
	// A round anneals from up to mostStarts cycles, by movesPerSpan for each of their
	// spans and extraSpans more, at first accepting a loss of about heatShare of a span's mean price.
	mostStarts, movesPerSpan, extraSpans, heatShare = 100, 100, 10, 0.15
	// A step of a dive rounds up one cycle in roundedAtOnce, and generates for diveRounds.
	roundedAtOnce, diveRounds = 100, 3
	// roomRounds end the search for room where there is no catalogue to end it.
	roomRounds = 500
	// A share within nearlyWhole of a whole number is that number, and fewer than noUnits are none.
	nearlyWhole, noUnits = 1e-6, 1e-3
)

// shortCycles returns, for each span, the eligible ones among the cycles
// through it that are cheapest, shortest and of fewest spans.
func (p *problem) shortCycles() (cycles []routes.Cycle) {
	measures := []func(int) float64{func(k int) float64 { return p.unitPrice(k, 0) }}
	if p.limits != (routes.CycleLimits{}) {
		measures = append(measures, func(k int) float64 { return p.graph.Length(k) }, func(int) float64 { return 1 })
	}
	for k, units := range p.wanted {
		for x := 0; x < len(measures) && units > 0; x++ {
			from, to := p.graph.Ends(k)
			rest := p.graph.Cheapest(from, to, func(other int) float64 {
				if other == k {
					return math.Inf(1)
				}
				return measures[x](other)
			})
			if c := p.graph.CycleOf(append(rest, k)); p.limits.Allow(len(c.Spans), len(c.Straddlers), p.graph.Length(c.Spans...)) {
				cycles = append(cycles, c)
			}
		}
	}
	return cycles
}

// generate solves a master, adding cycles until none gains or the rounds are
// over. It returns a bound that holds for all cycles, or −Inf.
func (s *state) generate(ctx context.Context, m *master, rounds int) (float64, error) {
	defer s.inc.NoteSize(m.lp.Model)
	return m.lp.Generate(ctx, rounds, func(ctx context.Context) (float64, error) {
		prices := m.prices()
		added := m.admit(s.anneal(ctx, m.shares(), prices))
		if s.catalogue == nil || added >= fewCycles {
			return math.Inf(-1), nil
		}
		best, rest := s.catalogue.Best(ctx, prices, negligible(prices), 2*fewCycles)
		if added+m.admit(best) > 0 {
			return math.Inf(-1), nil
		}
		if len(best) > 0 {
			rest = max(rest, prices.Gain(best[0]))
		}
		return m.boundGiven(rest), nil
	})
}

// solveMaster generates cycles for the rest of a plan, starting from some. It closes the master.
func (s *state) solveMaster(ctx context.Context, pl *plan, prices capacity.Scale, first []routes.Cycle, rounds int) (m *master, bound float64, err error) {
	if m, err = newMaster(s.inc.Settings.Solver, pl, prices); err != nil {
		return nil, 0, err
	}
	defer m.lp.Close()
	m.admit(first)
	bound, err = s.generate(ctx, m, rounds)
	return m, bound, err
}

func (s *state) annealUpTo(hops int) {
	limits := s.p.limits
	if limits.MaxHops == 0 || limits.MaxHops > hops {
		limits.MaxHops = hops
	}
	s.annealer, s.longest = pricing.NewAnnealer(s.p.graph, limits, s.inc.Settings.Seed), hops
}

// anneal improves the cycles in use, which gain nothing as they are, and
// returns those that then gain.
func (s *state) anneal(ctx context.Context, used []share, prices pricing.Prices) (found []routes.Cycle) {
	heat, floor := 0.0, negligible(prices)
	for k := range prices.On {
		heat += (math.Abs(prices.On[k]) + prices.Across[k]/2) / float64(len(prices.On))
	}
	for x := 0; x < min(len(used), mostStarts) && ctx.Err() == nil; x++ {
		s.turn++
		start := used[s.turn%len(used)].cycle
		if c := s.annealer.Improve(start, prices, movesPerSpan*(extraSpans+len(start.Spans)), heatShare*heat); prices.Gain(c) > floor {
			found = append(found, c)
		}
	}
	return found
}

// dive rounds a solved master's cycles to whole copies a few at a time, and
// solves again for what is still lacking. Its plan may be incomplete.
func (s *state) dive(ctx context.Context, m *master) (pl *plan, err error) {
	for pl = m.p.newPlan(); err == nil && pl.roundFrom(m.shares()) && !pl.complete(); {
		m, _, err = s.solveMaster(ctx, pl, s.inc.Prices, slices.Concat(m.nearest(ctx, 2*len(m.shares())+fewCycles), s.seeds), diveRounds)
	}
	return pl, err
}

// roundFrom adds the whole copies among some shares. If there are none, it
// rounds up the largest shares. It reports whether it added any.
func (pl *plan) roundFrom(shares []share) (added bool) {
	take := func(c routes.Cycle, z, copies int) {
		if copies = min(copies, pl.fits(c, z)); copies > 0 {
			pl.add(c, z, copies)
			added = true
		}
	}
	bulk, sizes := 0, pl.p.sizes
	if pl.p.sized {
		bulk = pl.p.catalogues[0].Bulk
	}
	for _, s := range shares {
		take(s.cycle, bulk, int(s.units/float64(sizes[bulk])+nearlyWhole))
	}
	if added {
		return true
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.units, a.units) })
	for x := 0; x < len(shares) && (!added || x <= len(shares)/roundedAtOnce); x++ {
		z, _ := slices.BinarySearch(sizes, int(math.Ceil(shares[x].units-nearlyWhole)))
		take(shares[x].cycle, min(z, bulk), 1)
	}
	return added
}

// findRoom makes sure that fractions of cycles can protect every unit within
// all limits, and adds the cycles that do so to the seeds.
func (s *state) findRoom(ctx context.Context) error {
	m, bound, err := s.solveMaster(ctx, s.p.newPlan(), capacity.Scale{}, s.seeds, roomRounds)
	if err != nil {
		return err
	}
	for _, used := range m.shares() {
		s.seeds = append(s.seeds, used.cycle)
	}
	switch unprotected := m.lp.Result.Objective; {
	case unprotected < noUnits:
		return nil
	case bound <= 0:
		limits := fault.Limits(s.p.in.Options)
		if s.p.catalogues.Limited() {
			limits = slices.Insert(limits, 0, fault.MaxCapacity)
		}
		return fault.NotFound("the cycles tried leave %.0f units unprotected within the limits, and there are too many to try all.\n"+
			"Raise %s", math.Ceil(unprotected-noUnits), limits)
	}
	if err := s.p.checkCovered(m.lp.Columns); err != nil {
		return err
	}
	tight := s.p.spanIDs(func(k int) bool { return m.dual(m.limit[k]) > nearlyWhole })
	return fault.Infeasible("max_capacity on %s leaves no room for the cycles of at least %.0f units.\n"+
		"Raise it there, or use %s scp, which needs less spare", fault.List(tight), math.Ceil(bound-noUnits), fault.Model)
}
