package formulation_test

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestPricedLimitsAgreeWithListedRoutes(t *testing.T) {
	highs := solvertest.HiGHS(t)
	solvers := []solver.Solver{highs, highs, solvertest.LPSolve(t)}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		p.Options.MaxHops = rapid.SampledFrom([]int{0, 2, 3, 4}).Draw(t, "hops")
		p.Options.MaxLength = rapid.SampledFrom([]float64{0, 8, 11, 15}).Draw(t, "length")
		priced := optimum(t, p, by(rapid.SampledFrom(solvers).Draw(t, "solver")))
		p.Options.Routes = everyRoute // the checker then lists them too
		if listed := optimum(t, p, formulation.Settings{Solver: highs, Whole: true}); priced != listed {
			t.Fatalf("pricing gives %v, and listing %v", priced, listed)
		}
	})
}

// The span A-B has a detour of two spans and length 20, and one of four spans and length 4.5.
func TestTheLeastLimitIsNamed(t *testing.T) {
	n := sketch("AB:1:1 AC:10:0 CB:10:0 AD:1:0 DE:1:0 EF:1:0 FB:1:0")
	n.Spans[6].Length = 1.5
	for want, options := range map[string]design.Options{
		"raise Options.MaxHops to 2, the least that restores S1":                              {MaxHops: 1},
		"raise Options.MaxLength to 4.5, the least that restores S1":                          {MaxLength: 4},
		"raise Options.MaxHops to 4, the least that restores S1, or Options.MaxLength to 20":  {MaxHops: 3, MaxLength: 10},
		"raise Options.MaxHops to 2, the least that restores S1, and Options.MaxLength to 20": {MaxHops: 1, MaxLength: 4},
	} {
		_, err := formulation.Solve(t.Context(), formulation.Problem{Network: n, Options: options}, by(solvertest.HiGHS(t)))
		if !errors.Is(err, formulation.ErrInfeasible) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want an infeasibility that ends with %q", err, want)
		}
	}
}

func TestTheLimitNamedWouldDoAndNoLess(t *testing.T) {
	highs, advice := by(solvertest.HiGHS(t)), regexp.MustCompile(`exist: raise Options\.\w+ to ([0-9.]+)`)
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		set := rapid.SampledFrom([]func(limit float64){
			func(limit float64) { p.Options.Routes = int(limit) },
			func(limit float64) { p.Options.MaxHops = int(limit) },
			func(limit float64) { p.Options.MaxLength = limit },
		}).Draw(t, "limit")
		advised := func(limit float64) (least float64) {
			set(limit)
			if _, err := formulation.Solve(t.Context(), p, highs); err != nil && advice.MatchString(err.Error()) {
				least, _ = strconv.ParseFloat(advice.FindStringSubmatch(err.Error())[1], 64)
			}
			return least
		}
		p.Premium = nil // a premium is over another model's design, whose limit would be named
		if p.Model == design.DFMR {
			p.Options.Budget = 1000
		}
		if least := advised(1); least > 0 && (advised(least) != 0 || advised(least-0.01) != least) {
			t.Fatalf("%v is named, but it leads to %v, and a little less to %v", least, advised(least), advised(least-0.01))
		}
	})
}

// BenchmarkRouteLimits times whole solves to the default gap, verification included.
func BenchmarkRouteLimits(b *testing.B) {
	settings := formulation.Settings{Solver: solvertest.HiGHS(b), Gap: 0.001}
	for _, test := range []struct {
		name, network string
		model         design.Model
		options       design.Options
	}{
		{"hops", "mesh300", design.SCP, design.Options{MaxHops: 12}},
		{"length", "mesh300", design.SCP, design.Options{MaxLength: 1800}},
		{"pairs", "mesh100", design.DFMC, design.Options{MaxHops: 14}},
	} {
		p := formulation.Problem{Network: builtin(b, test.network), Model: test.model, Options: test.options}
		b.Run(test.name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(100**mustSolve(b, p, settings).Gap, "gap-%")
			}
		})
	}
}
