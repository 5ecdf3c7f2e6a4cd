package ofds

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// mostTitleRows is how far down a sheet its header is looked for.
const mostTitleRows = 10

// path matches the standard's headings, such as "spans/0/start".
var path = regexp.MustCompile(`(?i)^(?:networks/\d+/)?(nodes|spans)/\d+/(.+)$`)

// layer is a sheet of sites or cables.
type layer struct {
	table.Sheet
	kind gis.Kind
	// header is the position of its row, and names are its headings without their paths.
	header int
	names  []string
	// drawn and scope are the columns of the geometry and of the network's id, or -1.
	drawn, scope int
	standard     bool
}

// layerOf reports whether a sheet has the standard's nodes or spans, or a column of well-known text.
func layerOf(sheet table.Sheet) (l layer, found bool) {
	for header, row := range sheet.Rows[:min(len(sheet.Rows), mostTitleRows)] {
		l = layer{Sheet: sheet, header: header, names: slices.Clone(row.Cells), drawn: -1, scope: -1}
		for c, heading := range row.Cells {
			if match := path.FindStringSubmatch(heading); match != nil {
				l.names[c], l.kind = match[2], map[string]gis.Kind{"nodes": gis.Site, "spans": gis.Cable}[strings.ToLower(match[1])]
				// Other sheets repeat the id alone, beside a list such as "networkProviders/0/id".
				l.standard = l.standard || !strings.Contains(match[2], "/") && !strings.EqualFold(match[2], "id")
			} else if strings.EqualFold(heading, "id") {
				l.scope = c
			}
			if l.drawn < 0 && slices.Contains(geometryHeadings, table.Heading(l.names[c])) && l.holdsWKT(c) {
				l.drawn = c
			}
		}
		if !l.standard {
			l.kind, l.scope = gis.ByShape, -1
		}
		if l.standard || l.drawn >= 0 {
			return l, true
		}
	}
	return layer{}, false
}

var geometryHeadings = strings.Fields("route location wkt geometry geom thegeom wktgeom shape")

func (l layer) holdsWKT(column int) bool {
	return slices.ContainsFunc(l.Rows[l.header+1:], func(row table.Row) bool { return shape.IsWKT(row.Cell(column)) })
}

// AreTables reports whether sheets are a map, or half of one. They are not if
// they say all that is needed as plain tables do: with a span list that names
// its ends, or with nodes that have columns of coordinates.
func AreTables(sheets []table.Sheet, lexicon *glossary.Lexicon) bool {
	drawn, plain := false, false
	for _, sheet := range sheets {
		l, found := layerOf(sheet)
		if found && (l.standard || l.hasStandardsNames()) {
			return true
		}
		nodes := lexicon.Nodes.Match(l.names)
		switch {
		case found && lexicon.Spans.Match(l.names).Has("from", "to") && !l.draws("POINT"), !found && listsSpans(sheet, lexicon):
			plain = true
		case found && (l.draws("LINE") || !nodes.Has("lon", "lat") && !nodes.Has("x", "y")):
			drawn = true
		}
	}
	return drawn && !plain
}

// listsSpans goes by the first row that names two ends, since a row of data may seem to.
func listsSpans(sheet table.Sheet, lexicon *glossary.Lexicon) bool {
	for _, row := range sheet.Rows[:min(len(sheet.Rows), mostTitleRows)] {
		if columns := lexicon.Spans.Match(row.Cells); columns.Has("from", "to") {
			return columns.Has("length") || !lexicon.Demands.Match(row.Cells).Has("units")
		}
	}
	return false
}

// hasStandardsNames knows the standard's spans under headings without their paths.
func (l layer) hasStandardsNames() bool {
	return l.names[l.drawn] == "route" && slices.Contains(l.names, "start") && slices.Contains(l.names, "end")
}

// draws reports whether any row's geometry has a word in the name of its kind.
func (l layer) draws(word string) bool {
	return slices.ContainsFunc(l.Rows[l.header+1:], func(row table.Row) bool {
		kind, _, _ := strings.Cut(row.Cell(l.drawn), "(")
		return strings.Contains(strings.ToUpper(kind), word)
	})
}

// ReadTables adds the sheets of sites and cables to a map. It reports whether they were the standard's.
func ReadTables(sheets []table.Sheet, decimal byte, m *gis.Map) (standard bool, err error) {
	for _, sheet := range sheets {
		l, found := layerOf(sheet)
		switch {
		case found:
		case len(sheet.Rows) < 2:
			continue
		case strings.EqualFold(sheet.Name, "networks"):
			if err := readNetworks(sheet, m.Draft); err != nil {
				return false, err
			}
			continue
		case m.Draft.Lexicon.Nodes.Match(sheet.Rows[0].Cells).Has("lon", "lat"):
			l = layer{Sheet: sheet, kind: gis.Site, names: sheet.Rows[0].Cells, drawn: -1, scope: -1}
		default:
			m.Draft.Listf(sheet.Name, "ignored the sheets that hold neither sites nor cables (--demands reads demands from a workbook)")
			continue
		}
		if err := l.read(decimal, m); err != nil {
			return false, err
		}
		standard = standard || l.standard
	}
	return standard, nil
}

func readNetworks(sheet table.Sheet, d *draft.Draft) error {
	headings := sheet.Rows[0].Cells
	for _, row := range sheet.Rows[1:] {
		d.Name = cmp.Or(d.Name, row.Cell(slices.Index(headings, "name")))
		if err := shape.CheckCRS(row.Cell(slices.Index(headings, "crs/name"))); err != nil {
			return row.Place.Errorf("%v", err)
		}
	}
	return nil
}

func (l layer) read(decimal byte, m *gis.Map) error {
	rows, numbers := l.Rows[l.header+1:], l.Numbers(decimal)
	for c, name := range l.names {
		if glossary.IsNumeric(m.Draft.Lexicon.Spans.Column(name).Field) || glossary.IsNumeric(m.Draft.Lexicon.Nodes.Column(name).Field) {
			for _, row := range rows {
				numbers.Learn(row.Cell(c))
			}
		}
	}
	parse := notingParser(numbers, m.Draft)
	for _, row := range rows {
		if row.IsComment() {
			continue
		}
		f := gis.Feature{Kind: l.kind, Place: row.Place, Scope: row.Cell(l.scope), Attributes: new(record.Attributes), Parse: parse}
		for c, name := range l.names {
			if c != l.drawn && c != l.scope && name != "" {
				f.Attributes.Set(name, row.Cell(c))
			}
			if fault := row.Fault(c); fault != "" && (c == l.drawn || isField(name, m.Draft.Lexicon)) {
				return row.Place.Errorf("%s", fault)
			}
		}
		if text := row.Cell(l.drawn); !draft.IsBlank(text) {
			var err error
			if f.Shape, err = shape.ParseWKT(text); err != nil {
				return row.Place.Errorf("%v", err)
			}
		}
		if err := m.Add(f); err != nil {
			return err
		}
	}
	return nil
}

// notingParser notes any decimal mark that it assumes, since a map's numbers are read long after its table.
func notingParser(numbers *table.Numbers, d *draft.Draft) measure.Parser {
	noted := false
	return func(text string) (float64, error) {
		x, err := numbers.Parse(text)
		if note := numbers.Assumed(); note != "" && !noted {
			noted = true
			d.Notef("%s", note)
		}
		return x, err
	}
}

func isField(heading string, lexicon *glossary.Lexicon) bool {
	field := cmp.Or(lexicon.Spans.Column(heading).Field, lexicon.Nodes.Column(heading).Field)
	return field != "" && field != glossary.Ignore
}
