package survey

import "github.com/spanplan/spanplan/networks"

// Size is what every command says of a network's size.
type Size struct {
	Name    string `json:"name"`
	Nodes   int    `json:"nodes"`
	Spans   int    `json:"spans"`
	Demands int    `json:"demands"`
	Units   int    `json:"units"`
	Source  string `json:"source,omitempty"`
	Note    string `json:"note,omitempty"`
}

// SizeOf counts a network's parts.
func SizeOf(n *networks.Network) Size {
	size := Size{Name: n.Name, Nodes: len(n.Nodes), Spans: len(n.Spans), Demands: len(n.Demands), Source: n.Source, Note: n.Note}
	for _, d := range n.Demands {
		size.Units += d.Units
	}
	return size
}

// AverageDegree is the mean number of spans at a node.
func (s Size) AverageDegree() float64 { return 2 * float64(s.Spans) / float64(s.Nodes) }
