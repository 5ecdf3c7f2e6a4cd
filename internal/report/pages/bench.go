package pages

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/benchchart"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study/benchtable"
	"github.com/spanplan/spanplan/internal/words"
)

// Bench is the page on one run of a suite.
func Bench(r *benchmarks.Results) *report.Page {
	means := [][]string{benchtable.SummaryHeader}
	for _, s := range r.Series() {
		means = append(means, benchtable.SummaryRow(s.Name, benchmarks.Summarise(s.Records, benchmarks.DefaultShift)))
	}
	runs, failures := benchtable.RunRows(r)
	all := benchmarks.Summarise(r.Records, benchmarks.DefaultShift)
	page := &report.Page{
		Title: "Benchmark", Subtitle: "suite " + r.Plan.Suite, Verdict: "Passed", Lead: []string{words.Sentence(benchtable.Provenance(r)) + "."},
		Figures: []report.Figure{
			{Label: "Runs", Value: words.Number(all.Runs), Detail: "in " + words.Count(len(r.Plan.Configs), "configuration")},
			{Label: "Solved", Value: words.Number(all.Solved), Detail: words.Number(all.Failed) + " failed"},
			{Label: "Mean time", Value: benchtable.Seconds(all.Seconds) + " s", Detail: "shifted geometric"},
			{Label: "Mean gap", Value: words.Percent(all.Gap), Detail: "shifted geometric"},
		},
		Sections: []report.Section{
			benchCurves(r.Series()),
			{Title: "Results", Blocks: []report.Block{
				{Title: "By configuration", Note: benchtable.ExplainMeans(benchmarks.DefaultShift), Table: benchTable(means)},
				{Title: "Runs", Table: benchTable(runs)},
			}},
		},
	}
	if len(failures) > 0 {
		rows := [][]string{{"failure"}}
		for _, failure := range failures {
			rows = append(rows, []string{failure})
		}
		addFailures(page, words.Count(len(failures), "run")+" failed", rows)
	} else if left := len(r.Plan.Runs(r.Shard)) - len(r.Records); left > 0 {
		page.Verdict, page.Failed = words.Count(left, "run")+" missing", true
	}
	return page
}

// BenchComparison is the page on old results against new.
func BenchComparison(older, newer *benchmarks.Results, c *benchmarks.Comparison, shift float64) *report.Page {
	page := &report.Page{
		Title: "Benchmark", Subtitle: "old against new", Verdict: "No regression",
		Lead: []string{"Old: " + benchtable.Provenance(older) + ".", "New: " + benchtable.Provenance(newer) + "."},
	}
	for _, note := range c.Notes {
		page.Lead = append(page.Lead, words.Sentence(note)+".")
	}
	changes := report.Section{Title: "Changes"}
	for _, pair := range c.Pairs {
		means := [][]string{benchtable.SummaryHeader, benchtable.SummaryRow("old: "+pair.OldConfig, pair.Old), benchtable.SummaryRow("new: "+pair.NewConfig, pair.New)}
		changes.Blocks = append(changes.Blocks,
			report.Block{Title: pair.OldConfig + " → " + pair.NewConfig, Note: benchtable.ExplainMeans(shift), Table: benchTable(means)},
			report.Block{Title: "By case", Table: benchTable(benchtable.ChangeRows(pair))})
		if pair.Speedup != nil {
			page.Figures = append(page.Figures, report.Figure{
				Label: "Speed-up of " + pair.NewConfig, Value: benchtable.Speedup(*pair.Speedup),
				Detail: fmt.Sprintf("%s in CPU time, over %s", benchtable.Speedup(*pair.CPUSpeedup), words.Count(pair.SpeedupCases, "case")),
			})
		}
	}
	page.Sections = []report.Section{benchCurves(c.Series()), changes}
	if len(c.Regressions) > 0 {
		rows := [][]string{{"case", "configuration", "kind", "detail"}}
		for _, r := range c.Regressions {
			rows = append(rows, []string{r.Case, r.Config, strings.ReplaceAll(r.Kind, "_", " "), r.Detail})
		}
		addFailures(page, words.Count(len(c.Regressions), "regression"), rows)
	}
	return page
}

func addFailures(page *report.Page, verdict string, rows [][]string) {
	page.Verdict, page.Failed = verdict, true
	page.Sections = append([]report.Section{{Title: "Failures", Blocks: []report.Block{{Table: benchTable(rows)}}}}, page.Sections...)
}

func benchCurves(series []benchmarks.Series) report.Section {
	curves := report.Section{Title: "Curves"}
	for _, chart := range []plot.Chart{benchchart.Profile(series), benchchart.Gaps(series)} {
		curves.Blocks = append(curves.Blocks, chartBlock(chart))
	}
	return curves
}

// benchTable gives the terminal's headings capitals.
func benchTable(rows [][]string) *report.Table {
	header := make([]string, len(rows[0]))
	for c, text := range rows[0] {
		header[c] = words.Sentence(text)
	}
	return &report.Table{Rows: append([][]string{header}, rows[1:]...), PrintWhole: true}
}
