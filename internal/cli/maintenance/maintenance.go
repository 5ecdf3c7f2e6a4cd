// Package maintenance is the command "spanplan maintenance".
package maintenance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/works"
	"github.com/spanplan/spanplan/routes"
)

type options struct {
	cmd               *cobra.Command
	types             []int
	spans, together   []string
	priority          cmdline.PriorityShare
	jobs              string
	crews             int
	hours             cmdline.Hours
	worst             int
	result            output.Flags
	encoding, decimal string
	subject           subject.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "maintenance DESIGN",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Show what work on a span puts at risk, and schedule jobs",
		Long: `Show what work on a span puts at risk, and schedule jobs that can share a window.

DESIGN is a design file, or a network whose spans give working and spare.

The types of work:
  1  the span's spare is withdrawn, and its working units stay
  2  its working units move to its own spare; those that do not fit are rerouted
  3  the whole span is taken down, and its working units are rerouted

A span's risk field is what would stay down if each other span were cut during
the work. Jobs may be done together if all that they move can be rerouted, and
they are no riskier at once than one after another.

The file for --jobs is CSV or .xlsx, with the columns span, type, hours and
priority (1 first). The exit code is 1 if a job cannot be done without an outage.`,
		Example: `  spanplan maintenance design.json
  spanplan maintenance design.json --span S01 --type 2 --priority 20%
  spanplan maintenance design.json --together S01,S07 --type 3
  spanplan maintenance design.json --jobs jobs.csv --crews 3 -o schedule.csv`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	f.cmd = cmd
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntSliceVar(&f.types, "type", nil, "the `TYPES` of work: 1, 2 or 3 (default all); with --jobs, that of jobs which give none")
	flags.StringArrayVar(&f.spans, "span", nil, "show the whole risk field of these `SPANS`")
	flags.Var(&f.priority, "priority", subject.PriorityHelp)
	flags.IntVar(&f.worst, "worst", 5, "list the `N` riskiest spans for each type")
	flags.StringArrayVar(&f.together, "together", nil, "say whether these `SPANS` may be worked on at the same time")
	flags.StringVar(&f.jobs, "jobs", "", "schedule the jobs in `FILE`")
	flags.IntVar(&f.crews, "crews", 0, "do at most `N` jobs at a time (default no limit)")
	flags.Var(&f.hours, "duration", "the `TIME` of jobs that give none, such as 4h")
	flags.StringVar(&f.encoding, "encoding", "", "code page `NAME` of a jobs file that is not Unicode, such as windows-1250")
	flags.StringVar(&f.decimal, "decimal", "", "decimal `MARK` of numbers such as 1,234 in the jobs file: point or comma")
	f.result.Add(cmd, "the risk fields, the verdicts or the schedule")
	f.subject.Add(cmd)
	return cmd
}

func (f *options) check() error {
	given := f.cmd.Flags().Changed
	modes := slices.DeleteFunc([]string{"span", "together", "jobs"}, func(name string) bool { return !given(name) })
	if len(modes) > 1 {
		return fmt.Errorf("--%s and --%s ask different questions: give one", modes[0], modes[1])
	}
	for _, name := range []string{"crews", "duration", "encoding", "decimal"} {
		if given(name) && f.jobs == "" {
			return fmt.Errorf("--%s goes with --jobs FILE", name)
		}
	}
	switch {
	case slices.ContainsFunc(f.types, func(t int) bool { return t < 1 || t > 3 }):
		return errors.New("--type takes 1, 2 or 3; see 'spanplan maintenance --help'")
	case given("jobs") && (f.jobs == "" || len(f.types) > 1):
		return errors.New("--jobs takes a file, and at most one --type for the jobs that give none")
	case given("crews") && f.crews < 1:
		return errors.New("--crews must be 1 or more")
	case given("duration") && f.hours == 0:
		return errors.New("--duration must be more than zero")
	case f.worst < 0:
		return errors.New("--worst must be 0 or more")
	}
	return nil
}

func (f *options) workTypes() []maintenance.Type {
	return slices.DeleteFunc(maintenance.Types(), func(t maintenance.Type) bool { return len(f.types) > 0 && !slices.Contains(f.types, int(t)) })
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	if err := cmp.Or(f.check(), output.Check(con, &f.result, arg, f.jobs)); err != nil {
		return err
	}
	options, err := solving.CheckerOptions(ctx, con, f.subject.Solver)
	if err != nil {
		return err
	}
	d, err := input.Verified(ctx, con, arg, &f.subject.Input, options)
	if err != nil {
		return err
	}
	planner, err := maintenance.NewPlanner(ctx, d, float64(f.priority), options)
	if err != nil {
		return fmt.Errorf("%s: %w", input.Name(arg), err)
	}
	if !study.Adapts(d.Model) && f.priority > 0 {
		con.Notef("A %s design cannot favour any units, so the priority share is at risk like the rest.", d.Model)
	}
	switch {
	case f.jobs != "":
		return schedule(ctx, con, d, planner, f)
	case len(f.together) > 0:
		return together(ctx, con, d, planner, f)
	}
	return riskFields(ctx, con, d, planner, f)
}

const riskNote = "Risk is the units that the work adds to what a cut leaves down, summed over all cuts."

func together(ctx context.Context, con *console.Console, d *design.Design, planner *maintenance.Planner, f *options) error {
	g := routes.NewGraph(d.Network)
	spans, err := study.ParseSpans(d, f.together)
	if err == nil && len(spans) < 2 {
		err = errors.New("give two different spans or more, as in S01,S07")
	}
	if err != nil {
		return fmt.Errorf("--together: %w", err)
	}
	doc, err := works.NewTogether(ctx, planner, g, spans, f.workTypes())
	if err != nil {
		return err
	}
	return output.Present(con, &f.result, output.Result{Document: doc, Sheet: "Together", Rows: doc.Rows, Print: func() {
		con.Printf("Work on %s together, in %s\n", strings.Join(doc.Spans, ", "), study.Title(d))
		con.PrintSection(doc.Table())
		con.Printf("\n%s\n", riskNote)
	}})
}
