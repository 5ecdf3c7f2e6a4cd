// Package restore is the command "spanplan restore".
package restore

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/restoration"
	"github.com/spanplan/spanplan/restorability"
)

type options struct {
	fail      []string
	mechanism restorability.Mechanism
	subject   subject.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "restore DESIGN --fail ID[,ID...]",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Show the restoration routes for one failure, and what stays down",
		Long: `Show the restoration routes for one failure, and what stays down.

DESIGN is a design file, or a network whose spans give working and spare. Spans,
risk groups and sites fail in the order given. Span restoration reacts by a
mechanism, and the other schemes in their one fixed way:` + study.MechanismHelp(),
		Example: `  spanplan restore design.json --fail S01
  spanplan restore design.json --fail N02
  spanplan restore design.json --fail S01,S07 --mechanism partly_adaptive`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	cmd.Flags().StringArrayVar(&f.fail, "fail", nil, "the `IDS` of the spans, risk groups and sites that fail, with commas between; node:ID is always a site")
	cmd.Flags().TextVar(&f.mechanism, "mechanism", restorability.Optimal, "the `MECHANISM` by which the network reacts")
	f.subject.Add(cmd)
	return cmd
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	if len(f.fail) == 0 {
		return errors.New("say which spans fail, or which sites, as in --fail S01,S07")
	}
	options, err := solving.CheckerOptions(ctx, con, f.subject.Solver)
	if err != nil {
		return err
	}
	d, err := input.Verified(ctx, con, arg, &f.subject.Input, options)
	if err != nil {
		return err
	}
	failures, err := study.ParseFailures(d, f.fail, true)
	if err != nil {
		return fmt.Errorf("--fail: %w", err)
	}
	doc, err := restoration.New(ctx, d, f.mechanism, failures, options)
	if err != nil {
		return err
	}
	if con.JSON {
		return con.PrintJSON(doc)
	}
	printRestoration(con, doc, d, failures)
	return nil
}
