// Package glossary says which field a heading or an attribute name stands for, and in what unit.
package glossary

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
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

// Use takes note that columns are about to be read, and refuses those whose
// headings say something that their fields cannot mean. It returns what it assumed.
func (l *Lexicon) Use(place textfile.Place, headings []string, columns Columns, errs *textfile.Errors) (notes []string) {
	for _, heading := range headings {
		if len(l.mappings) > 0 && heading != "" {
			l.seen[heading] = true
		}
	}
	for _, c := range columns.InOrder() {
		if c.Mapped {
			l.used[c.Heading] = true
		}
		if first := columns[c.Field][0]; c.Index != first.Index && !slices.Contains(additiveFields, c.Field) {
			errs.Addf(place, "--column maps both %q and %q to %s: map only one", first.Heading, c.Heading, c.Field)
		}
		if c.Field == "build_cost" && c.Unit.Per == measure.Time {
			notes = append(notes, fmt.Sprintf("took %q for a price that is paid once, so give the equipment's prices for the same period", c.Heading))
		}
		if strings.TrimSpace(c.Aside) != "" {
			notes = append(notes, checkAside(place, c, errs)...)
		}
	}
	return notes
}

var clockPattern = regexp.MustCompile(`(?i)^(h+\W+)?mm(\W+ss)?$`)

func checkAside(place textfile.Place, c Column, errs *textfile.Errors) (notes []string) {
	kind := kindOf[c.Field]
	for _, other := range measure.Kinds {
		if unit := measure.InHeading("("+c.Aside+")", other).Unit; unit.Given() && other != kind && !c.Unit.Given() {
			errs.Addf(place, "the column %q is not in a unit of %s: convert it, or leave it out with --column '%s=ignore'", c.Heading, kind, c.Heading)
			return nil
		}
	}
	if !measure.IsCount(strings.TrimPrefix(strings.TrimPrefix(c.Aside, "/ "), "per ")) && !clockPattern.MatchString(c.Aside) {
		return []string{fmt.Sprintf("read %q as %s, and did not take %q for a unit", c.Heading, c.Field, c.Aside)}
	}
	return nil
}
