package words

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width is the number of columns that a text takes on a terminal.
func Width(text string) (columns int) {
	for _, r := range text {
		switch {
		case r <= unicode.MaxASCII:
			columns++
		case unicode.In(r, unicode.Mn, unicode.Cf): // accents and marks take no room of their own
		case width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Wrap breaks a text at spaces into lines of at most so many columns. A word
// that is longer stays whole, so that a name or a number can still be searched for.
// Each line keeps the text's indent.
func Wrap(text string, columns int) []string {
	if Width(text) <= columns {
		return []string{text}
	}
	var lines []string
	indent := text[:len(text)-len(strings.TrimLeft(text, " "))]
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && Width(lines[last])+1+Width(word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, indent+word)
		}
	}
	return lines
}

// hangingIndent sets the rest of a folded line apart from the next statement.
const hangingIndent = "  "

// Fold wraps each line of a text that is wider than so many columns.
func Fold(text string, columns int) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if parts := Wrap(line, columns); len(parts) > 1 {
			rest := Wrap(hangingIndent+parts[1]+" "+strings.Join(parts[2:], " "), columns)
			lines[i] = parts[0] + "\n" + strings.TrimRight(strings.Join(rest, "\n"), " ")
		}
	}
	return strings.Join(lines, "\n")
}
