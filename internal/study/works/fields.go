// Package works is what maintenance finds: the risk of work on spans, and which jobs can share a window.
package works

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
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
		// Sites are given, like the demands of each risk, only by Detail.
		Sites []siteDocument `json:"nodes,omitempty"`
	}
	siteDocument struct {
		Node  string `json:"node"`
		Down  int    `json:"down"`
		Added int    `json:"added"`
	}
	riskDocument struct {
		Cut      string             `json:"cut"`
		Down     int                `json:"down"`
		Units    int                `json:"units"`
		Share    float64            `json:"share"`
		Added    int                `json:"added"`
		Priority int                `json:"priority_down"`
		Demands  []study.DemandDown `json:"demands_down,omitempty"`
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
		entry := fieldDocument{d.Spans[f.Span].ID, f.Type, f.Rerouted, f.Stranded, len(f.Risks), f.Total, f.Added, f.Priority, []riskDocument{}, nil}
		for _, r := range f.Risks {
			entry.Risks = append(entry.Risks, riskDocument{d.Spans[r.Span].ID, r.Down, r.Units, r.Share(), r.Added, r.Priority, nil})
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

// Detail names the demands that each risk takes down, and adds the sites whose
// loss the work makes worse. It takes the fields that the document was made from.
func (doc Fields) Detail(d *design.Design, planner *maintenance.Planner, fields []maintenance.Field) error {
	cuts := slices.Collect(d.Network.Failures(networks.SpanCut))
	for i, f := range fields {
		job, entry := maintenance.Job{Span: f.Span, Type: f.Type, Hours: 1}, &doc.Fields[i]
		var risky []networks.Failure
		for _, r := range f.Risks {
			risky = append(risky, cuts[r.Span])
		}
		losses, err := planner.Down(job, risky...)
		sites, siteErr := planner.SiteRisks(job)
		if err := cmp.Or(err, siteErr); err != nil {
			return err
		}
		for x, loss := range losses {
			entry.Risks[x].Demands = study.DemandsDown(loss)
		}
		for _, s := range sites {
			entry.Sites = append(entry.Sites, siteDocument{d.Network.Nodes[s.Node].ID, s.Down, s.Added})
		}
	}
	return nil
}

// DetailRows are the tables of what Detail adds to one field: each demand that a
// cut could take down, with the worst such cut, and each site.
func (doc Fields) DetailRows(field int) (demands, sites [][]string) {
	demands, sites = [][]string{{"", "Demand at risk", "Units down", "If cut"}}, [][]string{{"", "If this site is lost", "Units down", "Due to the work"}}
	type exposure struct {
		study.DemandDown
		cut string
	}
	var all []exposure
	for _, r := range doc.Fields[field].Risks {
		for _, down := range r.Demands {
			all = append(all, exposure{down, r.Cut})
		}
	}
	slices.SortStableFunc(all, func(a, b exposure) int { return b.Units - a.Units })
	listed := map[string]bool{}
	for _, e := range all {
		if name := study.DemandName(e.ID, e.From, e.To); !listed[name+e.Class.String()] {
			listed[name+e.Class.String()] = true
			demands = append(demands, []string{"", name, words.Number(e.Units) + " of " + words.Number(e.Of), e.cut})
		}
	}
	for _, s := range doc.Fields[field].Sites {
		sites = append(sites, []string{"", s.Node, words.Number(s.Down), words.Number(s.Added)})
	}
	return demands, sites
}
