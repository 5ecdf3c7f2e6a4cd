// Package diff is the command "spanplan diff".
package diff

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/changes"
)

type options struct {
	subject subject.Flags
	result  output.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "diff OLD NEW",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Say what changed from one design to another",
		Long: `Say what changed from one design to another: the spans and services that were
added, removed, enlarged or rerouted, the cost, and what each design survives.

OLD and NEW are design files, or years of a saved plan, as in plan.json:2028.
Their networks may differ. Spans and services are matched by id, and then by
their ends.`,
		Example: `  spanplan diff old.json new.json
  spanplan diff plan.json:0 plan.json:4 -o changes.xlsx`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("diff takes an OLD and a NEW design, but was given %d; see '%s --help'", len(args), cmd.CommandPath())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], args[1], &f) },
	}
	f.result.Add(cmd, "the changes", ".html")
	f.subject.Add(cmd)
	return cmd
}

func run(ctx context.Context, con *console.Console, oldArg, newArg string, f *options) error {
	checker, err := solving.CheckerOptions(ctx, con, f.subject.Solver)
	if err := cmp.Or(err, output.Check(con, &f.result, oldArg, newArg)); err != nil {
		return err
	}
	old, err := input.Verified(ctx, con, oldArg, &f.subject.Input, checker)
	if err != nil {
		return err
	}
	now, err := input.Verified(ctx, con, newArg, &f.subject.Input, checker)
	if err != nil {
		return err
	}
	c, err := changes.Between(ctx, old, now, checker)
	if err != nil {
		return err
	}
	page := func() *report.Page { return pages.Diff(c, old, now) }
	return output.Present(con, &f.result, output.Result{Document: c, Sheet: "Changes", Rows: c.Rows, Page: page, Print: func() {
		con.Printf("From %s to %s: %s\n", input.Name(oldArg), input.Name(newArg), c.Headline())
		con.PrintSection(c.Facts())
		con.PrintWarning(c.Sentences())
		con.PrintSome(c.SpanRows())
		con.PrintSome(c.ServiceRows())
	}})
}
