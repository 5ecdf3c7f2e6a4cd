package benchmarks

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// resultsOf gives each record a case of its own, with a limit of 60 s, and passes them through a file.
func resultsOf(flags Flags, records ...Record) *Results {
	s := &Suite{Name: "made up"}
	for i := range records {
		s.Cases = append(s.Cases, Case{Name: fmt.Sprint("case ", i), Network: "n", Flags: flags, TimeLimitSeconds: 60, Known: Known{Lower: new(50.)}})
	}
	r := &Results{Header: Header{FormatVersion, "v1", wholePlan, must(NewPlan(s, Choices{}))}}
	for i, run := range r.Plan.Runs(r.Shard) {
		if records[i].Run = run; records[i].Status != "" {
			r.Records = append(r.Records, records[i])
		}
	}
	return reread(r)
}

func reread(r *Results) *Results {
	var file bytes.Buffer
	err := r.Write(&file)
	return must(parseResults(must(file.Bytes(), err)))
}

func ended(status Status, seconds, objective, bound float64, trace ...Progress) Record {
	return Record{Outcome: Outcome{status, &objective, &bound}, Gap: new(1 - bound/objective), Seconds: seconds, CPUSeconds: seconds, Trace: trace}
}

func solvedIn(seconds float64) Record { return ended("optimal", seconds, 100, 100) }

func withoutDesign(status Status, seconds float64) Record {
	return Record{Outcome: Outcome{Status: status}, Seconds: seconds}
}

func boundAt(seconds, bound float64) Progress { return Progress{seconds, new(100.), &bound} }

func TestWhatCountsAsARegression(t *testing.T) {
	improving := ended("time_limit", 60, 100, 98, boundAt(1, 90), boundAt(20, 95), boundAt(55, 98))
	for name, c := range map[string]struct {
		before, after Record
		want          string
	}{
		"far slower":                        {solvedIn(0.1), solvedIn(59), ""},
		"only just solved before":           {ended("optimal", 50, 100, 100, boundAt(2, 95)), improving, ""},
		"a gap that came late before":       {improving, ended("time_limit", 60, 100, 95), ""},
		"within the tolerance":              {solvedIn(1), ended("within_gap", 1, 100, 99.9), ""},
		"wrong before, right now":           {ended("optimal", 1, 40, 40), solvedIn(1), ""},
		"no design either time":             {withoutDesign(NoDesign, 60), withoutDesign(NoDesign, 60), ""},
		"timed out":                         {solvedIn(1), ended("time_limit", 60, 100, 99.9), "lost_solve"},
		"no longer proved infeasible":       {withoutDesign(Infeasible, 1), withoutDesign(NoDesign, 60), "lost_solve"},
		"a gap that came early before":      {improving, ended("time_limit", 60, 100, 94), "worse_gap"},
		"no design any more":                {improving, withoutDesign(NoDesign, 60), "worse_gap"},
		"stopped short":                     {solvedIn(1), ended("within_gap", 1, 100, 99), "worse_gap"},
		"below the known bound, in timeout": {improving, ended("time_limit", 60, 40, 30), "wrong_answer"},
		"another optimum":                   {solvedIn(1), ended("optimal", 1, 101, 101), "wrong_answer"},
		"below the old bound":               {improving, ended("time_limit", 60, 97, 96), "wrong_answer"},
		"crashed":                           {solvedIn(1), withoutDesign(Error, 1), "error"},
		"unfinished":                        {solvedIn(1), Record{}, "missing"},
	} {
		var kinds []string
		for _, r := range must(Compare(resultsOf(nil, c.before), resultsOf(nil, c.after), CompareOptions{Tolerance: DefaultTolerance})).Regressions {
			kinds = append(kinds, r.Kind)
		}
		if got := strings.Join(kinds, " "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// The same search, run at another speed, is cut off by the time limit at another point.
func TestHalfTheSpeedIsNoRegression(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		times := slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Float64Range(0.01, 100), 1, 8).Draw(t, "times")))
		search := func(slowdown float64) *Results {
			record, trace := withoutDesign(NoDesign, 60), []Progress{}
			for i, time := range times {
				if bound := 100 - float64(len(times)-1-i); time*slowdown <= 60 {
					trace = append(trace, boundAt(time*slowdown, bound))
					if record = ended("time_limit", 60, 100, bound, trace...); bound == 100 {
						record.Status, record.Seconds = "optimal", time*slowdown
					}
				}
			}
			return resultsOf(nil, record)
		}
		if found := must(Compare(search(1), search(rapid.Float64Range(0.1, 2).Draw(t, "slowdown")), CompareOptions{})).Regressions; len(found) > 0 {
			t.Fatal(found)
		}
	})
}

func TestMeansAndSpeedups(t *testing.T) {
	baseline := resultsOf(Flags{"--routes", "20"}, solvedIn(3), ended("time_limit", 60, 110, 99), withoutDesign(Infeasible, 1))
	c := must(Compare(baseline, resultsOf(nil, solvedIn(1), solvedIn(5), solvedIn(17)), CompareOptions{Shift: 1}))
	p := c.Pairs[0]
	for name, values := range map[string][2]float64{
		"mean time, ∛(2·6·18) − 1":          {p.New.Seconds, 5},
		"mean gap":                          {p.Old.Gap, math.Cbrt(0.01*0.11*0.01) - 0.01},
		"speed-up without the infeasible":   {*p.Speedup, math.Sqrt(3 * 12)},
		"change in the timed-out objective": {*p.Cases[1].ObjectiveChange, -1. / 11},
	} {
		if math.Abs(values[0]-values[1]) > 1e-12 {
			t.Errorf("%s is %v, want %v", name, values[0], values[1])
		}
	}
	if len(c.Regressions) > 0 || p.Old.Solved != 2 || p.SpeedupCases != 2 || p.Cases[0].SameProblem {
		t.Errorf("got %+v", c)
	}
}

func TestCurves(t *testing.T) {
	timedOut := ended("time_limit", 60, 100, 90, boundAt(10, 90))
	a, b := resultsOf(nil, solvedIn(1), solvedIn(8)).Series(), resultsOf(nil, solvedIn(4), timedOut).Series()
	profiles := Profiles(slices.Concat(a, b))
	if got := fmt.Sprint(profiles[0].X, profiles[0].Y, profiles[1].X, profiles[1].Y); got != "[1 5] [1 1] [1 4 5] [0 0.5 0.5]" {
		t.Errorf("the profiles are %s", got)
	}
	gaps := GapCurves(b)[0]
	if got := fmt.Sprintf("%.0f %.2f", gaps.X[1:3], gaps.Y[:3]); got != "[4 10] [1.00 0.50 0.05]" {
		t.Errorf("the gaps are %s", got)
	}
}

func TestMerge(t *testing.T) {
	whole := resultsOf(nil, solvedIn(1), solvedIn(2), solvedIn(3))
	shard := func(index int, change func(*Results)) *Results {
		s := reread(whole)
		s.Shard = Shard{index, 2}
		s.arrange()
		change(s)
		return s
	}
	unchanged := func(*Results) {}
	first := shard(1, func(r *Results) { r.Records[0].SolverVersion = "1" })
	if merged := must(Merge(shard(2, unchanged), first)); len(merged.Records) != 3 || merged.Records[1].Seconds != 2 || merged.Shard != wholePlan {
		t.Errorf("got %+v", merged)
	}
	for want, second := range map[string]*Results{
		"both shard 1/2":           first,
		"unfinished, with 0 of 1":  shard(2, func(r *Results) { r.Records = nil }),
		"another build":            shard(2, func(r *Results) { r.Build = "v2" }),
		"other seeds":              shard(2, func(r *Results) { r.Plan.Seeds = []int{7} }),
		"other variants":           shard(2, func(r *Results) { r.Plan.Configs[0].Flags = Flags{"--gap", "0"} }),
		"another number of shards": shard(2, func(r *Results) { r.Shard.Count = 3 }),
		`"highs 1" and "highs 2"`:  shard(2, func(r *Results) { r.Records[0].SolverVersion = "2" }),
	} {
		_, err := Merge(first, second)
		requireError(t, err, want)
	}
	_, err := Merge(first)
	requireError(t, err, "missing shards: 2/2")
}

func TestVersion1ResultsAreStillReadAndWritten(t *testing.T) {
	const path = "testdata/results-v1.jsonl"
	r := must(ReadResults(path))
	var written bytes.Buffer
	requireError(t, r.Write(&written), "")
	if want := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r", ""); written.String() != want {
		t.Errorf("the file was written back as\n%s", &written)
	}
	if s := Summarise(r.Records, DefaultShift); s.Runs != 6 || s.Solved != 6 {
		t.Errorf("got %+v", s)
	}
}

func TestDamagedResults(t *testing.T) {
	header, _, _ := strings.Cut(string(must(os.ReadFile("testdata/results-v1.jsonl"))), "\n")
	for text, want := range map[string]string{
		"":                              "not benchmark results",
		`{"format_version": 2}`:         "upgrade spanplan",
		header + "\n{\"case\": \n":      "line 2: the record is damaged",
		header + "\n" + header + "\n":   "merge results files",
		header + "\n\n{\"case\": \"rin": "",
	} {
		_, err := parseResults([]byte(text))
		requireError(t, err, want)
	}
}
