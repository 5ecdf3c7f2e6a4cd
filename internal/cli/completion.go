package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/restorability"
)

// flagChoices are the values to offer for a flag, on any command that has it.
var flagChoices = map[string][]string{
	"solver":         {"highs", "lp_solve"},
	"method":         {"auto", "whole"},
	"mechanism":      words.Names(restorability.Mechanisms()),
	"input-format":   words.Names(formats.Readable()),
	"decimal":        {"point", "comma"},
	"coordinates":    {"geographic", "plane"},
	"opposite-links": {"merge", "parallel"},
}

// addCompletion adds the completion command, and teaches it the other commands' words.
func addCompletion(root *cobra.Command) {
	offerChoices(root)
	root.InitDefaultCompletionCmd()
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = "  spanplan completion bash > ~/.local/share/bash-completion/completions/spanplan"
	for _, shell := range completion.Commands() {
		shell.Example = "  spanplan completion " + shell.Name()
	}
}

func offerChoices(cmd *cobra.Command) {
	for flag, choices := range flagChoices {
		cmdline.CompleteWith(cmd, flag, choices...)
	}
	if strings.Contains(cmd.Use, " NETWORK") && cmd.ValidArgsFunction == nil {
		cmd.ValidArgsFunction = completeNetwork
	}
	for _, sub := range cmd.Commands() {
		offerChoices(sub)
	}
}

// completeNetwork offers the built-in networks. Where none fits, the shell offers files.
func completeNetwork(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	unfit := func(name string) bool { return len(args) > 0 || !strings.HasPrefix(name, typed) }
	return slices.DeleteFunc(slices.Clone(networks.BuiltinNames()), unfit), cobra.ShellCompDirectiveDefault
}
