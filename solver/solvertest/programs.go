package solvertest

import (
	"context"
	_ "embed" // for the driver of the programs that come by pip
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/spanplan/spanplan/solver"
)

//go:embed solve.py
var driver string

// Programs names the real programs that read a format. The free editions of
// "cplex" and "gurobi" take at most 1000 and 2000 rows and columns.
func Programs(format solver.Format) []string {
	switch format {
	case solver.LPSolveLP:
		return []string{"lp_solve"}
	case solver.CPLEXLP:
		return []string{"gurobi", "cplex", "highs", "cbc", "glpk"}
	}
	return []string{"gurobi", "cplex", "highs", "cbc", "glpk", "lp_solve"}
}

// Outcome is what a program made of a model file.
type Outcome struct {
	Objective float64
	// SolutionFile is empty for glpk and lp_solve, whose files [solver.ReadSolution] does not read.
	SolutionFile string
}

// Run has one of [Programs] solve a model file to optimality, and fails the
// test if it does not. The file's name ends in .mps or .lp.
func Run(t testing.TB, program, modelFile string) Outcome {
	t.Helper()
	solution := filepath.Join(t.TempDir(), program+".sol")
	arguments, optimum := invocation(t, program, modelFile, solution)
	_, err := exec.LookPath(arguments[0])
	if err != nil {
		Need(t, fmt.Errorf("%s is missing; scripts/setup.sh installs it: %w", program, err))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // so that a stuck program is named
	defer cancel()
	output, err := exec.CommandContext(ctx, arguments[0], arguments[1:]...).CombinedOutput()
	written, _ := os.ReadFile(solution) // without it, no optimum will be found
	match := regexp.MustCompile(optimum).FindSubmatch(append(output, written...))
	if err != nil || match == nil || complaint.Match(output) {
		t.Fatalf("%s did not solve %s cleanly (%v):\n%s", program, modelFile, err, output)
	}
	outcome := Outcome{SolutionFile: solution}
	if outcome.Objective, err = strconv.ParseFloat(string(match[1]), 64); err != nil {
		t.Fatal(err)
	}
	if program == "glpk" || program == "lp_solve" {
		outcome.SolutionFile = ""
	}
	return outcome
}

// complaint matches what CBC says of a file, before it exits with 0 all the same.
var complaint = regexp.MustCompile(`### |read with [1-9]\d* errors`)

// invocation returns a command line, and a pattern for the optimum in what it prints and writes.
func invocation(t testing.TB, program, model, solution string) (arguments []string, optimum string) {
	t.Helper()
	byFormat := func(mps, lp string) string {
		if filepath.Ext(model) == ".mps" {
			return mps
		}
		return lp
	}
	// scripts/setup.sh makes this Python environment.
	cache, err := os.UserCacheDir()
	Need(t, err)
	tools := filepath.Join(cache, "spanplan", "test-tools", "bin")
	switch program {
	case "gurobi", "cplex", "highs":
		return []string{filepath.Join(tools, "python"), "-I", "-c", driver, program, model, solution}, `(?m)^optimum (\S+)`
	case "cbc":
		return []string{"cbc", model, "solve", "solution", solution}, `(?m)^Optimal - objective value (\S+)`
	case "glpk":
		return []string{"glpsol", byFormat("--freemps", "--lp"), model, "--pcost", "--write", solution}, `(?m)^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)`
	case "lp_solve":
		return []string{"lp_solve", "-S1", byFormat("-fmps", "-lp"), model}, `Value of objective function: (\S+)`
	}
	t.Fatalf("unknown program %q", program)
	return nil, ""
}
