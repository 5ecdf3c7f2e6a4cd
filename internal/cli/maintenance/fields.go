package maintenance

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/works"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

func riskFields(ctx context.Context, con *console.Console, d *design.Design, planner *maintenance.Planner, f *options) error {
	spans, err := study.ParseSpans(d, f.spans)
	if err != nil {
		return fmt.Errorf("--span: %w", err)
	}
	var byType [][]maintenance.Field
	for _, t := range f.workTypes() {
		con.StatusLine(fmt.Sprintf("Cutting every span during work of type %d", t))
		fields, err := works.FieldsOf(ctx, planner, spans, t)
		if con.StatusLine(""); err != nil {
			return err
		}
		byType = append(byType, fields)
	}
	doc := works.NewFields(d, float64(f.priority), slices.Concat(byType...))
	if len(spans) > 0 {
		if err := doc.Detail(d, planner, slices.Concat(byType...)); err != nil {
			return err
		}
	}
	return output.Present(con, &f.result, output.Result{Print: func() { printFields(con, d, doc, byType, f) }, Document: doc, Sheet: "Risk fields", Rows: doc.Rows})
}

func printFields(con *console.Console, d *design.Design, doc works.Fields, byType [][]maintenance.Field, f *options) {
	view := fieldView{d, ""}
	if f.priority > 0 {
		view.priority = fmt.Sprintf("Of the first %.4g%%", 100*f.priority)
	} else if slices.ContainsFunc(d.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Class == networks.Platinum }) {
		view.priority = "Of them platinum"
	}
	con.Printf("Risk during work on %s\n", study.Title(d))
	con.PrintWarning(study.UnitNote(d.Network))
	if len(f.spans) == 0 {
		printFieldSummary(con, view, byType, f.worst)
		hint := "See one span's whole field with --span"
		if len(f.result.Paths) == 0 {
			hint += ", or save them all with -o fields.csv"
		}
		con.Printf("%s.\n", hint)
		return
	}
	for i, field := range slices.Concat(byType...) {
		printField(con, view, field)
		demands, sites := doc.DetailRows(i)
		con.PrintSome(demands)
		con.PrintSome(sites)
	}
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

func printFieldSummary(con *console.Console, v fieldView, byType [][]maintenance.Field, worst int) {
	rows := [][]string{v.row("Mean over spans", "Spans at risk", "Units at risk", v.priority)}
	anyway := 0
	for _, fields := range byType {
		var extent, total, priority float64
		for _, f := range fields {
			extent, total, priority = extent+float64(len(f.Risks)), total+float64(f.Total), priority+float64(f.Priority)
			anyway = max(anyway, f.Total-f.Added)
		}
		if n := float64(len(fields)); n > 0 {
			rows = append(rows, v.row("Type "+works.Names[fields[0].Type], words.Significant(extent/n), words.Significant(total/n), words.Significant(priority/n)))
		}
	}
	con.PrintSection(rows)
	for _, fields := range byType {
		fields = slices.DeleteFunc(slices.Clone(fields), func(f maintenance.Field) bool { return f.Total == 0 })
		if len(fields) == 0 {
			continue
		}
		slices.SortStableFunc(fields, func(a, b maintenance.Field) int { return b.Total - a.Total })
		rows = [][]string{v.row("Riskiest for type "+strconv.Itoa(int(fields[0].Type)), "Rerouted", "Spans at risk", "Units at risk", v.priority)}
		for _, f := range fields[:min(worst, len(fields))] {
			rows = append(rows, v.row(study.SpanWithEnds(v.design, f.Span), reroutedText(f), strconv.Itoa(len(f.Risks)), words.Number(f.Total), words.Number(f.Priority)))
		}
		con.PrintSection(rows)
	}
	con.Printf("\nA span is at risk if cutting it during the work leaves units down; the units are summed over those cuts.\n")
	if anyway > 0 {
		con.Printf("Up to %s of each total would stay down without any work.\n", words.Count(anyway, "unit"))
	}
}

func reroutedText(f maintenance.Field) string {
	if f.Stranded > 0 {
		return fmt.Sprintf("only %s of %s", words.Number(f.Rerouted-f.Stranded), words.Number(f.Rerouted))
	}
	return words.Number(f.Rerouted)
}

func printField(con *console.Console, v fieldView, f maintenance.Field) {
	con.Printf("\n%s, type %s. Units rerouted: %s. At risk: %s, %s.\n",
		study.SpanWithEnds(v.design, f.Span), works.Names[f.Type], reroutedText(f), words.Count(len(f.Risks), "span"), words.Count(f.Total, "unit"))
	risks := slices.Clone(f.Risks)
	slices.SortStableFunc(risks, func(a, b maintenance.Risk) int { return b.Down - a.Down })
	rows := [][]string{v.row("", "If cut", "Units down", "Share", "Due to the work", v.priority)}
	for _, r := range risks {
		rows = append(rows, v.row("", study.SpanWithEnds(v.design, r.Span), words.Number(r.Down)+" of "+words.Number(r.Units),
			words.Percent(r.Share()), words.Number(r.Added), words.Number(r.Priority)))
	}
	if len(risks) > 0 {
		con.PrintTable(rows)
	}
}
