package instance

// LeastRouting is what routing the demands costs at least, however the capacity is bought.
func (in *Instance) LeastRouting() (cost float64) {
	if !in.Network.HasCharges() {
		return 0
	}
	price := func(k int) float64 { return in.Network.Spans[k].RoutingCost }
	for _, d := range in.Demands {
		cost += float64(d.Units) * in.RoutingCost(in.Graph.Cheapest(d.Source, d.Target, price))
	}
	return cost
}

// RoutingCost is what one working unit pays on some spans.
func (in *Instance) RoutingCost(spans []int) (cost float64) {
	for _, k := range spans {
		cost += in.Network.Spans[k].RoutingCost
	}
	return cost
}
