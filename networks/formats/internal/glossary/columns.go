package glossary

import (
	"slices"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// Column is a heading or an attribute name, with what it stands for.
type Column struct {
	Index   int
	Heading string
	// Field is empty if the heading is not known.
	Field string
	Unit  measure.Unit
	// Aside is what the heading has in brackets besides a unit.
	Aside  string
	Mapped bool
	// Year is that of a column of the ForecastField.
	Year int
	rank int
}

// Columns gives the columns that are read for each field. Most fields have one.
type Columns map[string][]Column

// Has reports whether all the fields have a column.
func (c Columns) Has(fields ...string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return len(c[field]) == 0 })
}

// Index returns the position of a field's first column, or -1.
func (c Columns) Index(field string) int {
	if len(c[field]) == 0 {
		return -1
	}
	return c[field][0].Index
}

// InOrder lists the columns from left to right.
func (c Columns) InOrder() []Column {
	all := make([]Column, 0, len(c))
	for _, columns := range c {
		all = append(all, columns...)
	}
	slices.SortFunc(all, func(a, b Column) int { return a.Index - b.Index })
	return all
}
