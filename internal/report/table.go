package report

import (
	"regexp"

	"github.com/spanplan/spanplan/networks"
)

// mostRows keeps a table light enough to sort at once.
const mostRows = 5000

// Table is a table that the reader can sort and search.
type Table struct {
	// Rows starts with the header. Past mostRows they are left out, and the page says so.
	// A column of blanks is not shown.
	Rows [][]string
	// Total is a last row that does not move.
	Total []string
	// Show, if set, has for each row after the header what its button puts on the map.
	Show []Selection
	// Alarms, if set, marks the rows that need attention.
	Alarms []bool
	// PrintWhole prints every row, even those that are folded away on the screen.
	PrintWhole bool
}

// Selection is something that the explorer can show. The script reads it as a
// view's name and then numbers.
type Selection string

// Cut selects the failure of spans, in order.
func Cut(spans ...int) Selection { return Selection("cut," + commaList(spans)) }

// Site selects the loss of a node.
func Site(node int) Selection { return Selection("site," + commaList([]int{node})) }

// Failed selects a cut, a risk group or a site.
func Failed(f networks.Failure) Selection {
	switch f.Kind {
	case networks.GroupCut:
		return Selection("group," + commaList([]int{f.Index}))
	case networks.NodeLoss:
		return Site(f.Index)
	}
	return Cut(f.Spans...)
}

// Maintained selects a span's risk field.
func Maintained(span int) Selection { return Selection("maintenance," + commaList([]int{span})) }

// Cycle selects the design's cycle at a position.
func Cycle(position int) Selection { return Selection("cycle," + commaList([]int{position})) }

type (
	tableView struct {
		Header, Total []cell
		Rows          []tableRow
		Omitted       int
		PrintWhole    bool
	}
	tableRow struct {
		Show  Selection
		Alarm bool
		Cells []cell
	}
	cell struct {
		Text    string
		Numeric bool
	}
)

// goods start with a number, but are a list to read.
var goods = regexp.MustCompile(`^[\d,]+ (×|modules?) `)

// quantity matches a number with any unit or remark after it.
var quantity = regexp.MustCompile(`^[<>+≤≥-]?\d[\d,.]*(e[+-]?\d+)?[%x]?( .*)?$`)

func (t *Table) view() tableView {
	body := t.Rows[1:min(len(t.Rows), mostRows+1)]
	filled, numeric := make([]bool, len(t.Rows[0])), make([]bool, len(t.Rows[0]))
	for c := range filled {
		texts, quantities := 0, 0
		for _, row := range body {
			if quantity.MatchString(row[c]) && !goods.MatchString(row[c]) {
				quantities++
			} else if row[c] != "" && row[c] != "-" {
				texts++
			}
		}
		filled[c], numeric[c] = texts+quantities > 0 || len(body) == 0, quantities > 3*texts
	}
	cells := func(texts []string) (row []cell) {
		for c, text := range texts {
			if filled[c] {
				row = append(row, cell{text, numeric[c]})
			}
		}
		return row
	}
	v := tableView{Header: cells(t.Rows[0]), Omitted: len(t.Rows) - 1 - len(body), PrintWhole: t.PrintWhole}
	if t.Total != nil {
		v.Total = cells(t.Total)
	}
	for r, texts := range body {
		row := tableRow{Cells: cells(texts), Alarm: t.Alarms != nil && t.Alarms[r]}
		if t.Show != nil {
			row.Show = t.Show[r]
		}
		v.Rows = append(v.Rows, row)
	}
	return v
}
