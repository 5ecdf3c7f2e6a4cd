package record

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
)

// Demand reads the fields of a demand.
func (r Record) Demand() draft.Demand {
	traffic, count := r.quantity("units"), r.quantity("count")
	switch {
	case !r.Columns.Has("units"):
		traffic = count
	case count.given:
		traffic.value *= count.value
	}
	if !traffic.given && !r.Columns.Has(glossary.ForecastField) {
		r.reportMissing("units")
	}
	if r.Columns.Has("units") && !traffic.unit.Given() && len(r.Draft.Demands) == 0 {
		r.Draft.CountedAs = countWord(r.Columns["units"][0].Heading)
	}
	demand := draft.Demand{From: r.Name("from"), To: r.Name("to"), Traffic: traffic.value, InGbps: traffic.unit.Given(), OwnRow: true, Place: r.Place}
	if err := demand.Service.Class.UnmarshalText([]byte(r.Name("class"))); err != nil {
		r.Draft.Errs.Addf(r.Place, "%v", err)
	}
	r.readService(&demand.Service)
	if r.Columns.Has(glossary.ForecastField) {
		r.readYears(&demand, traffic)
	} else {
		demand.Year = r.readYear()
	}
	return demand
}

// countWord returns the word by which a heading says that it counts pieces of capacity.
func countWord(heading string) string {
	heading = strings.ToLower(heading)
	for _, word := range []string{"wavelengths", "waves", "lambdas", "channels", "circuits", "units"} {
		if strings.Contains(heading, word) {
			return word
		}
	}
	return ""
}

// DemandIn reads the demand in one cell of a matrix.
func (r Record) DemandIn(from, to string, cell Cell) draft.Demand {
	q := r.read("units", "the demand to "+to, cell)
	return draft.Demand{From: from, To: to, Traffic: q.value, InGbps: q.unit.Given(), Year: r.Draft.Year, Place: r.Place}
}

// readYears reads the traffic of each year that has a column. A column of
// traffic beside them is that of the year before.
func (r Record) readYears(demand *draft.Demand, first quantity) {
	columns := r.Columns[glossary.ForecastField]
	demand.ByYear = map[int]float64{}
	earliest := slices.MinFunc(columns, func(a, b glossary.Column) int { return a.Year - b.Year }).Year
	if r.Columns.Has("units") {
		demand.ByYear[earliest-1] = first.value
		r.Draft.Years[earliest-1] = true
	}
	for _, column := range columns {
		r.Draft.Years[column.Year] = true
		cell := r.Cell(column)
		if q := r.read("units", "the traffic of "+column.Heading, cell); q.given || cell.Text != "" { // a dash is no traffic
			demand.ByYear[column.Year] += q.value
			demand.InGbps = demand.InGbps || q.unit.Given()
		}
	}
}

func (r Record) readYear() *int {
	text := r.Name("year")
	if draft.IsBlank(text) {
		return r.Draft.Year
	}
	year, _, found := glossary.YearIn(text)
	if !found {
		year = r.whole("year", r.Amount("year", text))
	}
	return &year
}
