package restorability

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// toll is the units of each class that failures hit, and those of them that stay down.
type toll struct{ hit, down ClassUnits }

func tollOf(out *Outcome) (t toll) {
	for _, down := range out.Down {
		t.add(1, toll{down, down})
	}
	for _, p := range out.Paths {
		t.hit[p.Class] += p.Units
	}
	return t
}

func (t *toll) add(times int, other toll) {
	for class := range t.hit {
		t.hit[class] += times * other.hit[class]
		t.down[class] += times * other.down[class]
	}
}

// rowTotals is what the pairs with one first span add to the whole.
type rowTotals struct {
	extra    toll // beyond that of the spans alone
	unproven int
}

// R2 fails every ordered pair of spans, on all cores.
func (a *Analyzer) R2(ctx context.Context, m Mechanism) (*R2, error) {
	l, spans := a.loading, len(a.loading.Working)
	r := &R2{Mechanism: m, unbuilt: l.Unbuilt, protected: make([]int, spans), alone: make([]int, spans), rows: make([][]entry, spans)}
	alone := make([]toll, spans)
	restorer := a.NewRestorer()
	for k := range spans {
		out, err := restorer.Restore(ctx, m, k)
		if err != nil {
			return nil, err
		}
		alone[k] = tollOf(out)
		r.protected[k], r.alone[k] = l.Surviving(1, alone[k].hit), l.Surviving(1, alone[k].down)
	}
	// Order does not matter to Optimal, so one half mirrors the other.
	mirrored := m == Optimal && a.hasMechanisms()
	totals := make([]rowTotals, spans)
	err := parallel.Do(ctx, spans, func(ctx context.Context) func(int) error {
		restorer := a.NewRestorer()
		return func(i int) error {
			for j := range spans {
				if i == j || mirrored && j < i || l.Unbuilt[i] || l.Unbuilt[j] || a.Independent(m, i, j) {
					continue
				}
				out, err := restorer.Restore(ctx, m, i, j)
				if err = cmp.Or(err, ctx.Err()); err != nil {
					return err
				}
				both := tollOf(out)
				totals[i].add(both, alone[i], alone[j], out.Unproven)
				e := entry{j, l.Surviving(1, both.down), l.Surviving(1, both.hit)}
				if e != (entry{j, r.alone[i] + r.alone[j], r.protected[i] + r.protected[j]}) {
					r.rows[i] = append(r.rows[i], e)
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
	r.summariseClasses(alone, totals, a.existingSpans())
	return r, nil
}

func (t *rowTotals) add(both, first, second toll, unproven bool) {
	t.extra.add(1, both)
	t.extra.add(-1, first)
	t.extra.add(-1, second)
	if unproven {
		t.unproven++
	}
}

func (r *R2) mirror() {
	rows := make([][]entry, len(r.rows))
	for i, row := range r.rows {
		rows[i] = append(rows[i], row...)
		for _, e := range row {
			rows[e.second] = append(rows[e.second], entry{i, e.down, e.protected})
		}
	}
	r.rows = rows
}

// fraction is units down out of units hit. Sums over all pairs can outgrow an int.
type fraction struct{ down, hit float64 }

func (f *fraction) add(down, hit int) { f.down, f.hit = f.down+float64(down), f.hit+float64(hit) }

func (f fraction) restored() float64 {
	if f.down == 0 {
		return 1
	}
	return 1 - f.down/f.hit
}

func (r *R2) summarise() {
	var all fraction
	bySpan := make([]fraction, len(r.rows))
	r.Min = 1
	r.eachPair(func(p Pair) {
		all.add(p.Down, p.Protected)
		bySpan[p.First].add(p.Down, p.Protected)
		bySpan[p.Second].add(p.Down, p.Protected)
		if p.Down > 0 {
			r.Unrestored += p.Down
			r.Min = min(r.Min, p.R2())
			r.Histogram[10*(p.Protected-p.Down)/p.Protected]++
		} else if p.Protected > 0 {
			r.Histogram[10]++
		}
	})
	protected, alone := 0, 0
	for k, units := range r.protected {
		protected, alone = protected+units, alone+r.alone[k]
		r.PerSpan = append(r.PerSpan, bySpan[k].restored())
	}
	r.R1, r.Average = loading.Share(protected-alone, protected), all.restored()
}

func (r *R2) summariseClasses(alone []toll, totals []rowTotals, spans int) {
	var single, extra toll
	for _, t := range alone {
		single.add(1, t)
	}
	for _, t := range totals {
		extra.add(1, t.extra)
		r.Unproven += t.unproven
	}
	times := float64(2 * (spans - 1))
	for _, class := range networks.Classes() {
		working, down := single.hit[class], single.down[class]
		pairs := fraction{times * float64(down), times * float64(working)}
		if pairs.add(extra.down[class], extra.hit[class]); working > 0 {
			r.ByClass = append(r.ByClass, ClassRestorability{class, working, loading.Share(working-down, working), pairs.restored()})
		}
	}
}
