// Package networks is the command "spanplan networks".
package networks

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/study/survey"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// New returns the command.
func New(con *console.Console) *cobra.Command {
	return &cobra.Command{
		Use:     "networks",
		GroupID: cmdline.GroupNetwork,
		Short:   "List the built-in networks and the generators",
		Long:    "List the built-in networks and the generators. Any command takes their names in place of a file.",
		Example: `  spanplan networks
  spanplan convert cost239 -o cost239.xlsx`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return run(con) },
	}
}

func run(con *console.Console) error {
	var sizes []survey.Size
	for _, name := range networks.BuiltinNames() {
		n, err := networks.Builtin(name)
		if err != nil {
			return err
		}
		sizes = append(sizes, survey.SizeOf(n))
	}
	if con.JSON {
		return con.PrintJSON(struct {
			Networks   []survey.Size     `json:"networks"`
			Generators []input.Generator `json:"generators"`
		}{sizes, input.Generators})
	}
	rows := [][]string{{"Network", "Nodes", "Spans", "Degree", "Demands", "Units", "Source"}}
	var sources []string
	footnote := map[string]string{}
	for _, s := range sizes {
		if footnote[s.Source] == "" {
			sources = append(sources, s.Source)
			footnote[s.Source] = "[" + strconv.Itoa(len(sources)) + "]"
		}
		rows = append(rows, []string{
			s.Name, words.Number(s.Nodes), words.Number(s.Spans), strconv.FormatFloat(s.AverageDegree(), 'f', 2, 64),
			words.Number(s.Demands), words.Number(s.Units), footnote[s.Source],
		})
	}
	con.PrintTable(rows)
	con.Printf("\n")
	for _, source := range sources {
		con.Printf("%s %s\n", footnote[source], source)
	}
	con.Printf("\n")
	rows = [][]string{{"Generator", "Example", "Topology"}}
	for _, g := range input.Generators {
		rows = append(rows, []string{g.Form, g.Example, g.Description})
	}
	con.PrintTable(rows)
	return nil
}
