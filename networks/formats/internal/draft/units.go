package draft

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// fieldUnits is what the cells of one field have shown of their units.
type fieldUnits struct {
	bare  *textfile.Place // the first number without a unit
	other measure.Unit    // a unit that a bare number is not taken to be in
}

// noteUnit keeps track of the unit of a cell that is not zero, and of its column's.
func (d *Draft) noteUnit(field string, place textfile.Place, unit, column measure.Unit) {
	seen := d.units[field]
	switch {
	case !unit.Given():
		if seen.bare == nil {
			seen.bare = &place
		}
	case unit.Kind == measure.Rate:
		seen.other = unit
		d.traffic.note(field, cmp.Or(column, measure.Gbps))
	case field == "max_latency_ms": // it is not kept in hours
	case unit.Size != 1 && unit.Per != measure.Rate && unit.Name != seen.other.Name:
		seen.other = unit
		d.Notef("converted %s from %s to %s", field, unit.Name, baseName(unit))
	}
	d.units[field] = seen
	d.noteCurrency(field, place, unit.Currency)
}

func (d *Draft) noteCurrency(field string, place textfile.Place, currency string) {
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

var unitHeading = regexp.MustCompile(`(units?|uom|unitofmeasure(ment)?|currency|einheit|unité)$`)

// IsUnitHeading reports whether a heading such as "Length unit" may head a column of units.
func IsUnitHeading(heading string) bool { return unitHeading.MatchString(table.Heading(heading)) }

// FieldsOfUnit returns the fields whose unit another column gives: those that
// its heading names, or else the nearest to its left that its values suit.
func FieldsOfUnit(heading string, index int, values []string, columns Columns) (fields []string) {
	owner := unitHeading.ReplaceAllString(table.Heading(heading), "")
	isCurrency, nearest := strings.HasSuffix(table.Heading(heading), "currency"), Column{}
	for _, c := range columns.InOrder() {
		kind := kindOf[c.Field]
		suits := slices.ContainsFunc(values, func(value string) bool { _, known := measure.Named(value, kind); return known })
		switch {
		case kind == measure.None || c.Index == index || c.Field == "modules":
		case owner != "" && (strings.Contains(table.Heading(c.Heading), owner) || wordsOf["spans"].meanings[owner].field == c.Field), isCurrency && kind == measure.Money:
			fields = append(fields, c.Field)
		case suits && (nearest.Field == "" || c.Index < index):
			nearest = c
		case owner == "" && !isCurrency && c.Index == index-1 && nearest.Field == "" && IsUnitHeading(heading) && !slices.ContainsFunc(values, table.IsNumber):
			nearest = c // so that a unit that is not known is refused
		}
	}
	if len(fields) == 0 && nearest.Field != "" {
		return []string{nearest.Field}
	}
	return fields
}

// Unit reads the cell that gives a field its unit. It may be blank, or a word such as "wavelengths".
func (r Record) Unit(field, text string) measure.Unit {
	unit, known := measure.Named(text, kindOf[field])
	if !known && !IsBlank(text) && (kindOf[field] != measure.Rate || !measure.IsCount(text)) {
		r.Draft.Errs.Addf(r.Place, "the unit of %s is %q, which is not one of %s: correct it, or convert the number", field, text, kindOf[field])
	}
	return unit
}
