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

// costliestFailures is how many single failures, and how many pairs, a design's page lists.
const costliestFailures = 12

func (r *Design) addAvailability(ctx context.Context) error {
	if !slices.ContainsFunc(r.built.Spans, func(s design.Span) bool { return s.Working > 0 }) {
		return nil
	}
	result, err := availability.Analyse(ctx, r.built, r.Scenario, costliestFailures)
	if err == nil {
		r.uptime = uptime.NewAvailability(r.built, r.Scenario, result, r.SLA)
	}
	return err
}

// Availability is the page on what the command "availability" found.
func Availability(d *design.Design, doc *uptime.Availability) *report.Page {
	n := d.AsBuilt().Network
	var services []service
	name := report.Namer(doc.Demands, keyOfFigures)
	for i, f := range doc.Demands {
		services = append(services, service{name: name(keyOfFigures(f)), network: n, units: f.Units, uptime: &doc.Demands[i], target: targetOf(doc, f)})
	}
	marks := report.Marks{TagMeans: "share of all traffic lost", HighlightMeans: "in the costliest failures"}
	for _, f := range doc.WorstSingles {
		if f.OnlySpans {
			marks.Tags = append(marks.Tags, report.Tag{Span: f.Failed[0], Text: words.Percent(min(1, f.Loss/doc.Loss))})
		}
	}
	for _, f := range slices.Concat(doc.WorstSingles, doc.WorstPairs) {
		if f.OnlySpans {
			marks.Highlighted = append(marks.Highlighted, f.Failed...)
		}
	}
	return &report.Page{
		Title: title(n), Subtitle: "Availability of " + extent(n),
		Answers: []report.Answer{meanAnswer(services, doc), targetsAnswer(services, doc), causesAnswer(doc)},
		Sections: filled([]report.Section{
			{Title: "Map", Blocks: []report.Block{{Map: report.NewMarkedMap(d, false, marks)}}},
			{Title: servicesTitle, Blocks: serviceBlocks(services)},
			{Title: "Availability", Blocks: availabilityBlocks(d, doc)},
		}),
	}
}

func meanAnswer(services []service, doc *uptime.Availability) report.Answer {
	a := report.Answer{Question: "How available it is", Headline: available(doc.Overall) + " on average", Section: "Availability"}
	a.Lines = []report.Line{{Text: "That is " + downtime(doc.Overall) + " down a year."}}
	if len(services) > 1 {
		best := slices.MinFunc(services, func(a, b service) int { return cmp.Compare(a.unavailability(), b.unavailability()) })
		a.Lines = append(a.Lines, report.Line{Text: "The best service, " + best.name + ", is down " + downtime(*best.uptime) + " a year."})
	}
	return a
}

func causesAnswer(doc *uptime.Availability) report.Answer {
	c := doc.Causes
	a := report.Answer{Question: "What takes it down", Headline: "Nothing short of three failures at once", Tone: report.Good, Section: "Availability"}
	if total := c.Single + c.Dual + c.Restoring; total > 0 {
		parts := []float64{c.Single, c.Dual, c.Restoring}
		most := slices.Index(parts, slices.Max(parts))
		a.Headline, a.Tone = []string{"Single failures", "Two failures at once", "Waits for rerouting"}[most]+" cause "+words.Percent(parts[most]/total)+" of the time down", ""
	}
	worst := slices.Concat(doc.WorstSingles, doc.WorstPairs)
	slices.SortStableFunc(worst, func(a, b uptime.Failure) int { return cmp.Compare(b.Loss, a.Loss) })
	for _, f := range firstFew(worst) {
		a.Lines = append(a.Lines, report.Line{Text: words.Percent(min(1, f.Loss/doc.Loss)) + " of it is due to " + strings.Join(f.Names, " with ") + "."})
	}
	return a
}

// availabilityBlocks has the researcher's figures.
func availabilityBlocks(d *design.Design, doc *uptime.Availability) []report.Block {
	if doc == nil {
		return nil
	}
	facts := doc.Assumptions.Rows(d.Model)
	switch doc.Routing {
	case failures.Shortest:
		facts = append(facts, []string{"Routes", "the design has none, so each demand follows its shortest"})
	case failures.PerSpan:
		facts = append(facts, []string{"Routes", "the design has none, so each span's units count as one demand"})
	}
	for _, note := range study.UnitNote(d.Network) {
		facts = append(facts, []string{"Units", note})
	}
	worstFirst := slices.SortedStableFunc(slices.Values(doc.Demands), func(a, b uptime.Figures) int { return cmp.Compare(b.Unavailability, a.Unavailability) })
	blocks := []report.Block{
		{Title: "Assumptions and results", Note: strings.Join(doc.Lapse.Sentences("the design"), " "), Half: true, Facts: append(facts, doc.SummaryRows()...)},
		{Title: "Demands by time down", Half: true, Chart: downtimeChart(worstFirst)},
	}
	add := func(title, note string, half bool, rows [][]string) {
		if len(rows) > 1 {
			blocks = append(blocks, report.Block{Title: title, Note: note, Half: half, Table: &report.Table{Rows: rows}})
		}
	}
	add("Costliest single failures", "", true, uptime.FailureRows("Failure", doc.WorstSingles, doc.Loss))
	add("Costliest pairs of failures", "", true, uptime.FailureRows("Failures", doc.WorstPairs, doc.Loss))
	if len(doc.Classes) > 1 {
		add("By class", "", false, uptime.FiguresRows("Class", doc.Classes))
	}
	add("By demand", "The least available come first. The last two columns are the chances of that many outages in a year.", false, uptime.FiguresRows("Demand", worstFirst))
	return blocks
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
