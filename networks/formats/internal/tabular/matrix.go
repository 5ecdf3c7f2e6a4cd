package tabular

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/table"
)

func isEmptyEntry(cell string) bool { return draft.IsBlank(cell) || strings.EqualFold(cell, "x") }

func isRemarksColumn(name string) bool {
	return slices.Contains([]string{"remark", "note", "comment"}, strings.TrimSuffix(table.Heading(name), "s"))
}

// labelColumn is the first column that a row fills.
func labelColumn(row table.Row) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
}

// startsMatrix reports whether the first row names the columns of a matrix:
// numbers follow, in rows that bear mostly the same names.
func startsMatrix(rows []table.Row) bool {
	if len(rows) < 2 || len(rows[0].Cells) < 2 {
		return false
	}
	first := labelColumn(rows[1])
	names := map[string]bool{}
	for _, name := range rows[0].Cells[min(first+1, len(rows[0].Cells)):] {
		names[strings.ToLower(name)] = true
	}
	// In a list with numbered nodes, a row such as 1,2,3 looks much like a header.
	if corner := rows[0].Cell(first); table.IsNumber(corner) && len(rows[1].Cells) <= len(rows[0].Cells) {
		return false
	}
	below := rows[1:min(len(rows), len(names)+3)]
	wanted, matched := len(names), 0
	for _, row := range below {
		if label := strings.ToLower(row.Cell(first)); names[label] && label != "" {
			matched++
			delete(names, label)
		}
	}
	entries := rows[1].Cells[first+1:]
	others := len(slices.DeleteFunc(slices.Clone(entries), func(cell string) bool { return isEmptyEntry(cell) || table.IsNumber(cell) }))
	isList := IsHeader(rows[0].Cells) && (others > 0 || matched < 2) && rows[0].Cell(first) != ""
	fewRows := rows[0].Cell(first) == "" && others == 0 && !IsHeader(rows[0].Cells[:min(len(rows[0].Cells), first+1)]) && !table.IsNumber(rows[1].Cell(first))
	return !isList && 2*others < max(len(entries), 1) && (matched > 0 && 2*matched >= min(wanted, len(below)) || fewRows && len(entries) > 0)
}

// readMatrix reads a full matrix or either triangle, from row to column.
func (b *block) readMatrix(numbers *table.Numbers, d *draft.Draft) {
	if len(b.rows) == 0 {
		return
	}
	first := labelColumn(b.rows[0])
	names := b.columnNames(first)
	b.checkLabels(names, first, d)
	for _, row := range b.rows {
		for _, cell := range row.Cells[min(first+1, len(row.Cells)):] {
			numbers.Learn(cell)
		}
	}
	staircase := b.isStaircase(names, first)
	if staircase {
		d.Notef("read the matrix as an upper triangle whose rows are not indented")
	}
	for _, row := range b.rows {
		from, entries := row.Cell(first), row.Cells[min(first+1, len(row.Cells)):]
		switch {
		case d.Overflow() != nil:
			return
		case isTotal(from) || isComment(row) && !slices.Contains(names, from):
		case len(entries) > len(names):
			d.Errs.Addf(row.Place, "the row has %d values, but the header names only %d nodes: name every column", len(entries), len(names))
		case staircase:
			readEntries(draft.Record{Draft: d, Place: row.Place, Parse: numbers.Parse}, from, names[len(names)-len(entries):], entries)
		default:
			readEntries(draft.Record{Draft: d, Place: row.Place, Parse: numbers.Parse}, from, names, entries)
		}
	}
}

// columnNames allows for a header without a corner cell, as R and text tables have.
func (b *block) columnNames(first int) []string {
	corner := b.header.Cell(first)
	if corner != "" && slices.ContainsFunc(b.rows, func(row table.Row) bool { return strings.EqualFold(row.Cell(first), corner) }) {
		return b.header.Cells[first:]
	}
	return b.header.Cells[min(first+1, len(b.header.Cells)):]
}

func (b *block) checkLabels(names []string, first int, d *draft.Draft) {
	columns, rows := map[string]bool{}, map[string]bool{}
	for _, name := range names {
		if columns[name] && name != "" {
			d.Errs.Addf(b.header.Place, "the matrix has two columns for %q: remove or rename one", name)
		}
		columns[name] = true
	}
	for _, row := range b.rows {
		name := row.Cell(first)
		if rows[name] && name != "" {
			d.Errs.Addf(row.Place, "the matrix has two rows for %q: remove or rename one", name)
		}
		rows[name] = true
	}
}

// isStaircase reports whether each row starts at once, has one value fewer
// than the last, and so cannot be in its columns.
func (b *block) isStaircase(names []string, first int) bool {
	length := len(b.rows[0].Cells)
	for i, row := range b.rows {
		if len(row.Cells) != length-i || len(row.Cells) > first+1 && row.Cell(first+1) == "" {
			return false
		}
	}
	return len(b.rows) > 1 && length-first >= len(names) && length-len(b.rows) <= first+1
}

func readEntries(r draft.Record, from string, names, entries []string) {
	for i, cell := range entries {
		if cell == "0" || isEmptyEntry(cell) || isTotal(names[i]) || isRemarksColumn(names[i]) {
			continue
		}
		demand := draft.Demand{From: from, To: names[i], Traffic: r.Amount("the demand to "+names[i], cell), Place: r.Place}
		if draft.Fold(from) == draft.Fold(demand.To) && demand.Traffic > 0 {
			r.Draft.Notef("ignored the traffic on the matrix's diagonal")
			continue
		}
		r.Draft.AddDemand(demand)
	}
}
