package formulation_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// The intervals were computed independently, over all simple cycles.
func TestPCyclesMeetTheReferenceOptima(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for name, interval := range map[string][2]float64{
			"06n14s1": {4710, 4710}, "11n20s1": {162325.16, 162325.17}, "cost239": {171300, 171300},
			"15n28s1": {164632.85, 164632.86}, "16n29s1": {166592.67, 166592.67}, "euronet": {250400.8, 250401.3},
		} {
			settings := by(s)
			if s.Name() != "highs" {
				settings.Gap = 0.003 // lp_solve has no cuts to prove more with
			}
			d := mustSolve(t, formulation.Problem{Network: builtin(t, name), Model: design.PCycle}, settings)
			if d.Objective < interval[0]-1e-6 || *d.Bound > interval[1]+1e-6 || *d.Gap > settings.Gap {
				t.Errorf("%s: cost %v and bound %v, want an optimum in %v", name, d.Objective, *d.Bound, interval)
			}
		}
	})
}

// braced is a square of cost 1 a side, whose diagonals cost 10.
const braced = "AB:1:1 BC:1:1 CD:1:1 DA:1:1 AC:10:2 BD:10:2"

func TestCycleDesignsWorkedByHand(t *testing.T) {
	const triangle = "AB:1:5 BC:1:3 CA:1:0"
	sizes := design.Options{Modules: []design.Module{{Size: 2, Factor: 2}, {Size: 4, Factor: 3}}}
	installed, limited := sketch(triangle), sketch(braced)
	installed.Spans[0].Installed, limited.Spans[0].MaxCapacity = 9, new(1)
	for why, c := range map[string]struct {
		formulation.Problem
		cost float64
	}{
		"the square protects all":            {formulation.Problem{Network: sketch(braced), Model: design.PCycle}, 44 + 4},
		"four triangles, two on each chord":  {formulation.Problem{Network: sketch(braced), Model: design.PCycle, Options: design.Options{MaxHops: 3}}, 44 + 4*12},
		"the square's exposure is 5":         {formulation.Problem{Network: sketch(braced), Model: design.PCycle, Options: design.Options{MaxExposure: 4.5}}, 44 + 4*12},
		"without AB, twice AC-BC-BD-DA":      {formulation.Problem{Network: limited, Model: design.PCycle}, 44 + 2*22},
		"two rings over both diagonals":      {formulation.Problem{Network: sketch(braced), Model: design.Ring}, 2 * 2 * 22},
		"5 spare all round: 10, 8 and 5":     {formulation.Problem{Network: sketch(triangle), Model: design.PCycle, Options: sizes}, 8 + 6 + 5},
		"five rings of size 1":               {formulation.Problem{Network: sketch(triangle), Model: design.Ring}, 5 * 2 * 3},
		"rings of sizes 4 and 2":             {formulation.Problem{Network: sketch(triangle), Model: design.Ring, Options: sizes}, 2 * (3 + 2) * 3},
		"9 installed stand in for 4 + 2 + 2": {formulation.Problem{Network: installed, Model: design.Ring, Options: sizes}, 30 - 7},
		"a bridge gets its working units":    {formulation.Problem{Network: sketch(triangle + " CD:7:3"), Model: design.Ring, Options: design.Options{SkipUnprotectable: true}}, 30 + 21},
		"nothing to protect":                 {formulation.Problem{Network: sketch("AB:1:0 BC:1:0"), Model: design.PCycle}, 0},
	} {
		solvertest.Each(t, func(t *testing.T, s solver.Solver) {
			for _, whole := range []bool{false, true} {
				if got := optimum(t, c.Problem, formulation.Settings{Solver: s, Whole: whole}); got != c.cost {
					t.Errorf("%s (whole %v): cost %v, want %v", why, whole, got, c.cost)
				}
			}
		})
	}
}

func TestImpossibleCycleProblemsSayWhy(t *testing.T) {
	limit := func(capacity int) *networks.Network {
		n := sketch("AB:1:5 BC:1:3 CA:1:0")
		n.Spans[1].MaxCapacity = &capacity
		return n
	}
	for why, p := range map[string]formulation.Problem{
		"the bridge S4":               {Network: sketch("AB:1:5 BC:1:3 CA:1:0 CD:1:1"), Model: design.PCycle},
		"no cycle to protect S1, S2":  {Network: sketch("AB:1:5 BC:1:3 CD:1:0 DA:1:0"), Model: design.PCycle, Options: design.Options{MaxHops: 3}},
		"no cycle to protect S5, S6":  {Network: sketch(braced), Model: design.Ring, Options: design.Options{MaxLength: 4}},
		"max_capacity on S2 leaves":   {Network: limit(7), Model: design.PCycle},
		"ring needs a capacity of 6,": {Network: limit(5), Model: design.Ring},
	} {
		if _, err := formulation.Solve(t.Context(), p, by(solvertest.HiGHS(t))); !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), why) {
			t.Errorf("got %v, want %q", err, why)
		}
	}
}

func TestPricingMatchesTheWholeModelOfCycles(t *testing.T) {
	highs, lpSolve := by(solvertest.HiGHS(t)), by(solvertest.LPSolve(t))
	rapid.Check(t, func(t *rapid.T) {
		mesh := drawProblem(t)
		p := formulation.Problem{Network: mesh.Network, Options: mesh.Options}
		p.Options.MaxExposure = rapid.SampledFrom([]float64{0, 0, 3.5, 5}).Draw(t, "exposure")
		p.Options.MaxLength = rapid.SampledFrom([]float64{0, 0, 0, 16}).Draw(t, "length")
		for _, p.Model = range []design.Model{design.PCycle, design.Ring} {
			want := optimum(t, p, formulation.Settings{Solver: highs.Solver, Whole: true})
			for _, settings := range []formulation.Settings{highs, lpSolve} {
				if got := optimum(t, p, settings); math.Abs(got-want) > 1e-6 {
					t.Fatalf("%s by %s costs %v, and whole %v", p.Model, settings.Solver.Name(), got, want)
				}
			}
		}
	})
}

func TestRealProgramsSolveExportedCycles(t *testing.T) {
	highs := by(solvertest.HiGHS(t))
	for _, model := range []design.Model{design.PCycle, design.Ring} {
		p := formulation.Problem{Network: awkward(), Model: model}
		p.Options = design.Options{SkipUnprotectable: true, Modules: []design.Module{{Size: 2, Factor: 2}, {Size: 5, Factor: 3.5}}}
		want := optimum(t, p, highs)
		e, err := formulation.NewExport(t.Context(), p, highs)
		if err != nil {
			t.Fatal(err)
		}
		inEveryProgram(t, e, want, func(t *testing.T, solution *solver.Solution) {
			if d, err := e.Design(t.Context(), solution, restorability.Options{}); err != nil || d.TotalCost != want || len(d.Cycles) == 0 {
				t.Errorf("%s: read back %+v, %v; want cost %v", model, d, err, want)
			}
			for column := range solution.Values {
				if strings.HasPrefix(column, "cycle_") {
					delete(solution.Values, column)
				}
			}
			if _, err := e.Design(t.Context(), solution, restorability.Options{}); !errors.Is(err, formulation.ErrRejected) {
				t.Errorf("%s: a solution without cycles gives %v", model, err)
			}
		})
	}
}

// Span restoration can do all that p-cycles do, so its reference optimum bounds them.
func TestMillionsOfCyclesAreSolvedToTheGapReproducibly(t *testing.T) {
	p, settings := formulation.Problem{Network: builtin(t, "net-c"), Model: design.PCycle}, by(solvertest.HiGHS(t))
	settings.Gap = 0.002
	d, again := mustSolve(t, p, settings), mustSolve(t, p, settings)
	if *d.Gap > settings.Gap || *d.Bound < 1377465.73 {
		t.Errorf("cost %v, bound %v", d.Objective, *d.Bound)
	}
	if again.Solver = d.Solver; !reflect.DeepEqual(d, again) {
		t.Error("a second run differs")
	}
}

// A complete graph on 16 nodes is too wide for a catalogue. One cycle through
// every node is the least that protects a unit on each span.
func TestCyclesWithoutACatalogue(t *testing.T) {
	var spans []string
	for a := 'A'; a < 'A'+16; a++ {
		for b := 'A'; b < a; b++ {
			spans = append(spans, string([]rune{a, b})+":1:1")
		}
	}
	settings := by(solvertest.HiGHS(t))
	settings.Gap = 0.1
	d := mustSolve(t, formulation.Problem{Network: sketch(strings.Join(spans, " ")), Model: design.PCycle}, settings)
	if *d.Bound > 120+16 || *d.Gap > settings.Gap {
		t.Errorf("cost %v and bound %v, want an optimum of 136", d.Objective, *d.Bound)
	}
}

func TestInterruptKeepsTheBestCycles(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	settings := by(solvertest.HiGHS(t))
	settings.Progress = func(at formulation.Progress) {
		if at.Bound > 0 {
			cancel()
		}
	}
	d, err := formulation.Solve(ctx, formulation.Problem{Network: builtin(t, "net-b"), Model: design.Ring}, settings)
	if err != nil || d.Status != design.Interrupted || len(d.Cycles) == 0 || d.Bound == nil {
		t.Errorf("got %+v, %v", d, err)
	}
}

func BenchmarkCycles(b *testing.B) {
	settings := formulation.Settings{Solver: solvertest.HiGHS(b), Gap: 0.001}
	for _, model := range []design.Model{design.PCycle, design.Ring} {
		for _, name := range []string{"net-a", "net-b", "net-c", "mesh100"} {
			b.Run(string(model)+"/"+name, func(b *testing.B) {
				for b.Loop() {
					mustSolve(b, formulation.Problem{Network: builtin(b, name), Model: model}, settings)
				}
			})
		}
	}
}
