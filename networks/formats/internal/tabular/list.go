package tabular

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

var (
	textFields      = []string{"id", "from", "to", "class", "risk_groups", "modules", "spans"}
	commentStart    = regexp.MustCompile(`^#($|\D)`)
	otherTimeUnit   = regexp.MustCompile(`(?i)[(\[]\s*(d|days?|y|yrs?|years?|min|minutes?|months?|weeks?|s|sec|seconds?)\s*[)\]]`)
	otherLengthUnit = regexp.MustCompile(`(?i)mile|[(\[]\s*(mi|m|metres?|meters?|ft|feet)\s*[)\]]`)
	perLength       = regexp.MustCompile(`(?i)(per\s*|/\s*)(km|mi|mile|m)\b`)
)

func (b *block) read(decimal byte, d *draft.Draft) {
	numbers := b.sheet.Numbers(decimal)
	if b.columns == nil {
		b.readMatrix(numbers, d)
	} else if b.checkHeader(d) {
		b.readList(numbers, d)
	}
	if note := numbers.Assumed(); note != "" {
		d.Notef("%s", note)
	}
}

// checkHeader refuses columns that are repeated or misspelt, and notes those it ignores.
func (b *block) checkHeader(d *draft.Draft) bool {
	words, place := vocabularies[b.kind], b.header.Place
	missing := words.FieldsBut(b.columns)
	used := slices.Collect(maps.Values(b.columns))
	var ignored []string
	for i, cell := range b.header.Cells {
		field := words.Field(cell)
		switch {
		case d.Errs.Full():
			return false
		case cell == "", i == 0 && table.Heading(cell) == "demand" && !slices.Contains(used, i): // the demands' ids
		case slices.Contains(used, i):
			b.checkColumn(cell, field, d)
		case field != "" && table.Heading(cell) == table.Heading(b.header.Cell(b.columns[field])):
			d.Errs.Addf(place, "the columns %q and %q both give %s: remove or rename one, and put tables that stand side by side on sheets of their own",
				b.header.Cell(b.columns[field]), cell, field)
		case field == "" && len(cell) > 3 && textfile.Nearest(cell, missing) != "":
			d.Errs.Addf(place, "unknown column %q: %s If not, remove or rename it", cell, textfile.Suggest(cell, missing, ""))
		default:
			ignored = append(ignored, cell)
		}
	}
	if len(ignored) > 0 {
		d.Notef("ignored %s of the %s: %s", draft.Count(len(ignored), "column"), b.kind, draft.Some(ignored))
	}
	if b.kind == Spans && slices.ContainsFunc(ignored, func(cell string) bool { return table.Heading(cell) == "capacity" }) {
		d.Notef(`to use the capacity column, call it "installed" or "max_capacity"`)
	}
	if b.kind == Demands && !has(b.columns, "units") {
		d.Errs.Addf(place, `the demands have no column of units: call it "units" or "traffic"`)
		return false
	}
	return true
}

func (b *block) checkColumn(cell, field string, d *draft.Draft) {
	switch {
	case field == "":
		d.Notef("took the column %.40q for the demands' units", cell)
	case table.Heading(cell) == "weight":
		d.Notef("took the column %.40q for the spans' lengths", cell)
	case field == "cost" && perLength.MatchString(cell):
		d.Errs.Addf(b.header.Place, "the column %q is a cost by length: multiply it by the length, and call it cost", cell)
	case field == "length" && otherLengthUnit.MatchString(cell):
		d.Notef("kept the lengths of %.40q in their own unit, so give --km-per-cut and --max-length in that unit too", cell)
	case strings.HasSuffix(field, "_hours") && otherTimeUnit.MatchString(cell):
		d.Errs.Addf(b.header.Place, "the column %q is not in hours: convert it, and call it %s", cell, field)
	}
}

func (b *block) readList(numbers *table.Numbers, d *draft.Draft) {
	rows := b.dataRows(d)
	for field, column := range b.columns {
		if !slices.Contains(textFields, field) {
			for _, row := range rows {
				numbers.Learn(row.Cell(column))
			}
		}
	}
	for _, row := range rows {
		if d.Overflow() != nil {
			return
		}
		record := draft.Record{Draft: d, Place: row.Place, Parse: numbers.Parse, Get: func(field string) string {
			if column, found := b.columns[field]; found {
				return row.Cell(column)
			}
			return ""
		}}
		switch b.kind {
		case Nodes:
			d.AddNode(record.Node())
		case Spans:
			d.AddLink(record.Link())
		case Groups:
			d.AddGroup(record.Group())
		default:
			d.AddDemand(record.Demand())
		}
	}
}

// dataRows leaves out comments, totals and footnotes, and refuses rows whose
// cells have slipped out of their columns.
func (b *block) dataRows(d *draft.Draft) []table.Row {
	var rows []table.Row
	lastColumn := slices.Max(slices.Collect(maps.Values(b.columns)))
	for i, row := range b.rows {
		switch {
		case isComment(row) && (b.sheet.Delimiter == ' ' || !hasNumber(row.Cells)), i == 0 && b.isUnitsRow(row):
		case isComment(row) && b.sheet.Name == "", b.isRemark(row):
			d.Notef("skipped %s, which is not one of the %s: %s", row.Place, b.kind, draft.Some(filled(row)[:1]))
		case b.sheet.Delimiter != 0 && len(row.Cells) > b.header.Width:
			d.Errs.Addf(row.Place, "the row has %d cells, but the header only %d: put double quotes around any name or number that holds %q",
				len(row.Cells), b.header.Width, string(rune(b.sheet.Delimiter)))
		case b.sheet.Delimiter == ' ' && b.kind != Nodes && len(row.Cells) <= lastColumn:
			d.Errs.Addf(row.Place, `the row has %d cells, but the header %d: write "-" in an empty cell, and each heading as one word`, len(row.Cells), len(b.header.Cells))
		default:
			rows = append(rows, row)
		}
	}
	return rows
}

func filled(row table.Row) []string {
	return slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
}

// isComment knows a rule of dashes, and a row that starts with # but not with an id such as #1.
func isComment(row table.Row) bool {
	first := row.Cell(labelColumn(row))
	return commentStart.MatchString(first) || len(first) > 2 && strings.Trim(strings.Join(row.Cells, ""), "-=:") == ""
}

// isUnitsRow knows a second row of the header, with words such as "km" and no ends.
func (b *block) isUnitsRow(row table.Row) bool {
	return has(b.columns, "from") && len(row.Cells) > 1 && !hasNumber(row.Cells) &&
		draft.IsBlank(row.Cell(b.columns["from"])) && draft.IsBlank(row.Cell(b.columns["to"]))
}

// isRemark knows a row of totals, and a sentence on a row of its own.
func (b *block) isRemark(row table.Row) bool {
	if !has(b.columns, "from") || row.Cell(b.columns["from"]) != "" && row.Cell(b.columns["to"]) != "" {
		return false
	}
	cells := filled(row)
	isSentence := len(cells) == 1 && (strings.Count(cells[0], " ") > 2 || strings.Contains(cells[0], ": ")) && !strings.ContainsAny(cells[0], ";|")
	return isTotal(cells[0]) || isSentence
}

func isTotal(cell string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal", "sum", "summe"}, table.Heading(cell))
}
