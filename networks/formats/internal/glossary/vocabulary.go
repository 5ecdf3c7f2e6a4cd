package glossary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Vocabulary is the part of a lexicon that serves one kind of table.
type Vocabulary struct {
	*words
	table   string
	lexicon *Lexicon
	known   map[string]Column
	last    struct {
		names   []string
		columns Columns
		inOrder []Column
	}
}

// Match picks the columns to read: for each field those that the user mapped,
// or else the best known one, with any others that add to it.
func (v *Vocabulary) Match(headings []string) Columns {
	columns := Columns{}
	for i, heading := range headings {
		column := v.Column(heading)
		column.Index = i
		switch rivals := columns[column.Field]; {
		case column.Field == "":
		case len(rivals) == 0, column.addsTo(rivals[0]):
			columns[column.Field] = append(rivals, column)
		case column.rank < rivals[0].rank:
			columns[column.Field] = []Column{column}
		}
	}
	return columns
}

// MatchAgain is Match for the attributes of one item after another, which mostly
// have the same names. It also gives the columns in order, and says whether they are new.
func (v *Vocabulary) MatchAgain(names []string) (columns Columns, inOrder []Column, changed bool) {
	if changed = !slices.Equal(names, v.last.names) || v.last.columns == nil; changed {
		v.last.names, v.last.columns = names, v.Match(names)
		v.last.inOrder = v.last.columns.InOrder()
	}
	return v.last.columns, v.last.inOrder, changed
}

// addsTo is true of several lists of ducts, and of counts of 100G and 400G.
func (c Column) addsTo(other Column) bool {
	return c.Field == "risk_groups" || c.Field == ForecastField && c.Year != other.Year || c.Mapped && other.Mapped || c.Unit.Card && other.Unit.Card && c.Unit.Size != other.Unit.Size && c.rank == other.rank
}

// Column says what a heading stands for.
func (v *Vocabulary) Column(heading string) Column {
	const mostRemembered = 10_000
	column, known := v.known[heading]
	if !known && heading != "" {
		if column = v.lookUp(heading); len(v.known) < mostRemembered {
			v.known[heading] = column
		}
	}
	return column
}

func (v *Vocabulary) lookUp(heading string) Column {
	c := Column{Heading: heading}
	var given measure.Unit
	for _, m := range v.lexicon.mappings {
		if m.covers(heading) && cmp.Or(m.table, v.table) == v.table && (m.field == Ignore || slices.Contains(v.fields, m.field)) {
			c.Field, c.Mapped, c.rank, given = m.field, true, -1, m.unit
		}
	}
	if !c.Mapped {
		c.Field, c.rank = v.find(heading)
		if v.table == "demands" && strings.ContainsAny(heading, "0123456789") {
			if year, is := v.yearColumn(heading); is {
				c.Field, c.rank, c.Year = ForecastField, 0, year
			}
		}
	}
	if kind := kindOf[c.Field]; kind != measure.None {
		if c.Field == ForecastField {
			_, heading, _ = YearIn(heading)
		}
		parts := measure.InHeading(heading, kind)
		if c.Unit, c.Aside = parts.Unit, parts.Aside; given.Given() {
			c.Unit, c.Aside = given, ""
		}
	}
	if (c.Field == "cost" || c.Field == "build_cost") && c.Unit.Per == measure.Length {
		c.Field += "_per_km"
	}
	return c
}

// find knows a heading as it stands, or once its unit is taken out.
func (v *Vocabulary) find(heading string) (field string, rank int) {
	const longest, afterPlainNames = 100, 10_000
	if m, known := v.meanings[table.Heading(heading)]; known || len(heading) > longest {
		return m.field, m.rank
	}
	if m := v.meanings[strings.TrimRight(table.Heading(heading), "0123456789")]; m.field == "risk_groups" { // SRLG 1, SRLG 2
		return m.field, m.rank
	}
	for _, kind := range measure.Kinds {
		parts := measure.InHeading(heading, kind)
		if !parts.Unit.Given() {
			continue
		}
		m, known := v.meanings[table.Heading(parts.Name)]
		if parts.Name == "" || kind == measure.Rate && measure.IsCount(parts.Name) {
			for _, field := range bareUnitFields[kind] {
				if slices.Contains(v.fields, field) && (kind != measure.Money || parts.Unit.Currency != "") {
					m.field, known = field, true
				}
			}
		}
		if known && kindOf[m.field] == kind {
			return m.field, afterPlainNames + m.rank
		}
	}
	return "", 0
}

// Misspelt returns the field, of those without a column, that a heading comes close to.
func (v *Vocabulary) Misspelt(heading string, columns Columns) string {
	const shortest = 4
	if len(heading) < shortest {
		return ""
	}
	return textfile.Nearest(heading, slices.DeleteFunc(slices.Clone(v.fields), func(field string) bool {
		return columns.Has(field) || slices.Contains(likeOtherWords, field)
	}))
}
