package endtoend_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// reference is a row of testdata/reference.csv. Its optimum lies from lower to
// upper, by compact models that were written and solved apart from this code.
type reference struct {
	name, network, flags string
	lower, upper         float64
}

// printed is the rounding of the reference figures.
const printed = 1e-3

func references(t testing.TB) (rows []reference) {
	t.Helper()
	file, err := os.Open("testdata/reference.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := reference{name: record[0] + " " + record[1], network: record[0], flags: record[1], upper: math.Inf(1)}
		if row.lower, err = strconv.ParseFloat(record[3], 64); err == nil && record[4] != "" {
			row.upper, err = strconv.ParseFloat(record[4], 64)
		}
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	return rows
}

func problemOf(t testing.TB, network, flags string) problem {
	t.Helper()
	words := strings.Fields(flags)
	p := problem{network: builtin(t, network), model: design.Model(words[1])}
	p.options.NodeFailures, p.options.Joint = slices.Contains(words, "nodes"), slices.Contains(words, "--joint")
	p.options.StubRelease = slices.Contains(words, "--stub-release")
	if at := slices.Index(words, "--modules"); at >= 0 {
		for text := range strings.SplitSeq(words[at+1], ",") {
			var m design.Module
			if _, err := fmt.Sscanf(text, "%d:%g", &m.Size, &m.Factor); err != nil {
				t.Fatal(err)
			}
			p.options.Modules = append(p.options.Modules, m)
		}
	}
	return p
}

// target is the cost that a design must reach.
func (r reference) target() float64 {
	switch {
	case math.IsInf(r.upper, 1):
		return r.lower * 1.005
	case strings.Contains(r.flags, "--modules"):
		return r.upper * 1.003
	}
	return r.upper * 1.001
}

// check searches until the design reaches the target and has a near bound, which must agree with the reference.
func (r reference) check(t *testing.T, s solver.Solver) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	d, err := problemOf(t, r.network, r.flags).solve(ctx, formulation.Settings{Solver: s, Gap: 0.001, Progress: func(at formulation.Progress) {
		if at.Objective <= r.target() && at.Bound > at.Objective*0.9 {
			stop()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if d.TotalCost < r.lower-printed || d.TotalCost > r.target() || d.Bound == nil || *d.Bound > r.upper+printed {
		t.Errorf("cost %v and gap %v, but the optimum is from %v to %v", d.TotalCost, d.Gap, r.lower, r.upper)
	}
}

func TestReferenceResults(t *testing.T) {
	for _, r := range references(t) {
		t.Run(r.name, func(t *testing.T) { r.check(t, solvertest.HiGHS(t)) })
	}
}

func TestProvenOptimaAreTheReferenceOnes(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for _, r := range references(t) {
			if r.network != "12n20s1" || r.lower != r.upper || strings.Contains(r.flags, "--modules") || strings.Contains(r.flags, "--joint") {
				continue
			}
			d, err := problemOf(t, r.network, r.flags).solve(t.Context(), formulation.Settings{Solver: s})
			if err != nil {
				t.Fatal(r.name, err)
			}
			if d.Status != design.Optimal || math.Abs(d.TotalCost-r.upper) > formulation.Tolerance*r.upper {
				t.Errorf("%s: %v (%s), want the optimum %v", r.name, d.TotalCost, d.Status, r.upper)
			}
		}
	})
}

func BenchmarkDesign(b *testing.B) {
	run := func(network, flags string, gap float64) {
		b.Run(network+" "+flags, func(b *testing.B) {
			p, settings := problemOf(b, network, flags), formulation.Settings{Solver: solvertest.HiGHS(b), Gap: gap}
			for b.Loop() {
				if _, err := p.solve(b.Context(), settings); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	for _, model := range []string{"--model sbpp", "--model path"} {
		run("net-b", model+" --failures nodes", 0.001)
		run("net-b", model+" --joint", 0.005)
		run("mesh100", model, 0.01)
	}
	run("mesh300", "--model dpp", 0)
}
