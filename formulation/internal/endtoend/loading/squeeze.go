package loading

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/instance"
)

const (
	// The temperature falls from firstHeat to lastHeat, as shares of a typical level's price.
	firstHeat, lastHeat = 0.2, 0.008
	// softness is the overload, as a share of a typical level's capacity, at which a unit costs as much as one that is bought.
	softness = 0.016
	// marginShare of that overload is kept free, so that most spans end within their capacity.
	marginShare = 0.4
	// After so many trials, the dread of each span fades to a share, and grows by a share of its overload.
	trialsPerDread, dreadKept, dreadGrowth = 15, 0.995, 0.3
	// Of the changes, singleShare are of one span. The others leave out each span of their cycle with skipShare.
	singleShare, skipShare = 0.15, 0.2
	// A trial is given up unless this many sweeps like the last would be enough. Within
	// nearShare of a typical level's price, it first looks for new routes.
	hope, nearShare = 2.5, 0.5
	// nearFit is the overload, as a share of the margin, at which the traffic may well fit.
	nearFit = 0.5
	// A trial has at most mostSweeps, and a change that is kept is followed by settlingSweeps.
	mostSweeps, settlingSweeps = 40, 4
	// longestSide is the most spans that one change lowers.
	longestSide = 3
)

// squeezer anneals the levels with overload allowed, at a price. It suits networks
// whose spans are all nearly full, where almost no single change leaves room for the traffic.
type squeezer struct {
	*designer
	spread *spread
	tally  tally
	best   *routing

	levels     []int
	capacities []float64
	// cost is that of the levels, and energy that of the spread.
	cost, energy float64
	trials       int
}

// change takes one span a level up or down.
type change struct{ span, way int }

// squeeze sets out from one routing, and returns the best that it meets within some work,
// or another if none beats that. It does so even with an error.
func (d *designer) squeeze(ctx context.Context, start, best *routing, work int, enough float64) (*routing, error) {
	s := &squeezer{designer: d, spread: newSpread(start, d.tree), best: best, levels: start.levels()}
	s.capacities, s.cost = d.p.capacities(s.levels), d.p.costOf(s.levels)
	s.tally.at = make([][]entry, len(s.levels))
	for _, q := range d.inequalities() {
		if !q.tolled {
			s.tally.add(q, s.capacities)
		}
	}
	soft := softness * d.p.size
	s.spread.stiffness, s.spread.margin = d.p.step/d.p.size/soft, marginShare*soft
	s.spread.provide(s.capacities)
	for range settlingSweeps {
		s.settle()
	}
	for begun := d.work(); d.work() < begun+work && s.best.cost() > enough && ctx.Err() == nil; {
		temperature := d.p.step * firstHeat * math.Pow(lastHeat/firstHeat, float64(d.work()-begun)/float64(work))
		if err := s.advance(ctx, temperature); err != nil {
			return s.best, err
		}
	}
	return s.best, nil
}

// advance tries one change, and now and then makes lasting overloads dearer.
func (s *squeezer) advance(ctx context.Context, temperature float64) error {
	if !s.try(s.propose(), s.cost+s.energy+temperature*s.random.ExpFloat64()) && s.trials < trialsPerDread {
		return nil
	}
	if sp := s.spread; s.trials >= trialsPerDread {
		for k, dread := range sp.dread {
			sp.dread[k] = max(0, dreadKept*dread+dreadGrowth*max(-2*sp.margin, sp.load[k]-s.capacities[k]))
		}
		sp.provide(s.capacities)
		s.trials = 0
	}
	s.settle()
	return s.harvest(ctx)
}

func (s *squeezer) settle() {
	s.spread.generate()
	for range settlingSweeps {
		s.spread.sweep()
	}
	s.spread.keep()
	s.energy = s.spread.energy()
}

// propose lowers a few spans in a row, and raises those of another way between their ends.
func (s *squeezer) propose() (changes []change) {
	p, weights := s.p, make([]float64, len(s.levels))
	for k := range weights {
		weights[k] = p.slope[k] * (1 + 2*s.random.Float64())
	}
	s.tree.work += len(weights)
	from, to := p.g.Ends(s.random.IntN(len(weights)))
	if s.random.IntN(2) == 0 {
		from = to
	}
	to = from
	for range 1 + s.random.IntN(longestSide) {
		arcs := p.g.Arcs(to)
		if arc := arcs[s.random.IntN(len(arcs))]; s.levels[arc.Span] > 0 && !math.IsInf(weights[arc.Span], 1) {
			changes, to, weights[arc.Span] = append(changes, change{arc.Span, down}), arc.To, math.Inf(1)
		}
	}
	s.tree.grow(from, to, func(k int) float64 { return weights[k] })
	for _, k := range s.tree.route(to) {
		if s.levels[k]+1 < len(p.stairs[k]) {
			changes = append(changes, change{k, up})
		}
	}
	if len(changes) > 0 && s.random.Float64() < singleShare {
		return changes[s.random.IntN(len(changes)):][:1]
	}
	return slices.DeleteFunc(changes, func(change) bool { return s.random.Float64() < skipShare })
}

// try makes some changes, and keeps them if the cost and the energy come below a limit.
func (s *squeezer) try(changes []change, limit float64) (kept bool) {
	cost, relief, opens := s.cost, 0.0, false
	for _, c := range changes {
		now, then := s.p.stairs[c.span][s.levels[c.span]], s.p.stairs[c.span][s.levels[c.span]+c.way]
		cost, opens = cost+then.Cost-now.Cost, opens || now.Capacity == 0
		relief += (s.spread.prices[c.span] - s.p.toll[c.span]) * float64(then.Capacity-now.Capacity)
	}
	// The energy is convex in the capacities, so it falls by no more than its slope says.
	if len(changes) == 0 || cost+max(0, s.energy-relief) >= limit {
		return false
	}
	violated := s.tally.violated
	for _, c := range changes {
		s.step(c.span, c.way)
	}
	if mended := violated - s.tally.violated; mended >= 0 {
		s.trials++
		s.spread.provide(s.capacities)
		if s.falls(limit-s.cost+float64(mended)*s.p.step, opens) {
			return true
		}
		s.spread.undo()
	}
	for _, c := range changes {
		s.step(c.span, -c.way)
	}
	s.spread.provide(s.capacities)
	return false
}

func (s *squeezer) step(k, way int) {
	now, then := s.p.stairs[k][s.levels[k]], s.p.stairs[k][s.levels[k]+way]
	s.levels[k], s.capacities[k], s.cost = s.levels[k]+way, float64(then.Capacity), s.cost+then.Cost-now.Cost
	s.tally.move(k, float64(then.Capacity-now.Capacity))
	s.tree.work += len(s.tally.at[k]) / 8
}

// falls reports whether shifting the traffic brings the energy below a limit. A span that opens needs new routes.
func (s *squeezer) falls(limit float64, opens bool) bool {
	energy, generated := s.spread.energy(), false
	for sweep := 0; sweep < mostSweeps && energy >= limit; sweep++ {
		if sweep == 1 && opens {
			s.spread.generate()
			generated = true
		}
		before := energy
		s.spread.sweep()
		if energy = s.spread.energy(); sweep == 0 || energy-hope*(before-energy) <= limit {
			continue
		}
		if generated || energy-limit > nearShare*s.p.step {
			return false
		}
		s.spread.generate()
		generated = true
	}
	return energy < limit
}

// harvest makes a routing of the levels, if they would be the best so far and the traffic seems to fit them.
func (s *squeezer) harvest(ctx context.Context) error {
	budget := s.p.toBeat(s.best) - s.cost
	if s.tally.violated > 0 || s.spread.tolls() >= budget || s.spread.overload() > nearFit*s.spread.margin || s.routed[instance.Key(s.levels)] ||
		s.p.metric(s.tree, s.spread.congestion(), false, nil).excess(s.capacities, 0) > 0 {
		return nil
	}
	r, q, err := s.route(ctx, s.spread, s.levels, budget)
	switch s.best = cheaper(s.best, r); {
	case r != nil && !r.within(s.levels): // whole units need more room than fractions
		for k, load := range r.load {
			if float64(load) > s.capacities[k] {
				s.spread.dread[k] += s.spread.margin + 1
			}
		}
		s.spread.provide(s.capacities)
		s.settle()
	case r == nil && q != nil && !q.tolled:
		s.tally.add(q, s.capacities)
	}
	return err
}

// tally counts the inequalities that some capacities violate.
type tally struct {
	// at has their weights by span.
	at       [][]entry
	slack    []float64
	violated int
}

func (t *tally) add(q *inequality, capacities []float64) {
	for x, k := range q.spans {
		t.at[k] = append(t.at[k], entry{len(t.slack), q.weights[x]})
	}
	slack := -q.excess(capacities, 0)
	if t.slack = append(t.slack, slack); slack < 0 {
		t.violated++
	}
}

// move changes span k's capacity by some units.
func (t *tally) move(k int, units float64) {
	for _, e := range t.at[k] {
		was := t.slack[e.row]
		if t.slack[e.row] += e.weight * units; was >= 0 && t.slack[e.row] < 0 {
			t.violated++
		} else if was < 0 && t.slack[e.row] >= 0 {
			t.violated--
		}
	}
}
