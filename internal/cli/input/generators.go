package input

// Generator describes a family of networks that is made on request.
type Generator struct {
	Form        string `json:"form"`
	Example     string `json:"example"`
	Description string `json:"description"`
}

// Generators are those that any NETWORK argument may name.
var Generators = []Generator{
	{"ring:N", "ring:8", "a ring of N nodes"},
	{"double-ring:N", "double-ring:16", "two rings of N/2 nodes, joined node to node"},
	{"chordal:N,C", "chordal:16,5", "a ring with a chord from every second node to the one C places on"},
	{"drda:N", "drda:8", "a double ring joined by pairs of parallel spans"},
}

func generatorExamples() []string {
	var examples []string
	for _, g := range Generators {
		examples = append(examples, g.Example)
	}
	return examples
}
