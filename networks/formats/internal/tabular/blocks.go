package tabular

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
)

const maxTitleRows = 1000

// block is one table: a header and the rows under it.
type block struct {
	kind   Kind
	sheet  table.Sheet
	titles []table.Row
	header table.Row
	// headerRows has the header as it was typed, if that took several rows.
	headerRows []table.Row
	// columns gives each field's column. A matrix has none.
	columns glossary.Columns
	rows    []table.Row
}

// findBlocks splits a sheet at its headers. Rows above the first are its titles.
func findBlocks(sheet table.Sheet, hint Kind, lexicon *glossary.Lexicon) []*block {
	var blocks []*block
	var open *block
	for i, row := range sheet.Rows {
		if open.repeatsHeader(row) || open.extendsHeader(row, hint, lexicon) {
			continue
		}
		switch next := startOfBlock(sheet, i, open, hint, lexicon); {
		case next != nil:
			if next.titles = open.takeTitle(); open == nil {
				next.titles = sheet.Rows[:i]
			}
			blocks, open = append(blocks, next), next
		case open != nil:
			open.rows = append(open.rows, row)
		case i > maxTitleRows:
			return nil
		}
	}
	return blocks
}

// startOfBlock returns the block that a row is the header of, or nil.
func startOfBlock(sheet table.Sheet, i int, open *block, hint Kind, lexicon *glossary.Lexicon) *block {
	row := sheet.Rows[i]
	b, afterBreak := &block{sheet: sheet, header: row}, followsBreak(sheet.Rows[:i+1])
	if hint != Nodes && (open == nil || afterBreak && !table.IsNumber(row.Cell(0)) && !open.couldHold(row)) && startsMatrix(sheet.Rows[i:], lexicon) {
		b.kind = Demands
		return b
	}
	b.kind, b.columns = headerOf(row.Cells, hint, lexicon)
	switch {
	case b.kind == Any:
		return nil
	case open == nil:
	case !afterBreak:
		// Rows of names may look like any header, as a length may look like a year.
		if open.kind == Groups && len(row.Cells) == len(open.header.Cells) || open.kind == Nodes && b.kind == Nodes || slices.ContainsFunc(row.Cells, isYear) || b.mayBeData() {
			return nil
		}
	case !b.mayBeData(), open.kind == Nodes && b.kind == Spans:
	case open.kind == Spans && b.couldListDemands(lexicon):
		b.kind, b.columns = headerOf(row.Cells, Demands, lexicon)
	default:
		return nil
	}
	if b.mayBeData() && b.namesAreUsedIn(sheet.Rows[i+1:]) {
		return nil
	}
	return b
}

// couldListDemands knows a heading such as "Bandwidth", which under the spans is that of demands.
func (b *block) couldListDemands(lexicon *glossary.Lexicon) bool {
	return b.kind == Spans && !isLetter(b.columns["from"][0]) && hasTraffic(lexicon.Demands.Match(b.header.Cells))
}

// couldHold reports whether a row is like those of a list, with a number wherever its first row has one.
func (b *block) couldHold(row table.Row) bool {
	if b.columns == nil || len(b.rows) == 0 || row.First() != b.rows[0].First() || !slices.ContainsFunc(row.Cells, draft.IsQuantity) {
		return false
	}
	for i, cell := range row.Cells {
		if above := b.rows[0].Cell(i); above != "" && cell != "" && draft.IsQuantity(above) != draft.IsQuantity(cell) {
			return false
		}
	}
	return true
}

// repeatsHeader knows a header that stands on each page of a printout.
func (b *block) repeatsHeader(row table.Row) bool {
	same := func(header table.Row) bool { return slices.Equal(row.Cells, header.Cells) }
	return b != nil && len(b.columns) > 2 && (same(b.header) || slices.ContainsFunc(b.headerRows, same))
}

// extendsHeader takes in a second row of the header: one with no numbers, and no ends of its own.
func (b *block) extendsHeader(row table.Row, hint Kind, lexicon *glossary.Lexicon) bool {
	if b == nil || b.columns == nil || b.kind == Groups || b.kind == Settings || len(b.rows) > 0 || len(b.headerRows) > 2 || len(row.Cells) < 2 || row.IsRule() ||
		slices.ContainsFunc(row.Cells, func(cell string) bool { return table.IsNumber(cell) && !isYear(cell) }) {
		return false
	}
	for _, key := range []string{"from", "to", "name", "id"} {
		if !b.columns.Has(key) || key == "id" && b.kind != Nodes {
			continue
		}
		// A heading that is merged over both rows stands in each.
		cell := row.Cell(b.columns.Index(key))
		merged := cell == b.columns[key][0].Heading && len(cell) > 1 && (b.kind != Nodes || slices.ContainsFunc(row.Cells, isUnitName))
		if cell != "" && !merged && (b.kind == Nodes || !draft.IsBlank(cell)) {
			return false
		}
	}
	b.headerRows = append(b.headerRows, b.header, row)
	b.header = joinHeaders(b.header, row, vocabularyOf(b.kind, lexicon))
	if kind, columns := headerOf(b.header.Cells, hint, lexicon); kind != Any {
		b.kind, b.columns = kind, columns
	}
	return true
}

// followsBreak reports whether an empty line comes before the last row, or before its title.
func followsBreak(rows []table.Row) bool {
	gapBefore := func(i int) bool { return i > 0 && rows[i].Place.Line > rows[i-1].Place.Line+1 }
	last := len(rows) - 1
	return gapBefore(last) || gapBefore(last-1) && len(rows[last-1].Cells) == 1
}

// takeTitle takes the next table's title off the end of a block.
func (b *block) takeTitle() (title []table.Row) {
	if b == nil || len(b.rows) < 2 {
		return nil
	}
	last, before := b.rows[len(b.rows)-1], b.rows[len(b.rows)-2]
	if len(last.Cells) == 1 && (kindNamed(last.Cells[0]) != Any && b.kind != Nodes || last.Place.Line > before.Place.Line+1) {
		b.rows, title = b.rows[:len(b.rows)-1], []table.Row{last}
	}
	return title
}

// mayBeData reports whether all that makes the row a header is a pair of
// letters such as A and B, or a lone word, which could as well name nodes.
func (b *block) mayBeData() bool {
	if b.kind == Nodes {
		return len(b.columns) == 1
	}
	return b.columns.Has("from") && (len(b.columns) == 2 || len(b.columns) == 3 && b.columns.Has("status"))
}

func (b *block) namesAreUsedIn(rows []table.Row) bool {
	if b.kind == Nodes {
		return false
	}
	from, to := b.columns.Index("from"), b.columns.Index("to")
	names := []string{b.header.Cells[from], b.header.Cells[to]}
	return len(names[0]) == 1 && slices.ContainsFunc(rows[:min(len(rows), maxTitleRows)], func(row table.Row) bool {
		return slices.Contains(names, row.Cell(from)) || slices.Contains(names, row.Cell(to))
	})
}

// captions returns the text around a table: its titles, its footnotes and its sheet's name.
func (b *block) captions() (captions []string) {
	for _, row := range b.titles {
		captions = append(captions, strings.Join(filled(row), " "))
	}
	for _, row := range b.rows {
		if cells := filled(row); len(cells) == 1 && strings.Contains(cells[0], " ") && b.kind != Nodes || row.IsComment() && !hasNumber(cells) {
			captions = append(captions, strings.Join(cells, " "))
		}
	}
	return append(captions, b.sheet.Name)
}

// unitInCaptions finds a unit for the numbers of a kind that have none in their heading.
func (b *block) unitInCaptions(kind measure.Kind, field string, d *draft.Draft) measure.Unit {
	for _, caption := range b.captions() {
		// A time in a caption could be that of any column, unless the caption names this one.
		if kind == measure.Time && !strings.Contains(strings.ToLower(caption), strings.TrimSuffix(field, "_hours")) {
			continue
		}
		if unit, found := measure.InProse(caption, kind, strings.TrimSuffix(field, "_hours")); found {
			d.Notef("took the %s' %s to be in %s, as %q says", b.kind, field, unit.Name, caption)
			return unit
		}
	}
	return measure.Unit{}
}

func filled(row table.Row) []string {
	return slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
}
