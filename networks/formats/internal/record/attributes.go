package record

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Attributes are the named values of a node or edge of a graph.
type Attributes struct {
	names  []string
	values [][]string
}

// Set adds a value, unless it is empty. The first of one name counts, or all of them where a list is wanted.
func (a *Attributes) Set(name, value string) {
	const most = 1000
	switch value, i := strings.TrimSpace(value), slices.Index(a.names, name); {
	case value == "":
	case i >= 0:
		a.values[i] = append(a.values[i], value)
	case len(a.names) < most:
		a.names, a.values = append(a.names, name), append(a.values, []string{value})
	}
}

// Get returns the value of the first of the names that is set.
func (a *Attributes) Get(names ...string) string {
	for _, wanted := range names {
		for i, name := range a.names {
			if strings.EqualFold(name, wanted) {
				return a.values[i][0]
			}
		}
	}
	return ""
}

// Of reads attributes in a vocabulary. It notes those that it ignores as
// belonging to the owners, such as "edges".
func Of(d *draft.Draft, place textfile.Place, a *Attributes, v *glossary.Vocabulary, owners string) Record {
	// Most records have the attributes of the one before.
	columns, inOrder, changed := v.MatchAgain(a.names)
	if changed {
		UseColumns(d, place, a.names, columns)
	}
	read := make([]bool, len(a.names))
	for _, c := range inOrder {
		read[c.Index] = c.Field != "id" || v != d.Lexicon.Nodes || c.Mapped // a graph's node is known by its label
		if values := a.values[c.Index]; len(values) > 1 && glossary.IsNumeric(c.Field) && slices.ContainsFunc(values, func(other string) bool { return other != values[0] }) {
			d.Errs.Addf(place, "%q has several values: give one", c.Heading)
		}
	}
	units := a.unitsOf(columns, read, place, d)
	for i, name := range a.names {
		if !read[i] && !slices.Contains(structuralNames, strings.ToLower(name)) {
			d.Listf(name, ignoredAttributes, owners)
		}
	}
	return Record{Draft: d, Place: place, Columns: columns, Cell: func(c glossary.Column) Cell {
		if unit, given := units[c.Field]; given {
			c.Unit = unit
		}
		return Cell{Text: a.values[c.Index][0], Items: a.values[c.Index], Unit: c.Unit}
	}}
}

const ignoredAttributes = "ignored these attributes of the %s (--column NAME=FIELD reads one)"

// structuralNames are read by the formats themselves.
var structuralNames = []string{"id", "label", "name", "source", "target", "key", "pos"}

// unitsOf finds the attributes, such as "length_unit", that give another its unit.
func (a *Attributes) unitsOf(columns glossary.Columns, read []bool, place textfile.Place, d *draft.Draft) map[string]measure.Unit {
	var units map[string]measure.Unit
	for i, name := range a.names {
		if read[i] || !glossary.IsUnitHeading(name) {
			continue
		}
		for _, field := range glossary.FieldsOfUnit(name, i, a.values[i], columns) {
			if units == nil {
				units = map[string]measure.Unit{}
			}
			units[field], read[i] = At(d, place).Unit(field, a.values[i][0]), true
		}
	}
	return units
}

// Without returns the attributes whose names are not unwanted.
func (a *Attributes) Without(unwanted func(name string) bool) *Attributes {
	var kept Attributes
	for i, name := range a.names {
		if !unwanted(name) {
			kept.names, kept.values = append(kept.names, name), append(kept.values, a.values[i])
		}
	}
	return &kept
}

// Names lists the attributes that are set.
func (a *Attributes) Names() []string { return a.names }
