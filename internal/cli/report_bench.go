package cli

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/benchchart"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
)

func benchPage(r *benchmarks.Results) *report.Page {
	means := [][]string{summaryHeader}
	for _, s := range r.Series() {
		means = append(means, summaryRow(s.Name, benchmarks.Summarise(s.Records, benchmarks.DefaultShift)))
	}
	runs, failures := runRows(r)
	all := benchmarks.Summarise(r.Records, benchmarks.DefaultShift)
	page := &report.Page{
		Title: "Benchmark", Subtitle: "suite " + r.Plan.Suite, Verdict: "Passed", Lead: []string{sentence(provenance(r)) + "."},
		Figures: []report.Figure{
			{Label: "Runs", Value: number(all.Runs), Detail: "in " + count(len(r.Plan.Configs), "configuration")},
			{Label: "Solved", Value: number(all.Solved), Detail: number(all.Failed) + " failed"},
			{Label: "Mean time", Value: runSeconds(all.Seconds) + " s", Detail: "shifted geometric"},
			{Label: "Mean gap", Value: percent(all.Gap), Detail: "shifted geometric"},
		},
		Sections: []report.Section{
			benchCurves(r.Series()),
			{Title: "Results", Blocks: []report.Block{
				{Title: "By configuration", Note: explainMeans(benchmarks.DefaultShift), Table: benchTable(means)},
				{Title: "Runs", Table: benchTable(runs)},
			}},
		},
	}
	if len(failures) > 0 {
		rows := [][]string{{"failure"}}
		for _, failure := range failures {
			rows = append(rows, []string{failure})
		}
		addFailures(page, count(len(failures), "run")+" failed", rows)
	} else if left := len(r.Plan.Runs(r.Shard)) - len(r.Records); left > 0 {
		page.Verdict, page.Failed = count(left, "run")+" missing", true
	}
	return page
}

func benchComparisonPage(older, newer *benchmarks.Results, c *benchmarks.Comparison, shift float64) *report.Page {
	page := &report.Page{
		Title: "Benchmark", Subtitle: "old against new", Verdict: "No regression",
		Lead: []string{"Old: " + provenance(older) + ".", "New: " + provenance(newer) + "."},
	}
	for _, note := range c.Notes {
		page.Lead = append(page.Lead, sentence(note)+".")
	}
	changes := report.Section{Title: "Changes"}
	for _, pair := range c.Pairs {
		means := [][]string{summaryHeader, summaryRow("old: "+pair.OldConfig, pair.Old), summaryRow("new: "+pair.NewConfig, pair.New)}
		changes.Blocks = append(changes.Blocks,
			report.Block{Title: pair.OldConfig + " → " + pair.NewConfig, Note: explainMeans(shift), Table: benchTable(means)},
			report.Block{Title: "By case", Table: benchTable(changeRows(pair))})
		if pair.Speedup != nil {
			page.Figures = append(page.Figures, report.Figure{
				Label: "Speed-up of " + pair.NewConfig, Value: speedupText(*pair.Speedup),
				Detail: fmt.Sprintf("%s in CPU time, over %s", speedupText(*pair.CPUSpeedup), count(pair.SpeedupCases, "case")),
			})
		}
	}
	page.Sections = []report.Section{benchCurves(c.Series()), changes}
	if len(c.Regressions) > 0 {
		rows := [][]string{{"case", "configuration", "kind", "detail"}}
		for _, r := range c.Regressions {
			rows = append(rows, []string{r.Case, r.Config, strings.ReplaceAll(r.Kind, "_", " "), r.Detail})
		}
		addFailures(page, count(len(c.Regressions), "regression"), rows)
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
		header[c] = sentence(text)
	}
	return &report.Table{Rows: append([][]string{header}, rows[1:]...), PrintWhole: true}
}

// checkResultsPath catches -o meant as --report, as it is in other commands.
func checkResultsPath(path string) error {
	if isHTML(path) {
		return fmt.Errorf("-o saves the results as JSON Lines: for a page, give --report %s", path)
	}
	return nil
}
