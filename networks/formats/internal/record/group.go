package record

import (
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
)

// Group reads the fields of a risk group. Its spans are one id, or a list that
// is split once the ids are known.
func (r Record) Group() draft.Group {
	group := networks.RiskGroup{ID: r.Name("id"), MTBFHours: r.quantity("mtbf_hours").value, MTTRHours: r.quantity("mttr_hours").value}
	for _, column := range r.Columns["spans"] {
		group.Spans = append(group.Spans, r.Cell(column).parts()...)
	}
	return draft.Group{RiskGroup: group, Place: r.Place}
}
