package solver_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// tinyModels have optima worked out by hand; +∞ is infeasible and −∞ unbounded.
var tinyModels = []struct {
	name    string
	build   func() *solver.Model
	lp, mip float64
}{
	{"diet", diet, 10 + 25.0/6, 15},
	{"diet, by columns", dietByColumns, 10 + 25.0/6, 15},
	{"empty", func() *solver.Model { return &solver.Model{Offset: 3} }, 3, 3},
	{"no rows", func() *solver.Model {
		m := withCosts(true, 1, -1)
		m.SetBounds(0, 1.5, 9)
		m.SetBounds(1, -4, -2.5)
		return m
	}, 4, 5},
	{"no objective", func() *solver.Model {
		m := withCosts(true, 0, 0)
		m.Equal("", sum(1, 2), 3)
		return m
	}, 0, 0},
	{"knapsack", func() *solver.Model {
		m := withCosts(true, -5, -4)
		m.AtMost("", sum(6, 4), 24)
		m.AtMost("", sum(1, 2), 6)
		return m
	}, -21, -20},
	{"free and mixed", func() *solver.Model {
		m := withCosts(false, 1, 0.5)
		m.SetBounds(0, -10, inf)
		m.SetBounds(1, -inf, inf)
		m.SetInteger(0, true)
		m.AtLeast("", sum(2), -7)
		m.Equal("", sum(1, 1), 0.25)
		return m
	}, -1.625, -1.375},
	{"empty row that holds, and an unused column", func() *solver.Model {
		m := withCosts(true, 1, 0)
		m.AtMost("", sum(), 1)
		m.AtLeast("", sum(2), 1)
		return m
	}, 0.5, 1},
	{"empty row that fails", func() *solver.Model {
		m := withCosts(true, 1)
		m.AtLeast("", sum(), 1)
		return m
	}, inf, inf},
	{"crossed bounds", func() *solver.Model {
		m := withCosts(true, 1)
		m.SetBounds(0, 2, 1)
		return m
	}, inf, inf},
	{"no whole number between the bounds", func() *solver.Model {
		m := withCosts(true, 1)
		m.SetBounds(0, 0.25, 0.75)
		return m
	}, 0.25, inf},
	{"odd sum of evens", func() *solver.Model {
		m := withCosts(true, 1, 1)
		m.Equal("", sum(2, 2), 3)
		return m
	}, 1.5, inf},
	{"unbounded", func() *solver.Model {
		m := withCosts(true, -1, 0)
		m.AtMost("", sum(1, -1), 3)
		return m
	}, -inf, -inf},
	{"unbounded column in no row", func() *solver.Model {
		m := withCosts(true, 1, -1)
		m.AtLeast("", sum(1), 3)
		return m
	}, -inf, -inf},
}

func TestTinyModels(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for _, c := range tinyModels {
			for relax, want := range map[bool]float64{true: c.lp, false: c.mip} {
				r := solve(t, s, c.build(), solver.Options{Relax: relax})
				ok := r.Stop == solver.Solved && near(r.Objective, want) && near(r.Bound, want)
				if math.IsInf(want, 0) {
					ok = !r.Feasible && r.Stop == map[float64]solver.Stop{inf: solver.Infeasible, -inf: solver.Unbounded}[want]
				}
				if !ok {
					t.Errorf("%s, relax %v: got %+v, want %v", c.name, relax, r, want)
				}
			}
		}
	})
}

func TestDuals(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m := diet()
		z := m.AddVar(solver.Variable{Upper: inf, Cost: 7})
		m.AtMost("", sum(1, 1, 1), 100)
		w := m.AddVar(solver.Variable{Upper: inf, Cost: -2})
		m.AtMost("", solver.Expr{Terms: []solver.Term{{Var: w, Coef: 4}, {Var: z, Coef: -1}}}, 8)
		r := solve(t, s, m, solver.Options{Relax: true})
		if !allNear(r.Duals, []float64{5.0 / 6, 1.0 / 3, 0, -0.5}) || !allNear(r.ReducedCosts, []float64{0, 0, 6.5, 0}) {
			t.Errorf("duals %v, reduced costs %v", r.Duals, r.ReducedCosts)
		}
	})
}

func TestMistakesAreErrors(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		broken := diet()
		broken.AtLeast("", sum(math.NaN()), 1)
		if _, err := s.Open(broken); err == nil {
			t.Error("a model with NaN was opened")
		}
		for _, options := range []solver.Options{{Start: []float64{1}}, {Gap: -1}, {Gap: math.NaN()}, {NodeLimit: -1}} {
			if _, err := solver.Solve(t.Context(), s, diet(), options); err == nil {
				t.Errorf("%+v was accepted", options)
			}
		}
	})
}

func TestStartsNeverChangeTheOptimum(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		unknown := math.NaN()
		for _, start := range [][]float64{{1, 1}, {9, 9}, {0, 0}, {-3, 7.4}, {5, unknown}, {unknown, unknown}} {
			r := solve(t, s, diet(), solver.Options{Start: start, Lean: true})
			if r.Stop != solver.Solved || !near(r.Objective, 15) || !near(r.Bound, 15) {
				t.Errorf("start %v: got %+v", start, r)
			}
		}
	})
}

func TestCutoffHidesAllButBetterPoints(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m := diet()
		m.Offset += 100
		if r := solve(t, s, m, solver.Options{Cutoff: new(115.5)}); r.Stop != solver.Solved || !near(r.Objective, 115) || !near(r.Bound, 115) {
			t.Errorf("above the optimum: got %+v", r)
		}
		for _, cutoff := range []float64{114.9, 3} {
			if r := solve(t, s, m, solver.Options{Cutoff: &cutoff}); r.Stop != solver.Solved || r.Feasible || r.Bound != cutoff {
				t.Errorf("cutoff %v: got %+v", cutoff, r)
			}
		}
	})
}

func TestPartialStartIsCompletedButProvesNothing(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		var first []float64
		r := solve(t, s, diet(), solver.Options{
			Start:    []float64{4, math.NaN()},
			Improved: func(values []float64, _ solver.Progress) bool { first = values; return false },
		})
		if !allNear(first, []float64{4, 1}) || r.Stop != solver.Stopped || r.Objective > 21 || r.Bound > 15+1e-6 {
			t.Errorf("first point %v, result %+v", first, r)
		}
	})
}

func TestEarlyStopsKeepAProvenBoundAndRepeat(t *testing.T) {
	m := covering(3, 40, 60)
	optimum := solve(t, solvertest.HiGHS(t), m, solver.Options{}).Objective
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for want, options := range map[solver.Stop]solver.Options{
			solver.Solved:    {Gap: 0.05},
			solver.NodeLimit: {NodeLimit: 1, Lean: true},
			solver.Stopped:   {Improved: func(_ []float64, at solver.Progress) bool { return math.IsInf(at.Bound, -1) }},
		} {
			r := solve(t, s, m, options)
			if r.Stop != want || r.Bound > optimum+1e-6 || r.Bound < 0.9*optimum || r.Objective < optimum-1e-6 {
				t.Errorf("want %v around %v, got %v with bound %v and objective %v", want, optimum, r.Stop, r.Bound, r.Objective)
			}
			if want == solver.Solved && r.Objective-r.Bound > options.Gap*r.Objective {
				t.Errorf("bound %v is not within the gap of %v", r.Bound, r.Objective)
			}
			if again := solve(t, s, m, options); !reflect.DeepEqual(r, again) {
				t.Errorf("%v is not reproducible", want)
			}
		}
	})
}

func TestImprovedSeesBetterPointsAndMaySolve(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m, last := covering(1, 20, 30), inf
		m.Offset = 1000
		r := solve(t, s, m, solver.Options{Improved: func(values []float64, at solver.Progress) bool {
			if !feasible(m, values, false) || !near(cost(m, values), at.Objective) || at.Objective >= last {
				t.Errorf("after %v came %v at %+v", last, values, at)
			}
			last = at.Objective
			return near(solve(t, s, diet(), solver.Options{}).Objective, 15)
		}})
		if r.Stop != solver.Solved || !near(r.Objective, last) {
			t.Errorf("the last point seen cost %v, but the result is %+v", last, r)
		}
	})
}

func TestEndedContext(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		late, cancel := context.WithTimeout(t.Context(), 0)
		defer cancel()
		for want, ctx := range map[solver.Stop]context.Context{solver.Cancelled: cancelled, solver.TimeLimit: late} {
			if r, err := solver.Solve(ctx, s, diet(), solver.Options{}); err != nil || r.Stop != want || r.Feasible {
				t.Errorf("want %v, got %+v, %v", want, r, err)
			}
		}
	})
}

func TestCancelKeepsTheBestPointAndTheSession(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m := marketSplit()
		session, _ := s.Open(m)
		defer session.Close()
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		r, err := session.Solve(ctx, solver.Options{Progress: func(at solver.Progress) {
			if at.Objective < inf {
				cancel()
			}
		}})
		if err != nil || r.Stop != solver.Cancelled || !r.Feasible || !feasible(m, r.Values, false) || r.Bound >= r.Objective {
			t.Fatalf("got %+v, %v", r, err)
		}
		next, err := session.Solve(t.Context(), solver.Options{Start: r.Values, NodeLimit: 3, Lean: true})
		if err != nil || next.Stop != solver.NodeLimit || next.Objective > r.Objective+1e-6 {
			t.Errorf("from a start at %v, got %+v, %v", r.Objective, next, err)
		}
	})
}

func TestDeadline(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if r, err := solver.Solve(ctx, s, marketSplit(), solver.Options{}); err != nil || r.Stop != solver.TimeLimit {
			t.Errorf("got %+v, %v", r, err)
		}
	})
}

func TestParallelSessionsMatchSerialOnes(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		var parallel [6]solver.Result
		var group sync.WaitGroup
		for i := range parallel {
			group.Go(func() { parallel[i], _ = solver.Solve(t.Context(), s, covering(uint64(i), 15, 20), solver.Options{}) })
		}
		group.Wait()
		for i, r := range parallel {
			if serial := solve(t, s, covering(uint64(i), 15, 20), solver.Options{}); !slices.Equal(r.Values, serial.Values) {
				t.Errorf("model %d: %v in parallel, %v alone", i, r.Values, serial.Values)
			}
		}
	})
}

func BenchmarkResolveAfterARow(b *testing.B) {
	for _, s := range []solver.Solver{solvertest.HiGHS(b), solvertest.LPSolve(b)} {
		b.Run(s.Name(), func(b *testing.B) {
			all := covering(1, 50, 200)
			for b.Loop() {
				m := all.Filter(func(int, solver.Row) bool { return false })
				session, _ := s.Open(m)
				for _, row := range all.Rows() {
					m.AtLeast("", solver.Expr{Terms: row.Terms}, row.Lower)
					if _, err := session.Solve(b.Context(), solver.Options{Relax: true}); err != nil {
						b.Fatal(err)
					}
				}
				session.Close()
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(all.Rows())), "µs/solve")
		})
	}
}
