package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/maintenance"
)

func init() { register(newMaintenanceCommand) }

type maintenanceFlags struct {
	cmd               *cobra.Command
	types             []int
	spans, together   []string
	priority          priorityShare
	jobs              string
	crews             int
	hours             hours
	worst             int
	result            resultFlags
	encoding, decimal string
	subject           subjectFlags
}

func newMaintenanceCommand(a *app) *cobra.Command {
	var f maintenanceFlags
	cmd := &cobra.Command{
		Use:     "maintenance DESIGN",
		GroupID: groupAnalyse,
		Short:   "Show what work on a span puts at risk, and schedule jobs that can share a window",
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
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.maintenance(cmd.Context(), args[0], &f) },
	}
	f.cmd = cmd
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntSliceVar(&f.types, "type", nil, "the `TYPES` of work: 1, 2 or 3 (default all); with --jobs, that of jobs which give none")
	flags.StringArrayVar(&f.spans, "span", nil, "show the whole risk field of these `SPANS`")
	flags.Var(&f.priority, "priority", priorityHelp)
	flags.IntVar(&f.worst, "worst", 5, "list the `N` riskiest spans for each type")
	flags.StringArrayVar(&f.together, "together", nil, "say whether these `SPANS` may be worked on at the same time")
	flags.StringVar(&f.jobs, "jobs", "", "schedule the jobs in `FILE`")
	flags.IntVar(&f.crews, "crews", 0, "do at most `N` jobs at a time (default no limit)")
	flags.Var(&f.hours, "duration", "the `TIME` of jobs that give none, such as 4h")
	flags.StringVar(&f.encoding, "encoding", "", "code page `NAME` of a jobs file that is not Unicode, such as windows-1250")
	flags.StringVar(&f.decimal, "decimal", "", "decimal `MARK` of numbers such as 1,234 in the jobs file: point or comma")
	f.result.add(cmd, "the risk fields, the verdicts or the schedule")
	f.subject.add(cmd)
	return cmd
}

func (f *maintenanceFlags) check() error {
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

func (f *maintenanceFlags) workTypes() []maintenance.Type {
	return slices.DeleteFunc(maintenance.Types(), func(t maintenance.Type) bool { return len(f.types) > 0 && !slices.Contains(f.types, int(t)) })
}

func (a *app) maintenance(ctx context.Context, arg string, f *maintenanceFlags) error {
	if err := cmp.Or(f.check(), a.checkResultFlags(&f.result, arg, f.jobs)); err != nil {
		return err
	}
	options, err := a.checkerOptions(ctx, f.subject.solver)
	if err != nil {
		return err
	}
	d, err := a.loadVerified(ctx, arg, &f.subject.input, options)
	if err != nil {
		return err
	}
	planner, err := maintenance.NewPlanner(ctx, d, float64(f.priority), options)
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(arg), err)
	}
	if d.Model.Cyclic() && f.priority > 0 {
		a.notef("A %s design cannot favour any units, so the priority share is at risk like the rest.", d.Model)
	}
	switch {
	case f.jobs != "":
		return a.schedule(ctx, d, planner, f)
	case len(f.together) > 0:
		return a.together(ctx, d, planner, f)
	}
	return a.riskFields(ctx, d, planner, f)
}

const riskNote = "Risk is the units that the work adds to what a cut leaves down, summed over all cuts."
