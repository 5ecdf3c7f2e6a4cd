package reroute

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// pair is a number of units for each of two failed spans.
type pair struct{ spans, units [2]int }

// improvePair routes two of the failed spans anew within the room, and
// returns an upper bound on what they can restore together.
//
// By Hu's theorem ("Multi-commodity network flows", 1963), two commodities fit
// in half units exactly when their sum and their difference each fit as one
// commodity. Whole units nearly always reach the same total.
func (r *Router) improvePair(x, y int) (bound int) {
	i, j := r.failed[x], r.failed[y]
	r.begin(r.first, i, r.want[x])
	r.begin(r.second, j, r.want[y])
	mostI := r.maximise(r.first, i, r.want[x])
	beside := r.maximiseBeside(j, r.want[y])
	mostJ := beside
	if beside < r.want[y] {
		r.alone.Reset()
		r.add(r.alone, 1, r.second)
		mostJ = r.maximise(r.alone, j, r.want[y])
	}
	if beside >= r.floor[y] {
		r.adopt(x, y, mostI, beside)
	}
	if beside == mostJ {
		return mostI + mostJ
	}
	bound = mostI + mostJ - r.combine(pair{[2]int{i, j}, [2]int{mostI, mostJ}})
	for sum, step := bound, 1; sum > r.best.Restored[x]+r.best.Restored[y]; sum, step = sum-max(1, step/4), step*2 {
		if refuted := r.trySplits(x, y, sum, max(r.floor[x], sum-mostJ), min(mostI, sum-r.floor[y])); refuted && sum == bound {
			bound--
		}
	}
	return bound
}

// trySplits looks for a routing of sum units that gives the first span from
// least to most of them, and reports whether there can be none. Three splits
// are enough to refute all: strictly between least and most, the same cuts are
// tight, and only the parity of the split matters.
func (r *Router) trySplits(x, y, sum, least, most int) (refuted bool) {
	refuted = true
	for units := most; units >= max(least, most-2); units-- {
		p := pair{[2]int{r.failed[x], r.failed[y]}, [2]int{units, sum - units}}
		r.retarget(p)
		found := r.matchParity(p, quickTries)
		if !found && r.parityForbids(p) {
			continue
		}
		if found || r.matchParity(p, patientTries) {
			r.adopt(x, y, units, sum-units)
			return false
		}
		refuted = false
	}
	return refuted
}

// adopt takes the first and second flows as the routing of two failed spans.
func (r *Router) adopt(x, y, unitsX, unitsY int) {
	if unitsX+unitsY <= r.best.Restored[x]+r.best.Restored[y] {
		return
	}
	i, j := r.failed[x], r.failed[y]
	paths := slices.DeleteFunc(r.best.Paths, func(p Path) bool { return p.Span == i || p.Span == j })
	r.amounts = r.first.AppendTo(r.amounts[:0])
	paths = r.appendPaths(paths, i, unitsX, r.amounts)
	r.amounts = r.second.AppendTo(r.amounts[:0])
	r.best.Paths = r.appendPaths(paths, j, unitsY, r.amounts)
	r.tally()
}

// combine routes the sum and the difference of two commodities, starting from
// the first and second flows, and returns the units by which they fail to fit.
func (r *Router) combine(p pair) (short int) {
	r.combined = p
	return max(r.combineInto(r.sum, 1), r.combineInto(r.difference, -1))
}

func (r *Router) combineInto(f *routes.Flow, sign int) (short int) {
	f.Reset()
	r.add(f, 1, r.first)
	r.add(f, float64(sign), r.second)
	r.supplyPair(f, r.combined, sign)
	f.Trim()
	return int(f.Push())
}

func (r *Router) supplyPair(f *routes.Flow, p pair, sign int) {
	r.supply(f, p.spans[0], p.units[0])
	r.supply(f, p.spans[1], sign*p.units[1])
}

// retarget moves the sum and the difference to other amounts, which must fit.
func (r *Router) retarget(p pair) {
	change := pair{p.spans, [2]int{p.units[0] - r.combined.units[0], p.units[1] - r.combined.units[1]}}
	r.combined = p
	r.supplyPair(r.sum, change, 1)
	r.supplyPair(r.difference, change, -1)
	r.sum.Push()
	r.difference.Push()
}

const quickTries, patientTries = 4, 200

// matchParity looks for a sum and a difference that have the same parity on
// every span. Their half-sum and half-difference are then whole, and become
// the first and second flows. In turn it holds one of the two, and fits the
// other to it; when that fails, it flips the held one on the cut to blame.
func (r *Router) matchParity(p pair, tries int) bool {
	random := uint64(tries)
	for try := range tries {
		held, free, sign := r.difference, r.sum, 1
		if try%2 == 1 {
			held, free, sign = r.sum, r.difference, -1
		}
		if r.fitTrial(held, free, p, sign) {
			r.first.Reset()
			r.add(r.first, 0.5, r.trial)
			r.add(r.first, 0.5, held)
			r.second.Reset()
			r.add(r.second, 0.5*float64(sign), r.trial)
			r.add(r.second, -0.5*float64(sign), held)
			return true
		}
		wasteful := slices.DeleteFunc(r.Graph.Cut(r.trial.Reached()), func(k int) bool { return r.trial.Capacity[k] == r.room[k] })
		random = random*6364136223846793005 + 1442695040888963407 // Knuth's MMIX generator
		direction := float64(random>>62&2) - 1
		for n := range wasteful {
			k := wasteful[(n+int(random>>33))%len(wasteful)]
			if r.circulate(held, k, direction) || r.circulate(held, k, -direction) {
				break
			}
		}
	}
	return false
}

func odd(amount float64) bool { return int64(amount)&1 != 0 }

// fitTrial makes the trial flow do the free one's work with the held one's
// parity. Once amounts and capacities have that parity, every step is even.
func (r *Router) fitTrial(held, free *routes.Flow, p pair, sign int) bool {
	r.trial.Reset()
	r.add(r.trial, 1, free)
	r.supplyPair(r.trial, p, sign)
	for k, room := range r.room {
		on := held.On(k)
		r.trial.Capacity[k] = room - float64(int64(room-on)&1)
		if odd(on - free.On(k)) {
			r.trial.Send(k, math.Copysign(1, on-free.On(k)))
		}
	}
	r.trial.Trim()
	return r.trial.Push() == 0
}

// circulate sends one unit round a cycle through a span, if there is one with room.
func (r *Router) circulate(f *routes.Flow, span int, direction float64) bool {
	room := r.room[span]
	f.Send(span, direction)
	r.room[span] = math.Inf(-1) // so that the unit cannot just go back
	stuck := f.Push()
	r.room[span] = room
	if stuck > 0 {
		f.Send(span, -direction)
	}
	return stuck == 0
}

// parityForbids proves that no routing in whole units exists, where it can.
// At each node, capacity plus demand has the parity of the unused capacity.
// A tight cut has none unused, so each piece of the network between tight cuts
// must have an even total. See Frank, "Packing paths, circuits, and cuts" (1990).
func (r *Router) parityForbids(p pair) bool {
	var full []int
	for k, room := range r.room {
		if room == 0 || r.tight(r.sum, k) || r.tight(r.difference, k) {
			full = append(full, k)
		}
	}
	piece := r.Graph.Components(full...)
	totals := make([]int, len(piece))
	count := func(span, units int) {
		from, to := r.Graph.Ends(span)
		totals[piece[from]] += units
		totals[piece[to]] += units
	}
	for _, k := range full {
		count(k, int(r.room[k]))
	}
	count(p.spans[0], p.units[0])
	count(p.spans[1], p.units[1])
	return slices.ContainsFunc(totals, func(units int) bool { return units&1 != 0 })
}

// tight reports whether the span lies in a cut that the flow must fill.
func (r *Router) tight(f *routes.Flow, span int) bool {
	on := f.On(span)
	return math.Abs(on) == r.room[span] && !r.circulate(f, span, -math.Copysign(1, on))
}
