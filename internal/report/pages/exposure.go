package pages

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/exposure"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

var plainWords = strings.NewReplacer("units", "traffic", "risk group", "shared duct")

// judge gives a page the badge of a verified design.
func judge(p *report.Page, d *design.Design) {
	survives := promise.Of(d, d.Unprotected)
	if p.Verdict = "Verified"; survives.Caveat() != "" {
		p.Verdict, p.Failed = words.Sentence(plainWords.Replace(survives.Caveat())), survives.ProtectsNothing()
		p.Partial = !p.Failed
	}
}

var promisedFailures = map[networks.FailureKind]string{
	networks.SpanCut: "Any one cut", networks.GroupCut: "The cut of any shared duct",
	networks.NodeLoss: "The loss of any site on the way", networks.PairCut: "Any two cuts at once",
}

func survivalAnswer(d *design.Design) report.Answer {
	n, survives := d.Network, promise.Of(d, d.Unprotected)
	a := report.Answer{Question: "What it survives", Headline: "No traffic needs protection", Section: restorabilityTitle}
	if survives.ProtectsNothing() {
		a.Headline, a.Tone = "Nothing is protected", report.Bad
	}
	covers := survives.Covers()
	for i, c := range covers {
		whose := strings.TrimSpace(c.Classes + " traffic")
		line := report.Line{Text: fmt.Sprintf("%s: all %s of %s.", promisedFailures[c.Against], study.Traffic(n, c.Units), whose), Tone: report.Good}
		if c.Exposed > 0 {
			line = report.Line{Tone: report.Warning, Text: fmt.Sprintf("%s: %s of the %s of %s.", promisedFailures[c.Against], study.Amount(n, c.Units-c.Exposed), study.Traffic(n, c.Units), whose)}
		}
		if kept, all := c.Units-c.Exposed, covers[0].Units+survives.Unpromised(); kept == all && (i == 0 || c.Against == networks.PairCut) {
			a.Headline = promisedFailures[c.Against]
		} else if i == 0 {
			a.Headline = promisedFailures[c.Against] + ", for " + words.Percent(float64(kept)/float64(all)) + " of traffic"
		}
		if a.Lines = append(a.Lines, line); a.Tone != report.Warning {
			a.Tone = line.Tone
		}
	}
	if len(a.Lines) == 0 {
		return a
	}
	if lesser := survives.Unpromised(); lesser > 0 {
		a.Tone, a.Lines = report.Warning, append(a.Lines, report.Line{Text: "Nothing is promised for " + study.Traffic(n, lesser) + " in lower classes.", Tone: report.Warning})
	}
	if len(n.RiskGroups) > 0 && d.Model.Traits().IgnoresGroups {
		a.Tone, a.Lines = report.Warning, append(a.Lines, report.Line{Text: "It is not designed against the cut of a shared duct.", Tone: report.Warning})
	}
	how := d.Model.Traits().Reaction
	switch cycle := d.Model.Traits().Cycle; {
	case cycle != "":
		how = "Traffic switches to the other side of a protection ring that is set up beforehand."
	case study.Adapts(d.Model):
		how = "Traffic is rerouted round the cut, over spare capacity."
	case study.OwnProtections(d) && d.Targets != nil:
		how = "A service with an availability target gets the least protection that meets it."
	case study.OwnProtections(d):
		how = "Each service has the protection that it asks for."
	}
	a.Lines = append(a.Lines, report.Line{Text: strings.ReplaceAll(how, "demand", "service"), Tone: report.Aside})
	return a
}

// survival says in a phrase what a design survives, and for what share of all its traffic.
func survival(d *design.Design) string {
	survives := promise.Of(d, d.Unprotected)
	covers := survives.Covers()
	var parts []string
	for _, c := range covers {
		part := strings.ToLower(promisedFailures[c.Against])
		if kept, all := c.Units-c.Exposed, covers[0].Units+survives.Unpromised(); kept < all {
			part += " (" + words.Percent(float64(kept)/float64(all)) + " of traffic)"
		}
		parts = append(parts, part)
	}
	return cmp.Or(strings.Join(parts, " and "), "no cut of a span that carries traffic")
}

// brokenAnswer stands in for survivalAnswer where capacities fail the check.
func brokenAnswer(v *restorability.Verdict) report.Answer {
	return report.Answer{Question: "What it survives", Headline: "It fails the check", Tone: report.Bad, Lines: []report.Line{
		{Text: words.Sentence(v.Problems[0]) + ".", Tone: report.Bad}, {Text: "'spanplan check' lists all that is wrong.", Tone: report.Aside},
	}}
}

func (r *Design) exposureAnswer() report.Answer {
	n := r.built.Network
	a := report.Answer{Question: "What stays exposed", Headline: "No single cut takes traffic down", Tone: report.Good, Section: restorabilityTitle}
	if len(r.exposed) > 0 {
		ducts := sumOf(r.exposed, func(l exposure.Loss) int {
			if l.Failure.Kind == networks.GroupCut {
				return 1
			}
			return 0
		})
		var kinds []string
		if spans := len(r.exposed) - ducts; spans > 0 {
			kinds = append(kinds, words.Count(spans, "span"))
		}
		if ducts > 0 {
			kinds = append(kinds, words.Count(ducts, "duct"))
		}
		a.Headline = strings.Join(kinds, " and ") + agree(len(r.exposed), " takes", " take") + " traffic down if cut"
		a.Tone, a.Section = report.Warning, exposureTitle
	}
	for _, l := range firstFew(r.exposed) {
		a.Lines = append(a.Lines, report.Line{Text: r.failureName(l.Failure) + ": " + study.Traffic(n, l.Units) + ".", Tone: report.Bad, Show: report.Failed(l.Failure)})
	}
	a.Lines = append(a.Lines, andMore(len(r.exposed))...)

	// The lines link to the map, so they hold under the mechanism that it opens with.
	opening := r.mechanisms()[0].ID
	if sites := r.sites[opening]; len(sites) > 0 && sites[0].Down > 0 {
		a.Lines = append(a.Lines, report.Line{
			Text: fmt.Sprintf("Losing the site %s takes down %s of through traffic.", n.Nodes[sites[0].Node].ID, study.Traffic(n, sites[0].Down)),
			Tone: report.Warning, Show: report.Site(sites[0].Node),
		})
	}
	if r.r2[opening] == nil {
		a.Lines = append(a.Lines, report.Line{Text: "Two cuts at once were not analysed.", Tone: report.Aside})
	} else if r.worstPair != nil && (len(r.exposed) == 0 || r.worstPair.UnitsDown > r.exposed[0].Units) {
		failed := r.worstPair.Outcome.Failed
		a.Lines = append(a.Lines, report.Line{
			Text: fmt.Sprintf("Two cuts at once, %s and %s, take down %s.", n.Spans[failed[0]].ID, n.Spans[failed[1]].ID, study.Traffic(n, r.worstPair.UnitsDown)),
			Tone: report.Warning, Show: report.Cut(failed...),
		})
	}
	return a
}

func (r *Design) failureName(f networks.Failure) string {
	if f.Kind == networks.GroupCut {
		return "Duct " + f.ID
	}
	return study.SpanWithEnds(r.built, f.Index)
}

func (r *Design) exposureBlocks() []report.Block {
	if len(r.exposed) == 0 {
		return nil
	}
	n := r.built.Network
	table := &report.Table{PrintWhole: true, Rows: [][]string{{"If this is cut", measured(n, "Down"), "Services", "Why", "Those that lose most"}}}
	for _, l := range r.exposed {
		var names []string
		for _, loss := range firstFew(l.Worst) {
			names = append(names, study.DemandName(loss.Demand.ID, loss.Demand.From, loss.Demand.To))
		}
		table.Rows = append(table.Rows, []string{r.failureName(l.Failure), study.Amount(n, l.Units), words.Number(l.Demands), whyDown(r.built.Model, l), strings.Join(slices.Compact(names), "; ")})
		table.Show = append(table.Show, report.Failed(l.Failure))
	}
	return []report.Block{{Note: "Each span and shared duct whose cut takes traffic down, even with the best rerouting. Click one to see it on the map.", Table: table}}
}

// whyDown says what keeps a failure's traffic from recovering, going by the services that lose most.
func whyDown(model design.Model, l exposure.Loss) string {
	promised := func(loss restorability.DemandLoss) bool {
		if study.ByDemand(model) {
			return loss.Demand.Protection != networks.Unprotected
		}
		return model.CutsSurvived(loss.Demand.Class) > 0
	}
	switch {
	case l.Splits:
		return "there is no way round"
	case !slices.ContainsFunc(l.Worst, promised):
		return "the traffic is not protected"
	case study.ByDemand(model):
		return "no recovery route avoids it within the limits"
	case model.Cyclic():
		return "it also breaks the way round the cycle"
	}
	return "too little spare on the way round"
}
