package benchmarks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The exit codes of "spanplan design" that are results rather than errors.
const (
	exitRejected   = 1
	exitInfeasible = 3
	exitNotFound   = 4
)

// killDelay is how long a process has to end after it is interrupted.
const killDelay = 5 * time.Second

func (j job) arguments() []string {
	return slices.Concat([]string{"design", j.problem.Network}, j.flags(), []string{
		"--json", "--progress-json", "--solver", j.config.Solver, "--method", j.config.Method,
		"--seed", strconv.Itoa(j.Seed), "--time-limit", j.timeLimit().String(),
	})
}

func (j job) timeLimit() time.Duration {
	return time.Duration(j.problem.TimeLimitSeconds * float64(time.Second))
}

// execute gives a job its own process. An error means that there is no result to record.
func (j job) execute(ctx context.Context, program, dir string, grace time.Duration) (Record, error) {
	limited, cancel := context.WithTimeout(ctx, j.timeLimit()+grace)
	defer cancel()
	cmd := exec.CommandContext(limited, program, j.arguments()...)
	cmd.Cancel = func() error {
		if cmd.Process.Signal(os.Interrupt) != nil { // as on Windows
			return cmd.Process.Kill()
		}
		return nil
	}
	r := Record{Run: j.Run, Machine: thisMachine()}
	watch := &watcher{record: &r, started: time.Now()}
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = dir, watch, killDelay
	var err error
	head, unreadable := runForHeadline(func(stdout io.Writer) {
		cmd.Stdout = stdout
		err = cmd.Run()
	})
	if ctx.Err() != nil {
		return r, ctx.Err()
	} else if cmd.ProcessState == nil {
		return r, fmt.Errorf("cannot run %s: %w", program, err)
	}
	state := cmd.ProcessState
	r.Started, r.Seconds = watch.started.UTC().Truncate(time.Second), watch.seconds()
	r.CPUSeconds, r.PeakMemoryBytes = (state.UserTime() + state.SystemTime()).Seconds(), peakMemory(state)

	switch {
	case limited.Err() != nil:
		r.Status, r.Message = Error, fmt.Sprintf("stopped, as it was still running %v after its time limit", grace)
	case state.Success() && unreadable != nil:
		r.Status, r.Message = Error, "its output is no design file: "+unreadable.Error()
	case state.Success():
		r.Outcome, r.Gap, r.SolverVersion = head.Outcome, head.Gap, head.Solver.Version
		r.FirstDesignSeconds = cmp.Or(r.FirstDesignSeconds, new(r.Seconds))
	default:
		r.Status, r.Message = j.statusOfExit(state.ExitCode(), r.Seconds), watch.explanation(state)
	}
	if last := len(r.Trace) - 1; r.Status == NoDesign && last >= 0 {
		r.Bound = r.Trace[last].Bound
	}
	r.judge(j)
	return r, nil
}

func (j job) statusOfExit(code int, seconds float64) Status {
	switch {
	case code == exitRejected:
		return Rejected
	case code == exitInfeasible:
		return Infeasible
	case code == exitNotFound && seconds >= j.problem.TimeLimitSeconds/2:
		return NoDesign // sooner than that, the solver was missing or failed
	}
	return Error
}

// watcher reads a run's standard error as it comes: progress as JSON, among plain notes.
type watcher struct {
	record  *Record
	started time.Time
	partial []byte
	notes   []string
}

const maxNotes = 5

func (w *watcher) seconds() float64 {
	return time.Since(w.started).Round(100 * time.Microsecond).Seconds()
}

func (w *watcher) Write(data []byte) (int, error) {
	for line := range bytes.Lines(data) {
		if w.partial = append(w.partial, line...); bytes.HasSuffix(line, []byte("\n")) {
			w.read(w.partial)
			w.partial = w.partial[:0]
		}
	}
	return len(data), nil
}

func (w *watcher) read(line []byte) {
	var at struct {
		Progress
		Rows, Columns, Nonzeros int
	}
	if !bytes.HasPrefix(line, []byte("{")) || json.Unmarshal(line, &at) != nil {
		w.note(strings.TrimSpace(string(line)))
		return
	}
	r := w.record
	if at.Nonzeros >= r.Nonzeros {
		r.Rows, r.Columns, r.Nonzeros = at.Rows, at.Columns, at.Nonzeros
	}
	at.Seconds = w.seconds() // unlike the run's own clock, ours includes its start
	if at.Objective != nil && r.FirstDesignSeconds == nil {
		r.FirstDesignSeconds = new(at.Seconds)
	}
	last := Progress{}
	if len(r.Trace) > 0 {
		last = r.Trace[len(r.Trace)-1]
	}
	if last.Seconds = at.Seconds; !reflect.DeepEqual(last, at.Progress) {
		r.Trace = append(r.Trace, at.Progress)
	}
}

// note keeps the first few lines from where an error or a crash begins.
func (w *watcher) note(line string) {
	line, isError := strings.CutPrefix(line, "spanplan: ")
	if isError || strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
		w.notes = nil
	}
	if line != "" && len(w.notes) < maxNotes {
		w.notes = append(w.notes, fmt.Sprintf("%.300s", line))
	}
}

func (w *watcher) explanation(state *os.ProcessState) string {
	w.note(strings.TrimSpace(string(w.partial)))
	if len(w.notes) == 0 || !state.Exited() {
		return state.String()
	}
	return strings.Join(w.notes, " ")
}
