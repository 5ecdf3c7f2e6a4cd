package networks

// WithGravityDemand returns a copy with total units spread over the pairs of
// nodes in place of the demands. A pair's share is in proportion to the product
// of its nodes' degrees, the stand-in for population that any topology offers.
// The running sum of the shares is rounded half up, so each pair is within one
// unit of its share, and the units add up to total, which is at most MaxUnits.
func (n *Network) WithGravityDemand(total int) *Network {
	degreeOf := map[string]int64{}
	for _, s := range n.Spans {
		degreeOf[s.From]++
		degreeOf[s.To]++
	}
	degree := make([]int64, len(n.Nodes))
	var allDegrees, allPull int64
	for i, node := range n.Nodes {
		degree[i] = degreeOf[node.ID]
		allPull += degree[i] * allDegrees
		allDegrees += degree[i]
	}
	var demands []Demand
	owed := allPull / 2 // in parts of a unit, of which there are allPull
	for i := range n.Nodes {
		for j := i + 1; j < len(n.Nodes) && allPull > 0; j++ {
			if owed += int64(total) * degree[i] * degree[j]; owed >= allPull {
				demands = append(demands, Demand{From: n.Nodes[i].ID, To: n.Nodes[j].ID, Units: int(owed / allPull)})
				owed %= allPull
			}
		}
	}
	return n.withDemands(demands)
}
