package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
)

const (
	// mostLevels is how many levels of capacity one move may go up or down.
	mostLevels = 3
	// Past requirementsPerSpan each step is slow, so only keptShare of them are kept.
	requirementsPerSpan, keptShare = 12, 2.0 / 3
	// Every stepsPerDecay steps all penalties shrink to about decay of what they
	// were, so that requirements unmet long ago do not outweigh those unmet now.
	stepsPerDecay, decay = 500, 0.3
	// unmetCharge is added to the shortage of each unmet requirement, so that
	// meeting one outright beats easing several.
	unmetCharge = 6
	// A span may not undo a move for leastTenure steps, plus up to tenureSpread by chance.
	leastTenure, tenureSpread = 2, 3
	// tieBreak prefers the larger change in cost among moves that relieve nothing.
	tieBreak = 1e-9
)

// The directions of a move.
const down, up = 0, 1

// LocalSearch is a weighted local search over the spans' capacities alone. It
// keeps the cost below a target, and trades capacity between spans until every
// requirement that it knows is met. A requirement's penalty rises while it stays
// unmet, which leads out of local minima, as in the row weighting of Gao, Yao,
// Weise and Li for set covering (2015).
type LocalSearch struct {
	// Work counts the inner steps made, as a clock that every run agrees on.
	Work int

	random *rand.Rand
	// levels lists each span's sensible capacities, and at says which it has.
	levels [][]capacity.Level
	at     []int
	cost   float64
	// free, unless nil, marks the only spans that may move.
	free []bool

	requirements []*requirement
	// bySpan lists the requirements that a span counts towards.
	bySpan [][]stake
	step   int
	// tabuUntil is, by direction, the step from which each span may move that way again.
	tabuUntil [2][]int
}

// requirement is Σ weight·capacity ≥ some least, with a largest weight of 1.
type requirement struct {
	across         []rows.Weighted
	slack, penalty float64
	lastUnmet      int
	guess          bool
}

type stake struct {
	in     *requirement
	weight float64
}

// NewLocalSearch starts at the lowest levels that hold some capacities.
func NewLocalSearch(levels [][]capacity.Level, start []int, random *rand.Rand) *LocalSearch {
	spans := len(levels)
	x := &LocalSearch{
		random: random, levels: levels, at: make([]int, spans),
		bySpan: make([][]stake, spans), tabuUntil: [2][]int{make([]int, spans), make([]int, spans)},
	}
	for k := range levels {
		x.cost += levels[k][0].Cost
	}
	x.Restart(start, nil)
	return x
}

// Restart goes to the lowest levels that hold some capacities. From there it
// changes only the spans that are free, or all if that is nil.
func (x *LocalSearch) Restart(capacities []int, free []bool) {
	x.free = free
	for k, levels := range x.levels {
		x.moveTo(k, capacity.LevelFor(levels, capacities[k]))
	}
	for _, r := range x.requirements {
		r.penalty = 1
	}
}

// Release lets the search change every span again.
func (x *LocalSearch) Release() { x.free = nil }

// Capacities returns where the search stands.
func (x *LocalSearch) Capacities() []int {
	capacities := make([]int, len(x.at))
	for k, at := range x.at {
		capacities[k] = x.levels[k][at].Capacity
	}
	return capacities
}

// Require adds requirements, each at the mean penalty of the others.
func (x *LocalSearch) Require(requirements ...separate.Requirement) {
	for _, r := range requirements {
		x.require(r.Across, r.Least)
	}
}

func (x *LocalSearch) require(across []rows.Weighted, least float64) {
	if len(x.requirements) >= requirementsPerSpan*len(x.at) {
		x.Forget(keptShare)
	}
	scale := 0.0
	for _, a := range across {
		scale = max(scale, a.Weight)
	}
	r := &requirement{slack: tolerance - least/scale, penalty: 1, lastUnmet: x.step}
	for _, other := range x.requirements {
		r.penalty += other.penalty / float64(len(x.requirements))
	}
	for _, a := range across {
		r.across = append(r.across, rows.Weighted{Span: a.Span, Weight: a.Weight / scale})
		r.slack += a.Weight / scale * float64(x.levels[a.Span][x.at[a.Span]].Capacity)
	}
	x.index(r)
}

// Guess is Require for something that a design may not need. It lasts until Forget.
func (x *LocalSearch) Guess(r separate.Requirement) {
	x.Require(r)
	x.requirements[len(x.requirements)-1].guess = true
}

func (x *LocalSearch) index(r *requirement) {
	x.requirements = append(x.requirements, r)
	for _, a := range r.across {
		x.bySpan[a.Span] = append(x.bySpan[a.Span], stake{r, a.Weight})
	}
}

// Forget drops the guesses, and keeps a share of the requirements: those unmet most lately.
func (x *LocalSearch) Forget(share float64) {
	kept := slices.DeleteFunc(x.requirements, func(r *requirement) bool { return r.guess })
	slices.SortStableFunc(kept, func(a, b *requirement) int { return b.lastUnmet - a.lastUnmet })
	x.requirements = nil
	clear(x.bySpan)
	for _, r := range kept[:int(share*float64(len(kept)))] {
		x.index(r)
	}
}

// Seek searches until the cost is below the target and every requirement is
// met, and reports whether that came before Work reached a limit.
func (x *LocalSearch) Seek(target float64, workLimit int) bool {
	var unmet []*requirement
	for x.Work < workLimit {
		x.step++
		for x.cost >= target {
			var saving move
			for k := range x.at {
				x.rate(&saving, k, down)
			}
			if x.apply(saving, down); !saving.found {
				x.Work = workLimit
				return false
			}
		}
		unmet = unmet[:0]
		for _, r := range x.requirements {
			if r.slack < 0 {
				r.penalty++
				r.lastUnmet = x.step
				unmet = append(unmet, r)
			}
		}
		if x.Work += len(x.requirements) + len(x.at); len(unmet) == 0 {
			return true
		}
		if x.step%stepsPerDecay == 0 {
			for _, r := range x.requirements {
				r.penalty = 1 + r.penalty*decay
			}
		}
		var relief move
		for _, a := range unmet[x.random.IntN(len(unmet))].across {
			x.rate(&relief, a.Span, up)
		}
		x.apply(relief, up)
	}
	return false
}

// move takes a span to another level. One that is tabu is made only for want of any other.
type move struct {
	found, tabu bool
	span, level int
	merit       float64
}

// rate keeps the best of span k's moves in one direction, by the weighted
// shortage that they remove for each unit of cost that they add or save.
func (x *LocalSearch) rate(best *move, k, direction int) {
	tabu := x.tabuUntil[direction][k] > x.step
	if tabu && best.found && !best.tabu || x.free != nil && !x.free[k] {
		return
	}
	levels, sign := x.levels[k], 2*direction-1
	var change, relief [mostLevels]float64
	moves := 0
	for to := x.at[k] + sign; moves < mostLevels && to >= 0 && to < len(levels); to += sign {
		change[moves] = float64(levels[to].Capacity - levels[x.at[k]].Capacity)
		moves++
	}
	if moves == 0 {
		return
	}
	worst := min(0, change[moves-1])
	for _, s := range x.bySpan[k] {
		if s.in.slack+s.weight*worst >= 0 {
			continue
		}
		before := shortage(s.in.slack)
		for m := range moves {
			relief[m] += s.in.penalty * (before - shortage(s.in.slack+s.weight*change[m]))
		}
	}
	x.Work += len(x.bySpan[k])
	for m := range moves {
		to := x.at[k] + sign*(m+1)
		merit := (relief[m] - tieBreak) / math.Abs(levels[to].Cost-levels[x.at[k]].Cost)
		if !best.found || best.tabu && !tabu || merit > best.merit {
			*best = move{true, tabu, k, to, merit}
		}
	}
}

func shortage(slack float64) float64 {
	if slack >= 0 {
		return 0
	}
	return unmetCharge - slack
}

func (x *LocalSearch) apply(m move, direction int) {
	if m.found {
		x.moveTo(m.span, m.level)
		x.tabuUntil[1-direction][m.span] = x.step + leastTenure + x.random.IntN(tenureSpread)
	}
}

func (x *LocalSearch) moveTo(k, level int) {
	from, to := x.levels[k][x.at[k]], x.levels[k][level]
	for _, s := range x.bySpan[k] {
		s.in.slack += s.weight * float64(to.Capacity-from.Capacity)
	}
	x.cost += to.Cost - from.Cost
	x.at[k] = level
}
