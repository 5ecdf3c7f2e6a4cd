package works

import (
	"context"
	"strconv"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/routes"
)

// The document that "maintenance --together --json" prints.
type (
	// Together says whether spans may be worked on at the same time.
	Together struct {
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
		apart      float64
	}
)

// Rows gives the result as a table of numbers.
func (doc Together) Rows() [][]any {
	rows := [][]any{{"type", "allowed", "feasible", "orthogonal", "stranded", "joint_risk"}}
	for _, t := range doc.Types {
		rows = append(rows, []any{int(t.Type), strconv.FormatBool(t.Allowed), strconv.FormatBool(t.Feasible), strconv.FormatBool(t.Orthogonal), t.Stranded, t.Risk})
	}
	return rows
}

// NewTogether judges work of each type on all the spans at once.
func NewTogether(ctx context.Context, planner *maintenance.Planner, g *routes.Graph, spans []int, types []maintenance.Type) (Together, error) {
	doc := Together{Spans: g.SpanIDs(spans)}
	for _, t := range types {
		var jobs []maintenance.Job
		for _, k := range spans {
			jobs = append(jobs, maintenance.Job{Span: k, Type: t, Hours: 1})
		}
		r, err := planner.Together(ctx, jobs...)
		if err != nil {
			return doc, err
		}
		doc.Types = append(doc.Types, togetherOfType{t, r.Allowed(), r.Feasible(), r.Orthogonal(), r.Stranded, r.Risk, r.Separate, r.SeparateExposure})
	}
	return doc, nil
}

// Table gives the verdicts in words.
func (doc Together) Table() [][]string {
	rows := [][]string{{"Type", "Risk together", "Risk apart", "May share a window"}}
	for _, t := range doc.Types {
		verdict := "yes"
		if !t.Feasible {
			verdict = "no: " + words.Count(t.Stranded, "unit") + " cannot be rerouted"
		} else if !t.Orthogonal {
			verdict = "no: riskier together than apart"
		}
		rows = append(rows, []string{strconv.Itoa(int(t.Type)), words.Number(t.Risk), words.Number(t.apart), verdict})
	}
	return rows
}
