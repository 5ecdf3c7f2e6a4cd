package formulation

import (
	"encoding/binary"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// condition is what a failure F demands of the spare elsewhere:
//
//	Σ_{k ∉ F} π_k·s_k + N_F ≥ Σ_{i ∈ F} λ_i·r_i
//
// It holds whenever every route that may restore i in F weighs at least λ_i
// under π; N_F is there only if F is soft, and needs λ ≤ 1. For a cut δ, π is 1
// on δ \ F and λ is 1 on δ ∩ F.
type condition struct {
	across []weighted // π
	failed []weighted // λ
	tier   tier
	soft   bool
	// pair is F, if F is soft.
	pair [2]int
	// odd is 1 where whole units cannot meet the condition exactly; see oddAcross.
	odd float64
}

type weighted struct {
	span   int
	weight float64
}

func newCondition(f failure) *condition {
	c := &condition{tier: f.tier, soft: f.soft}
	if f.soft {
		c.pair = [2]int(f.spans)
	}
	return c
}

// point is a trial solution, whole or fractional, as conditions see it.
type point struct {
	usable []float64
	need   [survivesOne + 1][]float64
	// down holds N_ij, 0 where absent. A nil map leaves soft failures out.
	down map[[2]int]float64
}

func newPoint(spans int) *point {
	p := &point{usable: make([]float64, spans)}
	for t := range p.need {
		p.need[t] = make([]float64, spans)
	}
	return p
}

func (b *builder) pointAt(values []float64) *point {
	p := newPoint(b.spans)
	for k := range b.spans {
		p.usable[k] = max(0, b.usable(k).Value(values))
		for t := range p.need {
			p.need[t][k] = max(0, b.need(tier(t), k).Value(values))
		}
	}
	if b.softPairs {
		p.down = make(map[[2]int]float64, len(b.down))
		for pair, n := range b.down {
			p.down[pair] = values[n]
		}
	}
	return p
}

// allowance is what the point lets the failure leave down.
func (p *point) allowance(f failure) float64 {
	if !f.soft {
		return 0
	}
	return p.down[[2]int(f.spans)]
}

// tolerance is the shortage that counts as none. It is well above the solvers' own.
const tolerance = 1e-5

// slack is negative when the point violates the condition.
func (c *condition) slack(p *point) (slack float64) {
	slack = -c.odd
	if c.soft {
		slack += p.down[c.pair]
	}
	for _, a := range c.across {
		slack += a.weight * p.usable[a.span]
	}
	for _, f := range c.failed {
		slack -= f.weight * p.need[c.tier][f.span]
	}
	return slack
}

func (c *condition) key() string {
	key := []byte{byte(c.tier)}
	if c.soft {
		key = appendSpans(append(key, 's'), c.pair[:])
	}
	for _, side := range [][]weighted{c.failed, c.across} {
		key = binary.AppendUvarint(append(key, '|'), uint64(len(side)))
		for _, w := range side {
			key = binary.AppendUvarint(key, uint64(w.span))
			key = binary.AppendVarint(key, int64(math.Round((w.weight-1)*1e6)))
		}
	}
	return string(key)
}

func appendSpans(key []byte, spans []int) []byte {
	for _, k := range spans {
		key = binary.AppendUvarint(key, uint64(k))
	}
	return key
}

// state adds the conditions that the model lacks, and returns their number.
func (b *builder) state(conditions []*condition) (added int) {
	for _, c := range conditions {
		key := c.key()
		if b.stated[key] {
			continue
		}
		b.stated[key] = true
		b.conditions = append(b.conditions, c)
		added++

		e := b.surplus(c)
		if c.soft {
			e.Add(1, b.unitsDown(c.pair[0], c.pair[1]))
		} else if !b.joint() {
			e = divideAndRound(e)
		}
		b.m.AtLeast("condition", e, 0)
	}
	return added
}

// surplus is a condition's left side less its right, without N. With fixed
// routing it is written on the module counts, so that it can be rounded.
func (b *builder) surplus(c *condition) (e solver.Expr) {
	e.Constant = -c.odd
	for _, a := range c.across {
		if b.joint() {
			e.AddExpr(a.weight, b.usable(a.span))
		} else {
			e.AddExpr(a.weight, b.capacity(a.span))
			e.AddExpr(-a.weight, b.need(unprotected, a.span))
		}
	}
	for _, f := range c.failed {
		e.AddExpr(-f.weight, b.need(c.tier, f.span))
	}
	return e
}

// divideAndRound tightens e ≥ 0 over whole variables: if the coefficients are
// whole, it divides by their greatest common divisor and rounds the constant.
func divideAndRound(e solver.Expr) solver.Expr {
	divisor := 0
	for _, t := range e.Terms {
		if t.Coef != math.Trunc(t.Coef) {
			return e
		}
		divisor = gcd(divisor, int(math.Abs(t.Coef)))
	}
	if divisor == 0 {
		return e
	}
	var divided solver.Expr
	for _, t := range e.Terms {
		divided.Add(t.Coef/float64(divisor), t.Var)
	}
	divided.Constant = math.Floor((e.Constant + tolerance) / float64(divisor))
	return divided
}
