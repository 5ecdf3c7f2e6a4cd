package tabular

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// block is one table: a header and the rows under it.
type block struct {
	kind   Kind
	sheet  table.Sheet
	header table.Row
	// columns gives each field's column. A matrix has none.
	columns map[string]int
	rows    []table.Row
}

var vocabularies = map[Kind]draft.Vocabulary{Spans: draft.SpanWords, Demands: draft.DemandWords, Nodes: draft.NodeWords, Groups: draft.GroupWords}

// findBlocks splits a sheet at its headers. Rows above the first are a title.
func findBlocks(sheet table.Sheet, hint Kind) []*block {
	var blocks []*block
	var open *block
	for i, row := range sheet.Rows {
		next := &block{sheet: sheet, header: row}
		switch {
		case open != nil && open.columns != nil && slices.Equal(row.Cells, open.header.Cells) && len(open.columns) > 2:
			continue // as on each page of a printout
		case hint != Nodes && (open == nil || followsBreak(sheet.Rows[:i+1]) && !table.IsNumber(row.Cell(0))) && startsMatrix(sheet.Rows[i:]) && !isOtherMatrix(sheet, hint):
			next.kind = Demands
		default:
			next.kind, next.columns = headerOf(row.Cells, hint)
			afterNodes := open != nil && open.kind == Nodes && next.kind == Spans && followsBreak(sheet.Rows[:i+1])
			if next.kind != Any && next.mayBeData() && (open != nil && !afterNodes || next.namesAreUsedIn(sheet.Rows[i+1:])) {
				next.kind = Any
			}
		}
		switch {
		case next.kind != Any:
			open.dropTitle()
			blocks, open = append(blocks, next), next
		case open != nil:
			open.rows = append(open.rows, row)
		case i > maxTitleRows:
			return nil
		}
	}
	return blocks
}

const maxTitleRows = 1000

// followsBreak reports whether an empty line comes before the last row, or before its title.
func followsBreak(rows []table.Row) bool {
	gapBefore := func(i int) bool { return i > 0 && rows[i].Place.Line > rows[i-1].Place.Line+1 }
	last := len(rows) - 1
	return gapBefore(last) || gapBefore(last-1) && len(rows[last-1].Cells) == 1
}

// isOtherMatrix knows a sheet of distances or costs by its name.
func isOtherMatrix(sheet table.Sheet, hint Kind) bool {
	name := table.Heading(sheet.Name)
	return hint == Spans || hint == Any && slices.ContainsFunc([]string{"dist", "length", "km", "cost"}, func(word string) bool { return strings.Contains(name, word) })
}

// dropTitle takes the next table's title off the end of a block.
func (b *block) dropTitle() {
	if b == nil || len(b.rows) < 2 {
		return
	}
	last, before := b.rows[len(b.rows)-1], b.rows[len(b.rows)-2]
	if len(last.Cells) == 1 && (kindNamed(last.Cells[0]) != Any && b.kind != Nodes || last.Place.Line > before.Place.Line+1) {
		b.rows = b.rows[:len(b.rows)-1]
	}
}

// IsHeader reports whether cells are the header of a list.
func IsHeader(cells []string) bool {
	kind, _ := headerOf(cells, Any)
	return kind != Any
}

func has(columns map[string]int, fields ...string) bool {
	for _, field := range fields {
		if _, found := columns[field]; !found {
			return false
		}
	}
	return true
}

func hasNumber(cells []string) bool { return slices.ContainsFunc(cells, table.IsNumber) }

// headerOf returns the kind of list that cells are the header of, or Any.
func headerOf(cells []string, hint Kind) (Kind, map[string]int) {
	if hasNumber(cells[:min(len(cells), 4)]) {
		return Any, nil
	}
	spans := draft.SpanWords.Match(cells)
	if has(spans, "from", "to") {
		demands := demandColumns(cells, hint)
		if isDemandHeader(cells, spans, demands, hint) {
			return Demands, demands
		}
		return Spans, spans
	}
	nodes := draft.NodeWords.Match(cells)
	if has(nodes, "id") && (has(nodes, "x") || has(nodes, "y") || has(nodes, "lon") || has(nodes, "lat") || hint == Nodes) {
		return Nodes, nodes
	}
	groups := draft.GroupWords.Match(cells)
	if has(groups, "id", "spans") && (hint == Groups || !slices.Contains([]string{"id", "name"}, table.Heading(cells[groups["id"]]))) {
		return Groups, groups
	}
	return Any, nil
}

// demandColumns takes the only column that is left for the units, whatever it
// is called, where the table is known to list demands.
func demandColumns(cells []string, hint Kind) map[string]int {
	columns := draft.DemandWords.Match(cells)
	var others []int
	for i, cell := range cells {
		if cell != "" && draft.DemandWords.Field(cell) == "" && draft.SpanWords.Field(cell) == "" {
			others = append(others, i)
		}
	}
	if hint == Demands && !has(columns, "units") && len(others) == 1 {
		columns["units"] = others[0]
	}
	return columns
}

func isDemandHeader(cells []string, spans, demands map[string]int, hint Kind) bool {
	spanOnly := has(spans, "length") || has(spans, "cost") || has(spans, "working") || has(spans, "installed")
	switch {
	case !has(demands, "units"):
		return hint == Demands && !spanOnly
	case hint == Demands:
		return true
	}
	// These words could as well describe a span.
	vague := slices.Contains([]string{"capacity", "bandwidth", "size"}, table.Heading(cells[demands["units"]]))
	return !spanOnly && !vague && hint != Spans
}

// mayBeData reports whether all that makes the row a header is a pair of
// letters such as A and B, or a lone word, which could as well name nodes.
func (b *block) mayBeData() bool {
	if b.kind == Nodes {
		return len(b.columns) == 1
	}
	return has(b.columns, "from") && len(b.columns) == 2
}

func (b *block) namesAreUsedIn(rows []table.Row) bool {
	if b.kind == Nodes {
		return false
	}
	from, to := b.columns["from"], b.columns["to"]
	names := []string{b.header.Cells[from], b.header.Cells[to]}
	return len(names[0]) == 1 && slices.ContainsFunc(rows[:min(len(rows), maxTitleRows)], func(row table.Row) bool {
		return slices.Contains(names, row.Cell(from)) || slices.Contains(names, row.Cell(to))
	})
}
