package solver_test

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

var formats = map[string]solver.Format{"model.mps": solver.MPS, "cplex.lp": solver.CPLEXLP, "lpsolve.lp": solver.LPSolveLP}

var awkwardHeader = []string{
	"Zürich 東京 */ \\* /* ; $", "", "one\nEnd\r\nENDATA\x00\x1a\u2028max: x;", "invalid \xff", strings.Repeat("long", 400), "ends in \\",
}

func term(coef float64, v solver.Var) solver.Expr {
	return solver.Expr{Terms: []solver.Term{{Var: v, Coef: coef}}}
}

// awkward has every kind of bound, row and name, in parts that can be solved
// by eye. Each comment gives a part's share of the optimum.
func awkward() (m *solver.Model, blocks iter.Seq[func(*solver.Model)], optimum float64) {
	m = &solver.Model{Offset: -1000.5}
	m.AtLeast("a", term(2, m.AddVar(solver.Variable{Name: "a", Upper: inf, Cost: 1, Integer: true})), 13) // 7
	m.AddVar(solver.Variable{Lower: 2.5, Upper: inf, Cost: 1, Integer: true})                             // 3
	m.AddVar(solver.Variable{Name: "negative", Lower: -9, Upper: -2, Cost: -1, Integer: true})            // 2
	m.AddVar(solver.Variable{Name: "fixed", Lower: 4, Upper: 4, Cost: 0.25})                              // 1
	m.AddVar(solver.Variable{Name: "unused", Upper: inf})                                                 // 0
	m.AtLeast("", term(1, m.AddVar(solver.Variable{Lower: -inf, Upper: inf, Cost: 1})), -5)               // −5
	m.AtMost("", term(-1, m.AddVar(solver.Variable{Lower: -inf, Upper: 3, Cost: 1})), 6)                  // −6
	m.Equal("", term(2e-5, m.AddVar(solver.Variable{Upper: inf, Cost: 1.0 / 3})), 6)                      // 100,000
	m.AtMost("empty", solver.Expr{}, 0)
	m.AtMost("unlimited", term(1, 0), inf)
	// The three blocks need 13, 26 and 39 of the capacity, and pay 1 a unit each: 39 + 78.
	capacity := m.AddVar(solver.Variable{Name: "spare_" + strings.Repeat("w", 94), Upper: inf, Cost: 1, Integer: true})
	block := func(k int) func(*solver.Model) {
		return func(b *solver.Model) {
			var flow solver.Expr
			for _, label := range solver.Labels(awkwardIDs) {
				flow.Add(1, b.AddVar(solver.Variable{Name: fmt.Sprintf("flow_%d_%s", k, label), Upper: 20, Cost: 1, Integer: k != 2}))
			}
			b.AtLeast(fmt.Sprint("demand_", k), flow, float64(13*k))
			flow.Add(-1, capacity)
			b.AtMost(fmt.Sprintf("capacity_%d_%s", k, strings.Repeat("w", 89)), flow, 0)
		}
	}
	return m, slices.Values([]func(*solver.Model){block(1), nil, block(2), block(3)}), -1000.5 + 2 + 100_000 + 117
}

var awkwardIDs = []string{"nantes", "e1", "São Paulo", "sao-paulo", "東京", "大阪", "", "inf", strings.Repeat("x", 300), strings.Repeat("x", 299)}

func TestRealProgramsReadWhatIsWritten(t *testing.T) {
	type example struct {
		model   *solver.Model
		blocks  iter.Seq[func(*solver.Model)]
		optimum float64
	}
	m, blocks, optimum := awkward()
	noObjective, plainLP := withCosts(true, 0), withCosts(false, 2)
	noObjective.AtLeast("", sum(1), 2)
	plainLP.AtLeast("", sum(2), 3)
	examples := map[string]example{
		"awkward": {m, blocks, optimum}, "nothing": {model: new(solver.Model)},
		"no objective": {model: noObjective}, "plain LP": {model: plainLP, optimum: 3},
		"by columns": {model: dietByColumns(), optimum: 15},
	}
	for name, e := range examples {
		for file, format := range formats {
			var text bytes.Buffer
			if err := solver.Write(&text, format, e.model, awkwardHeader, e.blocks); err != nil {
				t.Fatal(err)
			}
			if long := regexp.MustCompile(`.{256}`).Find(text.Bytes()); long != nil {
				t.Errorf("%s has a long line: %s", file, long)
			}
			path := filepath.Join(t.TempDir(), file)
			if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
				t.Fatal(err)
			}
			for _, program := range solvertest.Programs(format) {
				t.Run(name+"/"+file+"/"+program, func(t *testing.T) { checkProgram(t, program, path, e.optimum) })
			}
		}
	}
}

func checkProgram(t *testing.T, program, path string, optimum float64) {
	outcome := solvertest.Run(t, program, path)
	if math.Abs(outcome.Objective-optimum) > 1e-6 {
		t.Errorf("optimum %v, want %v", outcome.Objective, optimum)
	}
	if outcome.SolutionFile == "" {
		return
	}
	data, _ := os.ReadFile(outcome.SolutionFile)
	s, err := solver.ReadSolution(bytes.NewReader(data))
	if err != nil || s.Format != program || !near(*s.Objective, optimum) {
		t.Fatalf("read %+v, %v from\n%s", s, err, data)
	}
	if a, ok := s.Values["a"]; optimum > 1000 && (!ok || !near(a, 7)) {
		t.Errorf("a = %v, want 7", a)
	}
}

func TestNumbersKeepEveryDigit(t *testing.T) {
	for _, x := range []float64{1.0 / 3, 123456789.12345679, 1e-9 / 3, 1e22 / 3} {
		for file, format := range formats {
			var text strings.Builder
			if err := solver.Write(&text, format, withCosts(false, x), nil, nil); err != nil {
				t.Fatal(err)
			}
			if !slices.ContainsFunc(strings.Fields(text.String()), func(field string) bool {
				var read float64
				_, err := fmt.Sscan(field, &read)
				return err == nil && read == x
			}) {
				t.Errorf("%s lost digits of %v:\n%s", file, x, &text)
			}
		}
	}
}

func TestWriteRefusesWhatWouldBeMisread(t *testing.T) {
	for _, name := range []string{"nantes", "Infra", "e1", "E", "1a", "a b", "a-b", "é", "_a", "End", "taken", "objective", strings.Repeat("a", 101)} {
		m := new(solver.Model)
		m.AddVar(solver.Variable{Name: "taken"})
		blocks := slices.Values([]func(*solver.Model){func(b *solver.Model) { b.AddVar(solver.Variable{Name: name}) }})
		var text strings.Builder
		if err := solver.Write(&text, solver.MPS, m, nil, blocks); err == nil || text.Len() > 0 {
			t.Errorf("%q was written", name)
		}
	}
}

func TestLabels(t *testing.T) {
	ids := []string{"São Paulo", "Łódź", "Großenhain", "n-1", "N1", "n1", "東京", "x7", "Frankfurt am Main, rack 12"}
	want := []string{"SaoPaulo", "Lodz", "Grossenhain", "n1x4", "N1", "n1x6", "x16", "x7", "FrankfurtAmMRack12"}
	if got := solver.Labels(ids); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLabelsAreLegalAndUnique(t *testing.T) {
	legal := regexp.MustCompile(`^[A-Za-z0-9]{1,18}$`)
	rapid.Check(t, func(t *rapid.T) {
		id := rapid.OneOf(rapid.String(), rapid.StringMatching(`[xX12 é]{0,3}`), rapid.SampledFrom(awkwardIDs))
		seen := map[string]bool{}
		for _, label := range solver.Labels(rapid.SliceOf(id).Draw(t, "ids")) {
			if !legal.MatchString(label) || seen[strings.ToLower(label)] {
				t.Fatalf("label %q", label)
			}
			seen[strings.ToLower(label)] = true
		}
	})
}
