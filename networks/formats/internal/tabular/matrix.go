package tabular

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/table"
)

func isEmptyEntry(cell string) bool {
	return draft.IsBlank(cell) || slices.Contains([]string{"x", ".", "inf", "infinity", "∞", "nan"}, strings.ToLower(cell))
}

func isRemarksColumn(name string) bool {
	return slices.Contains([]string{"remark", "note", "comment"}, strings.TrimSuffix(table.Heading(name), "s"))
}

// startsMatrix reports whether the first row names the columns of a matrix:
// numbers follow, in rows that bear mostly the same names.
func startsMatrix(rows []table.Row, lexicon *glossary.Lexicon) bool {
	if len(rows) < 2 || len(rows[0].Cells) < 2 {
		return false
	}
	first := rows[1].First()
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
	others := len(slices.DeleteFunc(slices.Clone(entries), func(cell string) bool {
		return isEmptyEntry(cell) || draft.IsQuantity(cell) || strings.HasPrefix(cell, "#")
	}))
	isList := IsHeader(rows[0].Cells, lexicon) && (others > 0 || matched < 2) && rows[0].Cell(first) != ""
	fewRows := (rows[0].Cell(first) == "" || isUnitName(rows[0].Cell(first))) && others == 0 && !IsHeader(rows[0].Cells[:min(len(rows[0].Cells), first+1)], lexicon) && !table.IsNumber(rows[1].Cell(first))
	return !isList && 2*others < max(len(entries), 1) && (matched > 0 && 2*matched >= min(wanted, len(below)) || fewRows && len(entries) > 0)
}

// readMatrix reads a full matrix or either triangle, from row to column.
func (b *block) readMatrix(numbers *table.Numbers, d *draft.Draft) {
	if len(b.rows) == 0 {
		return
	}
	first := b.rows[0].First()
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
	m := matrix{b, d, numbers, b.matrixUnit(first, d), b.matrixSites(names, first, d)}
	for _, row := range b.rows {
		from, entries := row.Cell(first), row.Cells[min(first+1, len(row.Cells)):]
		switch {
		case d.Overflow() != nil:
			return
		case row.IsRule(), row.IsComment() && !slices.Contains(names, from) && !hasNumber(entries):
		case IsTotal(from) && !m.isSite(from), row.IsComment() && !slices.Contains(names, from), len(entries) == 0 && strings.Contains(from, " ") && !m.isSite(from):
			b.noteSkipped(row, d)
		case len(entries) > len(names):
			d.Errs.Addf(row.Place, "the row has %d values, but the header names only %d nodes: name every column", len(entries), len(names))
		case staircase:
			m.readRow(row, first, names[len(names)-len(entries):])
		default:
			m.readRow(row, first, names)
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
	if b.kind == Demands || len(names) != len(b.rows) {
		return
	}
	// No other table says what the nodes are, so a misspelt name would make a new one.
	var odd []int
	for i, row := range b.rows {
		if draft.Fold(row.Cell(first)) != draft.Fold(names[i]) {
			odd = append(odd, i)
		}
	}
	if len(odd) == 1 && len(names) > 2 {
		row := b.rows[odd[0]]
		d.Errs.Addf(row.Place, "the row is for %q, but its column for %q: spell them alike", row.Cell(first), names[odd[0]])
	}
}

// isSquare reports whether the rows bear the names of the columns, but for the one that a triangle may lack.
func (b *block) isSquare() bool {
	if len(b.rows) == 0 {
		return false
	}
	first, labels := b.rows[0].First(), map[string]bool{}
	for _, row := range b.rows {
		labels[draft.Fold(row.Cell(first))] = true
	}
	return len(slices.DeleteFunc(slices.Clone(b.columnNames(first)), func(name string) bool { return labels[draft.Fold(name)] })) <= 1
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

// matrix is a block of demands or of lengths, from each row's node to each column's.
type matrix struct {
	*block
	draft   *draft.Draft
	numbers *table.Numbers
	unit    measure.Unit
	isSite  func(name string) bool
}

// matrixSites knows the nodes by the other tables. A matrix of lengths is the
// first, but in it a node, unlike a total, has nothing on the diagonal.
func (b *block) matrixSites(names []string, first int, d *draft.Draft) func(string) bool {
	known := d.KnownSites()
	return func(name string) bool {
		column := slices.Index(names, name)
		return known(name) || b.kind != Demands && column >= 0 && slices.ContainsFunc(b.rows, func(row table.Row) bool {
			return row.Cell(first) == name && isZero(row.Cell(first+1+column))
		})
	}
}

func isZero(cell string) bool { return isEmptyEntry(cell) || strings.Trim(cell, "0.,") == "" }

// matrixUnit looks in the corner, and then in the captions.
func (b *block) matrixUnit(first int, d *draft.Draft) measure.Unit {
	kind, field := measure.Rate, "units"
	if b.kind != Demands {
		kind, field = measure.Length, "length"
	}
	if corner := b.corner(first); corner != "" {
		unit, _ := measure.Named(corner, kind)
		if unit = cmp.Or(unit, measure.InHeading(corner, kind).Unit); unit.Given() {
			return unit
		}
	}
	return b.unitInCaptions(kind, field, d)
}

func (b *block) corner(first int) string {
	if len(b.columnNames(first)) == len(b.header.Cells)-first {
		return ""
	}
	return b.header.Cell(first)
}

func (m matrix) readRow(row table.Row, first int, names []string) {
	d, from := m.draft, row.Cell(first)
	r := record.Record{Draft: d, Place: row.Place, Parse: m.numbers.Parse}
	for i, text := range row.Cells[min(first+1, len(row.Cells)):] {
		to, cell := names[i], record.Cell{Text: text, Unit: m.unit}
		switch fault := row.Fault(first + 1 + i); {
		case isZero(text) && (d.Year == nil || isEmptyEntry(text) || from == to):
		case (IsTotal(to) || isRemarksColumn(to)) && !m.isSite(to):
			d.Listf(to, "ignored these columns of the matrix, which are not nodes")
		case fault != "":
			d.Errs.Addf(row.Place, "%s", fault)
		case draft.Fold(from) == draft.Fold(to):
			d.Listf(from, "ignored the matrix's diagonal, at these nodes")
		case m.kind == Demands:
			d.AddDemand(r.DemandIn(from, to, cell))
		case m.kind == distances:
			d.Distances = append(d.Distances, r.LinkIn(from, to, cell))
		default:
			d.AddLink(r.LinkIn(from, to, cell))
		}
	}
}

var (
	trafficWord  = regexp.MustCompile(`(?i)traffic|demand|verkehr|trafic|wavelength|[kmgt]b(it)?[/p]s|\d ?[GT]\b`)
	distanceWord = regexp.MustCompile(`(?i)dist|length|(\b|\d)(km|miles?|metres|meters)\b|adjacen|entfernung|topolog`)
	otherWord    = regexp.MustCompile(`(?i)cost|price|latenc|delay|\p{Sc}`)
)

// matrixKind tells what a matrix holds by its corner, its cells, its captions or else its file's name.
func (b *block) matrixKind(hint Kind) Kind {
	if len(b.rows) == 0 {
		return Any
	}
	first := b.rows[0].First()
	clues := slices.Concat([]string{b.corner(first), strings.Join(b.rows[0].Cells[first+1:], " "), b.sheet.Name}, b.captions())
	if hint != Demands && b.sheet.Name == "" {
		clues = append(clues, filepath.Base(b.header.Place.File))
	}
	for _, clue := range clues {
		switch {
		case trafficWord.MatchString(clue):
			return Demands
		case distanceWord.MatchString(clue):
			return distances
		case otherWord.MatchString(clue) && hint != Demands:
			return otherMatrix
		}
	}
	return map[Kind]Kind{Spans: distances, Demands: Demands, Equipment: otherMatrix}[hint]
}

// Label gives a square matrix of bare numbers, as NumPy and MATLAB save one,
// the names that its rows lack: those above its columns, or else 1, 2, 3 …
func Label(sheet table.Sheet) table.Sheet {
	rows := slices.DeleteFunc(slices.Clone(sheet.Rows), table.Row.IsComment)
	if len(rows) < 3 {
		return sheet
	}
	size := len(rows[len(rows)-1].Cells)
	if len(rows) != size && len(rows) != size+1 || size < 3 {
		return sheet
	}
	body := rows[len(rows)-size:]
	for i, row := range body {
		if len(row.Cells) != size || !isZero(row.Cells[i]) || slices.ContainsFunc(row.Cells, func(cell string) bool { return !table.IsNumber(cell) && !isEmptyEntry(cell) }) {
			return sheet
		}
	}
	header := rows[0]
	if len(rows) == size {
		header.Cells = nil
		for i := range size {
			header.Cells = append(header.Cells, strconv.Itoa(i+1))
		}
	} else if len(header.Cells) != size {
		return sheet
	}
	for i := range body {
		body[i] = table.Row{Place: body[i].Place, Cells: append([]string{header.Cells[i]}, body[i].Cells...)}
	}
	sheet.Rows = append([]table.Row{{Place: header.Place, Cells: append([]string{""}, header.Cells...)}}, body...)
	return sheet
}
