package networks

// WithGravityDemand returns a copy with total units spread over the pairs of
// nodes in place of the demands. A pair's share is in proportion to the product
// of its nodes' degrees, the stand-in for population that any topology offers.
// Pairs that no chain of spans joins get none, and nor does a Junction, unless
// there would then be no pair.
// The running sum of the shares is rounded half up, so each pair is within one
// unit of its share, and the units add up to total, which is at most MaxUnits.
func (n *Network) WithGravityDemand(total int) *Network {
	partOf := n.parts()
	part := make([]int, len(n.Nodes))
	for i, node := range n.Nodes {
		part[i] = partOf[node.ID]
	}
	mass, allPull := n.masses(part, false)
	if allPull == 0 {
		mass, allPull = n.masses(part, true)
	}
	var demands []Demand
	owed := allPull / 2 // in parts of a unit, of which there are allPull
	for i := range n.Nodes {
		for j := i + 1; j < len(n.Nodes) && allPull > 0; j++ {
			if part[i] != part[j] {
				continue
			}
			if owed += int64(total) * mass[i] * mass[j]; owed >= allPull {
				demands = append(demands, Demand{From: n.Nodes[i].ID, To: n.Nodes[j].ID, Units: int(owed / allPull)})
				owed %= allPull
			}
		}
	}
	return n.withDemands(demands)
}

// masses returns each node's mass, and the sum of their products over the pairs within each part.
func (n *Network) masses(part []int, junctionsToo bool) (mass []int64, allPull int64) {
	degree := map[string]int64{}
	for _, s := range n.Spans {
		degree[s.From]++
		degree[s.To]++
	}
	mass, soFar := make([]int64, len(n.Nodes)), make([]int64, len(n.Nodes))
	for i, node := range n.Nodes {
		if junctionsToo || !node.isJunction() {
			mass[i] = degree[node.ID]
		}
		allPull += mass[i] * soFar[part[i]]
		soFar[part[i]] += mass[i]
	}
	return mass, allPull
}
