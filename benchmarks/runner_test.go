package benchmarks

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for "spanplan design".
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "design" {
		os.Exit(actOut(os.Args[2]))
	}
	if err := flag.Set("rapid.seed", "1"); err != nil { // -rapid.seed overrides it
		panic(err)
	}
	os.Exit(m.Run())
}

// actOut behaves in the way that the network's name describes.
func actOut(network string) int {
	say := func(line string) { fmt.Fprintln(os.Stderr, line) }
	say("A plain note.")
	say(`{"seconds":0,"objective":null,"bound":90,"rows":10,"columns":20,"nonzeros":50}`)
	switch network {
	case "solves":
		say(`{"seconds":0,"objective":120,"bound":90,"rows":11,"columns":20,"nonzeros":55}`)
		say(`{"seconds":0,"objective":120,"bound":90,"rows":5,"columns":20,"nonzeros":25}`)
		fmt.Printf(`{"network":{"status":"no"},"status":"optimal","objective":100,"bound":100,"gap":0,"solver":{"version":"7"},"spans":[%*s]}`, 1<<20, "")
	case "overclaims-then-times-out":
		say(`{"objective":null,"bound":101}`)
		fmt.Println(`{"status":"time_limit","objective":120,"bound":90,"gap":0.25}`)
	case "garbles":
		fmt.Println("{}")
	case "hangs":
		time.Sleep(time.Minute)
	case "fails-verification":
		return exitRejected
	case "finds-none-exists":
		return exitInfeasible
	case "finds-nothing":
		say("spanplan: no design was found")
		return exitNotFound
	case "needs-a-file":
		if _, err := os.Stat("ready"); err != nil {
			return 2
		}
		return actOut("solves")
	}
	return 0
}

func actingPlan(dir string, limit float64, networks ...string) *Plan {
	s := &Suite{Name: "acts", Dir: dir}
	for i, network := range networks {
		known := Known{Lower: new(100.), Upper: new(100.)}
		s.Cases = append(s.Cases, Case{Name: fmt.Sprint(i, network), Network: network, TimeLimitSeconds: limit, Known: known})
	}
	return must(NewPlan(s, Choices{}))
}

func actingRunner(path string) Runner { return Runner{Program: must(os.Executable()), Path: path} }

func TestARunIsRecordedInFull(t *testing.T) {
	r := must(actingRunner("").Run(t.Context(), actingPlan("", 60, "solves"), Shard{})).Records[0]
	if got := fmt.Sprint(r.Solved(), *r.Objective, *r.Bound, *r.Gap, r.Rows, r.Columns, r.Nonzeros, len(r.Trace), r.SolverVersion); got != "true 100 100 0 11 20 55 27" {
		t.Errorf("got %s", got)
	}
	if *r.FirstDesignSeconds != r.Trace[1].Seconds || r.Seconds < *r.FirstDesignSeconds || r.Machine.Cores < 1 || r.PeakMemoryBytes < 1e6 && runtime.GOOS != "windows" {
		t.Errorf("got %+v", r)
	}
}

func TestEveryWayToEnd(t *testing.T) {
	for _, c := range []struct {
		network string
		limit   float64
		want    string
	}{
		{"overclaims-then-times-out", 60, "time_limit wrong "},
		{"fails-verification", 60, "rejected wrong A plain note."},
		{"finds-none-exists", 60, "infeasible wrong A plain note."},
		{"finds-nothing", 1e-4, "no_design sound no design was found"},
		{"finds-nothing", 600, "error sound no design was found"},
		{"garbles", 60, "error sound its output is no design file: it has no status or no objective"},
		{"hangs", 0.01, "error sound stopped, as it was still running 50ms after its time limit"},
	} {
		runner := actingRunner("")
		if c.network == "hangs" {
			runner.Grace = 50 * time.Millisecond
		}
		r := must(runner.Run(t.Context(), actingPlan("", c.limit, c.network), Shard{})).Records[0]
		verdict := map[bool]string{true: "sound", false: "wrong"}[r.Wrong == ""]
		if got := fmt.Sprintf("%s %s %s", r.Status, verdict, r.Message); got != c.want || r.Solved() {
			t.Errorf("%s: got %q, want %q", c.network, got, c.want)
		}
	}
}

// ranCases runs the plan, and returns the cases that were started.
func ranCases(t *testing.T, runner Runner, plan *Plan) (ran []string) {
	t.Helper()
	runner.Starting = func(run Run, _, _ int) { ran = append(ran, run.Case) }
	if _, err := runner.Run(t.Context(), plan, Shard{}); err != nil {
		t.Fatal(err)
	}
	if saved := must(ReadResults(runner.Path)); len(saved.missing()) > 0 {
		t.Errorf("%v are missing", saved.missing())
	}
	return ran
}

func TestAKilledRunResumes(t *testing.T) {
	runner, plan := actingRunner(filepath.Join(t.TempDir(), "r.jsonl")), actingPlan("", 60, "solves", "solves", "solves")
	all := ranCases(t, runner, plan)
	whole := must(os.ReadFile(runner.Path))
	headerEnd := bytes.IndexByte(whole, '\n')
	for length, want := range map[int][]string{0: all, headerEnd / 2: all, headerEnd: all, headerEnd + 9: all, len(whole) - 1: all[2:], len(whole): nil} {
		requireError(t, os.WriteFile(runner.Path, whole[:length], 0o600), "")
		if ran := ranCases(t, runner, plan); !slices.Equal(ran, want) {
			t.Errorf("cut at byte %d, it ran %v, want %v", length, ran, want)
		}
	}
}

func TestErrorsAreRunAgain(t *testing.T) {
	dir := t.TempDir()
	runner, plan := actingRunner(filepath.Join(dir, "r.jsonl")), actingPlan(dir, 60, "needs-a-file", "fails-verification")
	ranCases(t, runner, plan)
	requireError(t, os.WriteFile(filepath.Join(dir, "ready"), nil, 0o600), "")
	if ran := ranCases(t, runner, plan); len(ran) != 1 || !must(ReadResults(runner.Path)).Records[0].Solved() {
		t.Errorf("it ran %v", ran)
	}
}

func TestAnInterruptedRunIsNotRecorded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	runner, plan := actingRunner(filepath.Join(t.TempDir(), "r.jsonl")), actingPlan("", 60, "solves", "hangs")
	runner.Finished = func(Record, int, int) {
		_, err := actingRunner(runner.Path).Run(ctx, plan, Shard{})
		requireError(t, err, "another benchmark is writing")
		time.AfterFunc(20*time.Millisecond, cancel)
	}
	if _, err := runner.Run(ctx, plan, Shard{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if missing := must(ReadResults(runner.Path)).missing(); len(missing) != 1 || missing[0].Case != "1hangs" {
		t.Errorf("%v are missing", missing)
	}
}

func TestOnlyTheSameBenchmarkIsResumed(t *testing.T) {
	dir := t.TempDir()
	runner, network := actingRunner(filepath.Join(dir, "r.jsonl")), filepath.Join(dir, "solves")
	requireError(t, os.WriteFile(network, []byte("a network"), 0o600), "")
	ranCases(t, runner, actingPlan(dir, 60, "solves"))
	_, err := runner.Run(t.Context(), actingPlan(dir, 30, "solves"), Shard{})
	requireError(t, err, "other time limits")

	requireError(t, os.WriteFile(network, []byte("an edited network"), 0o600), "")
	edited := actingPlan(dir, 60, "solves")
	_, err = runner.Run(t.Context(), edited, Shard{})
	requireError(t, err, "other files")
	if runner.Fresh = true; len(ranCases(t, runner, edited)) != 1 {
		t.Error("a fresh start kept the old result")
	}

	runner.Path = network
	_, err = runner.Run(t.Context(), edited, Shard{})
	requireError(t, err, "not benchmark results")
}
