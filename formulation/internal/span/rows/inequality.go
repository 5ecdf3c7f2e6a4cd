package rows

import (
	"encoding/binary"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/solver"
)

// keyPrecision makes weights that agree to six decimals the same.
const keyPrecision = 1e6

// Inequality is a metric inequality, which a failure F imposes on the spare elsewhere:
//
//	Σ_{k ∉ F} π_k·s_k + N_F ≥ Σ_{i ∈ F} λ_i·r_i
//
// It holds whenever every route that may restore i in F weighs at least λ_i
// under π; N_F is there only if F is soft, and needs λ ≤ 1. The cut-set
// inequality of a cut δ has π = 1 on δ \ F and λ = 1 on δ ∩ F.
type Inequality struct {
	Across []Weighted // π
	Failed []Weighted // λ
	problem.Duty
	// Pair is F, if F is soft.
	Pair [2]int
	// Odd is 1 where parity keeps whole units from meeting the inequality exactly.
	Odd float64
}

// Weighted is a span with its weight in an inequality.
type Weighted struct {
	Span   int
	Weight float64
}

// NewInequality starts an inequality of a failure, with no weights yet.
func NewInequality(f *problem.Failure) *Inequality {
	q := &Inequality{Duty: f.Duty}
	if f.Soft {
		q.Pair = [2]int(f.Spans)
	}
	return q
}

// Point is a trial solution, whole or fractional, as inequalities see it.
type Point struct {
	Usable []float64                          // s, with the seizable load
	Need   [problem.SurvivesOne + 1][]float64 // r, by the lowest tier restored
	// Down holds N_ij, 0 where absent. A nil map leaves soft failures out.
	Down map[[2]int]float64
}

// NewPoint gathers each span's values. It leaves soft failures out.
func NewPoint(spans int, usable func(k int) float64, need func(t problem.Tier, k int) float64) *Point {
	at := &Point{Usable: make([]float64, spans)}
	for t := range at.Need {
		at.Need[t] = make([]float64, spans)
	}
	for k := range spans {
		at.Usable[k] = usable(k)
		for t := range at.Need {
			at.Need[t][k] = need(problem.Tier(t), k)
		}
	}
	return at
}

// PointAt reads a solver's values.
func (b *Builder) PointAt(values []float64) *Point {
	at := NewPoint(b.Problem.Spans,
		func(k int) float64 { return max(0, b.usable(k).Value(values)) },
		func(t problem.Tier, k int) float64 { return max(0, b.Need(t, k).Value(values)) })
	at.Down = make(map[[2]int]float64, len(b.down))
	for pair, n := range b.down {
		at.Down[pair] = values[n]
	}
	return at
}

// Answers reports whether the point is held to a duty, which may be nil.
func (at *Point) Answers(duty *problem.Duty) bool {
	return duty != nil && (!duty.Soft || at.Down != nil)
}

// Allowance is what the point lets a failure leave down.
func (at *Point) Allowance(f *problem.Failure) float64 {
	if !f.Soft {
		return 0
	}
	return at.Down[[2]int(f.Spans)]
}

// Slack is negative when the point violates the inequality.
func (q *Inequality) Slack(at *Point) float64 {
	slack := -q.Odd
	if q.Soft {
		slack += at.Down[q.Pair]
	}
	for _, a := range q.Across {
		slack += a.Weight * at.Usable[a.Span]
	}
	for _, f := range q.Failed {
		slack -= f.Weight * at.Need[q.Tier][f.Span]
	}
	return slack
}

// Key is the same for inequalities that say the same.
func (q *Inequality) Key() string {
	key := []byte{byte(q.Tier)}
	if q.Soft {
		key = binary.AppendUvarint(binary.AppendUvarint(append(key, 's'), uint64(q.Pair[0])), uint64(q.Pair[1]))
	}
	for _, side := range [][]Weighted{q.Failed, q.Across} {
		key = binary.AppendUvarint(append(key, '|'), uint64(len(side)))
		for _, w := range side {
			key = binary.AppendUvarint(key, uint64(w.Span))
			key = binary.AppendVarint(key, int64(math.Round((w.Weight-1)*keyPrecision)))
		}
	}
	return string(key)
}

// Set is a list of inequalities without repeats. The zero value is empty.
type Set struct {
	List []*Inequality
	keys map[string]bool
}

// Add appends the inequalities that are new, and returns them.
func (s *Set) Add(inequalities ...*Inequality) (added []*Inequality) {
	if s.keys == nil {
		s.keys = map[string]bool{}
	}
	before := len(s.List)
	for _, q := range inequalities {
		if key := q.Key(); !s.keys[key] {
			s.keys[key], s.List = true, append(s.List, q)
		}
	}
	return s.List[before:]
}

// State adds the inequalities that the model lacks, and returns their number.
func (b *Builder) State(inequalities ...*Inequality) int {
	added := b.Stated.Add(inequalities...)
	for _, q := range added {
		if b.stateTwins(q) && q.Odd == 0 && (q.Soft || b.Problem.Joint || !b.Problem.Catalogues.Modular()) {
			continue // its own row, even rounded, would add nothing
		}
		e := b.Surplus(q)
		if q.Soft {
			e.Add(1, b.unitsDown(q.Pair))
		} else if !b.Problem.Joint {
			e = capacity.DivideAndRound(e)
		}
		b.Model.AtLeast("metric", e, 0)
	}
	return len(added)
}

// Surplus is an inequality's left side less its right, without N. With fixed
// routing it is written on the module counts, so that it can be rounded.
func (b *Builder) Surplus(q *Inequality) solver.Expr {
	e := solver.Expr{Constant: -q.Odd}
	for _, a := range q.Across {
		if b.Problem.Joint {
			e.AddExpr(a.Weight, b.usable(a.Span))
		} else {
			e.AddExpr(a.Weight, b.Bought.Capacity(a.Span))
			e.AddExpr(-a.Weight, b.Need(problem.Unprotected, a.Span))
		}
	}
	for _, f := range q.Failed {
		e.AddExpr(-f.Weight, b.Need(q.Tier, f.Span))
	}
	return e
}
