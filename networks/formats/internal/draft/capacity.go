package draft

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// CapacityFields are the fields of a link that count in units.
var CapacityFields = []string{"working", "spare", "installed", "max_capacity"}

// Rate is one of the CapacityFields, in Gb/s.
type Rate struct {
	Field string
	Gbps  float64
}

// SetUnits sets one of the CapacityFields.
func (l *Link) SetUnits(field string, units int) {
	switch field {
	case "working":
		l.Working = &units
	case "spare":
		l.Spare = &units
	case "installed":
		l.Installed = units
	default:
		l.MaxCapacity = &units
	}
}

// convertRates turns what the links give in Gb/s into units. Working capacity
// is rounded up, and the rest down, since what is rounded up would not fit.
func (d *Draft) convertRates(scale Scale) {
	givesWorking := slices.ContainsFunc(d.Links, func(l Link) bool {
		return l.Working != nil || slices.ContainsFunc(l.Rates, func(r Rate) bool { return r.Field == "working" })
	})
	for k := range d.Links {
		link := &d.Links[k]
		if link.Candidate() && givesWorking && link.Working == nil {
			link.Working, link.Spare = new(0), new(0)
		}
		if scale.inTraffic {
			d.recountSpan(&link.Span, scale.bare(d))
		}
		if link.CostPerGbps != 0 && !scale.rate.Given() {
			d.Errs.Addf(link.Place, "the cost is by the Gb/s, but nothing says what a unit carries: say so, as in --unit 100G")
			return
		}
		link.Cost += measure.Tidy(link.CostPerGbps * scale.gbps())
		for _, r := range link.Rates {
			exact, round, way := 0.0, roundDown, "down"
			if r.Gbps != 0 {
				exact = r.Gbps / scale.gbps()
			}
			if r.Gbps != 0 && (scale.gbps() != 1 || !scale.inTraffic) {
				d.Notef("converted %s to units of %v", r.Field, scale)
			}
			if r.Field == "working" {
				round, way = roundUp, "up"
			}
			if roundUp(exact) != roundDown(exact) {
				d.Listf(link.label(), "rounded %s %s to whole units on these spans", r.Field, way)
			}
			link.SetUnits(r.Field, clamped(round(exact)))
		}
		if len(link.RateModules) > 0 {
			d.useOffers(link, link.RateModules, scale.gbps())
		}
	}
}

// useEquipment turns the links' own capacity and modules into whole units, on request.
func (d *Draft) useEquipment(options Options) {
	hasCapacity := slices.ContainsFunc(d.Links, func(l Link) bool { return l.Capacity != 0 })
	hasOffers := slices.ContainsFunc(d.Links, func(l Link) bool { return len(l.Offers) > 0 })
	if d.Priced {
		options.LinkInstalled, options.LinkModules, hasOffers = hasCapacity, true, true
	}
	if hasCapacity && !options.LinkInstalled {
		d.Notef("ignored the links' installed capacity; --link-installed uses it")
	}
	if hasOffers && !options.LinkModules {
		d.Notef("ignored the links' modules, so a unit costs a span's length; --link-modules uses them")
	}
	if !hasCapacity && options.LinkInstalled || !hasOffers && options.LinkModules {
		d.Notef("the links do not give the capacity or modules that --link-installed or --link-modules asks for")
	}
	unit := options.Scale.bare(d)
	for k := range d.Links {
		link := &d.Links[k]
		if d.Priced {
			link.RoutingCost = measure.Tidy(link.RoutingCost * unit)
		}
		if options.LinkInstalled && hasCapacity {
			link.Installed = clamped(roundDown(link.Capacity / unit))
		}
		if options.LinkModules && hasOffers {
			d.useOffers(link, link.Offers, unit)
		}
	}
}

func (d *Draft) useOffers(link *Link, offers []Offer, unit float64) {
	cheapest := map[int]float64{}
	for _, offer := range offers {
		size := clamped(roundDown(offer.Capacity / unit))
		if cost, offered := cheapest[size]; size != 0 && (!offered || offer.Cost < cost) {
			cheapest[size] = offer.Cost
		} else if size == 0 {
			d.Notef("left out the modules that are smaller than one --unit")
		}
	}
	for size, cost := range cheapest {
		link.Modules = append(link.Modules, networks.Module{Size: size, Cost: cost})
	}
	slices.SortFunc(link.Modules, func(a, b networks.Module) int { return a.Size - b.Size })
	switch {
	case len(offers) == 0:
		link.MaxCapacity = new(max(link.Installed, 0))
		d.Notef("links that offer no module are held to their installed capacity")
	case len(link.Modules) == 0:
		d.Errs.Addf(link.Place, "link %q has no module as large as one unit: give a smaller --unit", link.label())
	}
}
