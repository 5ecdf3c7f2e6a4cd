// Package restore is the command "spanplan restore".
package restore

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/restoration"
	"github.com/spanplan/spanplan/internal/words"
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
		Use:     "restore DESIGN --fail SPAN[,SPAN...]",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Show the restoration routes for one failure, and what stays down",
		Long: `Show the restoration routes for one failure, and what stays down.

DESIGN is a design file, or a network whose spans give working and spare. The
spans fail in the order given, and the network reacts by a mechanism:` + study.MechanismHelp(),
		Example: `  spanplan restore design.json --fail S01
  spanplan restore design.json --fail S01,S07 --mechanism partly_adaptive`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	cmd.Flags().StringArrayVar(&f.fail, "fail", nil, "the `SPANS` to cut, by id and with commas between; a risk group's id cuts its spans")
	cmd.Flags().TextVar(&f.mechanism, "mechanism", restorability.Optimal, "the `MECHANISM` by which the network reacts")
	f.subject.Add(cmd)
	return cmd
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	if len(f.fail) == 0 {
		return errors.New("say which spans fail, as in --fail S01,S07")
	}
	options, err := solving.CheckerOptions(ctx, con, f.subject.Solver)
	if err != nil {
		return err
	}
	d, err := subject.Load(ctx, con, arg, &f.subject.Input, options)
	if err != nil {
		return err
	}
	analyzer, err := restorability.NewAnalyzer(ctx, d, options)
	if err != nil {
		return err
	}
	failed, err := study.FailedSpans(d.Network, analyzer.Graph(), f.fail)
	if err != nil {
		return fmt.Errorf("--fail: %w", err)
	}
	outcome, err := analyzer.NewRestorer().Restore(ctx, f.mechanism, failed...)
	if err != nil {
		return err
	}
	doc := restoration.New(d, analyzer.Graph(), f.mechanism, outcome)
	if con.JSON {
		return con.PrintJSON(doc)
	}
	printRestoration(con, doc, study.ReactionName(d, f.mechanism))
	return nil
}

func printRestoration(con *console.Console, doc restoration.Document, reaction string) {
	con.Printf("Cutting %s, under %s: %s of %s restored, %s down\n", strings.Join(doc.Failed, ", "), reaction,
		words.Number(doc.Restored), words.Count(doc.Working, "unit"), words.Number(doc.Unrestored))
	if doc.Unproven {
		con.Printf("This is the best routing found; it is not proven the best.\n")
	}
	for _, span := range doc.Spans {
		con.Printf("\n%s (%s-%s): %s of %s restored%s\n", span.ID, span.From, span.To,
			words.Number(span.Restored), words.Count(span.Working, "unit"), span.WhatIsDown())
		rows := [][]string{{"", "Units", "Class", "Length", "Spans", "Nodes"}}
		for _, r := range span.Routes {
			rows = append(rows, []string{"", words.Number(r.Units), r.Class.String(), words.Number(r.Length), strings.Join(r.Spans, " "), strings.Join(r.Nodes, " > ")})
		}
		if len(rows) > 1 {
			con.PrintTable(rows)
		}
	}
	var seized []string
	for _, s := range doc.Seized {
		seized = append(seized, fmt.Sprintf("%s on %s", words.Number(s.Units), s.Span))
	}
	if len(seized) > 0 {
		con.Printf("\nEconomy units seized: %s\n", strings.Join(seized, ", "))
	}
}
