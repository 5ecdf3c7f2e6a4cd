package maintenance

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// maxJobs limits the jobs in a file.
const maxJobs = 5000

// ReadOptions help ReadJobs where a file does not say enough.
type ReadOptions struct {
	// Encoding names the code page of text that is not Unicode.
	Encoding string
	// Decimal is "point" or "comma", or empty to find the mark from the file.
	Decimal string
	// Type and Hours stand in for a column or cell that is missing, unless zero.
	Type  Type
	Hours float64
}

// The columns of a job list, in the order of one that has no header.
const (
	spanColumn = iota
	typeColumn
	hoursColumn
	priorityColumn
)

var headings = [...][]string{
	spanColumn:     {"span", "spanid", "spanname", "link", "linkid", "cable"},
	typeColumn:     {"type", "jobtype", "worktype", "maintenancetype"},
	hoursColumn:    {"hours", "duration", "durationhours", "hrs"},
	priorityColumn: {"priority", "prio", "urgency"},
}

var priorityWords = map[string]int{"high": 1, "medium": 2, "normal": 2, "low": 3}

// ReadJobs reads a CSV file or workbook with the columns span, type, hours and
// priority. Hours may be a time with its unit. A job without a priority comes
// after all others. The notes say what was assumed.
func ReadJobs(data []byte, n *networks.Network, o ReadOptions) (jobs []Job, notes []string, err error) {
	decimal, err := table.DecimalMark(o.Decimal)
	if err != nil {
		return nil, nil, err
	}
	isHeader := func(cells []string) bool { return slices.ContainsFunc(cells, names(spanColumn)) }
	sheets, notes, err := table.Read(data, table.Options{Encoding: o.Encoding, IsHeader: isHeader})
	if err != nil {
		return nil, nil, err
	}
	r := &jobReader{options: o}
	for _, span := range n.Spans {
		r.ids = append(r.ids, span.ID)
	}
	rows, err := r.findTable(sheets, decimal)
	if err != nil {
		return nil, nil, err
	}
	for _, row := range rows {
		r.numbers.Learn(r.cell(row, hoursColumn))
	}
	last := 0
	for _, row := range rows {
		if r.isRemark(row) || r.errs.Full() {
			continue
		}
		if span, ok := r.span(row); ok {
			job := Job{span, r.workType(row), r.hours(row), r.priority(row)}
			jobs, last = append(jobs, job), max(last, job.Priority)
		}
	}
	if err := r.errs.Err(); err != nil {
		return nil, nil, err
	}
	for i := range jobs {
		if jobs[i].Priority < 0 {
			jobs[i].Priority = last + 1
		}
	}
	if note := r.numbers.Assumed(); note != "" {
		notes = append(notes, note)
	}
	if len(jobs) == 0 || len(jobs) > maxJobs {
		return nil, nil, fmt.Errorf("there are %d jobs: give from 1 to %d, one a row", len(jobs), maxJobs)
	}
	return jobs, notes, nil
}

func names(column int) func(cell string) bool {
	return func(cell string) bool { return slices.Contains(headings[column], table.Heading(cell)) }
}

type jobReader struct {
	options ReadOptions
	ids     []string
	columns [len(headings)]int // positions, or −1
	header  table.Row
	numbers *table.Numbers
	errs    textfile.Errors
}

// findTable returns the rows below the first header, or else all the rows of a
// list that starts with a span.
func (r *jobReader) findTable(sheets []table.Sheet, decimal byte) ([]table.Row, error) {
	for _, sheet := range sheets {
		r.numbers = sheet.Numbers(decimal)
		for at, row := range sheet.Rows {
			if slices.ContainsFunc(row.Cells, names(spanColumn)) {
				return sheet.Rows[at+1:], r.readHeader(row)
			}
		}
		if len(sheets) == 1 && len(sheet.Rows) > 0 && slices.Contains(r.ids, sheet.Rows[0].Cell(0)) {
			r.columns, r.header.Width = [...]int{spanColumn, typeColumn, hoursColumn, priorityColumn}, len(headings)
			return sheet.Rows, nil
		}
	}
	return nil, errors.New("there is no table of jobs: start it with the header span,type,hours,priority")
}

func (r *jobReader) readHeader(row table.Row) error {
	r.header = row
	var unused []string
	for column := range headings {
		at := slices.IndexFunc(row.Cells, names(column))
		if r.columns[column] = at; at >= 0 && slices.ContainsFunc(row.Cells[at+1:], names(column)) {
			return row.Place.Errorf("two columns give the %s: keep one", headings[column][0])
		}
	}
	for at, cell := range row.Cells {
		if !slices.Contains(r.columns[:], at) {
			unused = append(unused, table.Heading(cell))
		}
	}
	for column, known := range headings {
		if near := textfile.Nearest(known[0], unused); r.columns[column] < 0 && near != "" {
			return row.Place.Errorf("there is a column %q, but none called %q: correct or remove it", near, known[0])
		}
	}
	heading := strings.ToLower(row.Cell(r.columns[hoursColumn]))
	if at := strings.IndexAny(heading, "(["); at >= 0 {
		if unit, err := failures.ParseDuration("1" + strings.Trim(heading[at:], "()[] ")); err == nil && unit != 1 {
			return row.Place.Errorf("the column %q is not in hours: give hours, or a unit in each cell, such as 30min", heading)
		}
	}
	return nil
}

func (r *jobReader) cell(row table.Row, column int) string { return row.Cell(r.columns[column]) }

// isRemark reports whether a row is a comment, a total, or the header again.
func (r *jobReader) isRemark(row table.Row) bool {
	if id := r.cell(row, spanColumn); slices.Contains(r.ids, id) {
		return false
	}
	first := row.Cell(0)
	return strings.HasPrefix(first, "#") || first == "```" || table.Heading(first) == "total" || slices.Equal(row.Cells, r.header.Cells)
}

func (r *jobReader) span(row table.Row) (k int, ok bool) {
	for _, column := range r.columns {
		if fault := row.Fault(column); fault != "" {
			r.errs.Addf(row.Place, "%s", fault)
			return 0, false
		}
	}
	id := r.cell(row, spanColumn)
	switch k = slices.Index(r.ids, id); {
	case k < 0:
		r.errs.Addf(row.Place, "there is no span %q: %s", id, textfile.Suggest(id, r.ids, "give the id of one of the design's spans"))
	case len(row.Cells) > r.header.Width:
		r.errs.Addf(row.Place, "there are %d cells, but %d columns: put quotes round a cell that has a comma", len(row.Cells), r.header.Width)
	default:
		return k, true
	}
	return 0, false
}

func (r *jobReader) workType(row table.Row) Type {
	cell := r.cell(row, typeColumn)
	if cell == "" && r.options.Type != 0 {
		return r.options.Type
	}
	t, ok := r.whole(strings.TrimSpace(strings.TrimPrefix(strings.ToLower(cell), "type")))
	if !ok || !slices.Contains(Types(), Type(t)) {
		r.errs.Addf(row.Place, "the type is %q: give 1 (spare withdrawn), 2 (working moved to the span's own spare) or 3 (span taken down)", cell)
	}
	return Type(t)
}

func (r *jobReader) hours(row table.Row) float64 {
	cell := r.cell(row, hoursColumn)
	if cell == "" && r.options.Hours != 0 {
		return r.options.Hours
	}
	hours, err := r.numbers.Hours(cell)
	if err != nil && table.IsNumber(cell) {
		r.errs.Addf(row.Place, "the hours %v", err)
		return 0
	} else if err != nil {
		hours, _ = failures.ParseDuration(cell)
	}
	if !(hours > 0 && hours <= 100*failures.Year) {
		r.errs.Addf(row.Place, "the hours are %q: give a positive number, or a time such as 30min or 0.5d", cell)
	}
	return hours
}

// priority returns −1 where there is none.
func (r *jobReader) priority(row table.Row) int {
	cell := strings.ToLower(r.cell(row, priorityColumn))
	if cell == "" {
		return -1
	}
	priority, ok := priorityWords[cell]
	if !ok {
		priority, ok = r.whole(strings.TrimPrefix(cell, "p"))
	}
	if !ok {
		r.errs.Addf(row.Place, "the priority is %q: give a whole number, where 1 comes before 2, or high, medium or low", r.cell(row, priorityColumn))
	}
	return priority
}

func (r *jobReader) whole(cell string) (int, bool) {
	x, err := r.numbers.Parse(cell)
	if err != nil || x < 0 || x > 1e9 || x != math.Floor(x) {
		return 0, false
	}
	return int(x), true
}
