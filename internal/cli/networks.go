package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/networks"
)

func init() { register(newNetworksCommand) }

type generatorDocument struct {
	Form        string `json:"form"`
	Example     string `json:"example"`
	Description string `json:"description"`
}

var generatorForms = []generatorDocument{
	{"ring:N", "ring:8", "a ring of N nodes"},
	{"double-ring:N", "double-ring:16", "two rings of N/2 nodes, joined node to node"},
	{"chordal:N,C", "chordal:16,5", "a ring with a chord from every second node to the one C places on"},
	{"drda:N", "drda:8", "a double ring joined by pairs of parallel spans"},
}

func generatorExamples() []string {
	var examples []string
	for _, g := range generatorForms {
		examples = append(examples, g.Example)
	}
	return examples
}

// networkSize is what every command says of a network's size.
type networkSize struct {
	Name    string `json:"name"`
	Nodes   int    `json:"nodes"`
	Spans   int    `json:"spans"`
	Demands int    `json:"demands"`
	Units   int    `json:"units"`
	Source  string `json:"source,omitempty"`
	Note    string `json:"note,omitempty"`
}

func sizeOf(n *networks.Network) networkSize {
	size := networkSize{Name: n.Name, Nodes: len(n.Nodes), Spans: len(n.Spans), Demands: len(n.Demands), Source: n.Source, Note: n.Note}
	for _, d := range n.Demands {
		size.Units += d.Units
	}
	return size
}

func (s networkSize) averageDegree() float64 { return 2 * float64(s.Spans) / float64(s.Nodes) }

func newNetworksCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "networks",
		GroupID: groupNetwork,
		Short:   "List the built-in networks and the generators",
		Long:    "List the built-in networks and the generators. Any command takes their names in place of a file.",
		Example: `  spanplan networks
  spanplan convert cost239 -o cost239.xlsx`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return a.listNetworks() },
	}
}

func (a *app) listNetworks() error {
	var sizes []networkSize
	for _, name := range networks.BuiltinNames() {
		n, err := networks.Builtin(name)
		if err != nil {
			return err
		}
		sizes = append(sizes, sizeOf(n))
	}
	if a.json {
		return a.printJSON(struct {
			Networks   []networkSize       `json:"networks"`
			Generators []generatorDocument `json:"generators"`
		}{sizes, generatorForms})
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
			s.Name, number(s.Nodes), number(s.Spans), strconv.FormatFloat(s.averageDegree(), 'f', 2, 64),
			number(s.Demands), number(s.Units), footnote[s.Source],
		})
	}
	a.printTable(rows)
	a.printf("\n")
	for _, source := range sources {
		a.printf("%s %s\n", footnote[source], source)
	}
	a.printf("\n")
	rows = [][]string{{"Generator", "Example", "Topology"}}
	for _, g := range generatorForms {
		rows = append(rows, []string{g.Form, g.Example, g.Description})
	}
	a.printTable(rows)
	return nil
}
