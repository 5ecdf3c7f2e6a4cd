package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/solver"
)

// Where much traffic could go another way, rounding what must cross a cut gains nothing.
// Residual capacity rows (Magnanti, Mirchandani and Vachani, 1993) round instead the units D
// of some demands Q that do cross it, less those that go another way:
//
//	Σ_{k ∈ δ \ i} capacity_k + Σ_{d ∈ Q} units of d that keep off δ ≥ D
//
// A demand is in Q a second time for its routes that cross δ twice. A single span has such rows too.

const (
	// Rows are sought on cuts of up to widestCut spans, whose slack is below tightShare of the largest module.
	widestCut, tightShare = 5, 0.1
	// They are long, so each must take leastMoved of the smallest module to mend by rerouting,
	// and a round has at most residualsPerSpan.
	leastMoved, residualsPerSpan = 0.1, 0.5
	// shareGrid makes shares that differ by rounding error equal.
	shareGrid = 1e6
)

// passage is the units of a demand that cross some spans at least so many times.
type passage struct {
	demand, times int
	units, used   float64
}

// residuals finds the most violated residual capacity rows.
func (r *rounder) residuals() {
	p, before := r.s.p, len(r.found)
	loads := r.b.PointAt(r.values).Need[problem.SurvivesOne]
	for k := range p.Spans {
		r.residual([]int{k}, []int{k}, problem.Seizable)
	}
	for _, c := range r.s.Pool.cuts {
		largest, slack := slices.MaxFunc(c.spans, func(j, k int) int { return cmp.Compare(r.held[j], r.held[k]) }), 0.0
		for _, k := range c.spans {
			slack += r.held[k] - loads[k]
		}
		if len(c.spans) <= widestCut && slack-r.held[largest] < tightShare*r.reach {
			r.residual(c.spans, slices.DeleteFunc(slices.Clone(c.spans), func(k int) bool { return k == largest }), problem.SurvivesOne)
		}
	}
	slices.SortStableFunc(r.found[before:], capacity.Deeper)
	r.found = r.found[:min(len(r.found), before+1+int(residualsPerSpan*float64(p.Spans)))]
	for x := range r.found[before:] {
		r.found[before+x].Depth = 0 // behind the shorter rows
	}
}

// passages lists, for the tiers down to some lowest, what crosses some spans: first those with most of their units there.
func (r *rounder) passages(crossing *crossings, lowest problem.Tier) (found []passage) {
	p := r.s.p
	for _, i := range crossing.met {
		for times := 1; p.Tiers[i] <= lowest; times++ {
			used := 0.0
			for q, g := range r.b.Split[i] {
				if crossing.times[i][q] >= times {
					used += r.values[g]
				}
			}
			if used < tolerance {
				break
			}
			found = append(found, passage{i, times, float64(p.Demands[i].Units), used})
		}
	}
	share := func(x passage) float64 { return math.Round(shareGrid * x.used / x.units) }
	slices.SortStableFunc(found, func(a, b passage) int {
		return cmp.Or(cmp.Compare(share(b), share(a)), a.times-b.times, cmp.Compare(b.units, a.units))
	})
	return found
}

// residual notes the most violated row in which the capacity of some spans carries
// the traffic over others. It tries the first few passages as Q, for every number of them.
func (r *rounder) residual(crossed, carrying []int, lowest problem.Tier) {
	var bought solver.Expr
	for _, k := range carrying {
		bought.AddExpr(1, r.capacities[k])
	}
	crossing := r.s.count(crossed)
	passages := r.passages(crossing, lowest)
	var best capacity.MIR
	taken, most := 0, leastMoved*r.divisors[0]
	for _, divisor := range r.divisors {
		need, elsewhere := -bought.Constant, 0.0
		for x, pass := range passages {
			if need, elsewhere = need+pass.units, elsewhere+pass.units-pass.used; need <= 0 {
				continue
			}
			rounding := capacity.NewMIR(need, divisor)
			lack := rounding.Need
			for _, t := range bought.Terms {
				lack -= rounding.Of(t.Coef) * r.values[t.Var]
			}
			if moved := lack*rounding.Remainder() - elsewhere; moved > most && moved > 2*capacity.LeastDepth*rounding.Remainder() {
				best, taken, most = rounding, x+1, moved
			}
		}
	}
	if taken == 0 {
		return
	}
	e := solver.Expr{Constant: -best.Need}
	for _, t := range bought.Terms {
		e.Add(best.Of(t.Coef), t.Var)
	}
	for _, pass := range passages[:taken] {
		e.AddExpr(1/best.Remainder(), r.keepingOff(crossing, pass))
	}
	r.found = append(r.found, capacity.RoundedRow{Expr: e, Depth: most / math.Sqrt(float64(len(e.Terms)))})
}

// keepingOff is the units of a passage that go another way, in as few terms as can be.
func (r *rounder) keepingOff(crossing *crossings, pass passage) solver.Expr {
	off, lessOn := solver.Expr{}, solver.Expr{Constant: pass.units}
	for q, g := range r.b.Split[pass.demand] {
		if crossing.times[pass.demand][q] < pass.times {
			off.Add(1, g)
		} else {
			lessOn.Add(-1, g)
		}
	}
	if len(off.Terms) <= len(lessOn.Terms) {
		return off
	}
	return lessOn
}
