package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Output is a table to write. Its first row is the header. A cell is a string,
// an int, a float64 or nil.
type Output struct {
	Name string
	Rows [][]any
}

// WriteCSV writes rows of strings, numbers and nils. No string can run as a
// formula: one that a spreadsheet would evaluate, or Read would take for a
// comment or an error, gets an apostrophe in front, which Read takes off again.
func WriteCSV(w io.Writer, rows [][]any) error {
	out := csv.NewWriter(w)
	for _, row := range rows {
		record := make([]string, len(row))
		for i, cell := range row {
			record[i] = csvCell(cell)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func csvCell(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case float64:
		if size := math.Abs(cell); size != 0 && size < 1e-4 || size >= 1e15 {
			return strconv.FormatFloat(cell, 'g', -1, 64)
		}
		return strconv.FormatFloat(cell, 'f', -1, 64)
	case string:
		if needsGuard(cell) {
			return "'" + cell
		}
	}
	return fmt.Sprint(cell)
}

// needsGuard looks past apostrophes, so that guarding can be undone. Text that
// starts with a comma would, in its quotes, look like a ditto mark.
func needsGuard(text string) bool {
	bare := strings.TrimLeft(text, "' ")
	first, _ := utf8.DecodeRuneInString(bare)
	return strings.ContainsRune("=+-@\t\r\n＝＋－＠,", first) || looksLikeMark(bare) || bare == "" && looksLikeMark(text)
}

// WriteXLSX writes a workbook with a sheet for each table. Strings are stored
// as text, so none runs as a formula.
func WriteXLSX(w io.Writer, tables ...Output) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	for i, t := range tables {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), t.Name)
		} else {
			_, err = book.NewSheet(t.Name)
		}
		if err == nil {
			err = writeSheet(book, t)
		}
		if err != nil {
			return err
		}
	}
	return book.Write(w)
}

func writeSheet(book *excelize.File, t Output) error {
	widths := columnWidths(t.Rows)
	// Readers that stream a sheet stop where it says that it ends.
	corner, err := excelize.CoordinatesToCellName(max(len(widths), 1), max(len(t.Rows), 1))
	if err == nil {
		err = book.SetSheetDimension(t.Name, "A1:"+corner)
	}
	if err != nil {
		return fmt.Errorf("the table has %d rows and %d columns, too many for a sheet: save it as .csv (%w)", len(t.Rows), len(widths), err)
	}
	sheet, err := book.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	err = errors.Join(err, sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	guard := 0 // the style is added only if a cell needs it
	for column, width := range widths {
		err = errors.Join(err, sheet.SetColWidth(column+1, column+1, float64(width)))
	}
	for i := 0; i < len(t.Rows) && err == nil; i++ {
		var style excelize.RowOpts
		if i == 0 {
			style.StyleID = bold
		}
		row := slices.Clone(t.Rows[i])
		for column, cell := range row {
			if text, isText := cell.(string); isText && looksLikeMark(text) {
				if guard == 0 {
					guard, err = book.NewStyle(&excelize.Style{CustomNumFmt: new(guardFormat)})
				}
				row[column] = excelize.Cell{StyleID: guard, Value: text}
			} else if isText && escape.MatchString(text) {
				row[column] = unescapable(text)
			}
		}
		err = errors.Join(err, sheet.SetRow("A"+strconv.Itoa(i+1), row, style))
	}
	return errors.Join(err, sheet.Flush())
}

// unescapable breaks text after each underscore, so that no reader finds an escape such as _x000D_ in it.
func unescapable(text string) (runs []excelize.RichTextRun) {
	for part := range strings.SplitAfterSeq(text, "_") {
		runs = append(runs, excelize.RichTextRun{Text: part})
	}
	return runs
}

func columnWidths(rows [][]any) []int {
	const margin, widest = 3, 60
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], min(utf8.RuneCountInString(csvCell(cell))+margin, widest))
		}
	}
	return widths
}
