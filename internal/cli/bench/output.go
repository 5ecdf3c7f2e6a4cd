package bench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/benchchart"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/benchtable"
	"github.com/spanplan/spanplan/internal/words"
)

// presenter shows benchmark results as text, Markdown or JSON, and plots them.
type presenter struct {
	*console.Console
	format, profile, gapPlot, report string
}

func (o *presenter) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.format, "format", "text", "print in this `FORMAT`: text, markdown or json")
	cmd.Flags().StringVar(&o.profile, "profile", "", "draw the performance profiles in an SVG `FILE`")
	cmd.Flags().StringVar(&o.gapPlot, "gap-plot", "", "draw the gap against time in an SVG `FILE`")
	output.AddReportFlag(cmd, func(path string) error {
		o.report = path
		return nil
	})
	cmdline.CompleteWith(cmd, "format", "text", "markdown", "json")
}

func (o *presenter) check() error {
	if !slices.Contains([]string{"text", "markdown", "json"}, o.format) {
		return fmt.Errorf("--format is %q: give text, markdown or json", o.format)
	}
	o.JSON = o.JSON || o.format == "json"
	for _, path := range []string{o.profile, o.gapPlot} {
		if path != "" && !output.IsSVG(path) {
			return fmt.Errorf("plots are SVG: end the name %s with .svg", path)
		}
	}
	return cmp.Or(o.Files.Write(o.profile), o.Files.Write(o.gapPlot), o.Files.Write(o.report))
}

func (o *presenter) plot(series []benchmarks.Series, page func() *report.Page) error {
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

func (o *presenter) printRuns(runs []benchmarks.Run) error {
	if o.JSON {
		return o.PrintJSON(map[string]any{"runs": append([]benchmarks.Run{}, runs...)})
	}
	rows := [][]string{{"case", "configuration", "seed"}}
	for _, run := range runs {
		rows = append(rows, []string{run.Case, run.Config, strconv.Itoa(run.Seed)})
	}
	o.table(rows)
	return nil
}

// showResults exits 1 if a run failed.
func (o *presenter) showResults(r *benchmarks.Results) error {
	summaries, failed := map[string]benchmarks.Summary{}, 0
	for _, s := range r.Series() {
		summaries[s.Name] = benchmarks.Summarise(s.Records, benchmarks.DefaultShift)
		failed += summaries[s.Name].Failed
	}
	err := o.plot(r.Series(), func() *report.Page { return pages.Bench(r) })
	if err == nil && o.JSON {
		err = o.PrintJSON(struct {
			Passed    bool                          `json:"passed"`
			Summaries map[string]benchmarks.Summary `json:"summaries"`
			*benchmarks.Results
		}{failed == 0, summaries, r})
	} else if err == nil {
		o.printResults(r, summaries)
	}
	if err == nil && failed > 0 {
		err = console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("%d of %s failed", failed, words.Count(len(r.Records), "run"))}
	}
	return err
}

func (o *presenter) printResults(r *benchmarks.Results, summaries map[string]benchmarks.Summary) {
	o.paragraph(benchtable.Provenance(r))
	runs, failures := benchtable.RunRows(r)
	o.table(runs)
	means := [][]string{benchtable.SummaryHeader}
	for _, config := range r.Plan.Configs {
		means = append(means, benchtable.SummaryRow(config.Name, summaries[config.Name]))
	}
	o.table(means)
	o.paragraph(append([]string{benchtable.ExplainMeans(benchmarks.DefaultShift)}, failures...)...)
}

// compare exits 1 on a regression.
func (o *presenter) compare(older, newer *benchmarks.Results, options benchmarks.CompareOptions) error {
	c, err := benchmarks.Compare(older, newer, options)
	if errors.Is(err, benchmarks.ErrNothingToCompare) {
		return fmt.Errorf("%w; --old and --new can choose two", err)
	} else if err != nil {
		return err
	}
	page := func() *report.Page { return pages.BenchComparison(older, newer, c, options.Shift) }
	if err = o.plot(c.Series(), page); err == nil && o.JSON {
		err = o.PrintJSON(struct {
			Passed bool `json:"passed"`
			*benchmarks.Comparison
		}{len(c.Regressions) == 0, c})
	} else if err == nil {
		o.paragraph("Old: "+benchtable.Provenance(older), "New: "+benchtable.Provenance(newer))
		o.printComparison(c, options.Shift)
	}
	if err == nil && len(c.Regressions) > 0 {
		err = console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("found %s", words.Count(len(c.Regressions), "regression"))}
	}
	return err
}

func (o *presenter) printComparison(c *benchmarks.Comparison, shift float64) {
	for _, pair := range c.Pairs {
		o.table(benchtable.ChangeRows(pair))
		o.table([][]string{benchtable.SummaryHeader, benchtable.SummaryRow("old: "+pair.OldConfig, pair.Old), benchtable.SummaryRow("new: "+pair.NewConfig, pair.New)})
		if pair.Speedup != nil {
			o.paragraph(fmt.Sprintf("Speed-up %s, or %s in CPU time (geometric mean of %s). Worse designs: %d.",
				benchtable.Speedup(*pair.Speedup), benchtable.Speedup(*pair.CPUSpeedup), words.Count(pair.SpeedupCases, "case"), pair.WorseDesigns))
		}
	}
	lines := []string{benchtable.ExplainMeans(shift)}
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

// table leaves out the columns in which no row has a value.
func (o *presenter) table(rows [][]string) {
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
		o.PrintKeyed(shown, max(1, slices.Index(shown[0], "status"))) // a run is known by all before its status
	} else {
		for _, row := range slices.Insert(shown, 1, slices.Repeat([]string{"---"}, len(shown[0]))) {
			fmt.Fprintf(o.Stdout, "| %s |\n", strings.Join(row, " | "))
		}
	}
	o.Printf("\n")
}

// paragraph keeps its lines apart in Markdown by making a list of them.
func (o *presenter) paragraph(lines ...string) {
	for _, line := range lines {
		switch {
		case o.format != "markdown":
			o.Printf("%s\n", o.escape(line))
		case len(lines) > 1:
			fmt.Fprintln(o.Stdout, "-", o.escape(line))
		default:
			fmt.Fprintln(o.Stdout, o.escape(line))
		}
	}
	o.Printf("\n")
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "`", "\\`", "*", `\*`, "_", `\_`, "~", `\~`, "[", `\[`, "]", `\]`, "$", `\$`, "<", "&lt;", "&", "&amp;",
)

func (o *presenter) escape(text string) string {
	if o.format == "markdown" {
		return markdownEscapes.Replace(words.Printable(text))
	}
	return words.Printable(text)
}
