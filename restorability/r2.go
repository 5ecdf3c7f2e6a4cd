package restorability

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// R2 is a design's restorability over all ordered pairs of cuts, under one
// mechanism. Except in ByClass it counts protected units: all working units,
// or platinum and gold in the models that protect by class.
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

	protected []int
	alone     []int     // units down when each span fails alone
	rows      [][]entry // the pairs that lose other than the sum of that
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

type entry struct{ second, down int }

// Pair returns the result for two different spans.
func (r *R2) Pair(first, second int) Pair {
	p := Pair{first, second, r.alone[first] + r.alone[second], r.protected[first] + r.protected[second]}
	row := r.rows[first]
	if at, found := slices.BinarySearchFunc(row, second, func(e entry, k int) int { return e.second - k }); found {
		p.Down = row[at].down
	}
	return p
}

func (r *R2) eachPair(visit func(Pair)) {
	for i, row := range r.rows {
		for j := range r.rows {
			down := r.alone[i] + r.alone[j]
			if len(row) > 0 && row[0].second == j {
				down, row = row[0].down, row[1:]
			}
			if i != j {
				visit(Pair{i, j, down, r.protected[i] + r.protected[j]})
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

// rowTotals is what the pairs with one first span add to the whole.
type rowTotals struct {
	extra    ClassUnits // down beyond what the spans lose alone
	unproven int
}

// R2 fails every ordered pair of spans, on all cores.
func (a *Analyzer) R2(ctx context.Context, m Mechanism) (*R2, error) {
	spans := len(a.loading.Working)
	r := &R2{Mechanism: m, protected: a.loading.Promised(1), alone: make([]int, spans), rows: make([][]entry, spans)}
	alone := make([]ClassUnits, spans)
	restorer := a.NewRestorer()
	for k := range spans {
		out, err := restorer.Restore(ctx, m, k)
		if err != nil {
			return nil, err
		}
		alone[k], r.alone[k] = out.Down[0], a.loading.Surviving(1, out.Down[0])
	}
	// Order does not matter to Optimal, so one half mirrors the other.
	mirrored := m == Optimal && a.HasMechanisms()
	totals := make([]rowTotals, spans)
	err := parallel.Do(ctx, spans, func(ctx context.Context) func(int) error {
		restorer := a.NewRestorer()
		return func(i int) error {
			for j := range spans {
				if i == j || mirrored && j < i || a.Independent(m, i, j) {
					continue
				}
				out, err := restorer.Restore(ctx, m, i, j)
				if err = cmp.Or(err, ctx.Err()); err != nil {
					return err
				}
				totals[i].add(out, alone)
				if down := a.loading.Surviving(1, out.Down[0]) + a.loading.Surviving(1, out.Down[1]); down != r.alone[i]+r.alone[j] {
					r.rows[i] = append(r.rows[i], entry{j, down})
				}
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	if mirrored {
		r.mirror()
		totals = slices.Repeat(totals, 2)
	}
	r.summarise()
	r.summariseClasses(a.loading, alone, totals)
	return r, nil
}

func (t *rowTotals) add(out *Outcome, alone []ClassUnits) {
	for x, k := range out.Failed {
		for class, units := range out.Down[x] {
			t.extra[class] += units - alone[k][class]
		}
	}
	if out.Unproven {
		t.unproven++
	}
}

func (r *R2) mirror() {
	rows := make([][]entry, len(r.rows))
	for i, row := range r.rows {
		rows[i] = append(rows[i], row...)
		for _, e := range row {
			rows[e.second] = append(rows[e.second], entry{i, e.down})
		}
	}
	r.rows = rows
}

func (r *R2) summarise() {
	down := make([]int, len(r.rows))
	r.Min = 1
	r.eachPair(func(p Pair) {
		if p.Down > 0 {
			r.Unrestored += p.Down
			down[p.First] += p.Down
			down[p.Second] += p.Down
			r.Min = min(r.Min, p.R2())
			r.Histogram[10*(p.Protected-p.Down)/p.Protected]++
		} else if p.Protected > 0 {
			r.Histogram[10]++
		}
	})
	others, protected, alone := len(r.rows)-1, 0, 0
	for k, units := range r.protected {
		protected, alone = protected+units, alone+r.alone[k]
	}
	r.R1 = loading.Share(protected-alone, protected)
	r.Average = restoredShare(r.Unrestored, 2*others, protected)
	for k, units := range r.protected {
		r.PerSpan = append(r.PerSpan, restoredShare(down[k], 2, (others-1)*units+protected))
	}
}

// restoredShare is the share not down among units that each fail some times.
func restoredShare(down, times, units int) float64 {
	if down == 0 {
		return 1
	}
	return 1 - float64(down)/(float64(times)*float64(units))
}

func (r *R2) summariseClasses(l *loading.Loading, alone []ClassUnits, totals []rowTotals) {
	times := 2 * (len(alone) - 1)
	for _, t := range totals {
		r.Unproven += t.unproven
	}
	for _, class := range networks.Classes() {
		working, single, extra := l.UnitsOf(class), 0, 0
		for _, down := range alone {
			single += down[class]
		}
		for _, t := range totals {
			extra += t.extra[class]
		}
		if working > 0 {
			r.ByClass = append(r.ByClass, ClassRestorability{class, working, loading.Share(working-single, working), restoredShare(times*single+extra, times, working)})
		}
	}
}
