// Package markov solves continuous-time Markov chains without subtracting one
// probability from another, so that the smallest keep their relative accuracy.
//
// Time and memory depend on how states are numbered. Any state may lead to
// states 0 and 1 at no cost; other transitions should join near numbers.
package markov

import (
	"context"
	"math"
	"slices"
)

// Chain is a set of states, numbered from 0, and the rates between them.
type Chain struct {
	states      int
	transitions []transition
}

type transition struct {
	from, to int
	rate     float64
}

// Set says which states belong to it.
type Set func(state int) bool

// Only is the set of one state.
func Only(state int) Set { return func(i int) bool { return i == state } }

// New returns a chain with no transitions.
func New(states int) *Chain { return &Chain{states: states} }

// Add adds to the rate from one state to another.
func (c *Chain) Add(from, to int, rate float64) {
	if from != to && rate > 0 {
		c.transitions = append(c.transitions, transition{from, to, rate})
	}
}

// Stationary returns the long-run distribution. Every state must lead to state 0.
// The only error is that of the context.
func (c *Chain) Stationary(ctx context.Context) (Distribution, error) {
	m := newMatrix(c)
	if err := m.eliminate(ctx); err != nil {
		return nil, err
	}
	weights := make(Distribution, c.states)
	weights[0] = weight{fraction: 1}
	for j := 1; j < c.states; j++ {
		for i := m.first[j]; i < j; i++ {
			weights[j].add(weights[i], *m.at(i, j)/m.exit[j])
		}
	}
	return weights, nil
}

// MeanTimesTo returns, for each state, the mean time to reach the target, to
// which every state must lead. The only error is that of the context.
func (c *Chain) MeanTimesTo(ctx context.Context, target Set) ([]float64, error) {
	merged, number := c.absorb(target)
	m := newMatrix(merged)
	if err := m.eliminate(ctx); err != nil {
		return nil, err
	}
	// An eliminated state hands the time spent in it on to those that lead to it.
	times := slices.Repeat([]float64{1}, merged.states)
	for j := merged.states - 1; j > 0; j-- {
		for i := m.first[j]; i < j; i++ {
			times[i] += *m.at(i, j) / m.exit[j] * times[j]
		}
	}
	times[0] = 0
	for i := 1; i < merged.states; i++ {
		times[i] = (times[i] + m.weighBelow(i, times)) / m.exit[i]
	}
	byState := make([]float64, c.states)
	for i := range byState {
		byState[i] = times[number[i]]
	}
	return byState, nil
}

// absorb merges the target into a new state 0 that has no exit, and returns each state's new number.
func (c *Chain) absorb(target Set) (merged *Chain, number []int) {
	merged, number = New(1), make([]int, c.states)
	for i := range number {
		if !target(i) {
			number[i] = merged.states
			merged.states++
		}
	}
	for _, t := range c.transitions {
		if number[t.from] != 0 {
			merged.Add(number[t.from], number[t.to], t.rate)
		}
	}
	return merged, number
}

// Distribution gives each state a weight in proportion to its probability.
type Distribution []weight

// Probability returns the probability of a set.
func (d Distribution) Probability(set Set) float64 {
	var part, whole weight
	for i, w := range d {
		whole.add(w, 1)
		if set(i) {
			part.add(w, 1)
		}
	}
	return part.over(whole)
}

// MeanWithin returns the mean of positive values, one for each state, given
// that the chain is in the set. The set may be rarer than a float64 can say.
func (d Distribution) MeanWithin(set Set, values []float64) float64 {
	var weighted, total weight
	for i, w := range d {
		if set(i) {
			weighted.add(w, values[i])
			total.add(w, 1)
		}
	}
	return weighted.over(total)
}

// weight is fraction × 2^exponent: a float64 that cannot underflow.
type weight struct {
	fraction float64
	exponent int
}

// add adds factor times v.
func (w *weight) add(v weight, factor float64) {
	if v.fraction *= factor; v.fraction == 0 {
		return
	}
	if w.fraction == 0 || v.exponent > w.exponent {
		*w, v = v, *w
	}
	fraction, shift := math.Frexp(w.fraction + math.Ldexp(v.fraction, v.exponent-w.exponent))
	*w = weight{fraction, w.exponent + shift}
}

func (w weight) over(v weight) float64 {
	return math.Ldexp(w.fraction/v.fraction, w.exponent-v.exponent)
}
