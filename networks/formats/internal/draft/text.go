package draft

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

var (
	// bracketedList is a list as Python, JSON or PostgreSQL print it.
	bracketedList = regexp.MustCompile(`^(\[.*\]|\{.*\}|\(.*,.*\))$`)
	listItem      = regexp.MustCompile(`'[^']*'|"[^"]*"|[^,;\s][^,;]*`)
	onlyNumbers   = regexp.MustCompile(`^\d+( \d+)+$`)
)

// SplitList reads names parted by semicolons, commas or bars, or numbers parted
// by spaces. It stops where there are more than any limit allows.
func SplitList(text string) []string {
	var names []string
	switch {
	case bracketedList.MatchString(text):
		names = listItem.FindAllString(text[1:len(text)-1], networks.MaxSpans+1)
		for i := range names {
			names[i] = strings.Trim(names[i], `'" `)
		}
	case onlyNumbers.MatchString(text):
		names = strings.SplitN(text, " ", networks.MaxSpans+1)
	default:
		names = strings.SplitN(strings.NewReplacer(",", ";", "|", ";").Replace(text), ";", networks.MaxSpans+1)
	}
	for i := range names {
		names[i] = textfile.Clean(names[i])
	}
	return slices.DeleteFunc(names, IsBlank)
}

// IsBlank reports whether text is one of the ways to say "no value".
func IsBlank(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "–", "—", "n/a", "na", "null", "none":
		return true
	}
	return false
}

// IsQuantity reports whether a cell is a number, with or without a unit.
func IsQuantity(cell string) bool { return table.IsNumber(cell) || measure.IsQuantity(cell) }

// RouteText lists span ids in one cell: as JSON, if they would not read back otherwise.
func RouteText(ids []string) string {
	text := strings.Join(ids, "; ")
	if !slices.Equal(SplitList(text), ids) {
		quoted, _ := json.Marshal(ids) // strings always can be
		return string(quoted)
	}
	return text
}

// Prose replaces the control characters that a description may not hold.
func Prose(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, strings.TrimSpace(text))
}
