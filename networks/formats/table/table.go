// Package table reads CSV files and .xlsx workbooks as people save them, and
// writes them so that no cell runs as a formula. It knows nothing of networks.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/spanplan/spanplan/networks/textfile"
)

// maxCells limits the cells of a file, counting empty ones that precede others.
const maxCells = 5_000_000

var errTooManyCells = fmt.Errorf("the file is over the limit of %d cells: remove the sheets, rows and columns that are not needed", maxCells)

// Sheet is a CSV file, or one visible sheet of a workbook.
type Sheet struct {
	// Name is empty unless the sheet is from a workbook.
	Name string
	// Delimiter parts the cells of a text file. A space stands for any white space.
	Delimiter byte
	// Rows leaves out those that are empty.
	Rows []Row

	// typed holds the numbers that a workbook has as text. The rest have decimal points.
	typed map[string]bool
}

// Row is one line of cells as they show, trimmed, without the empty ones at its end.
type Row struct {
	Place textfile.Place
	Cells []string
	// Width counts the empty cells at the end too.
	Width int
	// Banner marks a row whose only cell is merged across several columns, as a title is.
	Banner bool

	traits map[int]cellTraits
}

// Cell returns the cell in a column, or "" if the row has none there.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Options help Read where a file does not say enough.
type Options struct {
	// Encoding names the code page of text that is not Unicode.
	Encoding string
	// Delimiter is found from the text if it is zero.
	Delimiter byte
	// IsHeader, if given, helps to find the delimiter: it reports whether cells
	// are a header that the caller knows.
	IsHeader func(cells []string) bool
}

// IsWorkbook reports whether data starts like a spreadsheet program's own file.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || isOldWorkbook(data)
}

func isOldWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

// Read reads a workbook, or text delimited by commas, semicolons, tabs, bars
// or spaces. Its notes say what it assumed or left out.
func Read(data []byte, options Options) (sheets []Sheet, notes []string, err error) {
	if isOldWorkbook(data) {
		return nil, nil, errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx without one")
	}
	if IsWorkbook(data) {
		return readWorkbook(data)
	}
	text, guessed, err := textfile.Decode(data, options.Encoding)
	if err != nil {
		return nil, nil, err
	}
	if guessed {
		notes = append(notes, textfile.GuessedEncoding)
	}
	sheet, err := readDelimited(text, options)
	return []Sheet{sheet}, append(notes, swallowedRows(sheet)...), err
}

// Heading reduces a column's heading to lower-case letters and digits, without
// any unit in brackets: "Length (km)" and "LENGTH" both become "length".
func Heading(cell string) string {
	if bracket := strings.IndexAny(cell, "(["); bracket > 0 {
		cell = cell[:bracket]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// add appends a row unless it is empty.
func (s *Sheet) add(line int, cells []string, traits map[int]cellTraits) {
	width := len(cells)
	for i := range cells {
		if strings.Contains(cells[i], "\n") {
			trait := traits[i]
			trait.lines = strings.Split(cells[i], "\n")
			traits = withTrait(traits, i, trait)
		}
		cells[i] = textfile.Clean(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		s.Rows = append(s.Rows, Row{Place: textfile.Place{Sheet: s.Name, Line: line}, Cells: cells, Width: width, traits: traits})
	}
}
