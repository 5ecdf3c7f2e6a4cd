package draft

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/textfile"
)

// mostItems is enough past the network's limit for validation to refuse.
const mostItems = 1000

// Item is a line of the price list. Its size is traffic, not yet units.
type Item struct {
	networks.Equipment
	Place textfile.Place
	// Traffic is in Gb/s if InGbps, and else as the file writes it.
	Traffic float64
	InGbps  bool
}

// AddItem adds an item to the price list.
func (d *Draft) AddItem(item Item) {
	if len(d.Items) < mostItems {
		d.Items = append(d.Items, item)
	}
}

// StateTrafficUnit says what the draft's bare numbers of traffic and capacity count in.
func (d *Draft) StateTrafficUnit(name string) {
	if name != "" {
		d.trafficUnit = name
		d.BareTraffic, _ = measure.Named(name, measure.Rate)
		d.BareTraffic.Card = false
	}
}

// Adopt tells an empty draft how a network that is already whole counts its traffic.
func (d *Draft) Adopt(n *networks.Network) {
	d.StateTrafficUnit(n.TrafficUnit)
	for _, item := range n.Equipment {
		d.Items = append(d.Items, Item{Equipment: item, Traffic: float64(item.Size)})
	}
}

// inTraffic reports whether capacity counts in the unit of the demands, and not in units of its own.
func (d *Draft) inTraffic() bool { return len(d.Items) > 0 || d.trafficUnit != "" }

// Recount returns a copy of an adopted network whose capacity is in the units of the scale.
func (d *Draft) Recount(n *networks.Network, scale Scale) *networks.Network {
	if !scale.inTraffic {
		return n
	}
	n = n.Clone()
	for k := range n.Spans {
		d.recountSpan(&n.Spans[k], scale.bare(d))
	}
	n.Equipment, n.TrafficUnit = d.equipment(scale), scale.label
	return n
}

// recountSpan turns bare amounts of traffic into units that each carry unit.
func (d *Draft) recountSpan(span *networks.Span, unit float64) {
	if unit == 1 {
		return
	}
	count := func(traffic int, round func(float64) float64) int {
		exact := float64(traffic) / unit
		if roundUp(exact) != roundDown(exact) {
			d.Listf(cmp.Or(span.ID, Label("", span.From, span.To)), "rounded the capacity of these spans to whole units")
		}
		return clamped(round(exact))
	}
	span.RoutingCost = measure.Tidy(span.RoutingCost * unit)
	span.Installed, span.Cost = count(span.Installed, roundDown), measure.Tidy(span.Cost*unit)
	for _, units := range []**int{&span.Spare, &span.MaxCapacity} {
		if *units != nil {
			*units = new(count(**units, roundDown))
		}
	}
	if span.Working != nil {
		span.Working = new(count(*span.Working, roundUp))
	}
	span.Modules = slices.Clone(span.Modules)
	for i, module := range span.Modules {
		span.Modules[i].Size = count(module.Size, roundDown)
	}
}

func (d *Draft) equipment(scale Scale) (items []networks.Equipment) {
	for _, item := range d.Items {
		exact := item.Traffic / scale.bare(d)
		if item.InGbps {
			exact = item.Traffic / scale.gbps()
		}
		item.Size = clamped(roundDown(exact))
		switch {
		case exact > 0 && item.Size == 0:
			d.Errs.Addf(item.Place, "equipment %q is smaller than one unit of %v: give a smaller --unit", item.Name, scale)
			item.Size = 1
		case roundUp(exact) != roundDown(exact):
			d.Listf(item.Name, "rounded the size of this equipment down to whole units of %v, which a smaller --unit would avoid", scale)
		}
		items = append(items, item.Equipment)
	}
	return items
}

// addPlanning gives a new network its price list, and the units that its results are to be in.
func (d *Draft) addPlanning(n *networks.Network, scale Scale) {
	n.Equipment, n.TrafficUnit, n.Currency = d.equipment(scale), scale.label, d.Currency
	if len(n.Equipment) > 0 || n.HasCandidates() {
		n.Currency = cmp.Or(n.Currency, d.pricedIn)
	}
	if len(n.Equipment) > 0 && slices.ContainsFunc(d.Links, func(l Link) bool { return l.HasCost && l.Cost != l.Length && len(l.Modules) == 0 }) {
		d.Notef("capacity is bought from the equipment, and not at the spans' own costs")
	}
}
