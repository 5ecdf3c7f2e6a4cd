package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/solver"
)

var inf = math.Inf(1)

// sum is Σ coefs[j]·x_j.
func sum(coefs ...float64) solver.Expr {
	var e solver.Expr
	for j, coef := range coefs {
		e.Add(coef, solver.Var(j))
	}
	return e
}

// withCosts starts a model with one variable in [0, ∞) for each cost.
func withCosts(integer bool, costs ...float64) *solver.Model {
	m := new(solver.Model)
	for _, cost := range costs {
		m.AddVar(solver.Variable{Upper: inf, Cost: cost, Integer: integer})
	}
	return m
}

// diet is min 10 + 2x + 3y with 2x + 2y ≥ 3 and x + 4y ≥ 5. Both rows bind at
// the LP optimum (1/3, 7/6), with duals 5/6 and 1/3; the MIP optimum is (1, 1).
func diet() *solver.Model {
	m := withCosts(true, 2, 3)
	m.Offset = 10
	m.AtLeast("", sum(2, 2), 3)
	m.AtLeast("", sum(1, 4), 5)
	return m
}

// dietByColumns is diet with the rows first. Its entries repeat and cancel.
func dietByColumns() *solver.Model {
	m := &solver.Model{Offset: 10}
	m.AtLeast("", sum(), 3)
	m.AtLeast("", sum(), 5)
	m.AtMost("", sum(), 0)
	m.AddColumn(solver.Variable{Upper: inf, Cost: 2, Integer: true}, []solver.Entry{{Row: 1, Coef: 1}, {Row: 0, Coef: 2}})
	m.AddColumn(solver.Variable{Upper: inf, Cost: 3, Integer: true},
		[]solver.Entry{{Row: 2, Coef: 1}, {Row: 1, Coef: 3}, {Row: 0, Coef: 2}, {Row: 1, Coef: 1}, {Row: 2, Coef: -1}})
	return m
}

// covering is a random covering ILP in general integers.
func covering(seed uint64, columns, rows int) *solver.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	m := new(solver.Model)
	for range columns {
		m.AddVar(solver.Variable{Upper: 50, Cost: float64(100 + random.IntN(100)), Integer: true})
	}
	for range rows {
		var e solver.Expr
		for range 6 {
			e.Add(float64(1+random.IntN(2)), solver.Var(random.IntN(columns)))
		}
		m.AtLeast("", e, float64(5+random.IntN(20)))
	}
	return m
}

// marketSplit is the problem of Cornuéjols and Dawande: points come at once,
// but its bound stays at 0 for longer than any test runs.
func marketSplit() *solver.Model {
	random := rand.New(rand.NewPCG(1, 0))
	m := new(solver.Model)
	const items, markets = 60, 7
	for range items {
		m.AddVar(solver.Variable{Upper: 1, Integer: true})
	}
	for range markets {
		var e solver.Expr
		total := 0
		for j := range items {
			size := random.IntN(100)
			e.Add(float64(size), solver.Var(j))
			total += size
		}
		e.Add(1, m.AddVar(solver.Variable{Upper: inf, Cost: 1}))
		e.Add(-1, m.AddVar(solver.Variable{Upper: inf, Cost: 1}))
		m.Equal("", e, float64(total/2))
	}
	return m
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5 }

func allNear(a, b []float64) bool { return slices.EqualFunc(a, b, near) }

func feasible(m *solver.Model, point []float64, relax bool) bool {
	within := func(x, lower, upper float64) bool { return x >= lower-1e-5 && x <= upper+1e-5 }
	for j, v := range m.Vars() {
		if !within(point[j], v.Lower, v.Upper) || v.Integer && !relax && !near(point[j], math.Round(point[j])) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Rows(), func(r solver.Row) bool {
		return !within(solver.Expr{Terms: r.Terms}.Value(point), r.Lower, r.Upper)
	})
}

func cost(m *solver.Model, point []float64) float64 {
	total := m.Offset
	for j, v := range m.Vars() {
		total += v.Cost * point[j]
	}
	return total
}

// solve solves once, and holds the result to what every result promises.
func solve(t testing.TB, s solver.Solver, m *solver.Model, options solver.Options) solver.Result {
	t.Helper()
	r, err := solver.Solve(t.Context(), s, m, options)
	if err != nil {
		t.Fatal(err)
	}
	if r.Feasible && (!feasible(m, r.Values, options.Relax) || !near(cost(m, r.Values), r.Objective) || r.Bound > r.Objective) {
		t.Fatalf("inconsistent result %+v", r)
	}
	return r
}
