// Package pages puts what the studies found on the pages of package report.
package pages

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/exposure"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

// The titles of a design's sections, to which its answers link.
const (
	purchasesTitle     = "Purchases"
	exposureTitle      = "Exposure"
	servicesTitle      = "Services"
	restorabilityTitle = "Restorability"
	designTitle        = "Design"
)

// mostUnprotected is how many of the failures that a design leaves out are named.
const mostUnprotected = 500

// Design gathers the page on a verified design.
type Design struct {
	Design   *design.Design
	Drawing  *report.Map
	File     string
	Scenario failures.Scenario
	// Chosen says that the user named the scenario's mechanism.
	Chosen bool
	// SLA is the availability that every service should reach, as a share, or zero.
	SLA float64
	// Full asks for every analysis, however large the design.
	Full bool
	// Status is told what is being analysed, and Warn what the page leaves out for want of time.
	Status, Warn func(text string)

	// built is the design without the new spans that it turns down. Spans have its positions.
	built    *design.Design
	analyzer *restorability.Analyzer
	explorer *report.Explorer
	// leastRouted is, if not every pair's routes are held, the fewest that a mechanism has.
	leastRouted *int

	// What the analyses have found. The first three are always there.
	verdict   *restorability.Verdict
	exposed   []exposure.Loss
	distances []restorability.Distance
	uptime    *uptime.Availability
	r2        map[restorability.Mechanism]*restorability.R2
	sites     map[restorability.Mechanism][]restorability.SiteLoss
	work      []report.Block
	// worstPair is under the first mechanism, if two cuts take anything down.
	worstPair *restorability.Aftermath
}

// Build always gives the map, the purchases and the single failures. What else has not
// finished when limited ends is left out, and the page says so.
func (r *Design) Build(ctx, limited context.Context) (page *report.Page, err error) {
	defer r.Status("")
	r.Status("Analysing single failures")
	if err := r.begin(ctx); err != nil {
		return nil, err
	}
	unfinished, err := r.runSteps(ctx, limited, r.steps())
	if err != nil {
		return nil, err
	}
	if r.leastRouted != nil {
		r.explorer.Notes = append(r.explorer.Notes, fmt.Sprintf("Of the pairs of cuts that affect each other, this page holds the routes of the worst only: "+
			"at least %s under each mechanism. 'spanplan restore' gives the rest.", words.Number(*r.leastRouted)))
	}
	if some, all := r.explorer.Followed(); some < all {
		r.explorer.Notes = append(r.explorer.Notes, fmt.Sprintf("This page holds the routes of %s of the %s services: those with names or targets, and then the largest.", words.Number(some), words.Number(all)))
	}
	if len(unfinished) > 0 {
		r.warn("Time ran out for " + strings.Join(unfinished, ", ") + ". For the whole page, run 'spanplan report' with a longer --time-limit.")
	}
	return r.page()
}

func (r *Design) warn(text string) {
	r.explorer.Notes = append(r.explorer.Notes, text)
	r.Status("")
	r.Warn(text)
}

func (r *Design) begin(ctx context.Context) (err error) {
	r.built, r.verdict = r.Design.AsBuilt(), &restorability.Verdict{Valid: true}
	r.r2, r.sites = map[restorability.Mechanism]*restorability.R2{}, map[restorability.Mechanism][]restorability.SiteLoss{}
	if r.Design.Model.Traits().Stated {
		if r.verdict, err = restorability.Verify(ctx, r.Design, r.Scenario.Checker); err != nil {
			return err
		}
	}
	if r.analyzer, err = restorability.NewAnalyzer(ctx, r.built, r.Scenario.Checker); err != nil {
		return err
	}
	if r.explorer, err = report.NewExplorer(r.Drawing, r.analyzer, filepath.Base(r.File)); err != nil {
		return err
	}
	for _, m := range r.mechanisms() {
		if err := r.explorer.AddMechanism(ctx, m); err != nil {
			return err
		}
	}
	if r.exposed, err = exposure.Find(ctx, r.built.Network, r.analyzer); err != nil {
		return err
	}
	r.distances, err = r.analyzer.Distances(ctx)
	return err
}

// mechanisms starts with the one that the page opens with.
func (r *Design) mechanisms() []report.Mechanism {
	if !study.Adapts(r.Design.Model) {
		return []report.Mechanism{{ID: restorability.Optimal, Name: words.Sentence(r.Design.Model.Traits().Title), Description: study.Reaction(r.Design)}}
	}
	var all []report.Mechanism
	for _, id := range slices.Backward(restorability.Mechanisms()) {
		m := report.Mechanism{ID: id, Name: mechanismName(id), Description: words.Sentence(study.MechanismMeanings[id]) + "."}
		if r.Chosen && m.ID == r.Scenario.Mechanism {
			all = slices.Insert(all, 0, m)
		} else {
			all = append(all, m)
		}
	}
	return all
}

func mechanismName(m restorability.Mechanism) string {
	return words.Sentence(strings.ReplaceAll(m.String(), "_", " "))
}

func (r *Design) page() (*report.Page, error) {
	services := r.services()
	byMechanism, err := r.restorabilityBlocks()
	if err != nil {
		return nil, err
	}
	survives := survivalAnswer(r.Design)
	if !r.verdict.Valid {
		survives = brokenAnswer(r.verdict)
	}
	p := &report.Page{
		Title: title(r.built.Network), Subtitle: extent(r.built.Network), Explorer: r.explorer, Choice: report.Choice{Label: "Rerouting"},
		Answers: []report.Answer{costAnswer(r.Design), buyAnswer(r.Design), survives, r.exposureAnswer(), targetsAnswer(services, r.uptime)},
		Sections: filled([]report.Section{
			{Title: purchasesTitle, Blocks: purchaseBlocks(r.Design, r.selectSpan)},
			{Title: exposureTitle, Blocks: r.exposureBlocks()},
			{Title: servicesTitle, Blocks: serviceBlocks(services)},
			{Title: "Availability", Blocks: availabilityBlocks(r.built, r.uptime)},
			{Title: "Maintenance", Blocks: r.work},
			{Title: "Cycles", Blocks: r.cycleBlocks()},
			{Title: designTitle, Blocks: append([]report.Block{r.aboutBlock()}, r.mechanismBlocks()...)},
			{Title: restorabilityTitle, Blocks: byMechanism},
		}),
	}
	for _, m := range r.mechanisms() {
		p.Choice.Options = append(p.Choice.Options, report.Option{Value: m.ID.String(), Name: m.Name})
	}
	if judge(p, r.Design); !r.verdict.Valid {
		p.Verdict, p.Failed, p.Partial = "Fails the check", true, false
	}
	return p, nil
}

func (r *Design) selectSpan(id string) report.Selection {
	if k, exists := r.analyzer.Graph().Span(id); exists {
		return report.Cut(k)
	}
	return ""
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
	facts := [][]string{{"Model", fmt.Sprintf("%s (%s)", d.Model.Traits().Title, d.Model)}}
	facts = append(facts, slices.DeleteFunc(summary.CostRows(d), func(row []string) bool { return row[0] == "Status" && d.Model.Traits().Stated })...)
	if r.verdict.Valid {
		facts = append(facts, []string{"Promise", strings.Join(promise.Of(d, d.Unprotected).Sentences(), " ")})
	}
	var unprotected []string
	for _, failed := range d.Unprotected[:min(len(d.Unprotected), mostUnprotected)] {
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
