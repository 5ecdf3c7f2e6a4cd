package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/report"
)

func init() { register(newReportCommand) }

type reportFlags struct {
	scenarioFlags
	outputs   []string
	yUp       bool
	subject   subjectFlags
	timeLimit timeLimit
}

func newReportCommand(a *app) *cobra.Command {
	f := reportFlags{timeLimit: timeLimit(5 * time.Minute)}
	cmd := &cobra.Command{
		Use:     "report DESIGN -o FILE.html",
		GroupID: groupAnalyse,
		Short:   "Write one page that works offline, with a map to cut spans on",
		Long: `Write one page that works offline, with a map to cut spans on.

DESIGN is a design file, or a network whose spans give working and spare. The page
shows the restoration of any cut or pair of cuts, R2, maintenance risk, availability
and what to buy. A file name that ends in .svg gets the map alone.

In place of a design it takes the saved JSON of 'sweep' or 'compare', or the results
of 'bench run', and shows their curves.`,
		Example: `  spanplan report design.json -o report.html
  spanplan report design.json -o map.svg
  spanplan report design.json -o report.html --mttr 8h --mechanism fully_adaptive
  spanplan report results.jsonl -o bench.html`,
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.report(cmd.Context(), args[0], &f) },
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.outputs, "output", "o", nil, "write the page to an .html `FILE`, or the map to an .svg one; may be repeated")
	flags.BoolVar(&f.yUp, "y-up", false, "draw y upwards, as for northings; by default it runs down, as on a screen")
	flags.Var(&f.timeLimit, "time-limit", "leave out the analyses that have not finished in this `TIME`")
	f.subject.add(cmd)
	f.add(cmd)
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

func (a *app) report(ctx context.Context, arg string, f *reportFlags) error {
	if len(f.outputs) == 0 {
		return errors.New("say where to write, as in -o report.html, or -o map.svg for the map alone")
	}
	limited, cancel := context.WithTimeout(ctx, time.Duration(f.timeLimit))
	defer cancel()
	scenario, err := a.scenario(ctx, &f.scenarioFlags, f.subject.solver)
	if err := cmp.Or(err, a.claimOutputs(f.outputs, ".html", ".svg")); err != nil {
		return err
	}
	doc := reportDocument{Notes: []string{}}
	var page *report.Page
	var drawing *report.Map
	if doc.Kind, page, err = a.savedResultsPage(arg); err != nil {
		return err
	}
	if page != nil && slices.ContainsFunc(f.outputs, isSVG) {
		return fmt.Errorf("%s holds the results of %s, which have no map: end the file's name in .html", inputName(arg), doc.Kind)
	}
	if page == nil {
		d, err := a.loadVerified(ctx, arg, &f.subject.input, scenario.Checker)
		if err != nil {
			return err
		}
		doc.Kind, drawing = "design", report.NewMap(d, f.yUp)
		if slices.ContainsFunc(f.outputs, isHTML) {
			r := designReport{app: a, design: d, drawing: drawing, file: arg, scenario: scenario, chosen: f.cmd.Flags().Changed("mechanism")}
			if page, err = r.build(ctx, limited); err != nil {
				return err
			}
			doc.Notes = append(doc.Notes, r.explorer.Notes...)
		}
	}
	for _, path := range f.outputs {
		write := drawing.WriteSVG
		if isHTML(path) {
			write = page.Write
		}
		file, err := writeReportFile(path, write)
		if err != nil {
			return err
		}
		doc.Files = append(doc.Files, file)
	}
	return a.printReport(doc)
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

func (a *app) printReport(doc reportDocument) error {
	if a.json {
		return a.printJSON(doc)
	}
	for _, file := range doc.Files {
		a.printf("Saved %s (%s kB)\n", file.Path, number((file.Bytes+999)/1000))
	}
	return nil
}
