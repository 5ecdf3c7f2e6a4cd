package design

import "github.com/spanplan/spanplan/networks"

// Module is a block of Size units that costs Factor times a span's unit cost.
type Module struct {
	Size   int     `json:"size"`
	Factor float64 `json:"factor"`
}

// ModulesOn returns the modules that the options or the span itself list, with
// their prices. Offer also heeds the network's equipment.
func (o Options) ModulesOn(span networks.Span) []networks.Module {
	if len(o.Modules) == 0 {
		return span.Modules
	}
	priced := make([]networks.Module, len(o.Modules))
	for i, m := range o.Modules {
		priced[i] = networks.Module{Size: m.Size, Cost: m.Factor * span.Cost}
	}
	return priced
}

// Offer returns span k with the Modules that it can buy: those of the options,
// or else its own, or else the network's equipment. With none, it buys capacity
// by the unit, up to its MaxCapacity. A span beyond the reach of all equipment
// can buy nothing, so its MaxCapacity becomes what is installed.
func (o Options) Offer(n *networks.Network, k int) networks.Span {
	span := n.Spans[k]
	if !o.equips(n, k) {
		span.Modules, span.OneModule = o.ModulesOn(span), span.OneModule && len(o.Modules) == 0
		return span
	}
	span.Modules = nil
	for _, item := range n.EquipmentOn(span) {
		span.Modules = append(span.Modules, item.On(span))
	}
	if len(span.Modules) == 0 {
		span.MaxCapacity = new(span.Installed)
	}
	return span
}

// equips reports whether span k buys from the network's equipment.
func (o Options) equips(n *networks.Network, k int) bool {
	return len(n.Equipment) > 0 && len(o.Modules) == 0 && len(n.Spans[k].Modules) == 0
}
