package networks

import "fmt"

// Validate reports what makes the network unusable.
func (n *Network) Validate() error {
	known := map[string]bool{}
	for _, node := range n.Nodes {
		known[node.ID] = true
	}
	for _, s := range n.Spans {
		if !known[s.From] || !known[s.To] {
			return fmt.Errorf("span %s joins an unknown node", s.ID)
		}
	}
	return nil
}
