package formulation_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// everyRoute is more routes than any drawn network has.
const everyRoute = 1000

func TestCutsEqualTheBlockFormOverAllSimpleRoutes(t *testing.T) {
	highs := solvertest.HiGHS(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		byCuts := optimum(t, p, by(highs))
		byArcs := optimum(t, p, formulation.Settings{Solver: highs, Whole: true, RelaxFlows: true})
		p.Options.Routes = everyRoute
		if byRoutes := optimum(t, p, formulation.Settings{Solver: highs, Whole: true}); byCuts != byRoutes || byArcs != byRoutes {
			t.Fatalf("cuts give %v, arc flows %v and route flows %v", byCuts, byArcs, byRoutes)
		}
	})
}

func TestMethodsAgreeUnderRouteLimits(t *testing.T) {
	highs := solvertest.HiGHS(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		p.Options.Routes = rapid.IntRange(0, 5).Draw(t, "routes")
		p.Options.MaxHops = rapid.SampledFrom([]int{0, 0, 3}).Draw(t, "hops")
		if auto, whole := optimum(t, p, by(highs)), optimum(t, p, formulation.Settings{Solver: highs, Whole: true}); auto != whole {
			t.Fatalf("auto gives %v, whole %v", auto, whole)
		}
	})
}

func TestMethodsAgreeOnAwkwardProblems(t *testing.T) {
	highs := solvertest.HiGHS(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawAwkwardProblem(t)
		p.Options.Routes = rapid.SampledFrom([]int{0, 0, 4}).Draw(t, "routes")
		auto, whole := optimum(t, p, by(highs)), optimum(t, p, formulation.Settings{Solver: highs, Whole: true})
		if auto != whole && !(math.Abs(auto-whole) < 1e-9*whole) {
			t.Fatalf("auto gives %v, whole %v", auto, whole)
		}
	})
}

func TestSolversAgree(t *testing.T) {
	highs, lpSolve := solvertest.HiGHS(t), solvertest.LPSolve(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		p.Options.Routes = rapid.SampledFrom([]int{0, 4}).Draw(t, "routes")
		if a, b := optimum(t, p, by(highs)), optimum(t, p, by(lpSolve)); a != b {
			t.Fatalf("HiGHS gives %v, lp_solve %v", a, b)
		}
	})
}

func TestMoreFreedomNeverHurts(t *testing.T) {
	highs := by(solvertest.HiGHS(t))
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		p.Options.Routes = rapid.IntRange(1, 4).Draw(t, "routes")
		if p.Premium != nil {
			p.Premium, p.Options.Budget = nil, float64(rapid.IntRange(50, 400).Draw(t, "budget"))
		}
		freer := map[string]formulation.Problem{}
		q := p
		q.Options.Routes += 2
		freer["more routes"] = q
		switch q = p; p.Model {
		case design.SCP:
			q.Model = design.JCP
			freer["joint routing"] = q
		case design.DFMR:
			q.Options.Budget += 25
			freer["more budget"] = q
		default:
			q.Options.WorkingRoutes++
			freer["more working routes"] = q
		}
		before := optimum(t, p, highs)
		for what, q := range freer {
			if after := optimum(t, q, highs); after > before {
				t.Fatalf("%s raised the objective from %v to %v", what, before, after)
			}
		}
	})
}

func TestMRCPWithoutPlatinumIsJCP(t *testing.T) {
	highs := by(solvertest.HiGHS(t))
	rapid.Check(t, func(t *rapid.T) {
		n := mixed(t, drawMultigraph(t), networks.Mix{networks.Gold: 100})
		mrcp := optimum(t, formulation.Problem{Network: n, Model: design.MRCP}, highs)
		if jcp := optimum(t, formulation.Problem{Network: n, Model: design.JCP}, highs); mrcp != jcp {
			t.Fatalf("MRCP costs %v, JCP %v", mrcp, jcp)
		}
	})
}

func TestDFMRLeavesNothingDownAtDFMCsCostAndNoLess(t *testing.T) {
	highs := by(solvertest.HiGHS(t))
	rapid.Check(t, func(t *rapid.T) {
		n := drawMultigraph(t)
		for _, span := range n.Spans[:len(n.Nodes)] { // a doubled ring has no two-span cut
			span.ID += "b"
			n.Spans = append(n.Spans, span)
		}
		cost := optimum(t, formulation.Problem{Network: n, Model: design.DFMC}, highs)
		down := func(budget float64) float64 {
			return optimum(t, formulation.Problem{Network: n, Model: design.DFMR, Options: design.Options{Budget: budget}}, highs)
		}
		if at, below := down(cost), down(cost-0.5); math.IsInf(cost, 1) || at != 0 || below == 0 {
			t.Fatalf("DFMC costs %v; DFMR leaves %v down at that budget and %v just below", cost, at, below)
		}
	})
}
