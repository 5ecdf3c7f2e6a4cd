// Package tabular finds spans, demands, nodes and risk groups in the sheets of
// a workbook, in CSV files, and in the NODE/SPAN text tables of the literature.
package tabular

import (
	"errors"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// Kind is what a table lists.
type Kind string

// The kinds of table. Any lets the headers decide.
const (
	Any     Kind = ""
	Spans   Kind = "spans"
	Demands Kind = "demands"
	Nodes   Kind = "nodes"
	Groups  Kind = "risk groups"
)

// Read adds the tables in sheets to the draft. If wanted is not Any, it reads
// only that kind. The decimal mark is zero if it is unknown.
func Read(sheets []table.Sheet, wanted Kind, decimal byte, d *draft.Draft) error {
	d.Typed, d.Direction = true, draft.Unknown
	byKind := map[Kind][]*block{}
	var unread []string
	for _, sheet := range sheets {
		hint := kindNamed(sheet.Name)
		if hint == Any && wanted != Any && len(sheets) == 1 {
			hint = wanted
		}
		blocks := findBlocks(sheet, hint)
		if len(blocks) == 0 && len(sheet.Rows) > 0 {
			if hint != Any && (wanted == Any || wanted == hint) && isExactName(sheet.Name) || len(sheets) == 1 {
				return noHeader(sheet, hint)
			}
			unread = append(unread, sheet.Name)
		}
		for _, b := range blocks {
			byKind[b.kind] = append(byKind[b.kind], b)
		}
	}
	if len(unread) > 0 {
		d.Notef("found no spans, demands or nodes in the sheets %s", draft.Some(unread))
	}
	if err := checkPresent(byKind, wanted); err != nil {
		return err
	}
	for _, kind := range []Kind{Nodes, Spans, Demands, Groups} {
		if len(byKind[kind]) == 0 || wanted != Any && wanted != kind {
			continue
		}
		b, err := choose(byKind[kind], d)
		if err != nil {
			return err
		}
		b.read(decimal, d)
	}
	return nil
}

func checkPresent(byKind map[Kind][]*block, wanted Kind) error {
	switch {
	case wanted != Any && len(byKind[wanted]) == 0:
		return errors.New("found no " + string(wanted) + ": give them a header row such as " + exampleHeaders[wanted])
	case wanted == Any && len(byKind[Spans]) == 0 && len(byKind[Demands]) > 0:
		return errors.New("found demands but no spans: give the span list (" + exampleHeaders[Spans] + ") as the network, and this file with --demands")
	case wanted == Any && len(byKind[Spans]) == 0:
		return errors.New("found no spans: list them under a header row such as " + exampleHeaders[Spans])
	}
	return nil
}

var exampleHeaders = map[Kind]string{
	Any: "from,to,length", Spans: "from,to,length", Nodes: "id,lon,lat", Groups: "risk_group,spans",
	Demands: "from,to,units (or, for a matrix, the node names)",
}

// noHeader points at the row that comes nearest to being a header.
func noHeader(sheet table.Sheet, hint Kind) error {
	for _, row := range sheet.Rows[:min(len(sheet.Rows), 20)] {
		columns := draft.SpanWords.Match(row.Cells)
		if at := slices.IndexFunc(row.Cells, table.IsNumber); at >= 0 && has(columns, "from", "to") && len(row.Cells[columns["from"]]) > 1 {
			return row.Place.Errorf("the heading %q is a number: give each column a name, as in %s", row.Cells[at], exampleHeaders[hint])
		}
		if hint != Nodes && has(columns, "from") != has(columns, "to") && !hasNumber(row.Cells) && len(strings.Join(row.Cells, "")) > len(row.Cells) {
			missing := `"from" (or source, A)`
			if has(columns, "from") {
				missing = `"to" (or target, Z)`
			}
			return row.Place.Errorf("the header has %s but no column %s: rename or add one", draft.Some(row.Cells), missing)
		}
	}
	first := sheet.Rows[0]
	return first.Place.Errorf("found no header row, only rows such as %s: add or reword one, such as %s, or name another format with --input-format",
		draft.Some(first.Cells), exampleHeaders[hint])
}

// choose takes the one table of a kind, or the one on the sheet that is named for it.
func choose(blocks []*block, d *draft.Draft) (*block, error) {
	if len(blocks) == 1 {
		return blocks[0], nil
	}
	kind := blocks[0].kind
	named := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return !isExactName(b.sheet.Name) || kindNamed(b.sheet.Name) != kind })
	if len(named) != 1 {
		return nil, blocks[1].header.Place.Errorf("a second table of %s starts here, after the one at %s: join them, remove one, or call the sheet to use %q",
			kind, blocks[0].header.Place, kind)
	}
	d.Notef("took the %s from the sheet %q, and ignored the other tables of %[1]s", kind, named[0].sheet.Name)
	return named[0], nil
}

var sheetWords = []struct {
	kind  Kind
	words []string
}{
	{Groups, []string{"riskgroup", "srlg", "duct"}},
	{Demands, []string{"demand", "traffic", "trafficmatrix", "demandmatrix"}},
	{Spans, []string{"span", "link", "edge", "cable", "fibre", "fiber"}},
	{Nodes, []string{"node", "site"}},
}

func kindNamed(sheetName string) Kind {
	name := table.Heading(sheetName)
	for _, s := range sheetWords {
		if slices.ContainsFunc(s.words, func(word string) bool { return strings.Contains(name, word) }) {
			return s.kind
		}
	}
	return Any
}

func isExactName(sheetName string) bool {
	name := strings.TrimSuffix(table.Heading(sheetName), "s")
	for _, s := range sheetWords {
		if slices.Contains(s.words, name) && !strings.Contains(sheetName, "(") {
			return true
		}
	}
	return false
}
