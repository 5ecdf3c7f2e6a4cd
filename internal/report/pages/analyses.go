package pages

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/audit"
	"github.com/spanplan/spanplan/internal/study/works"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

const worstPairsInReport = 100

func (r *Design) addPairs(ctx context.Context, m report.Mechanism) error {
	r2, err := r.analyzer.R2(ctx, m.ID)
	if err != nil {
		return err
	}
	r.r2, r.pairFigures = append(r.r2, r2), append(r.pairFigures, r.restorabilityFigures(r2, m)...)
	blocks := []report.Block{{Title: "Pairs of cuts, under " + m.Name, Note: "Every pair of cuts is fully restored" + study.ProtectedNote(r.Design) + "."}}
	if r2.Unrestored > 0 {
		if blocks, err = r.pairBlocks(r2, m.Name); err != nil {
			return err
		}
	}
	for _, block := range blocks {
		block.Mechanism = m.ID.String()
		r.pairs = append(r.pairs, block)
	}
	routed, complete, err := r.explorer.AddPairs(ctx, r2)
	if err == nil && !complete && (r.leastRouted == nil || routed < *r.leastRouted) {
		r.leastRouted = &routed
	}
	return err
}

func (r *Design) addSites(ctx context.Context) error {
	for _, m := range r.mechanisms() {
		sites, err := r.analyzer.SiteLosses(ctx, m.ID)
		if err != nil {
			return err
		}
		table := &report.Table{Rows: audit.SiteRows("Site", r.Design, sites)}
		for _, s := range sites {
			table.Show = append(table.Show, report.Site(s.Node))
		}
		r.sites = append(r.sites, report.Block{
			Mechanism: m.ID.String(), Table: table,
			Note: "What the loss of each site does, under " + m.Name + ". No design can save the units that start or end there. Click a site to see it fail.",
		})
	}
	return nil
}

func (r *Design) pairBlocks(r2 *restorability.R2, mechanism string) ([]report.Block, error) {
	heat, err := report.NewHeatMap(r.Design, r2)
	if err != nil {
		return nil, err
	}
	bins := audit.HistogramRows(r2)
	histogram := plot.Chart{
		X: plot.Axis{Label: "Share restored", Categories: bins[0][1:]}, Y: plot.Axis{Label: "Ordered pairs of cuts", Whole: true},
		Series: []plot.Series{{Kind: plot.Bars}}, Width: 600, Height: 470,
	}
	for tenths, pairs := range r2.Histogram {
		histogram.Series[0].Points = append(histogram.Series[0].Points, plot.Point{X: float64(tenths), Y: float64(pairs), Label: words.Count(pairs, "pair")})
	}
	// Fully restored pairs would flatten the rest.
	histogram.Y.Log = r2.Histogram[10] > 20*slices.Max(r2.Histogram[:10])

	worst := &report.Table{Rows: [][]string{{"First cut, then second", "Units down", "Out of", "R2"}}}
	for _, p := range r2.Worst(worstPairsInReport) {
		worst.Rows = append(worst.Rows, []string{study.SpanWithEnds(r.Design, p.First) + ", " + study.SpanWithEnds(r.Design, p.Second), words.Number(p.Down), words.Number(p.Protected), words.Percent(p.R2())})
		worst.Show = append(worst.Show, report.Cut(p.First, p.Second))
	}
	exposed := &report.Table{Rows: [][]string{{"Span", "Working", "Spare", "R2"}}}
	for _, k := range study.OrderBy(r2.PerSpan, func(share float64) float64 { return share })[:min(len(r2.PerSpan), worstPairsInReport)] {
		span := r.Design.Spans[k]
		exposed.Rows = append(exposed.Rows, []string{study.SpanWithEnds(r.Design, k), words.Number(span.Working), words.Number(span.Spare), words.Percent(r2.PerSpan[k])})
		exposed.Show = append(exposed.Show, report.Cut(k))
	}
	under := "Under " + mechanism + "."
	if r2.Unproven > 0 {
		under += " For " + words.Count(r2.Unproven, "pair") + " this is the best routing found, and may be a little low."
	}
	return []report.Block{
		{Title: "R2 of every pair", Note: under + " R2 is the share of two spans' units that is restored.", Half: true, HeatMap: heat},
		{Title: "Pairs by the share restored", Note: under, Half: true, Chart: &histogram},
		{Title: "Worst pairs", Note: "Each is in its worse order.", Half: true, Table: worst},
		{Title: "Most exposed spans", Note: "R2 over all the pairs that include the span.", Half: true, Table: exposed},
	}, nil
}

func (r *Design) mechanismBlocks() []report.Block {
	if len(r.r2) < 2 {
		return nil
	}
	table := &report.Table{Rows: [][]string{{"Mechanism", "How the network reacts", "R1", "R2", "Worst pair", "Units down"}}}
	for _, m := range r.mechanisms() {
		if at := slices.IndexFunc(r.r2, func(r2 *restorability.R2) bool { return r2.Mechanism == m.ID }); at >= 0 {
			r2 := r.r2[at]
			table.Rows = append(table.Rows, []string{m.Name, m.Description, words.Percent(r2.R1), words.Percent(r2.Average), words.Percent(r2.Min), words.Number(r2.Unrestored)})
		}
	}
	return []report.Block{{Title: "Mechanisms compared", Note: "Units down are summed over all ordered pairs of cuts" + study.ProtectedNote(r.Design) + ".", Table: table}}
}

func (r *Design) restorabilityFigures(r2 *restorability.R2, m report.Mechanism) []report.Figure {
	under, whose := "under "+m.Name, "of units"
	if r.Design.Model.ByClass() {
		whose = "of platinum and gold"
	}
	return []report.Figure{
		{Mechanism: m.ID.String(), Label: "R1, after one cut", Value: words.Percent(r2.R1), Detail: whose + " restored"},
		{Mechanism: m.ID.String(), Label: "R2, after two cuts", Value: words.Percent(r2.Average), Detail: under},
		{Mechanism: m.ID.String(), Label: "R2 of the worst pair", Value: words.Percent(r2.Min), Detail: under},
	}
}

var typesOfWork = []struct {
	kind        maintenance.Type
	description string
}{
	{maintenance.TakeDown, "The whole span is out of service, like a cut that is restored."},
	{maintenance.RollToSpare, "Working units move to the span's own spare, and the rest are rerouted."},
	{maintenance.WithdrawSpare, "Only the span's spare is out of service."},
}

func (r *Design) addMaintenance(ctx context.Context) error {
	planner, err := maintenance.NewPlanner(ctx, r.Design, 0, r.Scenario.Checker)
	if err != nil {
		return err
	}
	types, reaction := typesOfWork, " A cut is then restored under fully_adaptive."
	if !study.Adapts(r.Design.Model) {
		types, reaction = types[:1], ""
	}
	for _, work := range types {
		fields, err := planner.Fields(ctx, work.kind)
		if err != nil {
			return err
		}
		r.explorer.AddWork("Type "+works.Names[work.kind], work.description+reaction, fields)
		if work.kind == maintenance.TakeDown {
			r.work = []report.Block{{
				Note:  "What is at risk while a span is taken down for work, should another be cut." + reaction + " Click a span to see its risk field.",
				Table: riskFieldTable(r.Design, fields),
			}}
		}
	}
	return nil
}

func riskFieldTable(d *design.Design, fields []maintenance.Field) *report.Table {
	table := &report.Table{Rows: [][]string{{"Span", "Units rerouted", "Units with no route", "Spans at risk", "Units at risk", "Worst cut", "Units it leaves down"}}}
	for _, k := range study.OrderBy(fields, func(f maintenance.Field) float64 { return -float64(f.Total) }) {
		f, worst, down := fields[k], "-", "-"
		if len(f.Risks) > 0 {
			risk := slices.MaxFunc(f.Risks, func(a, b maintenance.Risk) int { return a.Down - b.Down })
			worst, down = study.SpanWithEnds(d, risk.Span), words.Number(risk.Down)
		}
		table.Rows = append(table.Rows, []string{study.SpanWithEnds(d, f.Span), words.Number(f.Rerouted), words.Number(f.Stranded), words.Number(len(f.Risks)), words.Number(f.Total), worst, down})
		table.Show = append(table.Show, report.Maintained(f.Span))
	}
	return table
}
