// Package edgelist reads lists of edges without a header, as NetworkX, igraph
// and SNAP write them: two nodes a line, and perhaps a weight or a Python dictionary.
package edgelist

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/table"
)

var (
	dictionaryLine  = regexp.MustCompile(`(?m)^\S+[ \t]+\S+[ \t]+\{('.*)?\}[ \t]*$`)
	dictionaryEntry = regexp.MustCompile(`'([^']*)': *(?:np\.\w+\(([^)]*)\)|'([^']*)'|(\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|[^,}]*))`)
)

// HasDictionaries reports whether text has lines such as "A B {'weight': 3}".
func HasDictionaries(text string) bool { return dictionaryLine.MatchString(text) }

// edges leaves out comments, and a first line that only counts the nodes and edges.
func edges(sheet table.Sheet) []table.Row {
	rows := slices.DeleteFunc(slices.Clone(sheet.Rows), func(row table.Row) bool { return row.IsComment() || strings.HasPrefix(row.Cell(0), "%") })
	if len(rows) > 1 && len(rows[0].Cells) == 2 && len(rows[1].Cells) == 3 && table.IsNumber(rows[0].Cell(0)) && rows[0].Cell(1) == strconv.Itoa(len(rows)-1) {
		return rows[1:]
	}
	for i, row := range rows {
		if at := slices.Index(row.Cells, "#"); at > 0 && sheet.Delimiter == ' ' {
			rows[i].Cells = row.Cells[:at]
		}
	}
	return rows
}

// Fits reports whether a sheet is such a list. A first row whose names come up
// nowhere else may be a header, unless it has a weight and is not known as one.
func Fits(sheet table.Sheet, lexicon *glossary.Lexicon) bool {
	rows := edges(sheet)
	isEdge := func(row table.Row) bool {
		return row.Cell(0) != "" && row.Cell(1) != "" && (len(row.Cells) == 2 || len(row.Cells) == 3 && draft.IsQuantity(row.Cell(2)))
	}
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row table.Row) bool { return !isEdge(row) }) {
		return false
	}
	first := rows[0].Cells
	if lexicon.Spans.Match(first).Has("from", "to") && (len(first[0]) > 1 || len(first[1]) > 1) {
		return false
	}
	recurs := func(name string) bool {
		return slices.ContainsFunc(rows[1:], func(row table.Row) bool { return slices.Contains(row.Cells[:2], name) })
	}
	return len(first) == 3 || recurs(first[0]) || recurs(first[1])
}

// Read adds each line as a link whose weight is its length, or else as a demand.
func Read(sheet table.Sheet, asDemands bool, decimal byte, d *draft.Draft) error {
	d.Direction, d.KeyedEdges = draft.Unknown, true
	rows, numbers := edges(sheet), sheet.Numbers(decimal)
	for _, row := range rows {
		numbers.Learn(row.Cell(2))
	}
	for _, row := range rows {
		if err := d.Overflow(); err != nil {
			return err
		}
		r := record.Record{Draft: d, Place: row.Place, Parse: numbers.Parse}
		switch from, to, weight := row.Cell(0), row.Cell(1), (record.Cell{Text: row.Cell(2)}); {
		case strings.HasPrefix(weight.Text, "{"):
			readDictionary(row, asDemands, d)
		case len(row.Cells) > 3 || asDemands && len(row.Cells) < 3:
			d.Errs.Addf(row.Place, "the line has %s: write two nodes and a number, or add a header row", draft.Count(len(row.Cells), "value"))
		case asDemands:
			d.Notef("found no header row, so took each line for two nodes and their traffic")
			d.AddDemand(r.DemandIn(from, to, weight))
		default:
			d.Notef("found no header row, so took each line for the two ends of a span and, if there is a number, its length")
			d.AddLink(r.LinkIn(from, to, weight))
		}
	}
	if note := numbers.Assumed(); note != "" {
		d.Notef("%s", note)
	}
	return nil
}

func readDictionary(row table.Row, asDemand bool, d *draft.Draft) {
	var attributes record.Attributes
	attributes.Set("from", row.Cell(0))
	attributes.Set("to", row.Cell(1))
	for _, entry := range dictionaryEntry.FindAllStringSubmatch(strings.Join(row.Cells[2:], " "), -1) {
		if asDemand && entry[1] == "weight" {
			entry[1] = "traffic"
		}
		attributes.Set(entry[1], strings.Join(entry[2:], ""))
	}
	if asDemand {
		record.Of(d, row.Place, &attributes, d.Lexicon.Demands, "demands").AddDemand()
	} else {
		record.AddGraphEdge(d, row.Place, &attributes, false)
	}
}
