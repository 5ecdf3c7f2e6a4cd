package networks

import (
	"fmt"
	"math"
	"slices"
)

// WithUniformDemand returns a copy with units between every pair of nodes in
// place of the demands, and without the working and spare they led to.
// A Junction gets none, unless there would then be no pair.
func (n *Network) WithUniformDemand(units int) *Network {
	sites := slices.DeleteFunc(slices.Clone(n.Nodes), Node.isJunction)
	if len(sites) < 2 {
		sites = n.Nodes
	}
	var demands []Demand
	for i, from := range sites {
		for _, to := range sites[i+1:] {
			demands = append(demands, Demand{From: from.ID, To: to.ID, Units: units})
		}
	}
	return n.withDemands(demands)
}

// Mix gives each class's share of every demand, in percent.
type Mix map[Class]float64

// WithMix returns a copy in which every demand is split into classes.
// Cumulative shares, best class first, are rounded half up: 50% platinum of
// 7 units is 4.
func (n *Network) WithMix(mix Mix) (*Network, error) {
	total := 0.0
	for _, class := range Classes() {
		if !(mix[class] >= 0) {
			return nil, fmt.Errorf("the share of %s is %v: give a percentage from 0 to 100", class, mix[class])
		}
		total += mix[class]
	}
	if math.Abs(total-100) > 1e-6 {
		return nil, fmt.Errorf("the shares add up to %v%%: make them add up to 100", total)
	}
	var demands []Demand
	for _, d := range n.Demands {
		share := 0.0
		for _, class := range Classes() {
			part := d.between(share/total, (share+mix[class])/total)
			if part.Class = class; !part.Empty() {
				demands = append(demands, part)
			}
			share += mix[class]
		}
	}
	return n.withDemands(demands), nil
}

// between returns the part of a demand that lies between two cumulative shares.
func (d Demand) between(low, high float64) Demand {
	part := func(units int) int { return int(float64(units)*high+0.5+1e-9) - int(float64(units)*low+0.5+1e-9) }
	d.Units, d.Traffic = part(d.Units), 0
	if d.Forecast != nil {
		var later Forecast
		for _, units := range *d.Forecast {
			later = append(later, part(units))
		}
		d.Forecast = &later
	}
	return d
}

func (n *Network) dropEmptyDemands() {
	n.Demands = slices.DeleteFunc(n.Demands, Demand.Empty)
}

func (n *Network) withDemands(demands []Demand) *Network {
	c := n.Clone()
	c.Demands = demands
	for i := range c.Spans {
		c.Spans[i].Working, c.Spans[i].Spare = nil, nil
	}
	return c
}
