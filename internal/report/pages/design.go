// Package pages puts what the studies found on the pages of package report.
package pages

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

// Design gathers the page on a verified design.
type Design struct {
	Design   *design.Design
	Drawing  *report.Map
	File     string
	Scenario failures.Scenario
	// Chosen says that the user named the scenario's mechanism.
	Chosen bool
	// Status is told what is being analysed, and Warn what the page leaves out for want of time.
	Status, Warn func(text string)

	analyzer *restorability.Analyzer
	explorer *report.Explorer
	r2       []*restorability.R2
	// leastRouted is, if not every pair's routes are held, the fewest that a mechanism has.
	leastRouted *int

	// What the analyses have added to the page.
	pairs, sites, work, uptime []report.Block
	pairFigures, uptimeFigures []report.Figure
}

// reportStep is an analysis that a page can do without.
type reportStep struct {
	name string
	run  func(context.Context) error
}

// Build always gives the map and the single cuts. What else has not finished when
// limited ends is left out, and the page says so.
func (r *Design) Build(ctx, limited context.Context) (page *report.Page, err error) {
	defer r.Status("")
	if r.analyzer, err = restorability.NewAnalyzer(ctx, r.Design, r.Scenario.Checker); err != nil {
		return nil, err
	}
	r.explorer = report.NewExplorer(r.Drawing, r.analyzer, filepath.Base(r.File))
	var pairSteps []reportStep
	for _, m := range r.mechanisms() {
		if err := r.explorer.AddMechanism(ctx, m); err != nil {
			return nil, err
		}
		pairSteps = append(pairSteps, reportStep{"pairs of cuts (" + m.Name + ")", func(ctx context.Context) error { return r.addPairs(ctx, m) }})
	}
	steps := slices.Concat(pairSteps[:1], []reportStep{{"availability", r.addAvailability}, {"maintenance", r.addMaintenance}, {"lost sites", r.addSites}}, pairSteps[1:])
	unfinished, err := r.runSteps(ctx, limited, steps)
	if err != nil {
		return nil, err
	}
	if r.leastRouted != nil {
		r.explorer.Notes = append(r.explorer.Notes, fmt.Sprintf("Of the pairs of cuts that affect each other, this page holds the routes of the worst only: "+
			"at least %s under each mechanism. 'spanplan restore' gives the rest.", words.Number(*r.leastRouted)))
	}
	if len(unfinished) > 0 {
		text := "Time ran out for " + strings.Join(unfinished, ", ") + ". For the whole page, run 'spanplan report' with a longer --time-limit."
		r.explorer.Notes = append(r.explorer.Notes, text)
		r.Status("")
		r.Warn(text)
	}
	return r.page(ctx)
}

func (r *Design) runSteps(ctx, limited context.Context, steps []reportStep) (unfinished []string, err error) {
	for _, step := range steps {
		r.Status("Analysing " + step.name)
		if err = limited.Err(); err == nil {
			err = step.run(limited)
		}
		if err != nil && (ctx.Err() != nil || limited.Err() == nil) {
			return nil, cmp.Or(ctx.Err(), err)
		} else if err != nil {
			unfinished = append(unfinished, step.name)
		}
	}
	return unfinished, nil
}

// mechanisms starts with the one that the page opens with.
func (r *Design) mechanisms() []report.Mechanism {
	if !study.Adapts(r.Design.Model) {
		return []report.Mechanism{{ID: restorability.Optimal, Name: "fixed protection", Description: r.Design.Model.Traits().Reaction}}
	}
	var all []report.Mechanism
	for _, id := range slices.Backward(restorability.Mechanisms()) {
		m := report.Mechanism{ID: id, Name: id.String(), Description: words.Sentence(study.MechanismMeanings[id]) + "."}
		if r.Chosen && m.ID == r.Scenario.Mechanism {
			all = slices.Insert(all, 0, m)
		} else {
			all = append(all, m)
		}
	}
	return all
}

func (r *Design) page(ctx context.Context) (*report.Page, error) {
	d, n := r.Design, r.Design.Network
	p := &report.Page{
		Title: cmp.Or(n.Name, "Network"), Verdict: "Verified", Explorer: r.explorer,
		Subtitle: fmt.Sprintf("%s design: %s, %s, %s", d.Model, words.Count(len(n.Nodes), "node"), words.Count(len(n.Spans), "span"), words.Count(len(n.Demands), "demand")),
	}
	survives := promise.Of(d, d.Unprotected)
	if p.Lead = survives.Sentences(); survives.Caveat() != "" {
		p.Verdict, p.Failed = words.Sentence(survives.Caveat()), survives.ProtectsNothing()
		p.Partial = !p.Failed
	}
	if d.Model.Traits().Stated {
		verdict, err := restorability.Verify(ctx, d, r.Scenario.Checker)
		if err != nil {
			return nil, err
		}
		if p.Subtitle = strings.Replace(p.Subtitle, "design", "capacities", 1); !verdict.Valid {
			p.Verdict, p.Failed = "Fails the check", true
			p.Lead = []string{words.Sentence(verdict.Problems[0]) + ".", "'spanplan check' lists all that is wrong."}
		}
	}
	p.Figures = slices.Concat(r.costFigures(), r.pairFigures, r.uptimeFigures)
	p.Sections = slices.DeleteFunc([]report.Section{
		{Title: "Cycles", Blocks: r.cycleBlocks()},
		{Title: "Two cuts", Blocks: slices.Concat(r.pairs, r.mechanismBlocks())},
		{Title: "Sites", Blocks: r.sites},
		{Title: "Maintenance", Blocks: r.work},
		{Title: "Availability", Blocks: r.uptime},
		{Title: "Purchases", Blocks: []report.Block{r.purchaseBlock()}},
		{Title: "Design", Blocks: []report.Block{r.aboutBlock()}},
	}, func(s report.Section) bool { return len(s.Blocks) == 0 })
	return p, nil
}

func (r *Design) costFigures() []report.Figure {
	d := r.Design
	cost := report.Figure{Label: "Total cost", Value: words.Number(d.TotalCost), Detail: "no bound is proven"}
	switch {
	case d.Model.Traits().Stated:
		cost.Detail = "of the capacities given"
	case study.Budgeted(d.Model):
		cost.Detail = "of a budget of " + words.Number(d.Options.Budget)
	case d.Status == design.Optimal:
		cost.Detail = "optimal"
	case d.Gap != nil:
		cost.Detail = "gap " + words.Percent(*d.Gap) + " to the bound"
	}
	if d.Gap != nil && !study.Budgeted(d.Model) {
		cost.Detail += summary.Among(d)
	}
	figures := []report.Figure{cost}
	if share := d.Redundancy(); share != nil {
		figures = append(figures, report.Figure{Label: "Redundancy", Value: words.Percent(*share), Detail: "spare over working, by cost"})
	}
	return figures
}

func (r *Design) purchaseBlock() report.Block {
	purchases := r.Design.Purchases()
	table := &report.Table{Rows: [][]string{{"Span", "From", "To", "Length", "Installed", "Working", "Spare", "Units to buy", "Modules to buy", "Cost"}}, PrintWhole: true}
	row := func(p design.Purchase, modules map[int]int) []string {
		return []string{p.Span, p.From, p.To, words.Number(p.Length), words.Number(p.Installed), words.Number(p.Working), words.Number(p.Spare), words.Number(p.Units), modulesText(modules), words.Number(p.Cost)}
	}
	total := design.Purchase{Span: "Total", Cost: r.Design.TotalCost}
	for k, p := range purchases {
		table.Rows, table.Show = append(table.Rows, row(p, summary.ModulesBought(p))), append(table.Show, report.Cut(k))
		total.Length, total.Installed, total.Units = total.Length+p.Length, total.Installed+p.Installed, total.Units+p.Units
		total.Working, total.Spare = total.Working+p.Working, total.Spare+p.Spare
	}
	table.Total = row(total, summary.ModulesBought(purchases...))
	return report.Block{Table: table}
}

func modulesText(bySize map[int]int) string {
	var parts []string
	for _, size := range slices.Backward(slices.Sorted(maps.Keys(bySize))) {
		parts = append(parts, fmt.Sprintf("%s × %d", words.Number(bySize[size]), size))
	}
	return strings.Join(parts, " + ")
}

func (r *Design) cycleBlocks() []report.Block {
	if len(r.Design.Cycles) == 0 {
		return nil
	}
	table := &report.Table{Rows: [][]string{{"Cycle", "Copies", "Size", "Hops", "Units protected", "Spans"}}, PrintWhole: true}
	for x, cycle := range r.Design.Cycles {
		units := 0
		for _, a := range cycle.Protects {
			units += a.Units
		}
		table.Rows = append(table.Rows, []string{report.CycleName(x), words.Number(cycle.Copies), words.Number(cycle.Size), words.Number(len(cycle.Spans)), words.Number(units), strings.Join(cycle.Spans, " ")})
		table.Show = append(table.Show, report.Cycle(x))
	}
	note := "Click a cycle to see it on the map."
	if slices.ContainsFunc(r.Design.Cycles, straddled) {
		note = "A cycle is drawn solid, and the straddling spans that it protects are dashed. " + note
	}
	return []report.Block{{Note: note, Gallery: r.Drawing.Gallery(), Table: table}}
}

func (r *Design) aboutBlock() report.Block {
	d := r.Design
	facts := slices.DeleteFunc(summary.CostRows(d), func(row []string) bool { return row[0] == "Status" && d.Model.Traits().Stated })
	var unprotected []string
	for _, failed := range d.Unprotected[:min(len(d.Unprotected), 500)] {
		unprotected = append(unprotected, strings.Join(failed, "+"))
	}
	if more := len(d.Unprotected) - len(unprotected); more > 0 {
		unprotected = append(unprotected, fmt.Sprintf("and %d more", more))
	}
	facts = append(append(facts, summary.ProtectionRows(d)...),
		[]string{"Sites not protected", words.Listed(d.UnprotectedNodes)},
		[]string{"Longest route", summary.LongestRestoration(d)}, []string{"Not protected", strings.Join(unprotected, ", ")},
		[]string{"Source", d.Network.Source}, []string{"Note", d.Network.Note})
	return report.Block{Facts: slices.DeleteFunc(facts, func(row []string) bool { return row[1] == "" })}
}

func straddled(c design.Cycle) bool {
	return slices.ContainsFunc(c.Protects, func(a design.Assignment) bool { return !slices.Contains(c.Spans, a.Span) })
}
