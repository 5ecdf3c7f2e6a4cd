package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

const (
	sampleBytes  = 64 << 10 // of text, in which to find the delimiter
	maxCellBytes = 128 << 10
	maxRows      = 1 << 20 // as in a spreadsheet
)

func readDelimited(text string, options Options) (Sheet, error) {
	s := splitter{rest: text, line: 1, delimiter: options.Delimiter}
	// Excel reads a first line such as "sep=;" as the delimiter.
	first, rest, _ := strings.Cut(text, "\n")
	if first = strings.Trim(first, `"`); len(first) > 4 && strings.EqualFold(first[:4], "sep=") {
		s = splitter{rest: rest, line: 2, delimiter: first[4]}
	}
	sample := text[:min(len(text), sampleBytes)]
	if s.delimiter == 0 && options.IsHeader != nil {
		s.delimiter = delimiterOfHeader(sample, options.IsHeader)
	}
	if s.delimiter == 0 {
		s.delimiter = commonestDelimiter(sample)
	}
	return s.sheet()
}

const delimiters = "\t;|,"

// delimiterOfHeader returns the delimiter that brings out the earliest known header, or zero.
func delimiterOfHeader(sample string, isHeader func([]string) bool) (best byte) {
	earliest := len(sample)
	for _, delimiter := range []byte(delimiters) {
		s := splitter{rest: sample, delimiter: delimiter}
		sheet, _ := s.sheet() // the sample may end inside quotes
		i := slices.IndexFunc(sheet.Rows, func(r Row) bool { return len(r.Cells) > 1 && isHeader(r.Cells) })
		if i >= 0 && sheet.Rows[i].Place.Line < earliest {
			best, earliest = delimiter, sheet.Rows[i].Place.Line
		}
	}
	return best
}

// commonestDelimiter returns the one that makes the most cells of the most
// lines. Commas lose ties, since they may be decimal marks.
func commonestDelimiter(sample string) byte {
	votes := map[byte]int{}
	for line := range strings.Lines(sample) {
		winner, most := byte(' '), 0
		for _, delimiter := range []byte(delimiters) {
			s := splitter{rest: line, delimiter: delimiter}
			if cells, _ := s.row(); len(cells)-1 > most {
				winner, most = delimiter, len(cells)-1
			}
		}
		// Words parted by spaces count only if they end in figures, as a title seldom does.
		if most > 0 || len(strings.Fields(line)) > 2 && strings.ContainsAny(line[len(line)*2/3:], "0123456789") {
			votes[winner]++
		}
	}
	best := byte(' ')
	for _, delimiter := range []byte(",|;\t") {
		if votes[delimiter] > 0 && votes[delimiter] >= votes[best] {
			best = delimiter
		}
	}
	return best
}

// splitter is more forgiving than package csv, which refuses spaces around
// quotes, or else lets an unclosed quote swallow the rest of the file.
type splitter struct {
	rest        string
	line, cells int
	delimiter   byte
	sawDitto    bool
	traits      map[int]cellTraits // of the last row
}

func (s *splitter) sheet() (Sheet, error) {
	sheet := Sheet{Delimiter: s.delimiter}
	for s.rest != "" {
		line := s.line
		cells, err := s.row()
		if err != nil {
			return sheet, err
		}
		if sheet.add(line, cells, s.traits); len(sheet.Rows) > maxRows {
			return sheet, textfile.Place{}.Errorf("the file is over the limit of %d rows: remove those that are not needed", maxRows)
		}
	}
	return sheet, nil
}

func (s *splitter) row() ([]string, error) {
	var cells []string
	s.traits = nil
	for {
		cell, err := s.cell()
		if err != nil {
			return cells, err
		}
		if s.cells++; s.cells > maxCells {
			return cells, errTooManyCells
		}
		if len(cell) > maxCellBytes {
			return cells, textfile.Place{Line: s.line}.Errorf("a cell is over the limit of %d bytes: shorten it, or look for a missing quote", maxCellBytes)
		}
		if strings.HasPrefix(cell, "'") && needsGuard(cell[1:]) {
			cell, s.traits = cell[1:], withTrait(s.traits, len(cells), cellTraits{guarded: true})
		}
		cells = append(cells, cell)
		ended := s.rest == "" || s.rest[0] == '\n'
		s.rest = s.rest[min(1, len(s.rest)):]
		if ended {
			s.line++
			return cells, nil
		}
	}
}

// cell reads up to the next delimiter or line end.
func (s *splitter) cell() (string, error) {
	padding, stops := " \t", string(rune(s.delimiter))+"\n"
	switch s.delimiter {
	case '\t':
		padding = " "
	case ' ':
		stops += "\t"
	}
	s.rest = strings.TrimLeft(s.rest, padding)
	quoted := ""
	if strings.HasPrefix(s.rest, `"`) && !s.atDitto(stops) {
		end := closingQuote(s.rest)
		lines := strings.Count(s.rest[:max(end, 0)], "\n")
		after := strings.TrimLeft(s.rest[end+1:], padding)
		// A quote that closes lines later, in mid-cell, really opens another cell.
		if end < 0 || lines > 0 && after != "" && !strings.Contains(stops, after[:1]) {
			return "", textfile.Place{Line: s.line}.Errorf("a double quote opens here and is never closed: close it or remove it")
		}
		quoted, s.rest = strings.ReplaceAll(s.rest[1:end], `""`, `"`), s.rest[end+1:]
		s.line += lines
	}
	end := strings.IndexAny(s.rest, stops)
	if end < 0 {
		end = len(s.rest)
	}
	cell := quoted + s.rest[:end]
	s.rest, s.sawDitto = s.rest[end:], s.sawDitto || quoted == "" && cell == `"`
	return cell, nil
}

// atDitto tells a double quote that is a whole cell from one that opens
// a cell: nothing closes it but another that stands alone, or that opens a cell.
func (s *splitter) atDitto(stops string) bool {
	text := s.rest
	endsCell := func(rest string) bool {
		rest = strings.TrimLeft(rest, " ")
		return rest == "" || strings.Contains(stops, rest[:1])
	}
	if stops[0] == ' ' || !endsCell(text[1:]) {
		return stops[0] == ' ' && (len(text) == 1 || strings.Contains(stops, text[1:2]))
	}
	end := closingQuote(text)
	if end < 0 {
		return true
	}
	inside := strings.TrimRight(text[1:end], " ")
	return inside != "" && strings.Contains(stops, inside[len(inside)-1:]) && (s.sawDitto || strings.Trim(inside, "\n ") != "" || !endsCell(text[end+1:]))
}

// swallowedRows points out quoted cells whose lines look like rows of the table.
func swallowedRows(sheet Sheet) (notes []string) {
	for _, row := range sheet.Rows {
		for column := 0; column < len(row.Cells) && row.traits != nil; column++ {
			if lines := row.Lines(column); len(lines) > 1 && row.Width > 2 && strings.Count(lines[1], string(rune(sheet.Delimiter))) >= row.Width-1 {
				notes = append(notes, fmt.Sprintf("a double quote on line %d makes one cell of the text up to line %d; if those lines are rows, remove it",
					row.Place.Line, row.Place.Line+len(lines)-1))
			}
		}
	}
	return notes
}

func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
