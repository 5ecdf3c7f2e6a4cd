package main

import (
	"bytes"
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// isSlow picks the reference cases that take more than a moment.
func isSlow(c benchmarks.Case) bool {
	flags := strings.Join(c.Flags, " ")
	switch {
	case strings.HasPrefix(c.Network, "mesh"), strings.HasPrefix(c.Network, "ring:"):
		return true
	case strings.Contains(flags, "qop"):
		return c.Network != "net-a"
	case strings.Contains(flags, "--modules"):
		return c.Network != "06n14s1"
	case strings.Contains(flags, "dfmr"):
		return slices.Contains([]string{"06n14s1", "16n38s1", "22n41s1"}, c.Network)
	}
	return false
}

func referenceCases(t testing.TB, slow bool) (cases []benchmarks.Case) {
	for _, name := range []string{"thesis", "modular", "scale"} {
		suite, err := benchmarks.Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, suite.Cases...)
	}
	return slices.DeleteFunc(cases, func(c benchmarks.Case) bool { return isSlow(c) != slow })
}

// designCase runs the command, and holds its result against the known answer.
func designCase(t testing.TB, c benchmarks.Case, flags ...string) *design.Design {
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), "spanplan", slices.Concat([]string{"design", c.Network, "--json"}, c.Flags, flags)...)
	command.Stderr = &stderr
	file, err := command.Output()
	if exit, failed := errors.AsType[*exec.ExitError](err); failed && exit.ExitCode() == 3 && c.Known.Infeasible {
		return nil
	}
	if err != nil {
		t.Fatalf("%v: %s", err, &stderr)
	}
	d, err := design.Read(bytes.NewReader(file))
	if err == nil {
		err = c.Known.Judge(benchmarks.OutcomeOf(d))
	}
	if err != nil {
		t.Fatal(err)
	}
	// The multi-QoP cases have only a published cost, itself solved to 0.1%.
	if published := c.Known.Published; c.Known.Lower == nil && (d.Objective < *published*0.998 || *d.Bound > *published*1.001) {
		t.Errorf("objective %v and bound %v are far from the published %v", d.Objective, *d.Bound, *published)
	}
	return d
}

func TestReferenceDesigns(t *testing.T) {
	solvertest.HiGHS(t)
	for _, c := range referenceCases(t, false) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			if d := designCase(t, c); d != nil && *d.Gap > 0.001 {
				t.Errorf("status %s, gap %v", d.Status, *d.Gap)
			}
		})
	}
}

func BenchmarkReferenceDesigns(b *testing.B) {
	solvertest.HiGHS(b)
	for _, c := range referenceCases(b, true) {
		if c.Network == "ring:1000" { // its design is too large to read back; BenchmarkLongChains has it
			continue
		}
		b.Run(c.Name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(100**designCase(b, c, "--time-limit", "60s").Gap, "gap-%")
			}
		})
	}
}
