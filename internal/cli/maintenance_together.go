package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/routes"
)

// The document that "maintenance --together --json" prints.
type (
	togetherDocument struct {
		Spans []string         `json:"spans"`
		Types []togetherOfType `json:"types"`
	}
	togetherOfType struct {
		Type       maintenance.Type `json:"type"`
		Allowed    bool             `json:"allowed"`
		Feasible   bool             `json:"feasible"`
		Orthogonal bool             `json:"orthogonal"`
		Stranded   int              `json:"stranded"`
		Risk       int              `json:"joint_risk"`
		Separate   []int            `json:"separate_risks"`
	}
)

func (a *app) together(ctx context.Context, d *design.Design, planner *maintenance.Planner, f *maintenanceFlags) error {
	g := routes.NewGraph(d.Network)
	spans, err := failedSpans(d.Network, g, f.together)
	if err == nil && len(spans) < 2 {
		err = errors.New("give two different spans or more, as in S01,S07")
	}
	if err != nil {
		return fmt.Errorf("--together: %w", err)
	}
	doc := togetherDocument{Spans: g.SpanIDs(spans)}
	rows := [][]string{{"Type", "Risk together", "Risk apart", "May share a window"}}
	for _, t := range f.workTypes() {
		var jobs []maintenance.Job
		for _, k := range spans {
			jobs = append(jobs, maintenance.Job{Span: k, Type: t, Hours: 1})
		}
		r, err := planner.Together(ctx, jobs...)
		if err != nil {
			return err
		}
		doc.Types = append(doc.Types, togetherOfType{t, r.Allowed(), r.Feasible(), r.Orthogonal(), r.Stranded, r.Risk, r.Separate})
		verdict := "yes"
		if !r.Feasible() {
			verdict = "no: " + count(r.Stranded, "unit") + " cannot be rerouted"
		} else if !r.Orthogonal() {
			verdict = "no: riskier together than apart"
		}
		rows = append(rows, []string{strconv.Itoa(int(t)), number(r.Risk), number(r.SeparateExposure), verdict})
	}
	return a.present(&f.result, result{document: doc, sheet: "Together", rows: doc.rows, print: func() {
		a.printf("Work on %s together, in %s\n", strings.Join(doc.Spans, ", "), designTitle(d))
		a.printSection(rows)
		a.printf("\n%s\n", riskNote)
	}})
}

func (doc togetherDocument) rows() [][]any {
	rows := [][]any{{"type", "allowed", "feasible", "orthogonal", "stranded", "joint_risk"}}
	for _, t := range doc.Types {
		rows = append(rows, []any{int(t.Type), strconv.FormatBool(t.Allowed), strconv.FormatBool(t.Feasible), strconv.FormatBool(t.Orthogonal), t.Stranded, t.Risk})
	}
	return rows
}
