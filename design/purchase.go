package design

import "slices"

// Purchase says what must be bought for one span.
type Purchase struct {
	Span      string  `json:"span"`
	From      string  `json:"from"`
	To        string  `json:"to"`
	Length    float64 `json:"length"`
	Installed int     `json:"installed"`
	Working   int     `json:"working"`
	Spare     int     `json:"spare"`
	// Units is the capacity to buy, and Modules the modules that make it up.
	Units   int           `json:"buy_units"`
	Modules []ModuleCount `json:"buy_modules,omitempty"`
	// Equipment names the modules, if they are from the network's price list.
	Equipment []Item `json:"buy_equipment,omitempty"`
	// Cost includes BuildCost, which is set if the span is to be built.
	Cost      float64  `json:"cost"`
	BuildCost *float64 `json:"build_cost,omitempty"`
}

// Item is a number of pieces of equipment for one span, and their total cost.
type Item struct {
	Name  string  `json:"name"`
	Count int     `json:"count"`
	Cost  float64 `json:"cost"`
}

// Purchases lists every span of a verified design, in the network's order.
// Their costs add up to TotalCost, less its RoutingCost and InstalledCost.
func (d *Design) Purchases() []Purchase {
	purchases := make([]Purchase, len(d.Spans))
	for k, built := range d.Spans {
		span := d.Options.Offer(d.Network, k)
		if span.Candidate() && !slices.Contains(d.Built, span.ID) {
			span.Installed, span.BuildCost = 0, nil
		}
		p := Purchase{
			Span: span.ID, From: span.From, To: span.To, Length: span.Length,
			Installed: span.Installed, Working: built.Working, Spare: built.Spare,
			Units: max(built.Working+built.Spare-span.Installed, 0), Modules: built.Modules, Equipment: d.equipment(k),
		}
		if len(built.Modules) == 0 {
			p.Cost = float64(p.Units) * span.Cost
		}
		for _, bought := range built.Modules {
			for _, offered := range span.Modules {
				if offered.Size == bought.Size {
					p.Cost += float64(bought.Count) * offered.Cost
				}
			}
		}
		if p.BuildCost = span.BuildCost; span.Candidate() {
			p.Cost += *span.BuildCost
		}
		purchases[k] = p
	}
	return purchases
}

func (d *Design) equipment(k int) (items []Item) {
	if !d.Options.equips(d.Network, k) {
		return nil
	}
	span := d.Network.Spans[k]
	for _, offered := range d.Network.EquipmentOn(span) {
		for _, bought := range d.Spans[k].Modules {
			if bought.Size == offered.Size {
				items = append(items, Item{Name: offered.Name, Count: bought.Count, Cost: float64(bought.Count) * offered.On(span).Cost})
			}
		}
	}
	return items
}
