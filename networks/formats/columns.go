package formats

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
)

// Columns says which fields a file's own headings and attribute names stand for.
type Columns struct{ mappings []glossary.Mapping }

// ParseColumns reads mappings such as "Lit 100G=installed". The field "ignore"
// leaves a column out. A field may name its table, as "spans.id" does, and its
// unit, as "length (m)" does.
func ParseColumns(mappings ...string) (*Columns, error) {
	var columns Columns
	for _, text := range mappings {
		at := strings.LastIndex(text, "=")
		if at < 0 || strings.TrimSpace(text[:at]) == "" {
			return nil, fmt.Errorf("--column %q is not HEADING=FIELD: write it as in --column 'Lit waves=installed'", text)
		}
		mapping, err := glossary.NewMapping(text[:at], text[at+1:])
		if err != nil {
			return nil, fmt.Errorf("--column %q: %w", text, err)
		}
		columns.mappings = append(columns.mappings, mapping)
	}
	return &columns, nil
}

func (c *Columns) lexicon() *glossary.Lexicon {
	if c == nil {
		return glossary.NewLexicon(nil)
	}
	return glossary.NewLexicon(c.mappings)
}
