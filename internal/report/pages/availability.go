package pages

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

func (r *Design) addAvailability(ctx context.Context) error {
	if !slices.ContainsFunc(r.Design.Spans, func(s design.Span) bool { return s.Working > 0 }) {
		return nil
	}
	result, err := availability.Analyse(ctx, r.Design, r.Scenario, 0)
	if err != nil {
		return err
	}
	doc := uptime.NewAvailability(r.Design, r.Scenario, result, 0)
	facts := doc.Assumptions.Rows(r.Design.Model)
	switch result.Routing {
	case failures.Shortest:
		facts = append(facts, []string{"Routes", "the design has none, so each demand follows its shortest"})
	case failures.PerSpan:
		facts = append(facts, []string{"Routes", "the design has none, so each span's units count as one demand"})
	}
	slices.SortStableFunc(doc.Demands, func(a, b uptime.Figures) int { return cmp.Compare(b.Unavailability, a.Unavailability) })
	r.uptime = []report.Block{
		{Title: "Assumptions and results", Note: strings.Join(doc.Lapse.Sentences("the design"), " "), Half: true, Facts: append(facts, doc.SummaryRows()...)},
		{Title: "Demands by time down", Half: true, Chart: downtimeChart(doc.Demands)},
	}
	if len(doc.Classes) > 1 {
		r.uptime = append(r.uptime, report.Block{Title: "By class", Table: &report.Table{Rows: uptime.FiguresRows("Class", doc.Classes)}})
	}
	r.uptime = append(r.uptime, report.Block{
		Title: "By demand", Note: "The least available come first. The last two columns are the chances of that many outages in a year.",
		Table: &report.Table{Rows: uptime.FiguresRows("Demand", doc.Demands)},
	})

	figure := report.Figure{Label: "Mean time down a year", Value: words.Significant(doc.Overall.Minutes) + " min", Detail: "under " + r.Scenario.Mechanism.String()}
	if !study.Adapts(r.Design.Model) {
		figure.Detail = "under " + r.mechanisms()[0].Name
	}
	if doc.Lapse != nil {
		figure.Detail += ", which does not keep the design's promise"
	}
	// A figure that the states left out could well double must not pass for the whole.
	if doc.Overall.ErrorBound > doc.Mean {
		figure.Value = "≥ " + figure.Value
	}
	r.uptimeFigures = []report.Figure{figure}
	return nil
}

func downtimeChart(worstFirst []uptime.Figures) *plot.Chart {
	const mostSteps = 200
	steps := []plot.Point{{}}
	for rank, demand := range slices.Backward(worstFirst) {
		if rank%(1+len(worstFirst)/mostSteps) == 0 {
			steps = append(steps, plot.Point{X: demand.Minutes, Y: 1 - float64(rank)/float64(len(worstFirst))})
		}
	}
	return &plot.Chart{
		X: plot.Axis{Label: "Minutes down a year, at most"}, Y: plot.Axis{Label: "Demands", Percent: true},
		Series: []plot.Series{{Kind: plot.Steps, Points: steps}}, Width: 600, Height: 240,
	}
}
