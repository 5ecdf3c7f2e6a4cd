package markov

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

func requireNear(t rapid.TB, name string, got, want float64) {
	t.Helper()
	if !scalar.EqualWithinRel(got, want, 1e-10) {
		t.Fatalf("%s is %v, want %v", name, got, want)
	}
}

// In a birth-and-death chain, π(i) is in proportion to (birth/death)^i.
func TestRareStatesKeepTheirDigits(t *testing.T) {
	const states, ratio = 200, 1e-5
	c, position := New(states), make([]float64, states)
	for i := 1; i < states; i++ {
		c.Add(i-1, i, ratio)
		c.Add(i, i-1, 1)
		position[i] = float64(i)
	}
	pi, err := c.Stationary(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range []int{0, 3, 50} {
		requireNear(t, "π", pi.Probability(Only(i)), (1-ratio)*math.Pow(ratio, float64(i)))
	}
	beyondFloat64 := func(i int) bool { return i >= 100 }
	requireNear(t, "the mean state from 100 on", pi.MeanWithin(beyondFloat64, position), 100+ratio/(1-ratio))
}

// Three steps in a row at rate 1 take an Erlang time.
func TestReachedByIsAccurateAtBothEnds(t *testing.T) {
	c := New(4)
	for i := range 3 {
		c.Add(i, i+1, 1)
	}
	reached, _ := c.ReachedBy(0, Only(3), 1e-12)
	requireNear(t, "reached", reached, 1e-36/6)
	_, avoided := c.ReachedBy(0, Only(3), 100)
	requireNear(t, "avoided", avoided, math.Exp(-100)*(1+100+100*100/2))
}

// A pair of parts, each failing at rate λ and repaired at rate 1, first fails
// whole after a nearly exponential time of mean (1+3λ)/2λ².
func TestReachedByOverManyRepairTimes(t *testing.T) {
	const lambda = 1e-9
	c := New(3)
	c.Add(0, 1, 2*lambda)
	c.Add(1, 0, 1)
	c.Add(1, 2, lambda)
	_, avoided := c.ReachedBy(0, Only(2), (1+3*lambda)/(2*lambda*lambda))
	requireNear(t, "avoided", avoided, math.Exp(-1))
}

func TestRandomChainsSatisfyTheirEquations(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 14).Draw(t, "states")
		c, rates := New(n), mat.NewDense(n, n, nil)
		add := func(from, to int) {
			if rate := rapid.Float64Range(0.01, 100).Draw(t, "rate"); from != to {
				c.Add(from, to, rate)
				rates.Set(from, to, rates.At(from, to)+rate)
			}
		}
		for i := 1; i < n; i++ {
			add(i-1, i)
			add(i, rapid.IntRange(0, i-1).Draw(t, "lower"))
		}
		for range rapid.IntRange(0, 4).Draw(t, "extra") {
			add(rapid.IntRange(0, n-1).Draw(t, "from"), rapid.IntRange(0, n-1).Draw(t, "to"))
		}
		target := rapid.IntRange(0, n-1).Draw(t, "target")
		pi, err1 := c.Stationary(t.Context())
		times, err2 := c.MeanTimesTo(t.Context(), Only(target))
		if err := errors.Join(err1, err2); err != nil {
			t.Fatal(err)
		}
		for i := range n {
			exit, inflow, onward := mat.Sum(rates.RowView(i)), 0.0, 1.0
			for j := range n {
				inflow += pi.Probability(Only(j)) * rates.At(j, i)
				onward += rates.At(i, j) * times[j]
			}
			requireNear(t, "outflow", pi.Probability(Only(i))*exit, inflow)
			if i != target {
				requireNear(t, "mean time", times[i], onward/exit)
			}
		}
	})
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(2).Stationary(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
