package draft

import "github.com/spanplan/spanplan/networks/formats/internal/measure"

func (d *Draft) fillCosts() {
	var unpriced []string
	for k := range d.Links {
		link := &d.Links[k]
		if link.BuildCostPerKm != 0 {
			link.BuildCost = new(*link.BuildCost + measure.Tidy(link.BuildCostPerKm*link.Length))
		}
		if !link.HasCost {
			link.Cost, unpriced = link.Length, append(unpriced, link.ID)
		} else if link.CostPerKm != 0 {
			link.Cost += measure.Tidy(link.CostPerKm * link.Length)
		}
	}
	if len(unpriced) > 0 && len(unpriced) < len(d.Links) && len(d.Items) == 0 {
		d.Notef("%s without a cost: a unit costs the length on %s", Count(len(unpriced), "span"), Some(unpriced))
	}
}
