// Package cli is the spanplan command line: flags in, text and JSON out. Each command is a package below it.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/availability"
	"github.com/spanplan/spanplan/internal/cli/bench"
	"github.com/spanplan/spanplan/internal/cli/check"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/compare"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/convert"
	"github.com/spanplan/spanplan/internal/cli/design"
	"github.com/spanplan/spanplan/internal/cli/diff"
	"github.com/spanplan/spanplan/internal/cli/export"
	"github.com/spanplan/spanplan/internal/cli/inspect"
	"github.com/spanplan/spanplan/internal/cli/maintenance"
	"github.com/spanplan/spanplan/internal/cli/networks"
	"github.com/spanplan/spanplan/internal/cli/plan"
	"github.com/spanplan/spanplan/internal/cli/reliability"
	"github.com/spanplan/spanplan/internal/cli/report"
	"github.com/spanplan/spanplan/internal/cli/restore"
	"github.com/spanplan/spanplan/internal/cli/simulate"
	"github.com/spanplan/spanplan/internal/cli/solvers"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/stability"
	"github.com/spanplan/spanplan/internal/cli/sweep"
	"github.com/spanplan/spanplan/internal/fileguard"
)

// echoOfSignal is the time within which a second signal is taken for the first:
// timeout(1) and batch systems signal a process, and then its whole group.
const echoOfSignal = 250 * time.Millisecond

// Main runs the command that os.Args names, and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal, a second one ends the process the usual way.
	context.AfterFunc(ctx, func() { time.AfterFunc(echoOfSignal, stop) })

	stdout := atomicfile.NewWriter(os.Stdout, "standard output")
	con := &console.Console{Stdin: os.Stdin, Stdout: stdout, Stderr: os.Stderr, Files: fileguard.New(os.Stdin, os.Stdout)}
	con.Width = width()
	err := newRoot(con).ExecuteContext(ctx)
	if failed := stdout.Err(); failed != nil && !errors.Is(err, failed) {
		err = errors.Join(err, failed)
	}
	if err != nil && err.Error() != "" {
		fmt.Fprintln(con.Stderr, "spanplan:", strings.ReplaceAll(strings.TrimSpace(solving.Explain(err)), context.Canceled.Error(), "interrupted"))
	}
	return console.ExitCode(err)
}

// width is $COLUMNS, or else that of a terminal on standard output, or else zero.
func width() int {
	columns, err := strconv.Atoi(os.Getenv("COLUMNS"))
	if err != nil {
		columns, _, _ = term.GetSize(int(os.Stdout.Fd()))
	}
	return columns
}

func newRoot(con *console.Console) *cobra.Command {
	root := &cobra.Command{
		Use:   "spanplan",
		Short: "Design the cheapest transport networks that survive fibre cuts, and prove it",
		Example: `  spanplan design cost239 -o design.json
  spanplan check design.json`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(con.Stdin)
	root.SetOut(con.Stdout)
	root.SetErr(con.Stderr)
	root.PersistentFlags().BoolVar(&con.JSON, "json", false, "print one JSON document on standard output")
	root.SetFlagErrorFunc(flagError)
	root.AddGroup(
		&cobra.Group{ID: cmdline.GroupDesign, Title: "Design:"},
		&cobra.Group{ID: cmdline.GroupAnalyse, Title: "Verify and analyse:"},
		&cobra.Group{ID: cmdline.GroupNetwork, Title: "Networks:"},
		&cobra.Group{ID: cmdline.GroupTools, Title: "Solvers and benchmarks:"},
	)
	root.AddCommand(
		design.New(con), plan.New(con), export.New(con), sweep.New(con),
		check.New(con), restore.New(con), availability.New(con), simulate.New(con), compare.New(con), diff.New(con),
		maintenance.New(con), report.New(con), reliability.New(con), stability.New(con),
		inspect.New(con), convert.New(con), networks.New(con), solvers.New(con), bench.New(con),
	)
	cmdline.SetHelp(root)
	addVersion(root)
	addCompletion(root)
	return root
}

// flagError puts advice in place of what strconv says of a bad value.
func flagError(cmd *cobra.Command, err error) error {
	text := err.Error()
	if bad, ok := errors.AsType[*strconv.NumError](err); ok {
		advice := map[string]string{"ParseFloat": "give a number", "ParseBool": "give true or false", "ParseUint": "give a whole number from 0 up"}[bad.Func]
		if errors.Is(bad, strconv.ErrRange) {
			advice = "give a smaller number"
		}
		text = strings.Replace(text, bad.Error(), cmp.Or(advice, "give a whole number"), 1)
	}
	return fmt.Errorf("%s; see '%s --help'", text, cmd.CommandPath())
}
