package benchmarks

import (
	"fmt"
	"slices"
	"time"

	"github.com/spanplan/spanplan/design"
)

// Record is the result of one run. Its times are those of the whole process.
type Record struct {
	Run
	Outcome
	Gap *float64 `json:"gap"`
	// Published is the case's published value, where it applies to this run.
	Published *float64 `json:"published,omitempty"`
	// Wrong says how the run contradicts what is known. It is judged afresh whenever a file is read.
	Wrong string `json:"wrong,omitempty"`
	// Message is the program's explanation when it gave no design.
	Message string `json:"message,omitempty"`

	FirstDesignSeconds *float64 `json:"first_design_seconds"`
	Seconds            float64  `json:"seconds"`
	CPUSeconds         float64  `json:"cpu_seconds"`
	TimeLimitSeconds   float64  `json:"time_limit_seconds"`
	// PeakMemoryBytes is zero where the system does not report it.
	PeakMemoryBytes int64 `json:"peak_memory_bytes,omitempty"`
	// Rows, Columns and Nonzeros give the size of the largest model reported.
	Rows     int `json:"rows"`
	Columns  int `json:"columns"`
	Nonzeros int `json:"nonzeros"`

	SolverVersion string    `json:"solver_version,omitempty"`
	Machine       Machine   `json:"machine"`
	Started       time.Time `json:"started"`
	// Trace has an entry for each change of the objective or the bound.
	Trace []Progress `json:"trace,omitempty"`

	identity string
}

// Progress is the best objective and bound at some time in a run.
type Progress struct {
	Seconds   float64  `json:"seconds"`
	Objective *float64 `json:"objective"`
	Bound     *float64 `json:"bound"`
}

// Failed reports whether the run gave a wrong answer, or ended in an error.
func (r Record) Failed() bool { return r.Wrong != "" || r.Status == Error }

// Solved reports whether the search ended by itself, with no contradiction.
func (r Record) Solved() bool {
	return !r.Failed() && slices.Contains([]Status{Status(design.Optimal), Status(design.WithinGap), Infeasible}, r.Status)
}

// judge holds every claim of the run, not just its last, against what is known.
func (r *Record) judge(j job) {
	known := j.known()
	r.Published, r.TimeLimitSeconds, r.identity, r.Wrong = known.Published, j.problem.TimeLimitSeconds, j.identity(), ""
	if err := known.Judge(r.Outcome); err != nil {
		r.Wrong = err.Error()
		return
	}
	for _, at := range r.Trace {
		if err := known.Judge(Outcome{Objective: at.Objective, Bound: at.Bound}); err != nil {
			r.Wrong = fmt.Sprintf("after %.3g s, %v", at.Seconds, err)
			return
		}
	}
}

// gap is 1 without both a design and a bound.
func (p Progress) gap() float64 {
	switch {
	case p.Objective == nil || p.Bound == nil:
		return 1
	case *p.Objective <= max(*p.Bound, 0):
		return 0
	}
	return min(1 - *p.Bound / *p.Objective, 1)
}

func (r Record) finalGap() float64 {
	switch {
	case r.Failed():
		return 1
	case r.Status == Infeasible:
		return 0
	case r.Gap == nil:
		return 1
	}
	return min(max(*r.Gap, 0), 1)
}

func (r Record) gapAt(seconds float64) float64 {
	if seconds >= r.Seconds || r.Failed() {
		return r.finalGap()
	}
	gap := 1.0
	for _, at := range r.Trace {
		if at.Seconds <= seconds {
			gap = at.gap()
		}
	}
	return gap
}

// chargedSeconds makes an unsolved run cost at least its time limit, so that failing early is not fast.
func (r Record) chargedSeconds() float64 {
	if r.Solved() {
		return r.Seconds
	}
	return max(r.Seconds, r.TimeLimitSeconds)
}
