package tabular

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/table"
)

func (b *block) read(decimal byte, d *draft.Draft) {
	for _, row := range b.titles {
		if cells := filled(row); len(cells) > 2 && slices.ContainsFunc(cells, draft.IsQuantity) && !row.IsComment() && !strings.HasSuffix(cells[0], ":") {
			b.noteSkipped(row, d)
		}
	}
	numbers := b.sheet.Numbers(decimal)
	if b.columns == nil {
		b.readMatrix(numbers, d)
	} else {
		l := &list{b, d, vocabularyOf(b.kind, d.Lexicon), map[string]int{}}
		l.read(numbers)
	}
	if note := numbers.Assumed(); note != "" {
		d.Notef("%s", note)
	}
}

func (b *block) noteSkipped(row table.Row, d *draft.Draft) {
	d.Notef("skipped %s, which is not one of the %s: %s", row.Place, b.kind, draft.All(filled(row)))
}

func (l *list) read(numbers *table.Numbers) {
	if !l.settleColumns() {
		return
	}
	rows := l.withoutDittos(l.dataRows())
	for _, c := range l.columns.InOrder() {
		if glossary.IsNumeric(c.Field) {
			for _, row := range rows {
				numbers.Learn(row.Cell(c.Index))
			}
		}
	}
	for _, row := range rows {
		if l.draft.Overflow() != nil {
			return
		}
		switch r := l.record(row, numbers); l.kind {
		case Nodes:
			l.addNode(r.Node(), row)
		case Spans, candidates:
			r.AddLink()
		case Equipment:
			r.AddItem()
		case Settings:
			r.ReadSettings()
		case Groups:
			l.draft.AddGroup(r.Group())
		default:
			r.AddDemand()
		}
	}
}

// addNode lets other tables call a node by any of its columns of names or codes.
func (l *list) addNode(node draft.Node, row table.Row) {
	l.draft.AddNode(node)
	for i, heading := range l.header.Cells {
		if l.words.Column(heading).Field == "id" && row.Cell(i) != node.Key {
			l.draft.AddAlias(row.Cell(i), node.Key)
		}
	}
}

func (l *list) record(row table.Row, numbers *table.Numbers) record.Record {
	r := record.Record{Draft: l.draft, Place: row.Place, Columns: l.columns, Offers: l.kind == candidates, Parse: numbers.Parse}
	r.Cell = func(c glossary.Column) record.Cell {
		cell := record.Cell{Text: row.Cell(c.Index), Unit: c.Unit}
		if fault := row.Fault(c.Index); fault != "" {
			l.draft.Errs.Addf(row.Place, "%s", fault)
			if glossary.IsNumeric(c.Field) { // so that it is not refused again as a number
				cell.Text = "1"
			}
		}
		if at, inColumn := l.unitColumns[c.Field]; inColumn && !draft.IsBlank(cell.Text) {
			cell.Unit = cmp.Or(r.Unit(c.Field, row.Cell(at)), c.Unit)
			if c.Unit.Given() && c.Unit.Currency == "" && cell.Unit.Currency != "" { // a currency adds to a heading's "per km"
				c.Unit.Currency = cell.Unit.Currency
				cell.Unit = c.Unit
			}
		}
		if c.Field == "risk_groups" || c.Field == "spans" || c.Field == "modules" {
			cell.Items = row.Lines(c.Index)
		}
		return cell
	}
	return r
}

// withoutDittos replaces each ditto mark in a column that is read by the cell above it.
func (l *list) withoutDittos(rows []table.Row) []table.Row {
	for column := range l.header.Cells {
		for i := 0; i < len(rows) && (i > 0 || l.isRead(column)); i++ {
			switch {
			case !rows[i].IsDitto(column):
			case i == 0:
				l.draft.Errs.Addf(rows[i].Place, "the ditto mark under %q has nothing above it: write the value", l.header.Cells[column])
			default:
				rows[i].Cells[column] = rows[i-1].Cell(column)
				l.draft.Notef("took each ditto mark under %q for the cell above it", l.header.Cells[column])
			}
		}
	}
	return rows
}

// dataRows leaves out comments, totals and footnotes, and refuses rows whose
// cells have slipped out of their columns.
func (l *list) dataRows() []table.Row {
	var rows []table.Row
	columns, d := l.columns.InOrder(), l.draft
	lastColumn, isSite := columns[len(columns)-1].Index, l.sites()
	for _, row := range l.rows {
		switch {
		case row.IsRule(), row.IsComment() && (len(filled(row)) == 1 || l.sheet.Delimiter == ' ' && !hasNumber(row.Cells)):
		case row.IsComment() && (l.sheet.Name == "" || len(filled(row)) < len(l.columns) && !hasNumber(row.Cells)), l.isRemark(row, isSite):
			l.noteSkipped(row, d)
		case l.sheet.Delimiter != 0 && len(row.Cells) > l.header.Width:
			d.Errs.Addf(row.Place, "the row has %d cells, but the header only %d: put double quotes around any name or number that holds %q",
				len(row.Cells), l.header.Width, string(rune(l.sheet.Delimiter)))
		case l.sheet.Delimiter == ' ' && l.kind != Nodes && len(row.Cells) <= lastColumn:
			d.Errs.Addf(row.Place, `the row has %d cells, but the header %d: write "-" in an empty cell, and each heading as one word`, len(row.Cells), len(l.header.Cells))
		default:
			rows = append(rows, row)
		}
	}
	return rows
}

// sites returns a test of whether a name is a node's, by the tables so far and
// by the rows of this one that cannot be totals.
func (l *list) sites() func(string) bool {
	known, ends := l.draft.KnownSites(), map[string]bool{}
	for _, row := range l.rows {
		if l.kind == Spans && !l.mentionsTotal(row) {
			ends[draft.Fold(row.Cell(l.columns.Index("from")))], ends[draft.Fold(row.Cell(l.columns.Index("to")))] = true, true
		}
	}
	return func(name string) bool { return name != "" && (known(name) || ends[draft.Fold(name)]) }
}

func (l *list) mentionsTotal(row table.Row) bool {
	return slices.ContainsFunc([]int{row.First(), l.columns.Index("from"), l.columns.Index("to")}, func(column int) bool { return IsTotal(row.Cell(column)) })
}

// isRemark knows a row of totals, and a sentence or a subheading on a row of its own.
func (l *list) isRemark(row table.Row, isSite func(string) bool) bool {
	if l.kind == Nodes {
		return row.Banner || IsTotal(row.Cell(row.First())) && l.sumsCoordinates(row)
	}
	if !l.columns.Has("from") {
		return row.Banner || l.kind == Equipment && (len(filled(row)) == 1 && strings.Contains(filled(row)[0], " ") || IsTotal(row.Cell(row.First())) && row.Cell(l.columns.Index("size")) == "")
	}
	from, to := row.Cell(l.columns.Index("from")), row.Cell(l.columns.Index("to"))
	if l.mentionsTotal(row) {
		return l.isTotals(from, to, isSite)
	}
	cells := filled(row)
	if from == "" && to == "" && len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !draft.IsQuantity(cell) }) {
		return row.Place == l.rows[len(l.rows)-1].Place // sums with no label
	}
	return len(cells) == 1 && (row.Banner || (strings.Count(cells[0], " ") > 2 || strings.Contains(cells[0], ": ")) && !strings.ContainsAny(cells[0], ";|"))
}

// sumsCoordinates reports whether the last row of the nodes has the sum of the latitudes above it.
func (l *list) sumsCoordinates(row table.Row) bool {
	const slack = 1e-3 // for a sum that is shown rounded
	if row.Place != l.rows[len(l.rows)-1].Place || len(l.rows) < 3 {
		return false
	}
	numbers, sum, last := l.sheet.Numbers(0), 0.0, 0.0
	for _, other := range l.rows {
		sum += last
		last, _ = numbers.Parse(other.Cell(l.columns.Index("lat"))) // what is no number counts as 0
	}
	return last != 0 && math.Abs(sum-last) <= slack*math.Abs(last)
}

// isTotals judges the ends of a row that mentions a total. A node may be called
// Sum, but then its span leads to another node, or is all there is.
func (l *list) isTotals(from, to string, isSite func(string) bool) bool {
	isLabel := func(end string) bool {
		return !isSite(end) && (draft.IsBlank(end) || l.kind == Demands && IsTotal(end))
	}
	return isLabel(from) || isLabel(to) || from == to ||
		!isSite(from) && !isSite(to) && slices.ContainsFunc(l.rows, func(other table.Row) bool { return !l.mentionsTotal(other) })
}

var totalWords = strings.Fields("total totals subtotal subtotals grandtotal rowtotal coltotal sum sums σ summe zwischensumme gesamt gesamtsumme " +
	"somme totaal totale totaux suma razem итого 合計 合计 average avg mean")

// IsTotal reports whether a cell may label a total, as "Subtotal north" does.
func IsTotal(cell string) bool {
	for word := range strings.FieldsFuncSeq(cell, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if len(word) > 1 && slices.Contains(totalWords, strings.ToLower(word)) {
			return true
		}
	}
	return false
}
