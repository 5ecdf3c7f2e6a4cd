package draft

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

var (
	// bracketedList is a list as Python, JSON or PostgreSQL print it.
	bracketedList = regexp.MustCompile(`^(\[.*\]|\{.*\}|\(.*,.*\))$`)
	listItem      = regexp.MustCompile(`'[^']*'|"[^"]*"|[^,;\s][^,;]*`)
	onlyNumbers   = regexp.MustCompile(`^\d+( \d+)+$`)
)

// parts returns the items of a cell, or else its text, without what is blank.
func (c Cell) parts() []string {
	var parts []string
	for _, item := range c.Items {
		parts = append(parts, textfile.Clean(item))
	}
	if c.Items == nil {
		parts = []string{textfile.Clean(c.Text)}
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}

// list returns the items in all the columns of a field.
func (r Record) list(field string) (items []string) {
	for _, column := range r.Columns[field] {
		for _, part := range r.Cell(column).parts() {
			items = append(items, splitList(part)...)
		}
	}
	return items
}

// splitList reads names parted by semicolons, commas or bars, or numbers parted
// by spaces. It stops where there are more than any limit allows.
func splitList(text string) []string {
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
