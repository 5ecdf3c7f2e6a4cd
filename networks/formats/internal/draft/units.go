package draft

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/textfile"
)

// fieldUnits is what the cells of one field have shown of their units.
type fieldUnits struct {
	bare  *textfile.Place // the first number without a unit
	other measure.Unit    // a unit that a bare number is not taken to be in
}

// NoteUnit keeps track of the unit of a cell that is not zero, and of its column's.
func (d *Draft) NoteUnit(field string, place textfile.Place, unit, column measure.Unit) {
	seen := d.units[field]
	switch {
	case !unit.Given():
		if seen.bare == nil {
			d.units[field] = fieldUnits{new(place), seen.other}
		}
		return
	case unit.Kind == measure.Rate:
		seen.other = unit
		d.traffic.note(field, cmp.Or(column, measure.Gbps))
	case field == "max_latency_ms": // it is not kept in hours
	case unit.Size != 1 && unit.Per != measure.Rate && unit.Name != seen.other.Name:
		seen.other = unit
		d.Notef("converted %s from %s to %s", field, unit.Name, baseName(unit))
	}
	d.units[field] = seen
	d.NoteCurrency(field, place, unit.Currency)
}

// NoteCurrency refuses a price that is not in the currency of the others.
func (d *Draft) NoteCurrency(field string, place textfile.Place, currency string) {
	if strings.Contains(currency, " and ") {
		d.Errs.Addf(place, "%s is in both %s: name one currency", field, currency)
	} else if !measure.SameCurrency(d.pricedIn, currency) {
		d.Errs.Addf(place, "%s is in %s, but other prices are in %s: convert them to one currency", field, currency, d.pricedIn)
	}
	d.pricedIn = cmp.Or(d.pricedIn, currency)
}

func baseName(unit measure.Unit) string {
	switch {
	case unit.Kind == measure.Length:
		return "km"
	case unit.Kind == measure.Time:
		return "hours"
	case unit.Per == measure.Length:
		return "a price per km"
	}
	return cmp.Or(unit.Currency, "plain amounts")
}

// checkBareNumbers is for columns in which only some cells have a unit. Beside
// 100G, a 2 could be Gb/s or wavelengths.
func (d *Draft) checkBareNumbers() {
	for _, field := range slices.Sorted(maps.Keys(d.units)) {
		switch seen := d.units[field]; {
		case seen.bare == nil || !seen.other.Given():
		case seen.other.Kind == measure.Rate:
			d.Errs.Addf(*seen.bare, "%s has no unit here, though elsewhere it is in %s: write one in each cell, or in the heading", field, seen.other.Name)
		case seen.other.Kind != measure.Money:
			d.Notef("took %s to be in %s where it has no unit, as at %s", field, baseName(seen.other), seen.bare)
		}
	}
}
