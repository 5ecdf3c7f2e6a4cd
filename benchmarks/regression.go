package benchmarks

import (
	"fmt"
	"regexp"
	"slices"
)

// noiseFactor is how many times slower a run may be without anything being held against it.
const noiseFactor = 2

// Regression is a reason for new results to fail.
type Regression struct {
	// Kind is wrong_answer, error, missing, lost_solve or worse_gap.
	Kind   string `json:"kind"`
	Case   string `json:"case"`
	Config string `json:"config"`
	Detail string `json:"detail"`
}

// failures finds what is amiss in the chosen series, whatever they are compared with.
func failures(r *Results, chosen []Series, cases *regexp.Regexp) []Regression {
	found := []Regression{}
	add := func(kind string, run Run, detail string) {
		found = append(found, Regression{kind, run.Case, run.Config, fmt.Sprintf("seed %d: %s", run.Seed, detail)})
	}
	missing := r.missing()
	for _, s := range chosen {
		for _, record := range s.Records {
			if record.Wrong != "" {
				add("wrong_answer", record.Run, record.Wrong)
			} else if record.Failed() {
				add("error", record.Run, record.Message)
			}
		}
		for _, run := range missing {
			if run.Config == s.Name && (cases == nil || cases.MatchString(run.Case)) {
				add("missing", run, "not run yet; resume the benchmark")
			}
		}
	}
	return found
}

// regression holds the new runs of a case against the old. The kind is empty if they pass.
func regression(before, after []Record, tolerance float64) (kind, detail string) {
	if before[0].identity != after[0].identity || slices.ContainsFunc(after, Record.Failed) {
		return "", "" // a failure is reported on its own
	}
	for _, r := range after {
		if err := provenBy(before).Judge(r.Outcome); err != nil {
			return "wrong_answer", fmt.Sprintf("seed %d contradicts the old results: %v", r.Seed, err)
		}
	}
	allowed := before[0].TimeLimitSeconds / noiseFactor
	quick := filter(before, func(r Record) bool { return r.Solved() && r.Seconds <= allowed })
	if share(after, Record.Solved) < float64(len(quick))/float64(len(before)) {
		return "lost_solve", fmt.Sprintf("%d of %d runs were solved, where %d of %d had been within %.3g s",
			len(filter(after, Record.Solved)), len(after), len(quick), len(before), allowed)
	}
	oldGap := mean(before, func(r Record) float64 { return r.gapAt(allowed) })
	if newGap := mean(after, Record.finalGap); newGap > oldGap+tolerance+1e-9 {
		return "worse_gap", fmt.Sprintf("the gap is %.3g%%, where it had been %.3g%% within %.3g s", 100*newGap, 100*oldGap, allowed)
	}
	return "", ""
}

// provenBy turns sound runs into a known answer, so that cases without one are judged too.
func provenBy(records []Record) (k Known) {
	for _, r := range filter(records, func(r Record) bool { return !r.Failed() }) {
		k.Infeasible = k.Infeasible || r.Status == Infeasible
		if r.Bound != nil && (k.Lower == nil || *r.Bound > *k.Lower) {
			k.Lower = r.Bound
		}
		if r.Objective != nil && (k.Upper == nil || *r.Objective < *k.Upper) {
			k.Upper = r.Objective
		}
	}
	return k
}
