// Package availability is the command "spanplan availability".
package availability

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

type options struct {
	subject.ScenarioFlags
	sla        string
	worst      int
	all, spans bool
	result     output.Flags
	subject    subject.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "availability DESIGN",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Give each demand's availability, and the costliest failures",
		Long: `Give each demand's availability, and the failures that cost the most.

DESIGN is a design file, or a network whose spans give working and spare. Every
state with one or two failures is restored and weighed by its probability. The
states left out give the error bound; 'spanplan simulate' includes them.

A span's or a node's own mtbf_hours and mttr_hours win over the flags. A risk
group that gives mtbf_hours is one more failure. Sites fail only if they give
mtbf_hours, or with --node-mtbf.`,
		Example: `  spanplan availability design.json
  spanplan availability design.json --sla 99.999 --mttr 8h --km-per-cut 600
  spanplan availability design.json --mtbf 1y --mechanism optimal -o demands.csv`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.Add(cmd)
	flags.StringVar(&f.sla, "sla", "", "list the demands that miss an availability in `PERCENT`, such as 99.999; a stricter target of their own wins")
	flags.IntVar(&f.worst, "worst", 5, "list the `N` worst demands and the N costliest failures")
	flags.BoolVar(&f.all, "all", false, "list every demand")
	flags.BoolVar(&f.spans, "spans", false, "list the quick estimate for each span")
	f.result.Add(cmd, "every demand's figures", ".html")
	f.subject.Add(cmd)
	return cmd
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	promised, err := f.check()
	if err := cmp.Or(err, output.Check(con, &f.result, arg)); err != nil {
		return err
	}
	d, s, err := f.subject.Load(ctx, con, arg, &f.ScenarioFlags)
	if err != nil {
		return err
	}
	con.StatusLine("Going through every pair of failures")
	r, err := availability.Analyse(ctx, d, s, f.worst)
	if con.StatusLine(""); err != nil {
		return fmt.Errorf("%s: %w", input.Name(arg), err)
	}
	if r.Omitted > 0.9 {
		return fmt.Errorf("at these rates three failures or more overlap for %s of the time, so single and dual failures tell nothing: check --mtbf and --mttr, or use 'spanplan simulate'", words.Percent(r.Omitted))
	}
	subject.NoteScenario(con, &f.ScenarioFlags, d, r.Routing)
	doc := uptime.NewAvailability(d, s, r, promised)
	err = output.Present(con, &f.result, output.Result{
		Print: func() { printAvailability(con, doc, d, f) }, Document: doc, Sheet: "Availability", Rows: doc.DemandRows,
		Page: func() *report.Page { return pages.Availability(d, doc) },
	})
	if doc.Overall.IsLoose() {
		con.Notef("Three failures or more overlap for %s of the time, so the error bound is wide; 'spanplan simulate' counts those too.", words.Percent(r.Omitted))
	}
	return err
}

// check returns the availability that --sla promises, or zero.
func (f *options) check() (promised float64, err error) {
	if f.worst < 0 {
		return 0, errors.New("--worst must be 0 or more")
	}
	if f.Cmd.Flags().Changed("sla") {
		return subject.ParseSLA(f.sla)
	}
	return 0, nil
}
