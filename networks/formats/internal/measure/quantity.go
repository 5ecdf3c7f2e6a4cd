package measure

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// Parser reads a bare number, with whichever decimal mark its file has. Its
// error starts with the text.
type Parser func(text string) (float64, error)

const figures = `[-+−]?(?:\d(?:[\d.,'’]| \d{3})*|[.,]\d+)(?:[eE][-+]?\d+)?`

var (
	withUnit   = regexp.MustCompile(`^(\p{Sc}|[A-Z]{3}|[A-Z]{1,2}\$)? ?(` + figures + `) ?([\pL\p{Sc}/].*)?$`)
	timesFirst = regexp.MustCompile(`^(\d+) ?[xX×*] ?(.+)$`)
	timesLast  = regexp.MustCompile(`^(.+?) ?[xX×*] ?(\d+)$`)
	clock      = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d))?(?: ?h(?:rs?|ours)?)?$`)
	timeTerm   = regexp.MustCompile(`[\d.,]+ ?\pL+`)
	date       = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d\d(\d\d)?|\d\d?[-. ]+(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*)([ T-].*)?$`)
	anyFigures = regexp.MustCompile(figures)
)

// Figures returns the number in a cell, without its unit.
func Figures(text string) string {
	if isBare(text) {
		return text
	}
	if times := timesFirst.FindStringSubmatch(text); times != nil {
		text = times[2]
	}
	return anyFigures.FindString(text)
}

func isBare(text string) bool {
	return strings.Trim(text, "0123456789.,-") == "" && strings.LastIndexByte(text, '-') <= 0
}

// IsQuantity reports whether text is a number with a unit of length or traffic.
func IsQuantity(text string) bool {
	if !strings.ContainsAny(text, "0123456789") {
		return false
	}
	for _, kind := range []Kind{Length, Rate} {
		if _, unit, err := Read(text, kind, Unit{}, func(string) (float64, error) { return 1, nil }); err == nil && unit.Given() {
			return true
		}
	}
	return false
}

// Read converts a cell such as "12", "500 m", "2x100G + 10G" or "4:30". It
// returns the unit that applied: the cell's own, or else the column's, if any.
func Read(text string, kind Kind, column Unit, parse Parser) (float64, Unit, error) {
	if isBare(text) && strings.Count(text, ".") < 2 {
		return readTerm(text, kind, column, parse)
	}
	if date.MatchString(text) {
		return 0, Unit{}, fmt.Errorf("%q is a date: type the number again, in a cell that is formatted as a number", text)
	}
	if t := clock.FindStringSubmatch(text); t != nil && kind == Time {
		return readTerms([]string{t[1] + "h", t[2] + "min", cmp.Or(t[3], "0") + "s"}, kind, column, parse)
	}
	var terms []string
	switch {
	case isBare(text):
	case kind == Time && strings.TrimSpace(timeTerm.ReplaceAllString(text, "")) == "":
		if terms = timeTerm.FindAllString(text, -1); len(terms) > 1 && strings.HasSuffix(text, "m") { // as in 4h 30m
			terms[len(terms)-1] += "in"
		}
	case kind == Rate && !strings.Contains(strings.ToLower(text), "e+"):
		terms = strings.Split(strings.TrimPrefix(text, "+"), "+")
	}
	if len(terms) > 1 {
		return readTerms(terms, kind, column, parse)
	}
	return readTerm(text, kind, column, parse)
}

func readTerms(terms []string, kind Kind, column Unit, parse Parser) (sum float64, first Unit, err error) {
	for i, term := range terms {
		x, unit, err := readTerm(strings.TrimSpace(term), kind, column, parse)
		if err != nil {
			return 0, Unit{}, err
		}
		if i == 0 {
			first = unit
		} else if unit.Given() != first.Given() {
			return 0, Unit{}, fmt.Errorf("%q gives a unit for only some of its parts: give one for each", strings.Join(terms, "+"))
		}
		sum += x
	}
	return Tidy(sum), first, nil
}

func readTerm(text string, kind Kind, column Unit, parse Parser) (float64, Unit, error) {
	number, unit, times := text, column, 1.0
	if !isBare(text) {
		if kind == Rate {
			number, times = withoutMultiplier(text, parse)
			if container, known := Named(number, Rate); known && !container.Card && strings.ContainsAny(number, "0123456789") {
				return Tidy(times * container.Size), container, nil
			}
		}
		if parts := withUnit.FindStringSubmatch(number); parts != nil {
			var err error
			if unit, err = cellUnit(strings.TrimSpace(parts[1]+" "+parts[3]), kind, column); err != nil {
				return 0, Unit{}, fmt.Errorf("%q %w", text, err)
			}
			number = parts[2]
		}
	}
	x, err := parse(number)
	if scale := times * cmp.Or(unit.Size, 1); scale != 1 {
		x = Tidy(x * scale)
	}
	return x, unit, err
}

func withoutMultiplier(text string, parse Parser) (string, float64) {
	count := "1"
	if m := timesFirst.FindStringSubmatch(text); m != nil && text[:2] != "0x" {
		count, text = m[1], m[2]
	} else if m := timesLast.FindStringSubmatch(text); m != nil && text[:2] != "0x" {
		text, count = m[1], m[2]
	}
	times, _ := parse(count) // it is all digits
	return text, times
}

var examples = map[Kind]string{Length: "km, m, miles or ft", Time: "min, h, days or years", Rate: "Mb/s, Gb/s or Tb/s", Money: "€, k€ or USD"}

func cellUnit(name string, kind Kind, column Unit) (Unit, error) {
	unit, known := Named(name, kind)
	switch {
	case name == "", kind == Rate && IsCount(name) && (column.Card || !column.Given()):
		return column, nil
	case kind == None:
		return Unit{}, fmt.Errorf("has the unit %q: give a bare number", name)
	case !known:
		return Unit{}, fmt.Errorf("has the unit %q, which is not one of %s: use one such as %s", name, kind, examples[kind])
	case kind != Money || !column.Given():
		return unit, nil
	case !SameCurrency(unit.Currency, column.Currency):
		return Unit{}, fmt.Errorf("is in %s, but its column in %s: convert it", unit.Currency, column.Currency)
	case unit.Size == 1 && unit.Per == None: // a currency sign does not undo the heading's "thousands" or "per km"
		column.Currency = cmp.Or(column.Currency, unit.Currency)
		return column, nil
	case unit.Per == None && column.Per != None && column.Size == 1:
		unit.Per = column.Per
	case unit.Per == None && column.Per != None:
		return Unit{}, fmt.Errorf("has a multiple, in a column of %s: write the number out", column.Name)
	}
	unit.Currency = cmp.Or(unit.Currency, column.Currency)
	return unit, nil
}

var (
	lengthInText = regexp.MustCompile(`(?:^|[\s(:=;])(\d+(?:[.,]\d+)?) ?(\pL+)\b(/?)`)
	thousands    = regexp.MustCompile(`(\b[1-9]\d{0,2})[, ](\d{3}\b)`)
)

// LengthIn finds the one length, with its unit, in a label such as "F12 (80 km)".
func LengthIn(label string) (length string) {
	for _, match := range lengthInText.FindAllStringSubmatch(thousands.ReplaceAllString(label, "$1$2"), -1) {
		if _, known := Named(match[2], Length); known && match[2] != "M" && match[3] == "" {
			if length != "" {
				return ""
			}
			length = strings.Replace(match[1], ",", ".", 1) + " " + match[2]
		}
	}
	return length
}
