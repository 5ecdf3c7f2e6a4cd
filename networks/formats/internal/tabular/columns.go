package tabular

import (
	"regexp"
	"slices"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/table"
)

var priceWord = regexp.MustCompile(`(?i)cost|price|capex|opex|lease|\p{Sc}`)

// list is a block whose columns are settled.
type list struct {
	*block
	draft *draft.Draft
	words *glossary.Vocabulary
	// unitColumns gives the column that has each field's unit, row by row.
	unitColumns map[string]int
}

// settleColumns decides what each column is for. It reports whether the table can be read.
func (l *list) settleColumns() bool {
	l.findUnitColumns()
	if l.kind == Demands {
		l.settleServices()
		l.settleYears()
		l.settleCount()
	}
	l.dropHalfAPrice()
	for _, c := range l.columns.InOrder() {
		_, inColumn := l.unitColumns[c.Field]
		if kind := glossary.KindOf(c.Field); kind != measure.None && !c.Unit.Given() && !inColumn && len(l.columns[c.Field]) == 1 && takesCaptionUnit(c) {
			l.columns[c.Field][0].Unit = l.unitInCaptions(kind, c.Field, l.draft)
		}
		switch known := l.words.Column(c.Heading); {
		case known.Field == "" && c.Field == "units":
			l.draft.Notef("took the column %q for the demands' units", c.Heading)
		case table.Heading(c.Heading) == "weight" && !c.Mapped:
			l.draft.Notef("took the column %q for the spans' lengths", c.Heading)
		}
	}
	record.UseColumns(l.draft, l.header.Place, l.header.Cells, l.columns)
	l.checkOtherColumns()
	if l.kind == Demands && !hasTraffic(l.columns) {
		l.draft.Errs.Addf(l.header.Place, `the demands have no column of units: call it "traffic", or name it with --column HEADING=units`)
		return false
	}
	return !l.draft.Errs.Full()
}

var countingHeading = regexp.MustCompile(`(?i)wave|lambda|channel|circuit|.units`)

func takesCaptionUnit(c glossary.Column) bool {
	return !slices.Contains([]string{"x", "y", "count", "modules", glossary.ForecastField}, c.Field) && !countingHeading.MatchString(c.Heading)
}

func (l *list) width() int {
	width := len(l.header.Cells)
	for _, row := range l.rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// values returns the first cells of a column that are not blank.
func (l *list) values(column int) (values []string) {
	const enough = 200
	for i := 0; i < len(l.rows) && len(values) < enough; i++ {
		if cell := l.rows[i].Cell(column); !draft.IsBlank(cell) && !l.rows[i].IsDitto(column) {
			values = append(values, cell)
		}
	}
	return values
}

func (l *list) isRead(column int) bool {
	for _, unitColumn := range l.unitColumns {
		if column == unitColumn {
			return true
		}
	}
	return slices.ContainsFunc(l.columns.InOrder(), func(c glossary.Column) bool { return c.Index == column })
}

func isUnitName(text string) bool {
	return slices.ContainsFunc(measure.Kinds, func(kind measure.Kind) bool {
		unit, known := measure.Named(text, kind)
		return known && !unit.Card && (kind != measure.Money || unit.Currency != "")
	})
}

// findUnitColumns knows a column of units by its heading, or by what it holds.
func (l *list) findUnitColumns() {
	const widest = 1000
	for i := range min(l.width(), widest) {
		heading, values := l.header.Cell(i), l.values(i)
		allUnits := len(values) > 0 && !slices.ContainsFunc(values, func(value string) bool { return !isUnitName(value) })
		if allUnits && l.columns.Index("units") == i { // "Units" heads Gb/s and Mb/s, so the traffic is elsewhere
			others := slices.Clone(l.header.Cells)
			others[i] = ""
			l.columns = demandColumns(others, Demands, l.draft.Lexicon)
		}
		// Single letters are as likely to be grades or flags.
		unmistakable := allUnits && (heading == "" || slices.ContainsFunc(values, func(value string) bool { return len(value) > 2 || value == "km" }))
		if l.isRead(i) || len(values) == 0 || hasNumber(values) || !glossary.IsUnitHeading(heading) && !unmistakable {
			continue
		}
		for _, field := range glossary.FieldsOfUnit(heading, i, values, l.columns) {
			if glossary.IsUnitHeading(heading) || l.columns.Index(field) == i-1 && !l.columns[field][0].Unit.Given() {
				l.unitColumns[field] = i
			}
		}
	}
}

// settleCount multiplies a quantity by a rate beside it, as in 2 of 100G.
func (l *list) settleCount() {
	isRate := func(c glossary.Column) bool {
		return c.Unit.Given() || slices.ContainsFunc(l.values(c.Index), measure.IsQuantity)
	}
	if l.columns.Has("units") && !l.columns.Has("count") && countingHeading.MatchString(" "+l.columns["units"][0].Heading) && !isRate(l.columns["units"][0]) {
		for i, heading := range l.header.Cells {
			if c := l.words.Column(heading); c.Field == "units" && lineRate.MatchString(table.Heading(heading)) {
				if c.Index = i; isRate(c) {
					l.columns["count"], l.columns["units"] = l.columns["units"], []glossary.Column{c}
					l.columns["count"][0].Field = "count"
					break
				}
			}
		}
	}
	if !l.columns.Has("units", "count") {
		return
	}
	count, traffic := l.columns["count"][0], l.columns["units"][0]
	if _, inColumn := l.unitColumns["units"]; count.Mapped || inColumn || isRate(traffic) {
		l.draft.Notef("multiplied %q by %q for the traffic", traffic.Heading, count.Heading)
	} else if table.Heading(count.Heading) != "count" && spanLikeTraffic.MatchString(table.Heading(traffic.Heading)) {
		delete(l.columns, "units")
	} else {
		delete(l.columns, "count")
	}
}

var lineRate = regexp.MustCompile(`rate|speed`)

// dropHalfAPrice leaves out a price per km beside another price that is not
// understood, since alone it would pass for the whole cost.
func (l *list) dropHalfAPrice() {
	if !l.columns.Has("cost_per_km") || l.columns["cost_per_km"][0].Mapped || l.kind == Equipment {
		return
	}
	for i, heading := range l.header.Cells {
		if !l.isRead(i) && priceWord.MatchString(heading) {
			perKm := l.columns["cost_per_km"][0].Heading
			delete(l.columns, "cost_per_km")
			l.draft.Notef("%q and %q may each be part of a price, so neither is used: add them up with --column '%[1]s=cost_per_km' and --column '%[2]s=%s'",
				perKm, heading, priceField(heading))
			return
		}
	}
}

func priceField(heading string) string {
	if regexp.MustCompile(`(?i)\bport`).MatchString(heading) {
		return "cost_per_port"
	}
	return "cost"
}

// checkOtherColumns refuses columns that are repeated or misspelt, and names those that are ignored.
func (l *list) checkOtherColumns() {
	d, place := l.draft, l.header.Place
	var ignored, unheaded []string
	for i, width := 0, l.width(); i < width && !d.Errs.Full(); i++ {
		heading := l.header.Cell(i)
		c := l.words.Column(heading)
		twin := slices.IndexFunc(l.columns[c.Field], func(used glossary.Column) bool {
			return table.Heading(used.Heading) == table.Heading(heading) && l.words.Column(used.Heading).Unit == c.Unit && used.Aside == c.Aside
		})
		switch {
		case l.isRead(i), i == 0 && table.Heading(heading) == "demand": // the demands' ids
		case heading == "":
			if l.sheet.Delimiter == 0 || i < l.header.Width {
				if len(l.values(i)) > 0 && slices.ContainsFunc(l.rows, func(row table.Row) bool { return row.Cell(i) != "" && row.First() < len(row.Cells)-1 }) {
					unheaded = append(unheaded, table.ColumnName(i))
				}
			}
		case twin >= 0 && !l.repeats(i, l.columns[c.Field][twin].Index):
			d.Errs.Addf(place, "the columns %q and %q both give %s: remove or rename one, and put tables that stand side by side on sheets of their own",
				l.columns[c.Field][twin].Heading, heading, c.Field)
		case twin >= 0:
		case c.Field == "id" && l.kind == Nodes:
			d.Listf(heading, "read these columns of the nodes only as other names for them")
		case c.Field == "" && l.words.Misspelt(heading, l.columns) != "":
			d.Errs.Addf(place, "unknown column %q: did you mean %q? If not, rename it, or give --column '%[1]s=ignore'", heading, l.words.Misspelt(heading, l.columns))
		default:
			ignored = append(ignored, heading)
		}
	}
	if len(ignored) > 0 {
		d.Notef("ignored %s of the %s: %s; --column 'HEADING=FIELD' reads one", draft.Count(len(ignored), "column"), l.kind, draft.All(ignored))
	}
	for _, letter := range unheaded {
		d.Listf(letter, "ignored these columns of the %s, which have no heading", l.kind)
	}
	if i := slices.IndexFunc(ignored, func(heading string) bool { return table.Heading(heading) == "capacity" }); i >= 0 && l.kind == Spans {
		d.Notef("to use the capacity, give --column '%s=installed' or --column '%[1]s=max_capacity'", ignored[i])
	}
}

// repeats reports whether a column says nothing that another does not, as when cells are merged across both.
func (l *list) repeats(column, other int) bool {
	return !slices.ContainsFunc(l.rows, func(row table.Row) bool { return row.Cell(column) != "" && row.Cell(column) != row.Cell(other) })
}
