package networks

import (
	"fmt"
	"math"
	"slices"
)

// WithUniformDemand returns a copy with units between every pair of nodes in
// place of the demands, and without the working and spare they led to.
func (n *Network) WithUniformDemand(units int) *Network {
	var demands []Demand
	for i, from := range n.Nodes {
		for _, to := range n.Nodes[i+1:] {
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
		share, given := 0.0, 0
		for _, class := range Classes() {
			share += mix[class]
			upTo := int(float64(d.Units)*share/total + 0.5 + 1e-9)
			if upTo > given {
				demands = append(demands, Demand{From: d.From, To: d.To, Units: upTo - given, Class: class})
				given = upTo
			}
		}
	}
	return n.withDemands(demands), nil
}

func (n *Network) dropEmptyDemands() {
	n.Demands = slices.DeleteFunc(n.Demands, func(d Demand) bool { return d.Units == 0 })
}

func (n *Network) withDemands(demands []Demand) *Network {
	c := n.Clone()
	c.Demands = demands
	for i := range c.Spans {
		c.Spans[i].Working, c.Spans[i].Spare = nil, nil
	}
	return c
}
