// Package record reads the rows of tables, and the attributes of graphs and maps,
// as the nodes, links, demands and equipment of a draft.
package record

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Record is a table's row or a graph's node or edge, with its fields as text.
// Its methods report their mistakes to the draft.
type Record struct {
	Draft   *draft.Draft
	Place   textfile.Place
	Columns glossary.Columns
	// Cell returns what the record has in a column.
	Cell func(glossary.Column) Cell
	// Offers marks a list of spans that are all yet to be built.
	Offers bool
	// Parse reads a number. If it is nil, numbers are written as in Go.
	Parse measure.Parser
}

// Cell is one value of a record.
type Cell struct {
	Text string
	// Items has the parts of the value, where the file itself keeps them apart.
	Items []string
	// Unit applies unless the text has one of its own.
	Unit measure.Unit
}

// At returns a record without fields, for readers that find their own.
func At(d *draft.Draft, place textfile.Place) Record { return Record{Draft: d, Place: place} }

func (r Record) parser() measure.Parser {
	if r.Parse == nil {
		return parsePlain
	}
	return r.Parse
}

func parsePlain(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a finite number: give one such as 12 or 2.5", text)
	}
	return x, nil
}

// Number reads text as the bare number that the name calls for. Blank text gives nil.
func (r Record) Number(name, text string) *float64 {
	if draft.IsBlank(text) {
		return nil
	}
	x, err := r.parser()(text)
	r.report(name, err)
	return &x
}

// Amount is Number for a value that must be there.
func (r Record) Amount(name, text string) float64 {
	if x := r.Number(name, text); x != nil {
		return *x
	}
	r.reportMissing(name)
	return 0
}

func (r Record) report(name string, err error) {
	if err != nil {
		r.Draft.Errs.Addf(r.Place, "%s %v", name, err)
	}
}

func (r Record) reportMissing(name string) {
	r.Draft.Errs.Addf(r.Place, "%s is missing: give a number, 0 if need be", name)
}

// Name returns the text of a field.
func (r Record) Name(field string) string {
	if !r.Columns.Has(field) {
		return ""
	}
	return textfile.Clean(r.Cell(r.Columns[field][0]).Text)
}

// HasUnit reports whether a field's cell or its column names a unit.
func (r Record) HasUnit(field string) bool {
	return r.Columns.Has(field) && (r.Cell(r.Columns[field][0]).Unit.Given() || measure.IsQuantity(r.Name(field)))
}

func (r Record) isYes(field string) bool {
	switch text := draft.Fold(r.Name(field)); {
	case slices.Contains([]string{"yes", "y", "true", "1"}, text):
		return true
	case !slices.Contains([]string{"no", "n", "false", "0"}, text) && !draft.IsBlank(text):
		r.Draft.Errs.Addf(r.Place, "%s is %q: give yes or no", field, r.Name(field))
	}
	return false
}

// quantity is a number in km, hours, Gb/s or a currency, or as it was written if it has no unit.
type quantity struct {
	value float64
	given bool
	unit  measure.Unit
}

func (q quantity) pointer() *float64 {
	if !q.given {
		return nil
	}
	return &q.value
}

// quantity adds up the columns of a field.
func (r Record) quantity(field string) (sum quantity) {
	for _, column := range r.Columns[field] {
		if q := r.read(field, field, r.Cell(column)); q.given {
			sum = quantity{sum.value + q.value, true, cmp.Or(sum.unit, q.unit)}
		}
	}
	return sum
}

// read converts one cell of a field. Mistakes call it by the name.
func (r Record) read(field, name string, cell Cell) quantity {
	if draft.IsBlank(cell.Text) {
		return quantity{}
	}
	x, unit, err := measure.Read(cell.Text, glossary.KindOf(field), cell.Unit, r.parser())
	if r.report(name, err); err == nil && x != 0 {
		r.Draft.NoteUnit(field, r.Place, unit, cell.Unit)
	}
	return quantity{x, true, unit}
}

func (r Record) whole(name string, x float64) int {
	switch {
	case x != math.Trunc(x):
		r.Draft.Errs.Addf(r.Place, "%s is %v: give a whole number of units", name, x)
	case math.Abs(x) > networks.MaxUnits:
		r.Draft.Errs.Addf(r.Place, "%s is %v, beyond the limit of %d: count in a larger unit", name, x, networks.MaxUnits)
	default:
		return int(x)
	}
	return 0
}

// UseColumns checks the headings of columns that are about to be read.
func UseColumns(d *draft.Draft, place textfile.Place, headings []string, columns glossary.Columns) {
	for _, note := range d.Lexicon.Use(place, headings, columns, &d.Errs) {
		d.Notef("%s", note)
	}
}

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
			items = append(items, draft.SplitList(part)...)
		}
	}
	return items
}

// Unit reads the cell that gives a field its unit. It may be blank, or a word such as "wavelengths".
func (r Record) Unit(field, text string) measure.Unit {
	unit, known := measure.Named(text, glossary.KindOf(field))
	if !known && !draft.IsBlank(text) && (glossary.KindOf(field) != measure.Rate || !measure.IsCount(text)) {
		r.Draft.Errs.Addf(r.Place, "the unit of %s is %q, which is not one of %s: correct it, or convert the number", field, text, glossary.KindOf(field))
	}
	return unit
}
