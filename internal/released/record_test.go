package released

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/solver/solvertest"
)

var release = flag.String("record", "", "record this checkout as the release of this name")

func TestRecord(t *testing.T) {
	if *release == "" {
		t.Skip("this writes a release's record, and only with -record NAME")
	}
	record := filepath.Join("testdata", "releases", *release)
	files := filepath.Join(record, "files")
	must(t, os.CopyFS(files, os.DirFS(filepath.Join("testdata", "inputs")))) // which refuses to replace a record
	write := func(name string, lines ...string) {
		must(t, os.WriteFile(filepath.Join(record, name), []byte(strings.TrimSpace(strings.Join(lines, "\n"))+"\n"), 0o644))
	}
	write("api.txt", todaysAPI(t))
	write("flags.txt", flagsOf(t, "")...)
	write("solutions.txt", recordDesigns(t, files)...)
	succeed(t, files, "convert sites.json -o sites.network.json")
	for _, file := range []string{"converted.csv", "converted.xlsx", "converted.graphml"} {
		succeed(t, files, "convert sites.json -o "+file)
		write(filepath.Join("files", file+".network.json"), string(succeed(t, files, readBack(file))))
	}
	succeed(t, files, "bench run suite.json -o results.jsonl")
	succeed(t, files, "bench run suite.json -o shard-{shard}.jsonl --shard 1/2")
	succeed(t, files, "bench run suite.json -o shard-{shard}.jsonl --shard 2/2")

	var calls []string
	scratch := scratchCopy(t, files)
	for _, call := range readLines(t, "testdata", "calls.txt") {
		facts := slices.DeleteFunc(factsOf(t, scratch, call), variesByMachine)
		calls = append(calls, call+"\n\t"+strings.Join(facts, "\n\t"))
	}
	write("calls.txt", calls...)
}

// variesByMachine says whether a key depends on what is installed or can be measured.
func variesByMachine(fact string) bool {
	return strings.Contains(fact, ".machine.") || strings.Contains(fact, ".peak_memory_bytes")
}

// recordDesigns writes each design, and another program's solution to its
// export. It returns the lines of solutions.txt.
func recordDesigns(t *testing.T, folder string) (lines []string) {
	programs := []string{"highs", "cbc", "gurobi", "cplex"}
	for i, line := range readLines(t, "testdata", "designs.txt") {
		name, problem, _ := strings.Cut(line, " ")
		succeed(t, folder, "design --gap 0 -o "+name+".design.json "+problem)
		model := filepath.Join(t.TempDir(), "model.mps")
		succeed(t, folder, "export "+problem, "-o", model)
		solution := read(t, solvertest.Run(t, programs[i%len(programs)], model).SolutionFile)
		solution = bytes.ReplaceAll(solution, []byte(model), []byte("model.mps")) // CPLEX notes the path
		must(t, os.WriteFile(filepath.Join(folder, name+".sol"), solution, 0o644))
		lines = append(lines, fmt.Sprintf("%s design %s --from-solution %s.sol --json", name, problem, name))
	}
	return lines
}
