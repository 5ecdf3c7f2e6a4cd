package cli

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
)

func helpOf(t *testing.T, command ...string) string {
	var out strings.Builder
	root := newRoot(&console.Console{Stdout: &out})
	root.SetArgs(append(command, "--help"))
	if err := root.Execute(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEveryHelpFitsEightyColumns(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		for line := range strings.SplitSeq(helpOf(t, strings.Fields(cmd.CommandPath())[1:]...), "\n") {
			if words.Width(line) > 80 {
				t.Errorf("%s: %s", cmd.CommandPath(), line)
			}
		}
		for _, below := range cmd.Commands() {
			visit(below)
		}
	}
	visit(newRoot(new(console.Console)))
}

func TestDesignGroupsItsFlags(t *testing.T) {
	sections := strings.Split(helpOf(t, "design"), "\n\n")
	for heading, flag := range map[string]string{"What to survive:": "--model", "Routes:": "--max-hops", "The search:": "--gap", "Traffic:": "--demands"} {
		found := false
		for _, section := range sections {
			found = found || strings.HasPrefix(section, heading) && strings.Contains(section, flag+" ")
		}
		if !found {
			t.Errorf("%s is not listed under %q", flag, heading)
		}
	}
}
