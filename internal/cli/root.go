// Package cli is the spanplan command line: flags in, text and JSON out.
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

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/fileguard"
)

// The groups under which "spanplan help" lists commands.
const (
	groupDesign  = "design"
	groupAnalyse = "analyse"
	groupNetwork = "network"
	groupTools   = "tools"
)

// commands holds a constructor for each command; each command's file adds its own.
var commands []func(*app) *cobra.Command

func register(constructors ...func(*app) *cobra.Command) {
	commands = append(commands, constructors...)
}

// Main runs the command that os.Args names, and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal, a second one ends the process the usual way.
	context.AfterFunc(ctx, stop)

	stdout := atomicfile.NewWriter(os.Stdout, "standard output")
	a := &app{stdin: os.Stdin, stdout: stdout, stderr: os.Stderr, files: fileguard.New(os.Stdin, os.Stdout)}
	err := newRoot(a).ExecuteContext(ctx)
	if failed := stdout.Err(); failed != nil && !errors.Is(err, failed) {
		err = errors.Join(err, failed)
	}
	if err != nil && err.Error() != "" {
		fmt.Fprintln(a.stderr, "spanplan:", strings.ReplaceAll(strings.TrimSpace(err.Error()), context.Canceled.Error(), "interrupted"))
	}
	return exitCode(err)
}

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "spanplan",
		Short: "Design the cheapest transport networks that survive fibre cuts, and prove it",
		Example: `  spanplan design cost239 -o design.json
  spanplan check design.json`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print one JSON document on standard output")
	root.SetFlagErrorFunc(flagError)
	root.AddGroup(
		&cobra.Group{ID: groupDesign, Title: "Design:"},
		&cobra.Group{ID: groupAnalyse, Title: "Verify and analyse:"},
		&cobra.Group{ID: groupNetwork, Title: "Networks:"},
		&cobra.Group{ID: groupTools, Title: "Solvers and benchmarks:"},
	)
	for _, construct := range commands {
		root.AddCommand(construct(a))
	}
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

// oneArg requires exactly the one argument that the usage line calls name.
func oneArg(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s, but was given %d; see '%s --help'", cmd.Name(), name, len(args), cmd.CommandPath())
		}
		return nil
	}
}

// withSubcommands makes it an error to name no subcommand, or an unknown one.
func withSubcommands(cmd *cobra.Command, subcommands ...*cobra.Command) *cobra.Command {
	var names []string
	for _, sub := range subcommands {
		cmd.AddCommand(sub)
		names = append(names, sub.Name())
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return fmt.Errorf("follow %s with one of %s; see '%s --help'", cmd.Name(), strings.Join(names, ", "), cmd.CommandPath())
	}
	return cmd
}
