package reliability

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

// near uses the tolerance of reference values that have ten digits.
func near(t rapid.TB, name string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
		t.Errorf("%s is %.12g, want %.12g", name, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// plainChain is solved by ordinary linear algebra, so it shares nothing with package markov.
type plainChain struct{ generator *mat.Dense }

// explore builds the chain of all states that can be reached from start, which is state 0.
func explore[S comparable](start S, moves func(from S, add func(to S, rate float64))) (plainChain, []S) {
	states, number, rates := []S{start}, map[S]int{start: 0}, map[[2]int]float64{}
	for i := 0; i < len(states); i++ {
		moves(states[i], func(to S, rate float64) {
			if _, known := number[to]; !known {
				number[to], states = len(states), append(states, to)
			}
			rates[[2]int{i, number[to]}] += rate
			rates[[2]int{i, i}] -= rate
		})
	}
	generator := mat.NewDense(len(states), len(states), nil)
	for at, rate := range rates {
		generator.Set(at[0], at[1], rate)
	}
	return plainChain{generator}, states
}

func solveLinear(a *mat.Dense, b []float64) []float64 {
	var x mat.VecDense
	err := x.SolveVec(a, mat.NewVecDense(len(b), b))
	return must(x.RawVector().Data, err)
}

func (c plainChain) stationary() []float64 {
	a, b := mat.DenseCopyOf(c.generator.T()), make([]float64, c.generator.RawMatrix().Rows)
	for j := range b {
		a.Set(0, j, 1)
	}
	b[0] = 1
	return solveLinear(a, b)
}

func (c plainChain) timesTo(target func(int) bool) []float64 {
	a, b := mat.DenseCopyOf(c.generator), make([]float64, c.generator.RawMatrix().Rows)
	for i := range b {
		if b[i] = -1; target(i) {
			clear(a.RawRowView(i))
			a.Set(i, i, 1)
			b[i] = 0
		}
	}
	return solveLinear(a, b)
}

func TestImpossibleParametersAreNamed(t *testing.T) {
	ctx, ring := t.Context(), DRDA{K: 8, MTBFDays: 60, MTTRDays: 1}
	failure := func(_ any, err error) error { return err }
	_, _, survivalErr := must(ring.Solve(ctx)).Survival(math.Inf(1))
	for name, err := range map[string]error{
		"k":               failure(DRDA{K: 3, MTBFDays: 1, MTTRDays: 1}.Solve(ctx)),
		"mtbf_days":       failure(DRDA{K: 8, MTTRDays: 1}.Solve(ctx)),
		"mttr_days":       failure(DRDA{K: 8, MTBFDays: 1, MTTRDays: math.NaN()}.Solve(ctx)),
		"t_days":          survivalErr,
		"backup":          failure(must(ring.Solve(ctx)).Saturation(-1)),
		"target_survival": failure(ring.LongestRepair(ctx, DRDATarget{Survival: new(1.0)})),
		"r":               failure(Ring{Nodes: 5, Hops: 1, R: 1.1}.Solve()),
		"hops":            failure(Ring{Nodes: 5, Hops: 5, R: 0.9}.Solve()),
		"straddlers":      failure(Ring{Nodes: 5, Straddlers: 6, Hops: 1, R: 0.9}.Solve()),
		"nodes":           failure(referenceSID(100000, 1, 5, 0.5).Solve(ctx)),
		"delta":           failure(referenceSID(8, 1, -5, 0.5).Solve(ctx)),
		"target_p_disc":   failure(referenceSID(8, 1, 5, 0.5).RequiredDelta(ctx, 0)),
		"paths":           failure(Stability(ctx, exampleNetwork(), StabilityOptions{})),
	} {
		if bad, ok := errors.AsType[*ParameterError](err); !ok || bad.Name != name {
			t.Errorf("a bad %s gave %v", name, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err1 := referenceSID(8, 1, 5, 0.5).Solve(ctx)
	_, err2 := referenceSID(8, 1, 5, 0.5).RequiredDelta(ctx, 1e-5)
	_, err3 := Stability(ctx, exampleNetwork(), StabilityOptions{Paths: 2})
	for _, err := range []error{err1, err2, err3} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestExtremeRatesStillGiveProbabilities(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rate := func() float64 { return math.Pow10(rapid.IntRange(-20, 20).Draw(t, "power")) }
		sid := must(SID{rapid.IntRange(3, 20).Draw(t, "nodes"), rate(), rate(), rate(), rate(), rate(), rate()}.Solve(t.Context()))
		near(t, "the sum of the classes", sid.POperational+sid.PModerate+sid.PSevere+sid.PDisc, 1)
		d := DRDA{K: rapid.IntRange(4, 1e6).Draw(t, "k"), MTBFDays: rate(), MTTRDays: rate()}
		drda, beyond := must(d.Solve(t.Context())), d.BeyondCutoff()
		survival, disconnection, err := drda.Survival(rate())
		if err != nil || !scalar.EqualWithinAbs(survival+disconnection, 1, 1e-12) || !(beyond >= 0 && beyond <= 1) {
			t.Errorf("survival %v, disconnection %v, beyond the cut-off %v, error %v", survival, disconnection, beyond, err)
		}
		for _, time := range []float64{sid.MTTFSevere, sid.MTTFDisc, sid.MTTRModerate, sid.MTTRSevere, drda.MTTD} {
			if !(time > 0) || math.IsInf(time, 0) {
				t.Errorf("a mean time is %v", time)
			}
		}
	})
}
