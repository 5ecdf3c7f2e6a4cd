// Package benchtable puts benchmark results in tables.
package benchtable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/words"
)

// RunRows has a row for each run, and a line for each that failed.
func RunRows(r *benchmarks.Results) (runs [][]string, failures []string) {
	runs = [][]string{{"case", "configuration", "seed", "status", "objective", "published", "change", "gap", "first s", "total s", "MB"}}
	for _, record := range r.Records {
		config, seed, change := "", "", ""
		if len(r.Plan.Configs) > 1 {
			config = record.Config
		}
		if len(r.Plan.Seeds) > 1 {
			seed = strconv.Itoa(record.Seed)
		}
		if record.Objective != nil && record.Published != nil && *record.Published > 0 {
			change = signedPercent(*record.Objective / *record.Published - 1)
		}
		runs = append(runs, []string{
			record.Case, config, seed, RunStatus(record), ifKnown(record.Objective, words.Number), ifKnown(record.Published, words.Number), change,
			ifKnown(record.Gap, words.Percent), ifKnown(record.FirstDesignSeconds, Seconds), Seconds(record.Seconds), megabytes(record.PeakMemoryBytes),
		})
		if record.Failed() {
			failures = append(failures, fmt.Sprintf("FAIL %s: %s", record.Run, cmp.Or(record.Wrong, record.Message)))
		}
	}
	return runs, failures
}

// ChangeRows has a row for each case, old beside new.
func ChangeRows(pair benchmarks.Pair) [][]string {
	rows := [][]string{{"case", "old objective", "new objective", "change", "published", "old gap", "new gap", "old s", "new s", "speed-up"}}
	objective := func(r benchmarks.CaseResult) string {
		return cmp.Or(ifKnown(r.Objective, words.Number), string(r.Status))
	}
	time := func(r benchmarks.CaseResult) string {
		if r.Solved < r.Runs {
			return ">" + Seconds(r.Seconds)
		}
		return Seconds(r.Seconds)
	}
	for _, c := range pair.Cases {
		rows = append(rows, []string{
			c.Case, objective(c.Old), objective(c.New), ifKnown(c.ObjectiveChange, signedPercent), ifKnown(cmp.Or(c.New.Published, c.Old.Published), words.Number),
			words.Percent(c.Old.Gap), words.Percent(c.New.Gap), time(c.Old), time(c.New), ifKnown(c.Speedup, Speedup),
		})
	}
	return rows
}

// Provenance says what produced the results.
func Provenance(r *benchmarks.Results) string {
	parts := []string{"suite " + r.Plan.Suite, "spanplan " + r.Build}
	if r.Shard.Count > 1 {
		parts[0] += ", shard " + r.Shard.String()
	}
	limits := []float64{}
	for _, c := range r.Plan.Cases {
		limits = append(limits, c.TimeLimitSeconds)
	}
	return strings.Join(slices.Concat(parts, r.Solvers(), r.Machines(), []string{fmt.Sprintf("up to %g s a run", slices.Max(limits))}), "; ")
}

// SummaryHeader heads the rows of SummaryRow.
var SummaryHeader = []string{"configuration", "runs", "solved", "unsolved", "failed", "mean gap", "mean first s", "mean total s", "most MB"}

// SummaryRow gives the counts and means of one configuration.
func SummaryRow(name string, s benchmarks.Summary) []string {
	return []string{
		name, strconv.Itoa(s.Runs), strconv.Itoa(s.Solved), strconv.Itoa(s.Runs - s.Solved - s.Failed), strconv.Itoa(s.Failed),
		words.Percent(s.Gap), Seconds(s.FirstDesignSeconds), Seconds(s.Seconds), megabytes(s.PeakMemoryBytes),
	}
}

// ExplainMeans says how the means are taken.
func ExplainMeans(shift float64) string {
	return fmt.Sprintf("Means are geometric, shifted by %g s and by 1%% of gap. An unsolved run counts as its time limit.", shift)
}

// RunStatus is a run's status, marked if its answer is wrong.
func RunStatus(r benchmarks.Record) string {
	if r.Wrong != "" {
		return "WRONG (" + string(r.Status) + ")"
	}
	return string(r.Status)
}

func ifKnown(x *float64, format func(float64) string) string {
	if x == nil {
		return ""
	}
	return format(*x)
}

// Seconds writes a time, to the millisecond if it is short.
func Seconds(s float64) string {
	if s < 1 {
		return fmt.Sprintf("%.3f", s)
	}
	return fmt.Sprintf("%.2f", s)
}

// Speedup writes a ratio of times.
func Speedup(x float64) string { return fmt.Sprintf("%.2fx", x) }

func signedPercent(share float64) string {
	if math.Abs(share) < 0.00005 {
		return "0.00%"
	}
	return fmt.Sprintf("%+.2f%%", 100*share)
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f", float64(bytes)/1e6)
}
