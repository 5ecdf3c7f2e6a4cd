package solver_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestColumnsMakeTheSameRows(t *testing.T) {
	if got, want := dietByColumns().Rows(), diet().Rows(); !reflect.DeepEqual(got[:2], want) || len(got[2].Terms) > 0 {
		t.Errorf("got %+v, want %+v and an empty row", got, want)
	}
}

func TestColumnMistakes(t *testing.T) {
	for _, entry := range []solver.Entry{{Row: -1, Coef: 1}, {Row: 2, Coef: 1}, {Coef: math.NaN()}, {Coef: inf}} {
		m := diet()
		if m.AddColumn(solver.Variable{}, []solver.Entry{entry}); m.Err() == nil {
			t.Errorf("%+v was accepted", entry)
		}
	}
}

func TestACopyAndItsOriginalKeepTheirOwnColumns(t *testing.T) {
	m := diet()
	m.AddColumn(solver.Variable{}, []solver.Entry{{Coef: 5}}) // which leaves the row with spare room
	c := m.Filter(nil)
	m.AddColumn(solver.Variable{}, []solver.Entry{{Coef: 6}})
	c.AddColumn(solver.Variable{}, []solver.Entry{{Coef: 7}})
	if !slices.Equal(m.Rows()[0].Terms, sum(2, 2, 5, 6).Terms) || !slices.Equal(c.Rows()[0].Terms, sum(2, 2, 5, 7).Terms) {
		t.Errorf("original %v, copy %v", m.Rows()[0].Terms, c.Rows()[0].Terms)
	}
}

// The cutting-stock problem of Chvátal's Linear Programming, chapter 13, needs 452.25 rolls.
func TestColumnGeneration(t *testing.T) {
	const roll = 100
	widths, orders := []float64{45, 36, 31, 14}, []float64{97, 610, 395, 211}
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		master, pricing := new(solver.Model), withCosts(true, 0, 0, 0, 0)
		pricing.AtMost("", sum(widths...), roll)
		session, _ := s.Open(master)
		defer session.Close()
		for i, order := range orders {
			master.AtLeast("", solver.Expr{}, order)
			master.AddColumn(solver.Variable{Upper: inf, Cost: 1, Integer: true}, []solver.Entry{{Row: master.LastRow(), Coef: math.Floor(roll / widths[i])}})
		}
		for {
			r, err := session.Solve(t.Context(), solver.Options{Relax: true})
			if err != nil || r.Stop != solver.Solved {
				t.Fatalf("got %+v, %v", r, err)
			}
			for i, dual := range r.Duals {
				pricing.SetCost(solver.Var(i), -dual)
			}
			pattern := solve(t, s, pricing, solver.Options{})
			if 1+pattern.Objective > -1e-6 {
				if !near(r.Objective, 452.25) {
					t.Errorf("the relaxation needs %v rolls", r.Objective)
				}
				break
			}
			var entries []solver.Entry
			for i, count := range pattern.Values {
				entries = append(entries, solver.Entry{Row: i, Coef: math.Round(count)})
			}
			master.AddColumn(solver.Variable{Upper: inf, Cost: 1, Integer: true}, entries)
		}
		if r, err := session.Solve(t.Context(), solver.Options{}); err != nil || !near(r.Objective, 453) {
			t.Errorf("in whole rolls: got %+v, %v", r, err)
		}
	})
}

// routingMaster has the shape of a path formulation: a row for each demand, and one
// for each span, whose capacity is bought. addRoutes gives each demand a random route.
func routingMaster(demands, spans int) (m *solver.Model, addRoutes func()) {
	m, random := new(solver.Model), rand.New(rand.NewPCG(1, 0))
	for range demands {
		m.Equal("", solver.Expr{}, float64(1+random.IntN(9)))
	}
	const failures = 5
	for range spans {
		capacity := m.AddVar(solver.Variable{Upper: inf, Cost: float64(10 + random.IntN(90))})
		for range failures {
			m.AtMost("", solver.Expr{Terms: []solver.Term{{Var: capacity, Coef: -1}}}, 0)
		}
	}
	return m, func() {
		for d := range demands {
			entries := []solver.Entry{{Row: d, Coef: 1}}
			for range 8 {
				entries = append(entries, solver.Entry{Row: demands + random.IntN(spans*failures), Coef: 1})
			}
			m.AddColumn(solver.Variable{Upper: inf}, entries)
		}
	}
}

func TestWarmColumnsMatchAColdSolve(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		m, addRoutes := routingMaster(20, 10)
		session, _ := s.Open(m)
		defer session.Close()
		for round := range 8 {
			addRoutes()
			if round%3 == 2 {
				m.AtLeast("", sum(1, 1), float64(5*round))
			}
			warm, err := session.Solve(t.Context(), solver.Options{})
			if cold := solve(t, s, m, solver.Options{}); err != nil || !near(warm.Objective, cold.Objective) || !near(dualObjective(m, warm.Duals), cold.Objective) {
				t.Fatalf("round %d: warm %v, %v; cold %v", round, warm.Objective, err, cold.Objective)
			}
		}
	})
}

func BenchmarkResolveAfterColumns(b *testing.B) {
	for _, s := range []solver.Solver{solvertest.HiGHS(b), solvertest.LPSolve(b)} {
		b.Run(s.Name(), func(b *testing.B) {
			for b.Loop() {
				m, addRoutes := routingMaster(120, 60)
				session, _ := s.Open(m)
				for range 20 {
					addRoutes()
					if _, err := session.Solve(b.Context(), solver.Options{}); err != nil {
						b.Fatal(err)
					}
				}
				session.Close()
			}
		})
	}
}
