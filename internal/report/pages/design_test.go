package pages

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solved(t testing.TB, network string, model design.Model) *design.Design {
	problem := formulation.Problem{Network: must(networks.Builtin(network)), Model: model}
	return must(formulation.Solve(t.Context(), problem, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.01}))
}

func pageOn(t testing.TB, d *design.Design) *report.Page {
	quiet := func(string) {}
	r := Design{Design: d, Drawing: report.NewMap(d, false), Scenario: failures.DefaultScenario(), Status: quiet, Warn: quiet}
	return must(r.Build(t.Context(), t.Context()))
}

func TestAChoiceRulesEveryBlockUnderItAndNoSectionFollows(t *testing.T) {
	sections := pageOn(t, solved(t, "06n14s1", design.SCP)).Sections
	for i, s := range sections {
		for _, b := range s.Blocks {
			if last := i == len(sections)-1; (b.When != "") != last {
				t.Errorf("%s, %q: shown when %q", s.Title, b.Title, b.When)
			}
		}
	}
}

func TestAProofIsNeverRoundedInItsFavour(t *testing.T) {
	for gap, want := range map[float64]string{0.00001: "0.01%", 0.01: "1.00%", 0.01001: "1.01%"} {
		if got := proofLine("design", design.WithinGap, &gap, "").Text; got != "Proven: no design of this kind is more than "+want+" cheaper." {
			t.Errorf("a gap of %v gives %q", gap, got)
		}
	}
}

func BenchmarkMesh300(b *testing.B) {
	d := solved(b, "mesh300", design.SCP)
	for b.Loop() {
		if err := pageOn(b, d).Write(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}

func TestALargeNetworksPageSaysWhatItLeavesOutUnlessFull(t *testing.T) {
	n := &networks.Network{}
	for v := range spansForAllMechanisms + 1 {
		id, next := fmt.Sprint("n", v), fmt.Sprint("n", (v+1)%(spansForAllMechanisms+1))
		n.Nodes = append(n.Nodes, networks.Node{ID: id})
		n.Spans = append(n.Spans, networks.Span{ID: id + next, From: id, To: next, Length: 1})
	}
	r := Design{built: &design.Design{Model: design.SCP, Network: n, Spans: make([]design.Span, len(n.Spans))}, explorer: &report.Explorer{}}
	r.Design = r.built
	if steps := r.steps(); len(steps) != 4 || !strings.Contains(r.explorer.Notes[0], "--full") {
		t.Errorf("there are %d steps, and the notes are %q", len(steps), r.explorer.Notes)
	}
	if r.Full = true; len(r.steps()) != 7 || len(r.explorer.Notes) > 1 {
		t.Errorf("in full there are %d steps, and the notes are %q", len(r.steps()), r.explorer.Notes)
	}
}

func TestSlowPairsAreLeftOutButATargetIsStillJudged(t *testing.T) {
	// 3,000 restored routes of 9 spans, among 300 nodes and 600 spans, take minutes.
	route := design.WorkingRoute{Protection: networks.Restored, Spans: make([]string, 9)}
	d := &design.Design{
		Model: design.Path, Network: &networks.Network{Nodes: make([]networks.Node, 300)},
		Spans: make([]design.Span, 600), WorkingRoutes: slices.Repeat([]design.WorkingRoute{route}, 3000),
	}
	for sla, want := range map[float64]string{0: "lost sites", 0.999: "availability"} {
		var warned string
		r := Design{Design: d, built: d, SLA: sla, explorer: &report.Explorer{}, Status: func(string) {}, Warn: func(text string) { warned = text }}
		if steps := r.steps(); steps[len(steps)-1].name != want || !strings.Contains(warned, "--full") {
			t.Errorf("with an SLA of %v the last step is %s, and the warning %q", sla, steps[len(steps)-1].name, warned)
		}
	}
}
