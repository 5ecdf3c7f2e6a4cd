package cli

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// The document that "maintenance --json" prints.
type (
	fieldsDocument struct {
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

var workNames = map[maintenance.Type]string{
	maintenance.WithdrawSpare: "1: spare withdrawn", maintenance.RollToSpare: "2: moved to own spare", maintenance.TakeDown: "3: taken down",
}

func (a *app) riskFields(ctx context.Context, d *design.Design, planner *maintenance.Planner, f *maintenanceFlags) error {
	spans, err := failedSpans(d.Network, routes.NewGraph(d.Network), f.spans)
	if err != nil {
		return fmt.Errorf("--span: %w", err)
	}
	var byType [][]maintenance.Field
	for _, t := range f.workTypes() {
		a.statusLine(fmt.Sprintf("Cutting every span during work of type %d", t))
		fields, err := fieldsOf(ctx, planner, spans, t)
		if a.statusLine(""); err != nil {
			return err
		}
		byType = append(byType, fields)
	}
	doc := newFieldsDocument(d, float64(f.priority), slices.Concat(byType...))
	return a.present(&f.result, result{print: func() { a.printFields(d, byType, f) }, document: doc, sheet: "Risk fields", rows: doc.rows})
}

func (a *app) printFields(d *design.Design, byType [][]maintenance.Field, f *maintenanceFlags) {
	view := fieldView{d, ""}
	if f.priority > 0 {
		view.priority = fmt.Sprintf("Of the first %.4g%%", 100*f.priority)
	} else if slices.ContainsFunc(d.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Class == networks.Platinum }) {
		view.priority = "Of them platinum"
	}
	a.printf("Risk during work on %s\n", designTitle(d))
	if len(f.spans) == 0 {
		a.printFieldSummary(view, byType, f.worst)
		hint := "See one span's whole field with --span"
		if len(f.result.paths) == 0 {
			hint += ", or save them all with -o fields.csv"
		}
		a.printf("%s.\n", hint)
		return
	}
	for _, field := range slices.Concat(byType...) {
		a.printField(view, field)
	}
}

// fieldsOf takes no spans to mean all.
func fieldsOf(ctx context.Context, planner *maintenance.Planner, spans []int, t maintenance.Type) (fields []maintenance.Field, err error) {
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

func newFieldsDocument(d *design.Design, priority float64, fields []maintenance.Field) fieldsDocument {
	doc := fieldsDocument{Priority: priority, Fields: []fieldDocument{}}
	for _, f := range fields {
		entry := fieldDocument{d.Spans[f.Span].ID, f.Type, f.Rerouted, f.Stranded, len(f.Risks), f.Total, f.Added, f.Priority, []riskDocument{}}
		for _, r := range f.Risks {
			entry.Risks = append(entry.Risks, riskDocument{d.Spans[r.Span].ID, r.Down, r.Units, r.Share(), r.Added, r.Priority})
		}
		doc.Fields = append(doc.Fields, entry)
	}
	return doc
}

func (doc fieldsDocument) rows() [][]any {
	rows := [][]any{{"span", "type", "cut", "down", "units", "share", "added", "priority_down"}}
	for _, f := range doc.Fields {
		for _, r := range f.Risks {
			rows = append(rows, []any{f.Span, int(f.Type), r.Cut, r.Down, r.Units, r.Share, r.Added, r.Priority})
		}
	}
	return rows
}

// fieldView shows risk fields. Their last column is left out unless priority names it.
type fieldView struct {
	design   *design.Design
	priority string
}

func (v fieldView) row(cells ...string) []string {
	if v.priority == "" {
		return cells[:len(cells)-1]
	}
	return cells
}

func (a *app) printFieldSummary(v fieldView, byType [][]maintenance.Field, worst int) {
	rows := [][]string{v.row("Mean over spans", "Spans at risk", "Units at risk", v.priority)}
	anyway := 0
	for _, fields := range byType {
		var extent, total, priority float64
		for _, f := range fields {
			extent, total, priority = extent+float64(len(f.Risks)), total+float64(f.Total), priority+float64(f.Priority)
			anyway = max(anyway, f.Total-f.Added)
		}
		if n := float64(len(fields)); n > 0 {
			rows = append(rows, v.row("Type "+workNames[fields[0].Type], significant(extent/n), significant(total/n), significant(priority/n)))
		}
	}
	a.printSection(rows)
	for _, fields := range byType {
		fields = slices.DeleteFunc(slices.Clone(fields), func(f maintenance.Field) bool { return f.Total == 0 })
		if len(fields) == 0 {
			continue
		}
		slices.SortStableFunc(fields, func(a, b maintenance.Field) int { return b.Total - a.Total })
		rows = [][]string{v.row("Riskiest for type "+strconv.Itoa(int(fields[0].Type)), "Rerouted", "Spans at risk", "Units at risk", v.priority)}
		for _, f := range fields[:min(worst, len(fields))] {
			rows = append(rows, v.row(spanWithEnds(v.design, f.Span), reroutedText(f), strconv.Itoa(len(f.Risks)), number(f.Total), number(f.Priority)))
		}
		a.printSection(rows)
	}
	a.printf("\nA span is at risk if cutting it during the work leaves units down; the units are summed over those cuts.\n")
	if anyway > 0 {
		a.printf("Up to %s of each total would stay down without any work.\n", count(anyway, "unit"))
	}
}

func reroutedText(f maintenance.Field) string {
	if f.Stranded > 0 {
		return fmt.Sprintf("only %s of %s", number(f.Rerouted-f.Stranded), number(f.Rerouted))
	}
	return number(f.Rerouted)
}

func (a *app) printField(v fieldView, f maintenance.Field) {
	a.printf("\n%s, type %s. Units rerouted: %s. At risk: %s, %s.\n",
		spanWithEnds(v.design, f.Span), workNames[f.Type], reroutedText(f), count(len(f.Risks), "span"), count(f.Total, "unit"))
	risks := slices.Clone(f.Risks)
	slices.SortStableFunc(risks, func(a, b maintenance.Risk) int { return b.Down - a.Down })
	rows := [][]string{v.row("", "If cut", "Units down", "Share", "Due to the work", v.priority)}
	for _, r := range risks {
		rows = append(rows, v.row("", spanWithEnds(v.design, r.Span), number(r.Down)+" of "+number(r.Units),
			percent(r.Share()), number(r.Added), number(r.Priority)))
	}
	if len(risks) > 0 {
		a.printTable(rows)
	}
}
