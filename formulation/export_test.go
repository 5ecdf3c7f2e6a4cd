package formulation_test

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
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

// awkward is a complete graph on four nodes whose names would break a model file.
func awkward() *networks.Network {
	n := sketch("AB:3 BC:4 CD:2.5 DA:5 AC:6 BD:7")
	names := map[string]string{"A": "nantes", "B": "e1", "C": "Zürich <Süd> \\*/", "D": strings.Repeat("x", 300)}
	for v := range n.Nodes {
		n.Nodes[v].ID = names[n.Nodes[v].ID]
	}
	for k, id := range []string{"inf", "a-b", "a b", "1e5", "End", "東京"} {
		span := &n.Spans[k]
		span.ID, span.From, span.To = id, names[span.From], names[span.To]
	}
	n.Spans[0].Installed, n.Spans[1].MaxCapacity = 2, new(12)
	n.RiskGroups = []networks.RiskGroup{{ID: "duct: 1/2", Spans: []string{"inf", "a b"}}}
	n.Demands = []networks.Demand{
		{From: names["A"], To: names["C"], Units: 3, Class: networks.Platinum}, {From: names["B"], To: names["D"], Units: 2},
		{From: names["A"], To: names["B"], Units: 2, Class: networks.Economy}, {From: names["C"], To: names["D"], Units: 1, Class: networks.Silver},
	}
	return n
}

func everyMeshModel() []formulation.Problem {
	modules := design.Options{Modules: []design.Module{{Size: 2, Factor: 2}, {Size: 5, Factor: 3.5}}}
	leases := awkward()
	leases.Spans[0].BuildCost, leases.Spans[3].BuildCost, leases.Spans[5].BuildCost = new(4.0), new(30.0), new(2.5)
	leases.Demands[1].MaxLatencyMs = 0.04
	return []formulation.Problem{
		{Network: leases, Model: design.SCP},
		{Network: awkward(), Model: design.QoP, Options: design.Options{WorkingRoutes: design.AllRoutes}},
		{Network: awkward(), Model: design.SCP},
		{Network: awkward(), Model: design.MSCP, Options: modules},
		{Network: awkward(), Model: design.JCP, Options: design.Options{Routes: 3}},
		{Network: awkward(), Model: design.MJCP, Options: modules},
		{Network: awkward(), Model: design.DFMC},
		{Network: awkward(), Model: design.DFMR, Premium: new(0.1), Options: design.Options{Routes: 4}},
		{Network: awkward(), Model: design.MRCP, Options: design.Options{Routes: 4}},
		{Network: awkward(), Model: design.QoP},
	}
}

func saved(t *testing.T, e *formulation.Export, format solver.Format) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.lp")
	if format == solver.MPS {
		path = filepath.Join(filepath.Dir(path), "model.mps")
	}
	var text bytes.Buffer
	if err := errors.Join(e.Write(t.Context(), &text, format, "a test"), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func readSolution(t *testing.T, path string) *solver.Solution {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	solution, err := solver.ReadSolution(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

// inEveryProgram has each real program solve each format that it reads.
func inEveryProgram(t *testing.T, e *formulation.Export, want float64, withSolution func(*testing.T, *solver.Solution)) {
	for name, format := range map[string]solver.Format{"mps": solver.MPS, "lp": solver.CPLEXLP, "lp-solve": solver.LPSolveLP} {
		path := saved(t, e, format)
		for _, program := range solvertest.Programs(format) {
			t.Run(name+"/"+program, func(t *testing.T) {
				outcome := solvertest.Run(t, program, path)
				if math.Abs(outcome.Objective-want) > 1e-4 {
					t.Errorf("optimum %v, want %v", outcome.Objective, want)
				}
				if outcome.SolutionFile != "" && withSolution != nil {
					withSolution(t, readSolution(t, outcome.SolutionFile))
				}
			})
		}
	}
}

func TestRealProgramsReachOurOptimumAndTheirSolutionsComeBack(t *testing.T) {
	highs := by(solvertest.HiGHS(t))
	for _, p := range everyMeshModel() {
		t.Run(string(p.Model), func(t *testing.T) {
			t.Parallel()
			want := optimum(t, p, highs)
			e, err := formulation.NewExport(t.Context(), p, highs)
			if err != nil {
				t.Fatal(err)
			}
			inEveryProgram(t, e, want, func(t *testing.T, solution *solver.Solution) {
				d, err := e.Design(t.Context(), solution, restorability.Options{})
				if err != nil || d.Objective != want || d.Bound != nil {
					t.Errorf("the solution gives %+v, %v; want objective %v and no bound", d, err, want)
				}
			})
		})
	}
}

func unrestored(t *testing.T, d *design.Design) float64 {
	t.Helper()
	analyzer, err := restorability.NewAnalyzer(t.Context(), d, restorability.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r2, err := analyzer.R2(t.Context(), restorability.Optimal)
	if err != nil {
		t.Fatal(err)
	}
	return float64(r2.Unrestored)
}

func TestRealProgramsSolveTCMF(t *testing.T) {
	d := mustSolve(t, formulation.Problem{Network: awkward()}, by(solvertest.HiGHS(t)))
	e, err := formulation.NewTCMFExport(t.Context(), d, design.Options{}, false)
	if err != nil {
		t.Fatal(err)
	}
	inEveryProgram(t, e, unrestored(t, d), nil)
}

func TestExportedTCMFEqualsTheCheckersOptimal(outer *testing.T) {
	highs := by(solvertest.HiGHS(outer))
	rapid.Check(outer, func(t *rapid.T) {
		p := drawProblem(t)
		d, err := formulation.Solve(t.Context(), p, highs)
		if err != nil {
			t.Skip(err)
		}
		options := design.Options{Routes: rapid.SampledFrom([]int{0, everyRoute}).Draw(t, "routes")}
		e, err := formulation.NewTCMFExport(t.Context(), d, options, false)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := solvertest.Run(outer, "cbc", saved(outer, e, solver.MPS)).Objective, unrestored(outer, d); math.Abs(got-want) > 1e-6 {
			t.Fatalf("TCMF leaves %v down, the checker %v", got, want)
		}
	})
}

func TestBadSolutionsAreRefused(t *testing.T) {
	export := func(p formulation.Problem, relax bool) (*formulation.Export, *solver.Solution) {
		e, err := formulation.NewExport(t.Context(), p, formulation.Settings{RelaxFlows: relax})
		if err != nil {
			t.Fatal(err)
		}
		return e, readSolution(t, solvertest.Run(t, "cbc", saved(t, e, solver.MPS)).SolutionFile)
	}
	refused := func(e *formulation.Export, solution *solver.Solution, want string) {
		t.Helper()
		if _, err := e.Design(t.Context(), solution, restorability.Options{}); !errors.Is(err, formulation.ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
	scp, good := export(formulation.Problem{Network: sketch(loadedTheta)}, false)
	changed := func(values map[string]float64) *solver.Solution {
		solution := *good
		solution.Values = maps.Clone(good.Values)
		maps.Copy(solution.Values, values)
		return &solution
	}
	refused(scp, changed(map[string]float64{"buy_S2": 9.5}), "fractional: buy_S2 is 9.5")
	refused(scp, changed(map[string]float64{"buy_S1": 9}), "row capacity_S1 is violated")
	refused(scp, changed(map[string]float64{"buy_S2": 9, "spare_S2": 9}), "fail the check")

	_, dfmc := export(formulation.Problem{Network: sketch(loadedTheta), Model: design.DFMC}, false)
	refused(scp, dfmc, "another model")

	square, halfUnits := export(formulation.Problem{Network: sketch("AB:1:0 BC:1:0 CD:1:0 DA:1:0 AC:100:1 BD:100:1"), Model: design.DFMC}, true)
	refused(square, halfUnits, "Settings.RelaxFlows")
}
