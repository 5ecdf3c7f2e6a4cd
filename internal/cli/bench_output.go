package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/benchchart"
	"github.com/spanplan/spanplan/internal/report"
)

// benchOutput shows benchmark results as text, Markdown or JSON, and plots them.
type benchOutput struct {
	*app
	format, profile, gapPlot, report string
}

func (o *benchOutput) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.format, "format", "text", "print in this `FORMAT`: text, markdown or json")
	cmd.Flags().StringVar(&o.profile, "profile", "", "draw the performance profiles in an SVG `FILE`")
	cmd.Flags().StringVar(&o.gapPlot, "gap-plot", "", "draw the gap against time in an SVG `FILE`")
	addReportFlag(cmd, func(path string) error {
		o.report = path
		return nil
	})
	completeWith(cmd, "format", "text", "markdown", "json")
}

func (o *benchOutput) check() error {
	if !slices.Contains([]string{"text", "markdown", "json"}, o.format) {
		return fmt.Errorf("--format is %q: give text, markdown or json", o.format)
	}
	o.json = o.json || o.format == "json"
	for _, path := range []string{o.profile, o.gapPlot} {
		if path != "" && !isSVG(path) {
			return fmt.Errorf("plots are SVG: end the name %s with .svg", path)
		}
	}
	return cmp.Or(o.files.Write(o.profile), o.files.Write(o.gapPlot), o.files.Write(o.report))
}

func (o *benchOutput) plot(series []benchmarks.Series, page func() *report.Page) error {
	if o.report != "" {
		if err := atomicfile.Write(o.report, page().Write); err != nil {
			return err
		}
	}
	if o.profile != "" {
		if err := atomicfile.Write(o.profile, benchchart.Profile(series).Write); err != nil {
			return err
		}
	}
	if o.gapPlot != "" {
		return atomicfile.Write(o.gapPlot, benchchart.Gaps(series).Write)
	}
	return nil
}

func (o *benchOutput) printRuns(runs []benchmarks.Run) error {
	if o.json {
		return o.printJSON(map[string]any{"runs": append([]benchmarks.Run{}, runs...)})
	}
	rows := [][]string{{"case", "configuration", "seed"}}
	for _, run := range runs {
		rows = append(rows, []string{run.Case, run.Config, strconv.Itoa(run.Seed)})
	}
	o.table(rows)
	return nil
}

// showResults exits 1 if a run failed.
func (o *benchOutput) showResults(r *benchmarks.Results) error {
	summaries, failed := map[string]benchmarks.Summary{}, 0
	for _, s := range r.Series() {
		summaries[s.Name] = benchmarks.Summarise(s.Records, benchmarks.DefaultShift)
		failed += summaries[s.Name].Failed
	}
	err := o.plot(r.Series(), func() *report.Page { return benchPage(r) })
	if err == nil && o.json {
		err = o.printJSON(struct {
			Passed    bool                          `json:"passed"`
			Summaries map[string]benchmarks.Summary `json:"summaries"`
			*benchmarks.Results
		}{failed == 0, summaries, r})
	} else if err == nil {
		o.printResults(r, summaries)
	}
	if err == nil && failed > 0 {
		err = exitError{exitCheckFailed, fmt.Errorf("%d of %s failed", failed, count(len(r.Records), "run"))}
	}
	return err
}

func runRows(r *benchmarks.Results) (runs [][]string, failures []string) {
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
			record.Case, config, seed, runStatus(record), ifKnown(record.Objective, number), ifKnown(record.Published, number), change,
			ifKnown(record.Gap, percent), ifKnown(record.FirstDesignSeconds, runSeconds), runSeconds(record.Seconds), megabytes(record.PeakMemoryBytes),
		})
		if record.Failed() {
			failures = append(failures, fmt.Sprintf("FAIL %s: %s", record.Run, cmp.Or(record.Wrong, record.Message)))
		}
	}
	return runs, failures
}

func (o *benchOutput) printResults(r *benchmarks.Results, summaries map[string]benchmarks.Summary) {
	o.paragraph(provenance(r))
	runs, failures := runRows(r)
	o.table(runs)
	means := [][]string{summaryHeader}
	for _, config := range r.Plan.Configs {
		means = append(means, summaryRow(config.Name, summaries[config.Name]))
	}
	o.table(means)
	o.paragraph(append([]string{explainMeans(benchmarks.DefaultShift)}, failures...)...)
}

// compare exits 1 on a regression.
func (o *benchOutput) compare(older, newer *benchmarks.Results, options benchmarks.CompareOptions) error {
	c, err := benchmarks.Compare(older, newer, options)
	if err != nil {
		return err
	}
	page := func() *report.Page { return benchComparisonPage(older, newer, c, options.Shift) }
	if err = o.plot(c.Series(), page); err == nil && o.json {
		err = o.printJSON(struct {
			Passed bool `json:"passed"`
			*benchmarks.Comparison
		}{len(c.Regressions) == 0, c})
	} else if err == nil {
		o.paragraph("Old: "+provenance(older), "New: "+provenance(newer))
		o.printComparison(c, options.Shift)
	}
	if err == nil && len(c.Regressions) > 0 {
		err = exitError{exitCheckFailed, fmt.Errorf("found %s", count(len(c.Regressions), "regression"))}
	}
	return err
}

func (o *benchOutput) printComparison(c *benchmarks.Comparison, shift float64) {
	for _, pair := range c.Pairs {
		o.table(changeRows(pair))
		o.table([][]string{summaryHeader, summaryRow("old: "+pair.OldConfig, pair.Old), summaryRow("new: "+pair.NewConfig, pair.New)})
		if pair.Speedup != nil {
			o.paragraph(fmt.Sprintf("Speed-up %s, or %s in CPU time (geometric mean of %s). Worse designs: %d.",
				speedupText(*pair.Speedup), speedupText(*pair.CPUSpeedup), count(pair.SpeedupCases, "case"), pair.WorseDesigns))
		}
	}
	lines := []string{explainMeans(shift)}
	for _, note := range c.Notes {
		lines = append(lines, "Note: "+note+".")
	}
	for _, r := range c.Regressions {
		lines = append(lines, fmt.Sprintf("FAIL %s, %s: %s: %s", r.Case, r.Config, strings.ReplaceAll(r.Kind, "_", " "), r.Detail))
	}
	if len(c.Regressions) == 0 {
		lines = append(lines, "No regression.")
	}
	o.paragraph(lines...)
}

func changeRows(pair benchmarks.Pair) [][]string {
	rows := [][]string{{"case", "old objective", "new objective", "change", "published", "old gap", "new gap", "old s", "new s", "speed-up"}}
	objective := func(r benchmarks.CaseResult) string { return cmp.Or(ifKnown(r.Objective, number), string(r.Status)) }
	time := func(r benchmarks.CaseResult) string {
		if r.Solved < r.Runs {
			return ">" + runSeconds(r.Seconds)
		}
		return runSeconds(r.Seconds)
	}
	for _, c := range pair.Cases {
		rows = append(rows, []string{
			c.Case, objective(c.Old), objective(c.New), ifKnown(c.ObjectiveChange, signedPercent), ifKnown(cmp.Or(c.New.Published, c.Old.Published), number),
			percent(c.Old.Gap), percent(c.New.Gap), time(c.Old), time(c.New), ifKnown(c.Speedup, speedupText),
		})
	}
	return rows
}

func provenance(r *benchmarks.Results) string {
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

var summaryHeader = []string{"configuration", "runs", "solved", "unsolved", "failed", "mean gap", "mean first s", "mean total s", "most MB"}

func summaryRow(name string, s benchmarks.Summary) []string {
	return []string{
		name, strconv.Itoa(s.Runs), strconv.Itoa(s.Solved), strconv.Itoa(s.Runs - s.Solved - s.Failed), strconv.Itoa(s.Failed),
		percent(s.Gap), runSeconds(s.FirstDesignSeconds), runSeconds(s.Seconds), megabytes(s.PeakMemoryBytes),
	}
}

func explainMeans(shift float64) string {
	return fmt.Sprintf("Means are geometric, shifted by %g s and by 1%% of gap. An unsolved run counts as its time limit.", shift)
}

func runStatus(r benchmarks.Record) string {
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

func runSeconds(s float64) string {
	if s < 1 {
		return fmt.Sprintf("%.3f", s)
	}
	return fmt.Sprintf("%.2f", s)
}

func speedupText(x float64) string { return fmt.Sprintf("%.2fx", x) }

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

// table leaves out the columns in which no row has a value.
func (o *benchOutput) table(rows [][]string) {
	shown := make([][]string, len(rows))
	for column := range rows[0] {
		if column > 0 && !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			continue
		}
		for i, row := range rows {
			shown[i] = append(shown[i], o.escape(cmp.Or(row[column], "-")))
		}
	}
	if o.format != "markdown" {
		o.printTable(shown)
	} else {
		for _, row := range slices.Insert(shown, 1, slices.Repeat([]string{"---"}, len(shown[0]))) {
			o.printf("| %s |\n", strings.Join(row, " | "))
		}
	}
	o.printf("\n")
}

// paragraph keeps its lines apart in Markdown by making a list of them.
func (o *benchOutput) paragraph(lines ...string) {
	for _, line := range lines {
		if o.format == "markdown" && len(lines) > 1 {
			o.printf("- ")
		}
		o.printf("%s\n", o.escape(line))
	}
	o.printf("\n")
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "`", "\\`", "*", `\*`, "_", `\_`, "~", `\~`, "[", `\[`, "]", `\]`, "$", `\$`, "<", "&lt;", "&", "&amp;",
)

func (o *benchOutput) escape(text string) string {
	if o.format == "markdown" {
		return markdownEscapes.Replace(printable(text))
	}
	return printable(text)
}
