package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// worksheet gathers the rows of one sheet.
type worksheet struct {
	*workbook
	Sheet
	line                              int
	hiddenRows, struck, hiddenColumns []int
}

func (w *workbook) readSheet(name, part string) (Sheet, []string, error) {
	s := worksheet{workbook: w, Sheet: Sheet{Name: textfile.Clean(name), typed: map[string]bool{}}}
	var merged []string
	err := w.stream(part, "col row mergeCell", func(e *tree.Element) error {
		switch e.Name {
		case "row":
			return s.readRow(e)
		case "mergeCell":
			merged = append(merged, e.Attr("ref"))
		default:
			return s.readColumns(e)
		}
		return w.count(1)
	})
	if err == nil {
		err = s.fillMerged(merged)
	}
	return s.Sheet, s.notes(), err
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (s *worksheet) readColumns(e *tree.Element) error {
	first, _ := strconv.Atoi(e.Attr("min")) // a malformed range hides nothing
	last, _ := strconv.Atoi(e.Attr("max"))
	for column := max(first, 1); column <= min(last, excelize.MaxColumns) && isTrue(e.Attr("hidden")) && len(s.hiddenColumns) < excelize.MaxColumns; column++ {
		s.hiddenColumns = append(s.hiddenColumns, column-1)
	}
	return s.count(1)
}

func (s *worksheet) readRow(row *tree.Element) (err error) {
	s.line++
	if number, err := strconv.Atoi(row.Attr("r")); err == nil {
		s.line = number
	}
	var cells []string
	var traits map[int]cellTraits
	column, struck := 0, false
	for cell := range row.All("c") {
		column++
		if reference := cell.Attr("r"); reference != "" {
			if column, _, err = excelize.CellNameToCoordinates(reference); err != nil {
				return damaged(err)
			}
		}
		style := s.styleOf(cell)
		text, trait := s.cellText(cell, style)
		if text == "" {
			continue
		}
		cells = append(cells, make([]string, max(column-len(cells), 0))...)
		cells[column-1], struck = text, struck || style.struck
		if trait.guarded || trait.uncalculated || trait.failed {
			traits = withTrait(traits, column-1, trait)
		}
		if kind := cell.Attr("t"); kind != "" && kind != "n" {
			for _, number := range separatedFigures.FindAllString(text, -1) {
				s.typed[number] = true
			}
		}
	}
	if s.add(s.line, cells, traits); len(s.Rows) > maxRows {
		return errTooManyCells
	}
	if len(cells) > 0 && isTrue(row.Attr("hidden")) {
		s.hiddenRows = append(s.hiddenRows, s.line)
	}
	if struck {
		s.struck = append(s.struck, s.line)
	}
	return s.count(len(cells))
}

func (s *worksheet) cellText(cell *tree.Element, style style) (string, cellTraits) {
	value, kind, traits := cell.Value("v"), cell.Attr("t"), cellTraits{guarded: style.guarded}
	switch {
	case kind == "inlineStr":
		return richText(cell.Child("is")), traits
	case value == "" && cell.Child("f") != nil && (kind != "str" || cell.Child("v") == nil):
		return "=" + cell.Value("f"), cellTraits{uncalculated: true}
	case kind == "s" && value != "":
		if i, err := strconv.Atoi(value); err == nil && i >= 0 && i < len(s.shared) {
			s.spread += len(s.shared[i])
			return s.shared[i], traits
		}
		return "#REF!", cellTraits{failed: true}
	case kind == "e":
		return value, cellTraits{failed: true}
	case kind == "b":
		return strconv.FormatBool(value == "1"), traits
	case kind == "" || kind == "n":
		return shown(value, style.format, s.from1904), traits
	}
	return unescaped(value), traits
}

// fillMerged gives every cell of a merged range the value that it shows. Text
// that has its row to itself and runs across it is a title, and stays one cell.
func (s *worksheet) fillMerged(ranges []string) error {
	slices.SortStableFunc(s.Rows, func(a, b Row) int { return a.Place.Line - b.Place.Line })
	for _, reference := range ranges {
		start, end, _ := strings.Cut(reference, ":")
		left, top, err := excelize.CellNameToCoordinates(start)
		right, bottom, endErr := excelize.CellNameToCoordinates(end)
		first, found := slices.BinarySearchFunc(s.Rows, top, func(r Row, line int) int { return r.Place.Line - line })
		if err != nil || endErr != nil || !found || s.Rows[first].Cell(left-1) == "" {
			continue
		}
		origin := &s.Rows[first]
		if right > left && origin.First() == left-1 && len(origin.Cells) == left {
			origin.Banner = true
			continue
		}
		text, traits := origin.Cell(left-1), origin.traits[left-1]
		for i := first; i < len(s.Rows) && s.Rows[i].Place.Line <= bottom; i++ {
			row := &s.Rows[i]
			if err := s.count(max(right-len(row.Cells), right-left+1)); err != nil {
				return err
			}
			row.Cells = append(row.Cells, make([]string, max(right-len(row.Cells), 0))...)
			for column := left - 1; column < right; column++ {
				row.Cells[column], row.traits = text, withTrait(row.traits, column, traits)
			}
			row.Width = max(row.Width, right)
		}
	}
	return nil
}

func (s *worksheet) notes() (notes []string) {
	note := func(format string, numbers []int, name func(int) string) {
		if len(numbers) > 0 {
			notes = append(notes, fmt.Sprintf(format, runs(numbers, name), s.Name))
		}
	}
	width := 0
	for _, row := range s.Rows {
		width = max(width, len(row.Cells))
	}
	note("read the hidden rows %s of the sheet %q like any others; to leave a row out, delete it", s.hiddenRows, strconv.Itoa)
	note("read the hidden columns %s of the sheet %q like any others", slices.DeleteFunc(s.hiddenColumns, func(column int) bool { return column >= width }), ColumnName)
	note("read the struck-through cells in rows %s of the sheet %q like any others; to leave a row out, delete it", s.struck, strconv.Itoa)
	return notes
}

// runs writes rising numbers as in "2, 5-9".
func runs(numbers []int, name func(int) string) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		part := name(numbers[i])
		for first := part; i+1 < len(numbers) && numbers[i+1] == numbers[i]+1; i++ {
			part = first + "-" + name(numbers[i+1])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// richText joins the runs of a string, without its phonetic guide.
func richText(e *tree.Element) string {
	var text strings.Builder
	if t := e.Child("t"); t != nil {
		text.WriteString(unescaped(t.Text))
	}
	for run := range e.All("r") {
		if t := run.Child("t"); t != nil {
			text.WriteString(unescaped(t.Text))
		}
	}
	return text.String()
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescaped undoes the _xHHHH_ by which a workbook holds any character (ECMA-376, 22.9.2.19).
func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern admits only four hexadecimal digits
		return string(utf8.AppendRune(nil, rune(r)))
	})
}
