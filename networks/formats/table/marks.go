package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Some text in a cell is not data: it marks a comment, repeats the cell above,
// or reports an error. The writers guard names that look so, and the readers
// remember which cells were guarded.
var (
	commentMark = regexp.MustCompile(`^#($|\D)`)
	ruleMark    = regexp.MustCompile(`^[-=:]{3,}$`)
	dittoMark   = regexp.MustCompile(`(?i)^(["“”„″〃]|''+|- ?["“”] ?-|ditto|idem|dito|same as above|as above)$`)
	errorMark   = regexp.MustCompile(`^(#(N/?A|NV|N/[DB]|GETTING_DATA|[¡¿]?[\p{Lu}/0]+[!?]|#{2,})|Err:\d{3})$`)
)

func looksLikeMark(text string) bool {
	return mayBeMark(text) && (commentMark.MatchString(text) || ruleMark.MatchString(text) || dittoMark.MatchString(text) || errorMark.MatchString(text))
}

// mayBeMark spares most cells the patterns.
func mayBeMark(text string) bool {
	return text != "" && (text[0] >= utf8.RuneSelf || strings.ContainsAny(text[:1], `#-=:"'EdDiIsSaA`))
}

// cellTraits is what a file says of a cell besides its text.
type cellTraits struct {
	guarded, uncalculated, failed bool
	lines                         []string
}

func withTrait(traits map[int]cellTraits, column int, trait cellTraits) map[int]cellTraits {
	if traits == nil {
		traits = map[int]cellTraits{}
	}
	traits[column] = trait
	return traits
}

func (r Row) isMarked(column int, mark *regexp.Regexp) bool {
	cell := r.Cell(column)
	return mayBeMark(cell) && !r.traits[column].guarded && mark.MatchString(cell)
}

// First returns the first column that the row fills.
func (r Row) First() int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
}

// IsComment knows a row that starts with #, but not with an id such as #1 or an error such as #N/A.
func (r Row) IsComment() bool {
	first := r.First()
	return r.isMarked(first, commentMark) && (len(r.Cells) == first+1 || !r.isMarked(first, errorMark))
}

// IsRule knows a line of dashes, as under the header of a Markdown table.
func (r Row) IsRule() bool {
	return r.isMarked(r.First(), ruleMark) && strings.Trim(strings.Join(r.Cells, ""), "-=:") == ""
}

// IsDitto reports whether a cell stands for the one above it.
func (r Row) IsDitto(column int) bool { return r.isMarked(column, dittoMark) }

// Lines returns the lines of a cell in which the text was broken, or else the cell.
func (r Row) Lines(column int) []string {
	if lines := r.traits[column].lines; lines != nil {
		return lines
	}
	return []string{r.Cell(column)}
}

// Fault says why a cell cannot be used, if it holds an error or a formula with no saved value.
func (r Row) Fault(column int) string {
	switch cell := r.Cell(column); {
	case r.traits[column].uncalculated:
		return r.cellName(column) + " is a formula with no saved value: open the file in a spreadsheet and save it again"
	case r.traits[column].failed, r.isMarked(column, errorMark):
		return r.cellName(column) + " holds the error " + cell + ": mend the formula, or empty the cell"
	}
	return ""
}

func (r Row) cellName(column int) string {
	return "cell " + ColumnName(column) + strconv.Itoa(r.Place.Line)
}

// ColumnName returns the letters by which a spreadsheet knows a column, counted from 0.
func ColumnName(column int) string {
	name, err := excelize.ColumnNumberToName(column + 1)
	if err != nil {
		return strconv.Itoa(column+1) + ":"
	}
	return name
}
