package draft

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/textfile"
)

const (
	portsOnASpan = 2
	// mostItems is enough past the network's limit for validation to refuse.
	mostItems = 1000
)

// Item is a line of the price list. Its size is traffic, not yet units.
type Item struct {
	networks.Equipment
	Place textfile.Place

	traffic float64
	inGbps  bool
}

// AddItem adds the record to the price list. An item such as "400G" may leave its size to its name.
func (r Record) AddItem() {
	name, size := r.Name("name"), r.quantity("size")
	if unit := measure.InHeading(name, measure.Rate).Unit; !size.given && unit.Card {
		size = quantity{unit.Size, true, unit}
		r.Draft.traffic.note("size", measure.Gbps)
	}
	if !r.Columns.Has("name") {
		name = r.Name("size")
		if unit := size.unit; unit.Given() && !measure.IsQuantity(name) {
			name += " " + unit.Name
		}
	}
	if c := r.Columns["cost_per_port"]; len(c) > 0 {
		r.Draft.Notef("doubled %q, since a span needs one at each end", c[0].Heading)
	}
	var prices Link
	switch r.readPrices(&prices); {
	case !size.given:
		r.Draft.Errs.Addf(r.Place, "equipment %q has no size: give the traffic that it carries", name)
	case !prices.HasCost:
		r.Draft.Errs.Addf(r.Place, "equipment %q has no price: give its cost, its cost per km or both", name)
	case prices.costPerGbps != 0 && !size.unit.Given():
		r.Draft.Errs.Addf(r.Place, "equipment %q is priced by the Gb/s, but its size has no unit: give one, as in 400G", name)
	case len(r.Draft.Items) < mostItems:
		r.Draft.Items = append(r.Draft.Items, Item{Place: r.Place, traffic: size.value, inGbps: size.unit.Given(), Equipment: networks.Equipment{
			Name: name, Cost: prices.Cost + prices.costPerGbps*size.value, CostPerKm: prices.costPerKm, ReachKm: r.quantity("reach_km").value,
		}})
	}
}

// ReadSettings reads the fields that belong to the network as a whole.
func (r Record) ReadSettings() {
	d := r.Draft
	d.StateTrafficUnit(r.Name("traffic_unit"))
	if currency := r.Name("currency"); currency != "" {
		unit, _ := measure.Named(currency, measure.Money)
		d.noteCurrency("currency", r.Place, unit.Currency)
		d.Currency = currency
	}
	if year := r.Number("first_year", r.Name("first_year")); year != nil {
		d.FirstYear = r.whole("first_year", *year)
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
		d.Items = append(d.Items, Item{Equipment: item, traffic: float64(item.Size)})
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
			d.Listf(cmp.Or(span.ID, span.From+"–"+span.To), "rounded the capacity of these spans to whole units")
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
		exact := item.traffic / scale.bare(d)
		if item.inGbps {
			exact = item.traffic / scale.gbps()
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
