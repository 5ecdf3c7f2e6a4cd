package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
)

var offersName = regexp.MustCompile(`(?i)lease|offer|quote`)

// isPriceList knows equipment by its prices, with its sizes or with names that can only be of cards.
func isPriceList(items glossary.Columns, hint Kind) bool {
	if !items.Has("cost") && !items.Has("cost_per_km") && !items.Has("cost_per_port") {
		return false
	}
	named := items.Has("name") && (items["name"][0].Mapped || cardHeading.MatchString(items["name"][0].Heading))
	return items.Has("size") && (hint == Equipment || hint == Any && items.Has("name") && (named || items["size"][0].Unit.Given() || table.Heading(items["size"][0].Heading) == "size")) ||
		items.Has("name") && named && hint == Equipment
}

var cardHeading = regexp.MustCompile(`(?i)card|equipment|ponder|module|optic|transceiver`)

var customersName = regexp.MustCompile(`(?i)circuit|customer|client|order`)

// separateServices finds the demands where they, like a list of spans, have only a "Bandwidth" for their traffic.
func separateServices(byKind map[Kind][]*block, d *draft.Draft) {
	if len(byKind[Demands]) > 0 || len(byKind[Any]) > 0 {
		return
	}
	spans := slices.DeleteFunc(slices.Clone(byKind[Spans]), func(b *block) bool { return b.listsServices(d.Lexicon) })
	if len(spans) == 0 {
		return
	}
	for _, b := range byKind[Spans] {
		if !slices.Contains(spans, b) {
			b.kind, b.columns = headerOf(b.header.Cells, Demands, d.Lexicon)
			byKind[Demands] = append(byKind[Demands], b)
			d.Notef("took the table at %s for the demands", b.header.Place)
		}
	}
	byKind[Spans] = spans
}

func (b *block) listsServices(lexicon *glossary.Lexicon) bool {
	if b.columns == nil || kindNamed(b.sheet.Name) == Spans || onlySpansHave(b.columns) || !b.couldListDemands(lexicon) {
		return false
	}
	demands := lexicon.Demands.Match(b.header.Cells)
	return customersName.MatchString(b.sheet.Name) || demands.Has("protection") || demands.Has("class") ||
		demands.Has("id") && customersName.MatchString(demands["id"][0].Heading)
}

// separateOffers moves the lists of spans that could be built away from the list of those that are there.
func separateOffers(byKind map[Kind][]*block, d *draft.Draft) {
	var existing, offers []*block
	for _, b := range byKind[Spans] {
		isOffer := b.columns.Has("build_cost") || b.columns.Has("build_cost_per_km")
		switch {
		case isExactName(b.sheet.Name):
			existing = append(existing, b)
		case !isOffer && b.columns.Has("cost") && len(byKind[Spans]) > 1 && offersName.MatchString(b.sheet.Name) && b.columns["cost"][0].Unit.Per == measure.None && !b.columns["cost"][0].Mapped:
			b.columns["build_cost"] = b.columns["cost"]
			b.columns["build_cost"][0].Field = "build_cost"
			delete(b.columns, "cost")
			d.Notef("took %q on the sheet %q for the cost of building or leasing a span", b.columns["build_cost"][0].Heading, b.sheet.Name)
			fallthrough
		case isOffer:
			offers = append(offers, b)
		default:
			existing = append(existing, b)
		}
	}
	if len(existing) == 0 && len(offers) > 0 {
		existing, offers = offers[:1], offers[1:]
	}
	for _, b := range offers {
		b.kind = candidates
	}
	byKind[Spans], byKind[candidates] = existing, offers
}

// adviseOnOffers says how to use a list of spans that has a price, but was left out.
func (b *block) adviseOnOffers(d *draft.Draft) {
	if i := slices.IndexFunc(b.header.Cells, priceWord.MatchString); i >= 0 && b.kind == Spans && b.columns != nil {
		d.Notef("if those spans are on offer, --column '%s=build_cost' makes them candidates at that price, paid once", b.header.Cells[i])
	}
}

// yearsOfSheets returns the year in the name of each table's sheet, if each has another.
func yearsOfSheets(blocks []*block) (years []int) {
	for _, b := range blocks {
		year, _, found := glossary.YearIn(b.sheet.Name)
		if !found || slices.Contains(years, year) || b.columns.Has(glossary.ForecastField) {
			return nil
		}
		years = append(years, year)
	}
	return years
}

// settleYears decides between the columns of single years and that of today's traffic.
func (l *list) settleYears() {
	years := l.columns[glossary.ForecastField]
	switch {
	case len(years) == 0:
		return
	case l.columns.Has("units") && slices.ContainsFunc(l.columns["units"], func(c glossary.Column) bool { _, _, found := glossary.YearIn(c.Heading); return found }):
		delete(l.columns, glossary.ForecastField) // the user has chosen one year
		return
	}
	// A unit on one of the columns holds for them all.
	var unit measure.Unit
	for _, c := range slices.Concat(l.columns["units"], years) {
		if c.Unit.Given() && !unit.Given() {
			unit = c.Unit
		}
	}
	if !unit.Given() {
		unit = l.unitInCaptions(measure.Rate, "units", l.draft)
	}
	for _, columns := range [][]glossary.Column{l.columns["units"], years} {
		for i := range columns {
			if !columns[i].Unit.Given() {
				columns[i].Unit = unit
			}
		}
	}
	if at, inColumn := l.unitColumns[glossary.ForecastField]; inColumn {
		l.unitColumns["units"] = at
	} else if at, inColumn := l.unitColumns["units"]; inColumn {
		l.unitColumns[glossary.ForecastField] = at
	}
}

// settleServices judges by their cells the columns whose headings could mean several things.
func (l *list) settleServices() {
	for _, field := range []string{"availability_target", "max_latency_ms", "year"} {
		if !l.columns.Has(field) || l.columns[field][0].Mapped {
			continue
		}
		// A column such as "SLA" may hold grades.
		hasFigure := func(cell string) bool {
			return strings.ContainsAny(cell, "0123456789") || strings.Contains(strings.ToLower(cell), "nines")
		}
		if values := l.values(l.columns.Index(field)); len(values) > 0 && !slices.ContainsFunc(values, hasFigure) {
			delete(l.columns, field)
		}
	}
	if c := l.columns["id"]; len(c) > 0 && !c[0].Mapped && table.Heading(c[0].Heading) == "service" {
		isClass := func(cell string) bool { return new(networks.Class).UnmarshalText([]byte(cell)) == nil }
		if !slices.ContainsFunc(l.values(c[0].Index), func(cell string) bool { return !isClass(cell) }) {
			delete(l.columns, "id")
		}
	}
	if c := l.columns["max_latency_ms"]; len(c) > 0 && !c[0].Mapped && slices.Contains([]string{"latency", "delay"}, table.Heading(c[0].Heading)) {
		l.draft.Notef("took %q for the most that a demand allows, one way", c[0].Heading)
	}
}
