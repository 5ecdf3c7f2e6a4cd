package report

import (
	"slices"

	"github.com/spanplan/spanplan/analysis/maintenance"
)

type (
	workData struct {
		Name        string      `json:"name"`
		Description string      `json:"description"`
		Fields      []fieldData `json:"fields"`
	}
	fieldData struct {
		Extent   int `json:"extent"`
		Total    int `json:"total"`
		Rerouted int `json:"rerouted"`
		Stranded int `json:"stranded"`
		// Risks has, the worst first, a span that is cut, the units then down,
		// and the units that those are a share of.
		Risks [][3]int `json:"risks,omitempty"`
	}
)

// AddWork embeds the risk field of every span under one type of maintenance.
func (e *Explorer) AddWork(name, description string, fields []maintenance.Field) {
	work := workData{Name: name, Description: description}
	for _, field := range fields {
		data := fieldData{Extent: len(field.Risks), Total: field.Total, Rerouted: field.Rerouted, Stranded: field.Stranded}
		risks := slices.SortedStableFunc(slices.Values(field.Risks), func(a, b maintenance.Risk) int { return b.Down - a.Down })
		for _, r := range risks[:min(len(risks), 1+e.limits.risks/len(fields))] {
			data.Risks = append(data.Risks, [3]int{r.Span, r.Down, r.Units})
		}
		work.Fields = append(work.Fields, data)
	}
	e.data.Risks = append(e.data.Risks, work)
}
