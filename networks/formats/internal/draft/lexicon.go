package draft

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Ignore is the field of a column that the user has left out.
const Ignore = "ignore"

// Mapping is the user's word on what one heading stands for.
type Mapping struct {
	heading, table, field string
	unit                  measure.Unit
}

// NewMapping reads a target such as "length", "spans.id" or "length (m)".
func NewMapping(heading, target string) (Mapping, error) {
	m := Mapping{heading: textfile.Clean(heading)}
	name, unit, hasUnit := strings.Cut(target, "(")
	m.field = strings.ToLower(strings.TrimSpace(name))
	tables := slices.Sorted(maps.Keys(wordsOf))
	if scope, field, scoped := strings.Cut(m.field, "."); scoped {
		if wordsOf[scope] == nil {
			return m, fmt.Errorf("there is no table %q: use one of %s", scope, strings.Join(tables, ", "))
		}
		m.table, m.field, tables = scope, field, []string{scope}
	}
	fields := []string{Ignore}
	for _, name := range tables {
		fields = append(fields, wordsOf[name].fields...)
	}
	slices.Sort(fields)
	if fields = slices.Compact(fields); !slices.Contains(fields, m.field) {
		return m, fmt.Errorf("there is no field %q: %s", m.field, textfile.Suggest(m.field, fields, "use one of "+strings.Join(fields, ", ")))
	}
	if m.unit, _ = measure.Named(strings.TrimRight(unit, ") "), kindOf[m.field]); hasUnit && !m.unit.Given() {
		return m, fmt.Errorf("%q is not a unit of %s: correct it, or leave it out", strings.TrimRight(unit, ") "), m.field)
	}
	return m, nil
}

// covers lets a mapping leave out the brackets of its heading.
func (m Mapping) covers(heading string) bool {
	bare, _, _ := strings.Cut(strings.ReplaceAll(heading, "[", "("), "(")
	return strings.EqualFold(m.heading, heading) || strings.EqualFold(m.heading, strings.TrimSpace(bare))
}

// Lexicon says what the headings and attribute names of one reading stand for.
type Lexicon struct {
	Nodes, Spans, Demands, Groups, Equipment, Settings *Vocabulary

	mappings []Mapping
	used     map[string]bool // the headings that were read as they were mapped
	seen     map[string]bool
}

// NewLexicon adds the user's mappings to the words that are known.
func NewLexicon(mappings []Mapping) *Lexicon {
	l := &Lexicon{mappings: mappings, used: map[string]bool{}, seen: map[string]bool{}}
	open := func(table string) *Vocabulary {
		return &Vocabulary{words: wordsOf[table], table: table, lexicon: l, known: map[string]Column{}}
	}
	l.Nodes, l.Spans, l.Demands, l.Groups = open("nodes"), open("spans"), open("demands"), open("risk_groups")
	l.Equipment, l.Settings = open("equipment"), open("settings")
	return l
}

// IsMapped reports whether the user has mapped a heading.
func (l *Lexicon) IsMapped(heading string) bool {
	return slices.ContainsFunc(l.mappings, func(m Mapping) bool { return m.covers(heading) })
}

// CheckUsed refuses a mapping that came to nothing.
func (l *Lexicon) CheckUsed() error {
	seen := slices.Sorted(maps.Keys(l.seen))
	for _, m := range l.mappings {
		switch {
		case slices.ContainsFunc(slices.Collect(maps.Keys(l.used)), m.covers):
		case slices.ContainsFunc(seen, m.covers):
			return fmt.Errorf("--column maps %q to %s, which its table does not have: give one of that table's fields", m.heading, m.field)
		default:
			return fmt.Errorf("--column names the heading %q, which none of the tables that were read has: %s", m.heading, textfile.Suggest(m.heading, seen, "check its spelling"))
		}
	}
	return nil
}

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

// UseColumns takes note that columns are about to be read, and refuses those
// whose headings say something that their fields cannot mean.
func (d *Draft) UseColumns(place textfile.Place, headings []string, columns Columns) {
	for _, heading := range headings {
		if len(d.Lexicon.mappings) > 0 && heading != "" {
			d.Lexicon.seen[heading] = true
		}
	}
	for _, c := range columns.InOrder() {
		if c.Mapped {
			d.Lexicon.used[c.Heading] = true
		}
		if first := columns[c.Field][0]; c.Index != first.Index && !slices.Contains(additiveFields, c.Field) {
			d.Errs.Addf(place, "--column maps both %q and %q to %s: map only one", first.Heading, c.Heading, c.Field)
		}
		if c.Field == "build_cost" && c.Unit.Per == measure.Time {
			d.Notef("took %q for a price that is paid once, so give the equipment's prices for the same period", c.Heading)
		}
		if strings.TrimSpace(c.Aside) != "" {
			d.checkAside(place, c)
		}
	}
}

var clockPattern = regexp.MustCompile(`(?i)^(h+\W+)?mm(\W+ss)?$`)

func (d *Draft) checkAside(place textfile.Place, c Column) {
	kind := kindOf[c.Field]
	for _, other := range measure.Kinds {
		if unit := measure.InHeading("("+c.Aside+")", other).Unit; unit.Given() && other != kind && !c.Unit.Given() {
			d.Errs.Addf(place, "the column %q is not in a unit of %s: convert it, or leave it out with --column '%s=ignore'", c.Heading, kind, c.Heading)
			return
		}
	}
	if !measure.IsCount(strings.TrimPrefix(strings.TrimPrefix(c.Aside, "/ "), "per ")) && !clockPattern.MatchString(c.Aside) {
		d.Notef("read %q as %s, and did not take %q for a unit", c.Heading, c.Field, c.Aside)
	}
}
