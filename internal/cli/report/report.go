// Package report is the command "spanplan report".
package report

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/words"
)

type options struct {
	subject.ScenarioFlags
	outputs   []string
	sla       string
	full      bool
	yUp       bool
	subject   subject.Flags
	timeLimit cmdline.TimeLimit
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	f := options{timeLimit: cmdline.TimeLimit(5 * time.Minute)}
	cmd := &cobra.Command{
		Use:     "report DESIGN -o FILE.html",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Write one page that works offline, with a map to try failures on",
		Long: `Write one page that works offline, with a map to try failures on.

DESIGN is a design file, or a network whose spans give working and spare. The
page says what it costs, what to buy, what it survives, what stays exposed and
which services miss their targets. On its map you can cut spans, fail sites and
follow services. A file name that ends in .svg gets the map alone.

In place of a design it takes the saved JSON of 'sweep' or 'compare', or the results
of 'bench run', and shows their curves.`,
		Example: `  spanplan report design.json -o report.html
  spanplan report design.json -o map.svg
  spanplan report design.json -o report.html --mttr 8h --mechanism fully_adaptive
  spanplan report results.jsonl -o bench.html`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.outputs, "output", "o", nil, "write the page to an .html `FILE`, or the map to an .svg one; may be repeated")
	flags.StringVar(&f.sla, "sla", "", "judge every service against an availability in `PERCENT`, such as 99.999; a stricter target of its own wins")
	flags.BoolVar(&f.full, "full", false, "make even the analyses that are slow on a large design")
	flags.BoolVar(&f.yUp, "y-up", false, "draw y upwards, as for northings; by default it runs down, as on a screen")
	flags.Var(&f.timeLimit, "time-limit", "leave out the analyses that have not finished in this `TIME`")
	f.subject.Add(cmd)
	f.Add(cmd)
	flags.Lookup("mechanism").Usage = "the `MECHANISM` that availability assumes; if given, the page also opens with it"
	return cmd
}

// reportDocument is what "report --json" prints.
type reportDocument struct {
	// Kind is design, sweep, compare or bench.
	Kind  string       `json:"kind"`
	Files []reportFile `json:"files"`
	// Notes says what the page leaves out.
	Notes []string `json:"notes"`
}

type reportFile struct {
	Path  string `json:"path"`
	Bytes int64  `json:"bytes"`
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	if len(f.outputs) == 0 {
		return errors.New("say where to write, as in -o report.html, or -o map.svg for the map alone")
	}
	limited, cancel := context.WithTimeout(ctx, time.Duration(f.timeLimit))
	defer cancel()
	scenario, err := subject.Scenario(ctx, con, &f.ScenarioFlags, f.subject.Solver)
	if err := cmp.Or(err, output.Claim(con, f.outputs, ".html", ".svg")); err != nil {
		return err
	}
	var sla float64
	if f.Cmd.Flags().Changed("sla") {
		if sla, err = subject.ParseSLA(f.sla); err != nil {
			return err
		}
	}
	doc := reportDocument{Notes: []string{}}
	var page *report.Page
	var drawing *report.Map
	if doc.Kind, page, err = savedResultsPage(con, arg); err != nil {
		return err
	}
	if page != nil && slices.ContainsFunc(f.outputs, output.IsSVG) {
		return fmt.Errorf("%s holds the results of %s, which have no map: end the file's name in .html", input.Name(arg), doc.Kind)
	}
	if page == nil {
		d, err := input.Verified(ctx, con, arg, &f.subject.Input, scenario.Checker)
		if err != nil {
			return err
		}
		if scenario, err = f.For(con, d, scenario); err != nil {
			return fmt.Errorf("%s: %w", input.Name(arg), err)
		}
		doc.Kind, drawing = "design", report.NewMap(d, f.yUp)
		if slices.ContainsFunc(f.outputs, output.IsHTML) {
			r := pages.Design{
				Status: con.StatusLine, Warn: con.Note, Design: d, Drawing: drawing, File: arg, Scenario: scenario, SLA: sla,
				Chosen: f.Cmd.Flags().Changed("mechanism"), Full: f.full,
			}
			if page, err = r.Build(ctx, limited); err != nil {
				return err
			}
			doc.Notes = append(doc.Notes, page.Explorer.Notes...)
		}
	}
	for _, path := range f.outputs {
		write := drawing.WriteSVG
		if output.IsHTML(path) {
			write = page.Write
		}
		file, err := writeReportFile(path, write)
		if err != nil {
			return err
		}
		doc.Files = append(doc.Files, file)
	}
	return printReport(con, doc)
}

func writeReportFile(path string, write func(io.Writer) error) (reportFile, error) {
	if err := atomicfile.Write(path, write); err != nil {
		return reportFile{}, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return reportFile{}, err
	}
	return reportFile{path, info.Size()}, nil
}

func printReport(con *console.Console, doc reportDocument) error {
	if con.JSON {
		return con.PrintJSON(doc)
	}
	for _, file := range doc.Files {
		con.Printf("Saved %s (%s kB)\n", file.Path, words.Number((file.Bytes+999)/1000))
	}
	return nil
}

// savedResultsPage knows what another command saved by its keys. It returns no
// page for anything else, and leaves that to be read as a design.
func savedResultsPage(con *console.Console, arg string) (kind string, page *report.Page, err error) {
	if info, err := os.Stat(arg); arg != "-" && (err != nil || !info.Mode().IsRegular()) {
		return "", nil, nil
	}
	file, err := input.ReadFile(con, arg)
	if err != nil {
		return "", nil, err
	}
	con.Stdin = bytes.NewReader(file.Data)
	var keys map[string]json.RawMessage
	_ = json.NewDecoder(bytes.NewReader(file.Data)).Decode(&keys) // what is not JSON has no keys
	switch {
	case keys["spans"] != nil:
		return "", nil, nil
	case keys["points"] != nil && keys["model"] != nil:
		kind = "sweep"
		page, err = pages.ReadSweep(file.Data)
	case keys["designs"] != nil && keys["years"] != nil:
		kind = "compare"
		page, err = pages.ReadComparison(file.Data)
	case keys["plan"] != nil && (arg == "-" || keys["passed"] != nil):
		return "", nil, fmt.Errorf("%s: name the results file that 'spanplan bench run -o' saved", file.Name)
	case keys["plan"] != nil:
		results, err := benchmarks.ReadResults(arg)
		if err != nil {
			return "", nil, err
		}
		return "bench", pages.Bench(results), nil
	}
	if err != nil {
		return "", nil, fmt.Errorf("%s is not as 'spanplan %s' writes it: %w", file.Name, kind, err)
	}
	return kind, page, nil
}
