package cmdline

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
)

// Heading says what some flags are for.
type Heading string

// The headings under which help lists flags. A command's own come first, under "Flags".
const (
	Protection Heading = "What to survive"
	Routing    Heading = "Routes"
	Buying     Heading = "What to buy and build"
	Traffic    Heading = "Traffic"
	Rates      Heading = "Availability and failure rates"
	Search     Heading = "The search"
	Reading    Heading = "Reading the network"
)

var headings = []Heading{"Flags", Protection, Routing, Buying, Traffic, Rates, Search, Reading}

const headingKey = "heading"

// Under has help list the flags that add gives a command under a heading.
func Under(cmd *cobra.Command, heading Heading, add func(*pflag.FlagSet)) {
	added := pflag.NewFlagSet("", pflag.ContinueOnError)
	added.SortFlags, cmd.Flags().SortFlags = false, false
	add(added)
	added.VisitAll(func(flag *pflag.Flag) { flag.Annotations = map[string][]string{headingKey: {string(heading)}} })
	cmd.Flags().AddFlagSet(added) // a flag that the command has already keeps its own meaning
}

// SetHelp makes the help of a command, and of all below it, fit the usual width and group its flags.
func SetHelp(root *cobra.Command) {
	cobra.AddTemplateFuncs(map[string]any{"groupedFlags": groupedFlags, "prose": prose, "examples": examples})
	root.SetHelpTemplate("{{prose (or .Long .Short)}}\n\n{{.UsageString}}")
	root.SetUsageTemplate(strings.NewReplacer(
		"{{.Example}}", "{{examples .Example}}",
		"Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}", "{{groupedFlags .LocalFlags}}",
		` for more information about a command`, " for more",
	).Replace(root.UsageTemplate()))
}

func groupedFlags(flags *pflag.FlagSet) string {
	var sections []string
	for _, heading := range headings {
		under := pflag.NewFlagSet("", pflag.ContinueOnError)
		under.SortFlags = false
		flags.VisitAll(func(flag *pflag.Flag) {
			if own := flag.Annotations[headingKey]; slices.Contains(own, string(heading)) || own == nil && heading == headings[0] {
				under.AddFlag(flag)
			}
		})
		if under.HasAvailableFlags() {
			sections = append(sections, string(heading)+":\n"+strings.TrimRight(under.FlagUsagesWrapped(console.UsualWidth), "\n"))
		}
	}
	return strings.Join(sections, "\n\n")
}

// prose refills each paragraph that is too wide. One with indented lines is a list, and is left as it is.
func prose(text string) string {
	paragraphs := strings.Split(strings.TrimRight(text, "\n"), "\n\n")
	for i, paragraph := range paragraphs {
		start, list, _ := strings.Cut(paragraph, "\n ")
		if slices.ContainsFunc(strings.Split(start, "\n"), func(line string) bool { return words.Width(line) > console.UsualWidth }) {
			paragraphs[i] = strings.Join(words.Wrap(start, console.UsualWidth), "\n")
			if list != "" {
				paragraphs[i] += "\n " + list
			}
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

// examples continues a command that is too long on a further line, before a flag.
func examples(text string) string {
	const continued = " \\\n     "
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if words.Width(line) > console.UsualWidth {
			if at := strings.LastIndex(line[:console.UsualWidth-1], " -"); at > 0 {
				lines[i] = line[:at] + continued + line[at:]
			}
		}
	}
	return strings.Join(lines, "\n")
}
