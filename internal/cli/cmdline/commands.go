// Package cmdline has what the commands' flags and arguments share: kinds of value, checks and completion.
package cmdline

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/internal/grid"
)

// SetDefault gives a shared flag another default and usage.
func SetDefault(flag *pflag.Flag, value, usage string) {
	_ = flag.Value.Set(value) // a constant, which help shows
	flag.DefValue, flag.Usage = value, usage
}

// CompleteWith has the shell offer choices for a flag.
func CompleteWith(cmd *cobra.Command, flag string, choices ...string) {
	// The error means that the command lacks the flag, or has its own choices.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// NameFlag makes an error about a parameter speak of its flag.
func NameFlag(err error) error {
	if bad, ok := errors.AsType[*reliability.ParameterError](err); ok {
		return &reliability.ParameterError{Name: "--" + grid.Flag(bad.Name), Value: bad.Value, Want: bad.Want}
	}
	return err
}

// The groups under which "spanplan help" lists commands.
const (
	GroupDesign  = "design"
	GroupAnalyse = "analyse"
	GroupNetwork = "network"
	GroupTools   = "tools"
)

// OneArg requires exactly the one argument that the usage line calls name.
func OneArg(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s, but was given %d; see '%s --help'", cmd.Name(), name, len(args), cmd.CommandPath())
		}
		return nil
	}
}

// WithSubcommands makes it an error to name no subcommand, or an unknown one.
func WithSubcommands(cmd *cobra.Command, subcommands ...*cobra.Command) *cobra.Command {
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
