// Package works is what maintenance finds: the risk of work on spans, and which jobs can share a window.
package works

import (
	"context"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
)

// The document that "maintenance --json" prints.
type (
	// Fields has the risk field of each span and type of work.
	Fields struct {
		Priority float64         `json:"priority"`
		Fields   []fieldDocument `json:"fields"`
	}
	fieldDocument struct {
		Span     string           `json:"span"`
		Type     maintenance.Type `json:"type"`
		Rerouted int              `json:"rerouted"`
		Stranded int              `json:"stranded"`
		Extent   int              `json:"extent"`
		Total    int              `json:"total"`
		Added    int              `json:"added"`
		Priority int              `json:"priority_total"`
		Risks    []riskDocument   `json:"risks"`
	}
	riskDocument struct {
		Cut      string  `json:"cut"`
		Down     int     `json:"down"`
		Units    int     `json:"units"`
		Share    float64 `json:"share"`
		Added    int     `json:"added"`
		Priority int     `json:"priority_down"`
	}
)

// Names say what each type of work does to a span.
var Names = map[maintenance.Type]string{
	maintenance.WithdrawSpare: "1: spare withdrawn", maintenance.RollToSpare: "2: moved to own spare", maintenance.TakeDown: "3: taken down",
}

// FieldsOf takes no spans to mean all.
func FieldsOf(ctx context.Context, planner *maintenance.Planner, spans []int, t maintenance.Type) (fields []maintenance.Field, err error) {
	if len(spans) == 0 {
		return planner.Fields(ctx, t)
	}
	for _, k := range spans {
		field, err := planner.Field(k, t)
		if err != nil {
			return nil, err
		}
		fields = append(fields, field)
	}
	return fields, nil
}

// NewFields names the spans in risk fields.
func NewFields(d *design.Design, priority float64, fields []maintenance.Field) Fields {
	doc := Fields{Priority: priority, Fields: []fieldDocument{}}
	for _, f := range fields {
		entry := fieldDocument{d.Spans[f.Span].ID, f.Type, f.Rerouted, f.Stranded, len(f.Risks), f.Total, f.Added, f.Priority, []riskDocument{}}
		for _, r := range f.Risks {
			entry.Risks = append(entry.Risks, riskDocument{d.Spans[r.Span].ID, r.Down, r.Units, r.Share(), r.Added, r.Priority})
		}
		doc.Fields = append(doc.Fields, entry)
	}
	return doc
}

// Rows gives the result as a table of numbers.
func (doc Fields) Rows() [][]any {
	rows := [][]any{{"span", "type", "cut", "down", "units", "share", "added", "priority_down"}}
	for _, f := range doc.Fields {
		for _, r := range f.Risks {
			rows = append(rows, []any{f.Span, int(f.Type), r.Cut, r.Down, r.Units, r.Share, r.Added, r.Priority})
		}
	}
	return rows
}
