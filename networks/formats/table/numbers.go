package table

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// The ways to write a number: thousands may be grouped, and never start with 0.
var (
	withPoint = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3}|[1-9]\d{0,2}([ '’]\d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}([ '’]\d{3})+)(,\d*)?([eE][+-]?\d+)?$`)

	separatedFigures = regexp.MustCompile(`\d*[.,][\d.,]*\d`)
)

// Numbers reads the numbers of one table. Most show their own decimal mark,
// as 1,5 and 1.234,5 do. For those such as 1,234 it relies on the others.
type Numbers struct {
	sheet        Sheet
	decimal      byte
	point, comma bool // which marks the table has shown
	assumed      string
}

// DecimalMark turns "point", "comma" or "" into the mark that Sheet.Numbers takes.
func DecimalMark(name string) (byte, error) {
	mark, known := map[string]byte{"": 0, "point": '.', "comma": ','}[name]
	if !known {
		return 0, fmt.Errorf("--decimal cannot be %q: use point or comma", name)
	}
	return mark, nil
}

// Numbers starts to read numbers whose decimal mark is '.', ',' or, if zero, unknown.
func (s Sheet) Numbers(decimal byte) *Numbers { return &Numbers{sheet: s, decimal: decimal} }

// Learn takes note of a cell's decimal mark. Call it on all the table's
// numeric cells before Parse.
func (n *Numbers) Learn(cell string) {
	if strings.ContainsAny(cell, ".,") && !n.isStored(cell) {
		_, _, point, comma := readings(measure.Figures(cell))
		n.point, n.comma = n.point || point && !comma, n.comma || comma && !point
	}
}

// Parse returns the finite number in a cell. Its error starts with the cell.
func (n *Numbers) Parse(cell string) (float64, error) {
	byPoint, byComma, point, comma := readings(cell)
	switch {
	case strings.HasPrefix(cell, "="):
		return 0, fmt.Errorf("%q is a formula with no saved value: open the file in a spreadsheet and save it again", cell)
	case !point && !comma:
		return 0, fmt.Errorf("%q is not a finite number: give one such as 12 or 2.5", cell)
	case !comma, point && byPoint == byComma:
		return byPoint, nil
	case !point:
		return byComma, nil
	}
	mark, err := n.decimalMark(cell)
	if err != nil {
		return 0, fmt.Errorf("%q could be %v or %v: %w", cell, byPoint, byComma, err)
	}
	if mark == ',' {
		return byComma, nil
	}
	return byPoint, nil
}

// Hours is Parse for a time, which may have a unit, as "90 min" and "1:30" do.
func (n *Numbers) Hours(cell string) (float64, error) {
	hours, _, err := measure.Read(cell, measure.Time, measure.Unit{}, n.Parse)
	return hours, err
}

func (n *Numbers) isStored(cell string) bool {
	return n.sheet.typed != nil && !n.sheet.typed[separatedFigures.FindString(cell)]
}

func (n *Numbers) decimalMark(cell string) (byte, error) {
	hasPoint := strings.Contains(cell, ".")
	switch {
	case n.isStored(cell):
		return '.', nil
	case n.decimal != 0:
		return n.decimal, nil
	case n.point && !n.comma, hasPoint && !n.comma && (n.sheet.Delimiter == ',' || n.sheet.Delimiter == ' '):
		return '.', nil
	case n.comma && !n.point:
		return ',', nil
	case n.comma:
		return 0, errors.New("the table has both decimal points and decimal commas, so use one, or give --decimal point or --decimal comma")
	case hasPoint && n.sheet.Delimiter != ';':
		n.assumed = fmt.Sprintf("read the point in %s as a decimal mark; if it groups thousands, give --decimal comma", cell)
		return '.', nil
	case !hasPoint && n.sheet.Delimiter == ';':
		n.assumed = fmt.Sprintf("read the comma in %s as a decimal mark; if it groups thousands, give --decimal point", cell)
		return ',', nil
	case n.sheet.Delimiter == ',':
		n.assumed = fmt.Sprintf("read the comma in %s as grouping thousands; if it is a decimal mark, give --decimal comma", cell)
		return '.', nil
	}
	return 0, errors.New("give --decimal point or --decimal comma")
}

// Assumed returns a note on the decimal mark, if Parse had to assume it.
func (n *Numbers) Assumed() string { return n.assumed }

// IsNumber reports whether a cell can be read as a number.
func IsNumber(cell string) bool {
	if first, _ := utf8.DecodeRuneInString(cell); unicode.IsLetter(first) { // as most names do, and no number
		return false
	}
	_, _, point, comma := readings(cell)
	return point || comma
}

// readings reads a cell with a decimal point and with a decimal comma, and
// reports which of the two make sense. A currency sign or "km" is ignored.
func readings(cell string) (byPoint, byComma float64, point, comma bool) {
	if whole, err := strconv.Atoi(cell); err == nil {
		return float64(whole), float64(whole), true, true
	}
	cell = strings.TrimFunc(strings.TrimSuffix(width.Fold.String(cell), "km"), func(r rune) bool { return r == ' ' || r == '°' || unicode.Is(unicode.Sc, r) })
	cell = strings.Replace(strings.TrimPrefix(cell, "'"), "−", "-", 1)
	byPoint, point = reading(cell, withPoint, '.')
	byComma, comma = reading(cell, withComma, ',')
	return byPoint, byComma, point, comma
}

func reading(cell string, form *regexp.Regexp, decimal rune) (float64, bool) {
	if !form.MatchString(cell) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Map(func(r rune) rune {
		switch {
		case r == decimal:
			return '.'
		case strings.ContainsRune("., '’", r):
			return -1
		}
		return r
	}, cell), 64)
	return x, err == nil
}
