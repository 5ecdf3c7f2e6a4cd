package markov

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// seriesTerms leaves an error below 1/30!, for at most one jump on average.
const seriesTerms = 30

// ReachedBy returns the probabilities that, a finite time after starting in a
// state, the chain has and has not entered the target. Neither is found from
// the other. The matrices are dense, so it suits small chains.
func (c *Chain) ReachedBy(start int, target Set, time float64) (reached, avoided float64) {
	merged, number := c.absorb(target)
	row := merged.transient(time).RawRowView(number[start])
	return min(row[0], 1), min(floats.Sum(row[1:]), 1)
}

// transient returns exp(G·time) for the generator G, by uniformisation over a
// short time and then repeated squaring.
func (c *Chain) transient(time float64) *mat.Dense {
	jump, rate := c.uniformised()
	halvings := 0
	for ; rate*time > 1; halvings++ {
		time /= 2
	}
	sum, term := mat.NewDense(c.states, c.states, nil), mat.NewDense(c.states, c.states, nil)
	for i := range c.states {
		term.Set(i, i, 1)
	}
	for n := 1; n <= seriesTerms; n++ {
		sum.Add(sum, term)
		term.Mul(term, jump)
		term.Scale(rate*time/float64(n), term)
	}
	normaliseRows(sum)
	for range halvings {
		sum.Mul(sum, sum)
		normaliseRows(sum) // or each squaring would double the rounding error
	}
	return sum
}

// uniformised returns the chain as jumps, some to the same state, that happen at one rate.
func (c *Chain) uniformised() (jump *mat.Dense, rate float64) {
	exits := make([]float64, c.states)
	for _, t := range c.transitions {
		exits[t.from] += t.rate
	}
	if rate = floats.Max(exits); rate == 0 {
		rate = 1
	}
	jump = mat.NewDense(c.states, c.states, nil)
	for _, t := range c.transitions {
		jump.Set(t.from, t.to, jump.At(t.from, t.to)+t.rate/rate)
	}
	for i, exit := range exits {
		jump.Set(i, i, 1-exit/rate)
	}
	return jump, rate
}

func normaliseRows(m *mat.Dense) {
	rows, _ := m.Dims()
	for i := range rows {
		row := m.RawRowView(i)
		floats.Scale(1/floats.Sum(row), row)
	}
}
