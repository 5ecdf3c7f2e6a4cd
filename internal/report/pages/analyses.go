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
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

const worstPairsInReport = 100

func (r *Design) addPairs(ctx context.Context, m report.Mechanism) error {
	r2, err := r.analyzer.R2(ctx, m.ID)
	if err != nil {
		return err
	}
	if m == r.mechanisms()[0] {
		if r.worstPair, err = r.findWorstPair(ctx, r2); err != nil {
			return err
		}
	}
	r.r2[m.ID] = r2
	routed, complete, err := r.explorer.AddPairs(ctx, r2)
	if err == nil && !complete && (r.leastRouted == nil || routed < *r.leastRouted) {
		r.leastRouted = &routed
	}
	return err
}

// findWorstPair looks among R2's worst pairs for the one that takes most traffic down. That need
// not be the first, since R2 counts a unit on each cut span that it crosses.
func (r *Design) findWorstPair(ctx context.Context, r2 *restorability.R2) (worst *restorability.Aftermath, err error) {
	restorer, cuts := r.analyzer.NewRestorer(), slices.Collect(r.built.Network.Failures(networks.SpanCut))
	for _, p := range r2.Worst(worstPairsInReport) {
		if worst != nil && p.Down <= worst.UnitsDown && !r.built.Model.ByClass() {
			break
		}
		after, err := restorer.Losses(ctx, r2.Mechanism, cuts[p.First], cuts[p.Second])
		if err != nil {
			return nil, err
		}
		if worst == nil || after.UnitsDown > worst.UnitsDown {
			worst = after
		}
	}
	return worst, nil
}

func (r *Design) addSites(ctx context.Context) error {
	for _, m := range r.mechanisms() {
		sites, err := r.analyzer.SiteLosses(ctx, m.ID)
		if err != nil {
			return err
		}
		r.sites[m.ID] = sites
	}
	return nil
}

// restorabilityBlocks has all that depends on the mechanism, for each mechanism.
func (r *Design) restorabilityBlocks() (all []report.Block, err error) {
	for _, m := range r.mechanisms() {
		blocks := []report.Block{{Note: "This page leaves these pairs of cuts out: the note under the map says how to have them."}}
		if r2 := r.r2[m.ID]; r2 != nil {
			blocks[0] = report.Block{Title: m.Name, Note: m.Description, Figures: r.restorabilityFigures(r2)}
			more, err := r.pairBlocks(r2)
			if err != nil {
				return nil, err
			}
			blocks = append(blocks, more...)
		}
		if sites := r.sites[m.ID]; sites != nil {
			blocks = append(blocks, r.siteBlock(sites))
		}
		for _, block := range blocks {
			block.When = m.ID.String()
			all = append(all, block)
		}
	}
	return all, nil
}

func (r *Design) siteBlock(sites []restorability.SiteLoss) report.Block {
	n := r.built.Network
	table := &report.Table{Rows: [][]string{{"Site", measured(n, "Through traffic"), measured(n, "Of that, down"), measured(n, "Ending there")}}}
	for _, s := range sites {
		table.Rows = append(table.Rows, []string{n.Nodes[s.Node].ID, study.Amount(n, s.Transit), study.Amount(n, s.Down), study.Amount(n, s.Ending)})
		table.Show = append(table.Show, report.Site(s.Node))
	}
	return report.Block{Title: "Lost sites", Note: "No design can save the traffic that ends at a lost site. Click a site to see it fail.", Table: table}
}

func (r *Design) pairBlocks(r2 *restorability.R2) ([]report.Block, error) {
	if r2.Unrestored == 0 {
		return nil, nil
	}
	n := r.built.Network
	heat, err := report.NewHeatMap(r.built, r2)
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

	worst := &report.Table{Rows: [][]string{{"First cut, then second", measured(n, "Down"), "Out of", "R2"}}}
	for _, p := range r2.Worst(worstPairsInReport) {
		worst.Rows = append(worst.Rows, []string{study.SpanWithEnds(r.built, p.First) + ", " + study.SpanWithEnds(r.built, p.Second), study.Amount(n, p.Down), study.Amount(n, p.Protected), words.Percent(p.R2())})
		worst.Show = append(worst.Show, report.Cut(p.First, p.Second))
	}
	exposed := &report.Table{Rows: [][]string{{"Span", measured(n, "Working"), "Spare", "R2"}}}
	for _, k := range study.OrderBy(r2.PerSpan, func(share float64) float64 { return share })[:min(len(r2.PerSpan), worstPairsInReport)] {
		span := r.built.Spans[k]
		exposed.Rows = append(exposed.Rows, []string{study.SpanWithEnds(r.built, k), study.Amount(n, span.Working), study.Amount(n, span.Spare), words.Percent(r2.PerSpan[k])})
		exposed.Show = append(exposed.Show, report.Cut(k))
	}
	meaning := "R2 is the share of the traffic on two cut spans that is restored."
	if r2.Unproven > 0 {
		meaning += " For " + words.Count(r2.Unproven, "pair") + " this is the best routing found, and may be a little low."
	}
	counting := "Each is in its worse order."
	if !study.ByDemand(r.built.Model) {
		counting += " Traffic that crosses both spans counts on each."
	}
	return []report.Block{
		{Title: "R2 of every pair", Note: meaning, Half: true, HeatMap: heat},
		{Title: "Pairs by the share restored", Half: true, Chart: &histogram},
		{Title: "Worst pairs", Note: counting, Half: true, Table: worst},
		{Title: "Most exposed spans", Note: "R2 over all the pairs that include the span.", Half: true, Table: exposed},
	}, nil
}

func (r *Design) mechanismBlocks() []report.Block {
	if len(r.r2) < 2 {
		return nil
	}
	table := &report.Table{Rows: [][]string{{"Mechanism", "How the network reacts", "R1", "R2", "Worst pair", "Units down"}}}
	for _, m := range r.mechanisms() {
		if r2 := r.r2[m.ID]; r2 != nil {
			table.Rows = append(table.Rows, []string{m.Name, m.Description, words.Percent(r2.R1), words.Percent(r2.Average), words.Percent(r2.Min), words.Number(r2.Unrestored)})
		}
	}
	return []report.Block{{Title: "Mechanisms compared", Note: "Units down are summed over all ordered pairs of cuts" + study.ProtectedNote(r.built) + ".", Table: table}}
}

func (r *Design) restorabilityFigures(r2 *restorability.R2) []report.Figure {
	whose := "of traffic restored"
	if r.built.Model.ByClass() {
		whose = "of platinum and gold restored"
	}
	return []report.Figure{
		{Label: "R1, after one cut", Value: words.Percent(r2.R1), Detail: whose},
		{Label: "R2, after two cuts", Value: words.Percent(r2.Average), Detail: whose},
		{Label: "R2 of the worst pair", Value: words.Percent(r2.Min), Detail: whose},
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
	planner, err := maintenance.NewPlanner(ctx, r.built, 0, r.Scenario.Checker)
	if err != nil {
		return err
	}
	types, reaction := typesOfWork, " A cut is then restored by fully adaptive rerouting."
	if !study.Adapts(r.built.Model) {
		types, reaction = types[:1], ""
	} else if r.abridged() {
		types = types[:1]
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
				Table: riskFieldTable(r.built, fields),
			}}
		}
	}
	return nil
}

func riskFieldTable(d *design.Design, fields []maintenance.Field) *report.Table {
	n := d.Network
	table := &report.Table{Rows: [][]string{{"Span", measured(n, "Rerouted"), "With no route", "Spans at risk", measured(n, "At risk"), "Worst cut", "It leaves down"}}}
	for _, k := range study.OrderBy(fields, func(f maintenance.Field) float64 { return -float64(f.Total) }) {
		f, worst, down := fields[k], "-", "-"
		if len(f.Risks) > 0 {
			risk := slices.MaxFunc(f.Risks, func(a, b maintenance.Risk) int { return a.Down - b.Down })
			worst, down = study.SpanWithEnds(d, risk.Span), study.Amount(n, risk.Down)
		}
		table.Rows = append(table.Rows, []string{study.SpanWithEnds(d, f.Span), study.Amount(n, f.Rerouted), study.Amount(n, f.Stranded), words.Number(len(f.Risks)), study.Amount(n, f.Total), worst, down})
		table.Show = append(table.Show, report.Maintained(f.Span))
	}
	return table
}
