package record

import (
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// AddItem adds the record to the price list. An item such as "400G" may leave its size to its name.
func (r Record) AddItem() {
	name, size := r.Name("name"), r.quantity("size")
	if unit := measure.InHeading(name, measure.Rate).Unit; !size.given && unit.Card {
		size = quantity{unit.Size, true, unit}
		r.Draft.NoteUnit("size", r.Place, measure.Gbps, measure.Unit{})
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
	var prices draft.Link
	switch r.readPrices(&prices); {
	case !size.given:
		r.Draft.Errs.Addf(r.Place, "equipment %q has no size: give the traffic that it carries", name)
	case !prices.HasCost:
		r.Draft.Errs.Addf(r.Place, "equipment %q has no price: give its cost, its cost per km or both", name)
	case prices.CostPerGbps != 0 && !size.unit.Given():
		r.Draft.Errs.Addf(r.Place, "equipment %q is priced by the Gb/s, but its size has no unit: give one, as in 400G", name)
	default:
		r.Draft.AddItem(draft.Item{Place: r.Place, Traffic: size.value, InGbps: size.unit.Given(), Equipment: networks.Equipment{
			Name: name, Cost: prices.Cost + prices.CostPerGbps*size.value, CostPerKm: prices.CostPerKm, ReachKm: r.quantity("reach_km").value,
		}})
	}
}

// ReadSettings reads the fields that belong to the network as a whole.
func (r Record) ReadSettings() {
	d := r.Draft
	d.StateTrafficUnit(r.Name("traffic_unit"))
	if currency := r.Name("currency"); currency != "" {
		unit, _ := measure.Named(currency, measure.Money)
		d.NoteCurrency("currency", r.Place, unit.Currency)
		d.Currency = currency
	}
	if year := r.Number("first_year", r.Name("first_year")); year != nil {
		d.FirstYear = r.whole("first_year", *year)
	}
}
