// Package tabular finds spans, demands, nodes and risk groups in the sheets of
// a workbook, in CSV files, and in the NODE/SPAN text tables of the literature.
package tabular

import (
	"errors"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// Kind is what a table lists.
type Kind string

// The kinds of table. Any lets the headers decide.
const (
	Any       Kind = ""
	Spans     Kind = "spans"
	Demands   Kind = "demands"
	Nodes     Kind = "nodes"
	Groups    Kind = "risk groups"
	Equipment Kind = "equipment"
	Settings  Kind = "settings"

	// candidates are spans on offer, in a list of their own.
	candidates Kind = "offers"
	// Matrices that are not of demands.
	distances   Kind = "distances"
	otherMatrix Kind = "other figures"
)

// Read adds the tables in sheets to the draft. If wanted is not Any, it reads
// only that kind. The decimal mark is zero if it is unknown.
func Read(sheets []table.Sheet, wanted Kind, decimal byte, d *draft.Draft) error {
	d.Typed, d.Direction = true, draft.Unknown
	byKind, err := findTables(sheets, wanted, d)
	if err != nil {
		return err
	}
	if wanted == Any {
		separateServices(byKind, d)
		separateOffers(byKind, d)
		settleMatrices(byKind, d)
	}
	if err := checkPresent(byKind, wanted); err != nil {
		return err
	}
	for _, kind := range []Kind{Settings, Nodes, Spans, candidates, distances, Demands, Groups, Equipment, otherMatrix} {
		unused := byKind[kind]
		if len(unused) > 0 && (wanted == kind || wanted == Any && kind != otherMatrix && (kind != distances || lacksLengths(d))) {
			if unused, err = readBlocks(unused, decimal, d); err != nil {
				return err
			}
		}
		for _, b := range unused {
			d.Notef("ignored the table of %s at %s, with the columns %s", kind, b.header.Place, draft.All(filled(b.header)))
			if wanted == Any {
				b.adviseOnOffers(d)
			}
		}
	}
	return nil
}

// readBlocks reads one of the tables of a kind, or all where they add up, and returns the others.
func readBlocks(blocks []*block, decimal byte, d *draft.Draft) (unused []*block, err error) {
	switch kind, years := blocks[0].kind, yearsOfSheets(blocks); {
	case kind == candidates:
		for _, b := range blocks {
			b.read(decimal, d)
		}
	case kind == Demands && len(years) > 1:
		for i, b := range blocks {
			d.Year = &years[i]
			b.read(decimal, d)
		}
		d.Year = nil
	default:
		b, err := choose(blocks, d)
		if err != nil {
			return nil, err
		}
		b.read(decimal, d)
		return slices.DeleteFunc(blocks, func(other *block) bool { return other == b }), nil
	}
	return nil, nil
}

func lacksLengths(d *draft.Draft) bool {
	return slices.ContainsFunc(d.Links, func(link draft.Link) bool { return !link.HasLength })
}

// findTables files a matrix under Any if nothing says what it holds.
func findTables(sheets []table.Sheet, wanted Kind, d *draft.Draft) (map[Kind][]*block, error) {
	byKind := map[Kind][]*block{}
	for _, sheet := range sheets {
		hint := kindNamed(sheet.Name)
		if hint == Any && wanted != Any && len(sheets) == 1 {
			hint = wanted
		}
		blocks := findBlocks(sheet, hint, d.Lexicon)
		if len(blocks) == 0 && len(sheet.Rows) > 0 {
			if hint != Any && (wanted == Any || wanted == hint) && isExactName(sheet.Name) || len(sheets) == 1 {
				return nil, noHeader(sheet, hint, d.Lexicon)
			}
			d.Listf(sheet.Name, "ignored these sheets, in which no table of a network was found")
		}
		for _, b := range blocks {
			if b.columns == nil {
				if b.kind = b.matrixKind(hint); b.kind == Any && wanted != Any {
					b.kind = Demands
				}
			}
			byKind[b.kind] = append(byKind[b.kind], b)
		}
	}
	return byKind, nil
}

// settleMatrices takes a matrix for the spans where there is no list of them.
// Otherwise one that does not say what it holds is of demands.
func settleMatrices(byKind map[Kind][]*block, d *draft.Draft) {
	move := func(from, to Kind) {
		for _, b := range byKind[from] {
			b.kind = to
		}
		byKind[to], byKind[from] = append(byKind[to], byKind[from]...), nil
	}
	for _, kind := range []Kind{distances, Any, otherMatrix} {
		if len(byKind[Spans]) == 0 && len(byKind[kind]) > 0 && (kind == distances || byKind[kind][0].isSquare()) {
			move(kind, Spans)
			d.Direction = draft.OneWay
			d.Notef("read the matrix as lengths: each entry that is not empty or 0 is a span")
		}
	}
	move(Any, Demands)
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
	Equipment: "card,Gb/s,cost", Settings: "traffic_unit,currency",
	Demands: "from,to,units (or, for a matrix, the node names)",
}

// noHeader points at the row that comes nearest to being a header.
func noHeader(sheet table.Sheet, hint Kind, lexicon *glossary.Lexicon) error {
	for _, row := range sheet.Rows[:min(len(sheet.Rows), 20)] {
		columns := lexicon.Spans.Match(row.Cells)
		if at := slices.IndexFunc(row.Cells, table.IsNumber); at >= 0 && columns.Has("from", "to") && len(columns["from"][0].Heading) > 1 {
			return row.Place.Errorf("the heading %q is a number: give each column a name, as in %s, or say what it is with --column '%[1]s=FIELD'", row.Cells[at], exampleHeaders[hint])
		}
		if hint != Nodes && columns.Has("from") != columns.Has("to") && !hasNumber(row.Cells) && len(strings.Join(row.Cells, "")) > len(row.Cells) {
			missing := `"from" (or source, A)`
			if columns.Has("from") {
				missing = `"to" (or target, Z)`
			}
			return row.Place.Errorf("the header has %s but no column %s: rename or add one, or name it with --column", draft.All(filled(row)), missing)
		}
	}
	first := sheet.Rows[0]
	return first.Place.Errorf("found no header row, only rows such as %s: add or reword one, such as %s, or map its headings with --column 'HEADING=FIELD'",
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
	d.Notef("took the %s from the sheet %q", kind, named[0].sheet.Name)
	return named[0], nil
}

var sheetWords = []struct {
	kind  Kind
	words []string
}{
	{Groups, []string{"riskgroup", "srlg", "duct"}},
	{Equipment, []string{"equipment", "card", "price", "catalog", "transponder"}},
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
	if strings.Contains(name, "service") {
		return Demands
	}
	return Any
}

func isExactName(sheetName string) bool {
	name := strings.TrimSuffix(table.Heading(sheetName), "s")
	for _, s := range sheetWords {
		if s.kind != Equipment && slices.Contains(s.words, name) && !strings.Contains(sheetName, "(") {
			return true
		}
	}
	return false
}

// HasHeader reports whether a text file has a table whose rows mostly fit under its header.
func HasHeader(sheet table.Sheet, lexicon *glossary.Lexicon) bool {
	sheet.Rows = sheet.Rows[:min(len(sheet.Rows), 2*maxTitleRows)]
	return slices.ContainsFunc(findBlocks(sheet, Any, lexicon), func(b *block) bool {
		misfits := slices.DeleteFunc(slices.Clone(b.rows), func(row table.Row) bool {
			return !b.columns.Has("from") || row.IsComment() || row.Cell(b.columns.Index("from")) != "" && row.Cell(b.columns.Index("to")) != ""
		})
		if len(b.rows) == 0 {
			return len(b.header.Cells) <= 2*len(b.columns)
		}
		return len(misfits) <= len(b.rows)/2 || !isLetter(b.columns["from"][0]) && len(misfits) < len(b.rows)
	})
}
