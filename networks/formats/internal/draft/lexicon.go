package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// Mapping is the user's word on what one heading stands for.
type Mapping struct{ heading, field string }

// NewMapping checks that the field exists.
func NewMapping(heading, field string) (Mapping, error) {
	fields := []string{"ignore"}
	for _, v := range []Vocabulary{SpanWords, DemandWords, NodeWords, GroupWords} {
		fields = append(fields, v.FieldsBut(nil)...)
	}
	slices.Sort(fields)
	fields = slices.Compact(fields)
	if field = strings.TrimSpace(field); !slices.Contains(fields, field) {
		return Mapping{}, fmt.Errorf("there is no field %q: %s", field, textfile.Suggest(field, fields, "use one of "+strings.Join(fields, ", ")))
	}
	return Mapping{textfile.Clean(heading), field}, nil
}

// Lexicon holds the user's mappings for one reading.
type Lexicon struct {
	mappings []Mapping
	used     map[Mapping]bool
}

// NewLexicon starts a reading.
func NewLexicon(mappings []Mapping) *Lexicon { return &Lexicon{mappings, map[Mapping]bool{}} }

// Rename replaces a mapped heading by its field.
func (l *Lexicon) Rename(heading string) string {
	for _, m := range l.mappings {
		if strings.EqualFold(m.heading, heading) {
			l.used[m] = true
			return m.field
		}
	}
	return heading
}

// CheckUsed refuses a mapping that met no heading.
func (l *Lexicon) CheckUsed() error {
	for _, m := range l.mappings {
		if !l.used[m] {
			return fmt.Errorf("--column names the heading %q, which no table has: check its spelling", m.heading)
		}
	}
	return nil
}
