package formulation

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// An LP buys fractions of the module that is cheapest by the unit, so its bound
// is weak. Rounded rows mend that. Each comes from a row Σ a·n ≥ b on module
// counts alone, by mixed-integer rounding with a module size as the divisor
// (Nemhauser and Wolsey, 1990).

// rounder finds the rounded rows that a point violates.
type rounder struct {
	*builder
	divisors []float64

	values []float64
	found  []roundedRow
}

const (
	// leastDepth is how far a row must cut off the point to be worth adding.
	leastDepth = 0.01
	mostSummed = 6
)

// roundedRow is expr ≥ 0.
type roundedRow struct {
	expr  solver.Expr
	depth float64
}

// newRounder returns nil if all capacity is bought by the unit.
func newRounder(b *builder) *rounder {
	r := &rounder{builder: b}
	for _, shop := range b.shops {
		for _, module := range shop.modules {
			r.divisors = append(r.divisors, float64(module.Size))
		}
	}
	slices.Sort(r.divisors)
	r.divisors = slices.Compact(r.divisors)
	const mostDivisors = 6
	r.divisors = r.divisors[max(0, len(r.divisors)-mostDivisors):]
	if slices.Equal(r.divisors, []float64{1}) {
		return nil
	}
	return r
}

// violated returns the most violated rounded rows.
func (r *rounder) violated(values []float64) []solver.Expr {
	r.values, r.found = values, nil
	if reach := slices.Max(r.divisors); r.joint() {
		r.openSpans()
		const cutsPerSpan = 100
		for x := 0; x < len(r.pool.cuts); x++ {
			if c := r.pool.cuts[x]; r.roundDemandAcross(c, reach) && len(r.pool.cuts) < r.pool.affordable(cutsPerSpan) {
				r.pool.grow(c)
			}
		}
	} else {
		r.roundConditions(reach)
	}
	slices.SortStableFunc(r.found, func(a, b roundedRow) int { return cmp.Compare(b.depth, a.depth) })
	var rows []solver.Expr
	for _, row := range r.found[:min(len(r.found), r.spans)] {
		rows = append(rows, row.expr)
	}
	return rows
}

// roundConditions rounds, for fixed routing, each span's working load and the
// conditions whose slack is within reach of rounding.
func (r *rounder) roundConditions(reach float64) {
	for k := range r.spans {
		e := r.capacity(k)
		e.Constant -= float64(r.most.working(k))
		r.roundFamily([]solver.Expr{e})
	}
	p := r.pointAt(r.values)
	p.down = nil
	const newCutsPerSpan = 10
	r.widen(p, reach/2, newCutsPerSpan)
	var tight []scored
	for _, c := range r.pool.cuts {
		tight = r.appendTight(tight[:0], c, p, reach)
		var family []solver.Expr
		for _, t := range tight {
			family = append(family, r.surplus(t.condition))
		}
		r.roundFamily(family)
	}
	for _, c := range r.pool.weighted {
		if !c.soft && c.slack(p) < reach {
			r.roundFamily([]solver.Expr{r.surplus(c)})
		}
	}
}

// roundDemandAcross rounds what any routing must send across a cut, and
// reports whether the cut is near binding.
//
//	Σ_{k ∈ δ \ F} capacity_k ≥ the demand across δ that must survive F
func (r *rounder) roundDemandAcross(c *cut, reach float64) (near bool) {
	demand := r.demandAcross(c)
	capacity, total := make([]float64, len(c.spans)), 0.0
	for x, k := range c.spans {
		capacity[x] = r.capacity(k).Value(r.values)
		total += capacity[x]
	}
	var family []solver.Expr
	without := func(t tier, failed ...int) {
		slack := total - float64(demand[t])
		for _, x := range failed {
			slack -= capacity[x]
		}
		if slack >= reach || demand[t] == 0 {
			return
		}
		e := solver.Expr{Constant: -float64(demand[t])}
		for x, k := range c.spans {
			if !slices.Contains(failed, x) {
				e.AddExpr(1, r.capacity(k))
			}
		}
		family = append(family, e)
	}
	if demand[seizable] > demand[survivesOne] {
		without(seizable)
	}
	for x := range c.spans {
		without(survivesOne, x)
		for y := 0; y < x && r.hasPairs && len(c.spans) > 2; y++ {
			without(survivesTwo, x, y)
		}
	}
	r.roundFamily(family)
	return len(family) > 0
}

// openSpans makes a demand that uses a span pay for whole modules there.
//
//	Σ_{q ∋ k} g_dq ≤ installed_k + Σ_m min(size_m, units_d)·n_km
func (r *rounder) openSpans() {
	deepest := make([]roundedRow, r.spans)
	for i, d := range r.demands {
		for q, used := range d.routes {
			for _, k := range used {
				if r.values[r.split[i][q]] < tolerance || r.shops[k].installed > 0 {
					continue
				}
				var e solver.Expr
				for m, module := range r.shops[k].modules {
					e.Add(min(1, float64(module.Size)/float64(d.Units)), r.buy[k][m])
				}
				if e.Value(r.values) >= 1 {
					continue
				}
				for p, route := range d.routes {
					if route.Crosses(k) {
						e.Add(-1/float64(d.Units), r.split[i][p])
					}
				}
				if depth := -e.Value(r.values); depth > deepest[k].depth {
					deepest[k] = roundedRow{e, depth}
				}
			}
		}
	}
	for _, row := range deepest {
		if row.depth > 2*leastDepth {
			r.found = append(r.found, row)
		}
	}
}

// roundFamily rounds the rows of one cut, and then sums of the tightest: the
// rows for t different failed spans count each of those spans t − 1 times.
func (r *rounder) roundFamily(family []solver.Expr) {
	if len(family) == 0 {
		return
	}
	best := roundedRow{depth: leastDepth}
	consider := func(e solver.Expr) {
		norm := 0.0
		for _, t := range e.Terms {
			norm += t.Coef * t.Coef
		}
		if depth := -e.Value(r.values) / math.Sqrt(norm); depth > best.depth && norm > 0 {
			best = roundedRow{e, depth}
		}
	}
	for _, divisor := range r.divisors {
		rounded := make([]solver.Expr, len(family))
		for x, e := range family {
			rounded[x] = roundBy(e, divisor)
			consider(rounded[x])
		}
		slices.SortStableFunc(rounded, func(a, b solver.Expr) int { return cmp.Compare(a.Value(r.values), b.Value(r.values)) })
		var sum solver.Expr
		for t, e := range rounded[:min(len(rounded), mostSummed)] {
			if sum = addMerged(sum, e); t > 0 {
				consider(roundBy(sum, float64(max(t, 2))))
			}
		}
	}
	if best.expr.Terms != nil {
		r.found = append(r.found, best)
	}
}

// roundBy returns the mixed-integer rounding of e ≥ 0, divided by a number.
// The variables must be whole and not negative.
func roundBy(e solver.Expr, divisor float64) solver.Expr {
	needed := -e.Constant / divisor
	part := needed - math.Floor(needed)
	rounded := solver.Expr{Terms: make([]solver.Term, len(e.Terms)), Constant: -math.Ceil(needed)}
	safe := part > 0.01
	if !safe {
		rounded.Constant = -needed
	}
	for x, t := range e.Terms {
		t.Coef /= divisor
		if whole := math.Floor(t.Coef); safe {
			t.Coef = whole + min(t.Coef-whole, part)/part
		}
		rounded.Terms[x] = t
	}
	return rounded
}

func addMerged(a, b solver.Expr) solver.Expr {
	sum := solver.Expr{Terms: slices.Clone(a.Terms), Constant: a.Constant + b.Constant}
	for _, t := range b.Terms {
		if x := slices.IndexFunc(sum.Terms, func(u solver.Term) bool { return u.Var == t.Var }); x >= 0 {
			sum.Terms[x].Coef += t.Coef
		} else {
			sum.Terms = append(sum.Terms, t)
		}
	}
	return sum
}
