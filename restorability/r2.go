package restorability

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// R2 is a design's restorability over all ordered pairs of cuts, under one
// mechanism. Except in ByClass it counts protected units: all working units,
// or platinum and gold in the models that protect by class. In an end-to-end
// design they are demand units, so one that both cuts hit counts once.
type R2 struct {
	Mechanism Mechanism
	// R1 is the share that this mechanism restores after a single cut.
	R1 float64
	// Average is the share restored over all pairs, and Min that of the worst
	// pair with units to lose.
	Average, Min float64
	// Unrestored is the units left down, summed over ordered pairs.
	Unrestored int
	// Unproven counts the ordered pairs whose Outcome is.
	Unproven int
	// PerSpan is Average over the pairs that include each span, first or second.
	PerSpan []float64
	// Histogram[b] counts the ordered pairs that restore at least b tenths of
	// their units, and less than b + 1. So the last is those fully restored.
	Histogram [11]int
	// ByClass has the classes that are present, best first.
	ByClass []ClassRestorability

	protected []int // units hit when each span fails alone
	unbuilt   []bool
	alone     []int     // units down when each span fails alone
	rows      [][]entry // the pairs that hit or lose other than the sum of those
}

// ClassRestorability is the share of one class's units that is restored.
type ClassRestorability struct {
	Class networks.Class
	// Working is the class's units, summed over spans.
	Working int
	R1, R2  float64
}

// Pair is the failure of one span and then another.
type Pair struct {
	First, Second int
	// Down of the two spans' Protected units stay down.
	Down, Protected int
}

// R2 is the share of the pair's units that is restored, or 1 if it has none.
func (p Pair) R2() float64 { return loading.Share(p.Protected-p.Down, p.Protected) }

type entry struct{ second, down, protected int }

// Pair returns the result for two different spans.
func (r *R2) Pair(first, second int) Pair {
	p := Pair{first, second, r.alone[first] + r.alone[second], r.protected[first] + r.protected[second]}
	row := r.rows[first]
	if at, found := slices.BinarySearchFunc(row, second, func(e entry, k int) int { return e.second - k }); found {
		p.Down, p.Protected = row[at].down, row[at].protected
	}
	return p
}

func (r *R2) eachPair(visit func(Pair)) {
	for i, row := range r.rows {
		for j := range r.rows {
			p := Pair{i, j, r.alone[i] + r.alone[j], r.protected[i] + r.protected[j]}
			if len(row) > 0 && row[0].second == j {
				p.Down, p.Protected, row = row[0].down, row[0].protected, row[1:]
			}
			if i != j && !r.unbuilt[i] && !r.unbuilt[j] {
				visit(p)
			}
		}
	}
}

// Worst returns up to n pairs that leave the most units down, each in its
// worse order. Ties go to the pair with fewer units, then to earlier spans.
func (r *R2) Worst(n int) []Pair {
	var worst []Pair
	least := 1
	prune := func() {
		slices.SortStableFunc(worst, func(a, b Pair) int { return cmp.Or(b.Down-a.Down, a.Protected-b.Protected) })
		if len(worst) > n {
			least, worst = worst[max(n, 0)].Down, worst[:max(n, 0)]
		}
	}
	r.eachPair(func(p Pair) {
		if p.Down < least {
			return
		}
		if other := r.Pair(p.Second, p.First).Down; p.Down > other || p.Down == other && p.First < p.Second {
			if worst = append(worst, p); len(worst)/2 > max(n, 100) {
				prune()
			}
		}
	})
	prune()
	return worst
}
