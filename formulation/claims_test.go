package formulation_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestAwkwardNumbersGetTheirOptimum(t *testing.T) {
	skip := design.Options{SkipUnprotectable: true}
	for file, c := range map[string]struct {
		formulation.Problem
		want float64
	}{
		"lp-false-infeasible.json": {formulation.Problem{Model: design.JCP, Options: skip}, 2011413563.811},
		"lp-whole-optimal.json":    {formulation.Problem{Model: design.DFMC, Options: design.Options{MaxHops: 4}}, 23695933961243.99},
		"highs-status15.json":      {formulation.Problem{Model: design.JCP, Options: skip}, 1.950361e14},
		"gap0-never-closes.json":   {formulation.Problem{Model: design.DFMC, Options: skip}, 3370090996825},
		// lp_solve finds 194, and so does HiGHS without its presolve.
		"highs-presolve.json": {formulation.Problem{Model: design.JCP, Options: design.Options{
			WorkingRoutes: 2, Modules: []design.Module{{Size: 2, Factor: 2}, {Size: 6, Factor: 3}}, SkipUnprotectable: true,
		}}, 194},
	} {
		t.Run(file, func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join("testdata", file))
			if err == nil {
				c.Network, err = networks.ReadJSON(strings.NewReader(string(text)))
			}
			if err != nil {
				t.Fatal(err)
			}
			solvertest.Each(t, func(t *testing.T, s solver.Solver) {
				for _, whole := range []bool{false, true} {
					if got := optimum(t, c.Problem, formulation.Settings{Solver: s, Whole: whole}); !near(got, c.want) {
						t.Errorf("whole %v: the optimum is %.15g, want %.15g", whole, got, c.want)
					}
				}
			})
		})
	}
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= formulation.Tolerance*min(a, b) }

// drawWidePrices is any problem, with costs anywhere in some part of 1e-4 to 1e9.
func drawWidePrices(t *rapid.T) formulation.Problem {
	p := drawProblem(t)
	if rapid.IntRange(0, 4).Draw(t, "cycles") == 4 {
		p.Model, p.Premium = rapid.SampledFrom([]design.Model{design.PCycle, design.Ring}).Draw(t, "scheme"), nil
	}
	powers := rapid.SampledFrom([][]int{{-4, 8}, {-4, -3, -1, 0, 2, 3, 5, 6, 7, 8}, {-4, -4, -3, -4, 8}, {8, 7, 8, -4}, {-4}, {8}}).Draw(t, "powers")
	for k := range p.Network.Spans {
		p.Network.Spans[k].Cost = float64(rapid.IntRange(100, 999).Draw(t, "digits")) / 100 * math.Pow10(rapid.SampledFrom(powers).Draw(t, "power"))
	}
	return p
}

// Every design is verified, so the best of the four refutes any bound above it.
func TestClaimsHoldOnBothSolversAndMethodsAtAnyPrices(t *testing.T) {
	solvers := []solver.Solver{solvertest.HiGHS(t), solvertest.LPSolve(t)}
	rapid.Check(t, func(t *rapid.T) {
		p := drawWidePrices(t)
		best, claimed := math.Inf(1), 0.0
		for _, s := range solvers {
			for _, whole := range []bool{false, true} {
				d, err := formulation.Solve(context.Background(), p, formulation.Settings{Solver: s, Whole: whole})
				switch {
				case errors.Is(err, formulation.ErrInfeasible):
					claimed = math.Inf(1)
				case err != nil:
					t.Fatalf("%s, whole %v: %v", s.Name(), whole, err)
				case d.Status != design.Optimal:
					t.Fatalf("%s, whole %v: status %s", s.Name(), whole, d.Status)
				default:
					best, claimed = min(best, d.Objective), max(claimed, *d.Bound)
				}
			}
		}
		if !near(best, claimed) {
			t.Fatalf("one run claims a bound of %v, and another has a design of %v", claimed, best)
		}
	})
}

func TestTheCurrencyChangesNothing(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		rapid.Check(t, func(t *rapid.T) {
			p, settings := drawProblem(t), formulation.Settings{Solver: s, Whole: rapid.Bool().Draw(t, "whole")}
			if p.Model == design.DFMR {
				p.Model, p.Premium = design.SCP, nil
			}
			want, rate := optimum(t, p, settings), rapid.SampledFrom([]float64{1e-4, 3.7e-3, 1.1e8}).Draw(t, "rate")
			for k := range p.Network.Spans {
				p.Network.Spans[k].Cost *= rate
			}
			if got := optimum(t, p, settings); !near(got, want*rate) {
				t.Fatalf("the optimum is %v, and %v at a rate of %v", want, got, rate)
			}
		})
	})
}

// denying calls its first few models infeasible.
func denying(s solver.Solver, times int64) solver.Solver {
	var solves atomic.Int64
	return meddling{Solver: s, solve: func(ctx context.Context, s solver.Session, o solver.Options) (solver.Result, error) {
		if solves.Add(1) <= times {
			return solver.Result{Stop: solver.Infeasible, Objective: math.Inf(1), Bound: math.Inf(1)}, nil
		}
		return s.Solve(ctx, o)
	}}
}

// Three units work on AB for 3, and are restored over C for 3·4.
func TestASolversWordIsNoProofOfInfeasibility(t *testing.T) {
	n := withDemands(sketch(theta), networks.Demand{From: "A", To: "B", Units: 3})
	n.Spans[3].MaxCapacity = new(1)
	highs := solvertest.HiGHS(t)
	for _, whole := range []bool{false, true} {
		for _, model := range []design.Model{design.SCP, design.JCP} {
			p := formulation.Problem{Network: n, Model: model, Options: design.Options{WorkingRoutes: 1}}
			if got := optimum(t, p, formulation.Settings{Solver: denying(highs, 1), Whole: whole}); got != 15 {
				t.Errorf("%s, whole %v: after one denial the optimum is %v, want 15", model, whole, got)
			}
			_, err := formulation.Solve(t.Context(), p, formulation.Settings{Solver: denying(highs, math.MaxInt64), Whole: whole})
			if !errors.Is(err, formulation.ErrNotFound) || errors.Is(err, formulation.ErrInfeasible) {
				t.Errorf("%s, whole %v: got %v, want only that no design was found", model, whole, err)
			}
		}
	}
}

// The square of TestTheSquareNeedsAFifthSpareUnit, with no room for a fifth.
func TestLimitsThatOnlyHalfUnitsMeetAreProvenTooLow(t *testing.T) {
	square := sketch("AB:1:0 BC:1:0 CD:1:0 DA:1:0 AC:100:1 BD:100:1")
	for k := range square.Spans {
		square.Spans[k].MaxCapacity = new(1)
	}
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for _, whole := range []bool{false, true} {
			_, err := formulation.Solve(t.Context(), formulation.Problem{Network: square, Model: design.DFMC}, formulation.Settings{Solver: s, Whole: whole})
			if !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), "in whole units") {
				t.Errorf("whole %v: got %v", whole, err)
			}
		}
	})
}
