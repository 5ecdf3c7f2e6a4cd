package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/restorability"
)

// designReport gathers the page on a verified design.
type designReport struct {
	*app
	design   *design.Design
	drawing  *report.Map
	file     string
	scenario failures.Scenario
	// chosen says that the user named the scenario's mechanism.
	chosen bool

	analyzer *restorability.Analyzer
	explorer *report.Explorer
	r2       []*restorability.R2
	// leastRouted is, if not every pair's routes are held, the fewest that a mechanism has.
	leastRouted *int

	// What the analyses have added to the page.
	pairs, work, uptime        []report.Block
	pairFigures, uptimeFigures []report.Figure
}

// reportStep is an analysis that a page can do without.
type reportStep struct {
	name string
	run  func(context.Context) error
}

// build always gives the map and the single cuts. What else has not finished when
// limited ends is left out, and the page says so.
func (r *designReport) build(ctx, limited context.Context) (page *report.Page, err error) {
	defer r.statusLine("")
	if r.analyzer, err = restorability.NewAnalyzer(ctx, r.design, r.scenario.Checker); err != nil {
		return nil, err
	}
	r.explorer = report.NewExplorer(r.drawing, r.analyzer, filepath.Base(r.file))
	var pairSteps []reportStep
	for _, m := range r.mechanisms() {
		if err := r.explorer.AddMechanism(ctx, m); err != nil {
			return nil, err
		}
		pairSteps = append(pairSteps, reportStep{"pairs of cuts (" + m.Name + ")", func(ctx context.Context) error { return r.addPairs(ctx, m) }})
	}
	steps := slices.Concat(pairSteps[:1], []reportStep{{"availability", r.addAvailability}, {"maintenance", r.addMaintenance}}, pairSteps[1:])
	unfinished, err := r.runSteps(ctx, limited, steps)
	if err != nil {
		return nil, err
	}
	if r.leastRouted != nil {
		r.explorer.Notes = append(r.explorer.Notes, fmt.Sprintf("Of the pairs of cuts that affect each other, this page holds the routes of the worst only: "+
			"at least %s under each mechanism. 'spanplan restore' gives the rest.", number(*r.leastRouted)))
	}
	if len(unfinished) > 0 {
		text := "Time ran out for " + strings.Join(unfinished, ", ") + ". For the whole page, run 'spanplan report' with a longer --time-limit."
		r.explorer.Notes = append(r.explorer.Notes, text)
		r.statusLine("")
		r.notef("%s", text)
	}
	return r.page(ctx)
}

func (r *designReport) runSteps(ctx, limited context.Context, steps []reportStep) (unfinished []string, err error) {
	for _, step := range steps {
		r.statusLine("Analysing " + step.name)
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
func (r *designReport) mechanisms() []report.Mechanism {
	if r.design.Model.Cyclic() {
		return []report.Mechanism{{
			ID: restorability.Optimal, Name: "fixed protection",
			Description: "Each unit switches to its side of a cycle, and is lost if that side is cut or taken.",
		}}
	}
	var all []report.Mechanism
	for _, line := range slices.Backward(strings.Split(mechanismHelp, "\n")) {
		name, meaning, _ := strings.Cut(strings.TrimSpace(line), " ")
		m := report.Mechanism{Name: name, Description: sentence(strings.TrimSpace(meaning)) + "."}
		_ = m.ID.UnmarshalText([]byte(name)) // the help names only mechanisms
		if r.chosen && m.ID == r.scenario.Mechanism {
			all = slices.Insert(all, 0, m)
		} else {
			all = append(all, m)
		}
	}
	return all
}

func (r *designReport) page(ctx context.Context) (*report.Page, error) {
	d, n := r.design, r.design.Network
	p := &report.Page{
		Title: cmp.Or(n.Name, "Network"), Verdict: "Verified", Explorer: r.explorer,
		Subtitle: fmt.Sprintf("%s design: %s, %s, %s", d.Model, count(len(n.Nodes), "node"), count(len(n.Spans), "span"), count(len(n.Demands), "demand")),
	}
	promise := newPromise(d, d.Unprotected)
	if p.Lead = promise.sentences(); promise.caveat() != "" {
		p.Verdict, p.Failed = sentence(promise.caveat()), promise.protectsNothing()
		p.Partial = !p.Failed
	}
	if d.Model == design.Given {
		verdict, err := restorability.Verify(ctx, d, r.scenario.Checker)
		if err != nil {
			return nil, err
		}
		if p.Subtitle = strings.Replace(p.Subtitle, "design", "capacities", 1); !verdict.Valid {
			p.Verdict, p.Failed = "Fails the check", true
			p.Lead = []string{sentence(verdict.Problems[0]) + ".", "'spanplan check' lists all that is wrong."}
		}
	}
	p.Figures = slices.Concat(r.costFigures(), r.pairFigures, r.uptimeFigures)
	p.Sections = slices.DeleteFunc([]report.Section{
		{Title: "Cycles", Blocks: r.cycleBlocks()},
		{Title: "Two cuts", Blocks: slices.Concat(r.pairs, r.mechanismBlocks())},
		{Title: "Maintenance", Blocks: r.work},
		{Title: "Availability", Blocks: r.uptime},
		{Title: "Purchases", Blocks: []report.Block{r.purchaseBlock()}},
		{Title: "Design", Blocks: []report.Block{r.aboutBlock()}},
	}, func(s report.Section) bool { return len(s.Blocks) == 0 })
	return p, nil
}

func (r *designReport) costFigures() []report.Figure {
	d := r.design
	cost := report.Figure{Label: "Total cost", Value: number(d.TotalCost), Detail: "no bound is proven"}
	switch {
	case d.Model == design.Given:
		cost.Detail = "of the capacities given"
	case d.Model == design.DFMR:
		cost.Detail = "of a budget of " + number(d.Options.Budget)
	case d.Status == design.Optimal:
		cost.Detail = "optimal"
	case d.Gap != nil:
		cost.Detail = "gap " + percent(*d.Gap) + " to the bound"
	}
	figures := []report.Figure{cost}
	if share := d.Redundancy(); share != nil {
		figures = append(figures, report.Figure{Label: "Redundancy", Value: percent(*share), Detail: "spare over working, by cost"})
	}
	return figures
}

func (r *designReport) purchaseBlock() report.Block {
	purchases := r.design.Purchases()
	table := &report.Table{Rows: [][]string{{"Span", "From", "To", "Length", "Installed", "Working", "Spare", "Units to buy", "Modules to buy", "Cost"}}, PrintWhole: true}
	row := func(p design.Purchase, modules map[int]int) []string {
		return []string{p.Span, p.From, p.To, number(p.Length), number(p.Installed), number(p.Working), number(p.Spare), number(p.Units), modulesText(modules), number(p.Cost)}
	}
	total := design.Purchase{Span: "Total", Cost: r.design.TotalCost}
	for k, p := range purchases {
		table.Rows, table.Show = append(table.Rows, row(p, modulesBought(p))), append(table.Show, report.Cut(k))
		total.Length, total.Installed, total.Units = total.Length+p.Length, total.Installed+p.Installed, total.Units+p.Units
		total.Working, total.Spare = total.Working+p.Working, total.Spare+p.Spare
	}
	table.Total = row(total, modulesBought(purchases...))
	return report.Block{Table: table}
}

func modulesText(bySize map[int]int) string {
	var parts []string
	for _, size := range slices.Backward(slices.Sorted(maps.Keys(bySize))) {
		parts = append(parts, fmt.Sprintf("%s × %d", number(bySize[size]), size))
	}
	return strings.Join(parts, " + ")
}

func (r *designReport) cycleBlocks() []report.Block {
	if len(r.design.Cycles) == 0 {
		return nil
	}
	table := &report.Table{Rows: [][]string{{"Cycle", "Copies", "Size", "Hops", "Units protected", "Spans"}}, PrintWhole: true}
	for x, cycle := range r.design.Cycles {
		units := 0
		for _, a := range cycle.Protects {
			units += a.Units
		}
		table.Rows = append(table.Rows, []string{report.CycleName(x), number(cycle.Copies), number(cycle.Size), number(len(cycle.Spans)), number(units), strings.Join(cycle.Spans, " ")})
		table.Show = append(table.Show, report.Cycle(x))
	}
	note := "Click a cycle to see it on the map."
	if r.design.Model == design.PCycle {
		note = "A cycle is drawn solid, and the straddling spans that it protects are dashed. " + note
	}
	return []report.Block{{Note: note, Gallery: r.drawing.Gallery(), Table: table}}
}

func (r *designReport) aboutBlock() report.Block {
	d := r.design
	facts := slices.DeleteFunc(costRows(d), func(row []string) bool { return row[0] == "Status" && d.Model == design.Given })
	var unprotected []string
	for _, failed := range d.Unprotected[:min(len(d.Unprotected), 500)] {
		unprotected = append(unprotected, strings.Join(failed, "+"))
	}
	if more := len(d.Unprotected) - len(unprotected); more > 0 {
		unprotected = append(unprotected, fmt.Sprintf("and %d more", more))
	}
	facts = append(facts,
		[]string{"Longest route", longestRestoration(d)}, []string{"Not protected", strings.Join(unprotected, ", ")},
		[]string{"Source", d.Network.Source}, []string{"Note", d.Network.Note})
	return report.Block{Facts: slices.DeleteFunc(facts, func(row []string) bool { return row[1] == "" })}
}

// graceForReport is how long a design's report may take once --time-limit has run out.
const graceForReport = 2 * time.Second

// saveDesignReports writes the pages that "design" was asked for. Like the design
// itself, they are saved even after Ctrl-C.
func (a *app) saveDesignReports(ctx context.Context, d *design.Design, deadline time.Time, f *designFlags) (saved []string, err error) {
	pages := slices.DeleteFunc(slices.Clone(f.outputs), func(path string) bool { return !isHTML(path) })
	if len(pages) == 0 {
		return nil, nil
	}
	r := designReport{app: a, design: d, drawing: report.NewMap(d, false), file: "DESIGN", scenario: failures.DefaultScenario()}
	if at := slices.IndexFunc(f.outputs, isDesignFile); at >= 0 {
		r.file = f.outputs[at]
	}
	if ctx.Err() != nil {
		ctx, deadline = context.WithoutCancel(ctx), time.Now()
	}
	limited, cancel := context.WithTimeout(ctx, max(time.Until(deadline), graceForReport))
	defer cancel()
	if r.scenario.Checker, err = a.checkerOptions(ctx, f.solver); err != nil {
		return nil, err
	}
	page, err := r.build(context.WithoutCancel(ctx), limited)
	if err != nil {
		return nil, err
	}
	return saveEach(pages, func(w io.Writer, _ string) error { return page.Write(w) })
}
