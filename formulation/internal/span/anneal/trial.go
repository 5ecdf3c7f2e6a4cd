package anneal

import (
	"math"
	"slices"
)

const (
	// A trial lowers a span by one level, and by each further one with the chance deeper, up to mostLevels.
	// With the chance wider, it goes on to a span beside that.
	mostLevels, deeper, wider = 3, 0.35, 0.15
	// It has up to mostSweeps, and goes on while hope times the last one's gain would be enough.
	mostSweeps, hope = 40, 5
	// A shift must save this share of the violation that the trial has caused.
	worthShare = 0.12
	// A trial cannot expect to remove more than this share of the energy that was there before it.
	backgroundShare = 0.5
)

// move is a span with the level that it had.
type move struct{ span, from int }

// trial lowers a few spans, and keeps that unless the cost and the penalty together rise by more than an allowance.
// Trials that only raise spans are no use: they pass too easily, and settle does that where it is needed.
func (a *Annealer) trial(allowance float64) {
	cost, limit := a.cost, a.total()+allowance
	a.moves = a.moves[:0]
	for k, more := a.random.IntN(len(a.at)), true; more; k, more = a.beside(k), a.random.Float64() < wider {
		levels := 1
		for levels < mostLevels && a.random.Float64() < deeper {
			levels++
		}
		if a.at[k] > 0 && !a.moved(k) {
			a.moveTo(k, max(0, a.at[k]-levels))
		}
	}
	if len(a.moves) == 0 {
		return
	}
	if a.mend(limit) {
		a.keep()
		return
	}
	for _, m := range a.moves {
		a.at[m.span] = m.from
	}
	a.cost = cost
	a.undo()
}

// mend shifts traffic, and raises one span if that is not enough. It reports whether the total came below a limit.
func (a *Annealer) mend(limit float64) bool {
	background, raised := a.stiffness*a.kept.energy, false
	for sweeps := 0; sweeps < mostSweeps && a.cost+(1-backgroundShare)*background < limit; {
		if a.total() < limit {
			if !a.wake() {
				return true
			}
			continue
		}
		before := a.energy
		a.sweep(max(a.worth, worthShare*math.Sqrt(positive(a.energy-a.kept.energy))))
		if sweeps++; a.total()-hope*a.stiffness*(before-a.energy) < limit {
			continue
		}
		if raised || !a.raise(limit-a.cost-background) {
			return false
		}
		raised = true
	}
	return false
}

// raise makes the step up that gains most within a budget, and reports whether any gains.
func (a *Annealer) raise(budget float64) bool {
	best, bestLevel, highest := -1, 0, 0.0
	for k, at := range a.at {
		levels := a.levels[k]
		for to := at + 1; to < len(levels) && to <= at+mostLevels && levels[to].Cost-levels[at].Cost <= budget; to++ {
			relief := a.relief(k, float64(levels[to].Capacity-levels[at].Capacity))
			if relief == 0 || a.moved(k) {
				break
			}
			if gain := a.stiffness*relief - (levels[to].Cost - levels[at].Cost); gain > highest {
				best, bestLevel, highest = k, to, gain
			}
		}
	}
	if best >= 0 {
		a.moveTo(best, bestLevel)
	}
	return best >= 0
}

func (a *Annealer) moveTo(k, level int) {
	a.moves = append(a.moves, move{k, a.at[k]})
	a.cost += a.levels[k][level].Cost - a.levels[k][a.at[k]].Cost
	a.at[k] = level
	a.provide(k, float64(a.levels[k][level].Capacity))
}

func (a *Annealer) moved(k int) bool {
	return slices.ContainsFunc(a.moves, func(m move) bool { return m.span == k })
}

// beside picks a span at an end of span k.
func (a *Annealer) beside(k int) int {
	node, other := a.p.Graph.Ends(k)
	if a.random.IntN(2) == 0 {
		node = other
	}
	arcs := a.p.Graph.Arcs(node)
	return arcs[a.random.IntN(len(arcs))].Span
}
