package promise

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
)

const optimal = "under the optimal mechanism"

// Caveat is what a headline must add to be true by itself. It is empty if nothing is left out.
func (p *Promise) Caveat() string {
	against := func(c cover, noun, failures string) string {
		return fmt.Sprintf("%s of %s protected against %s", c.share(), noun, failures)
	}
	switch {
	case p.ProtectsNothing():
		return "nothing is protected"
	case p.lesser > 0:
		return against(p.allUnits(), "units", "any one cut")
	case p.single.exposed > 0:
		return against(p.single, p.noun(), "any one cut")
	case p.groupsLeftOut > 0 && p.design.Model.Traits().IgnoresGroups:
		return words.Count(p.groupsLeftOut, "risk group") + " left out"
	case p.groups.exposed > 0:
		return against(p.groups, p.noun(), "each risk group")
	case p.sites.exposed > 0:
		return against(p.sites, p.noun(), "the loss of a site")
	case p.dual.exposed > 0:
		return against(p.dual, p.dualNoun(), "two cuts")
	}
	return ""
}

// Under returns a headline that is true by itself, and below it what the design
// survives. A caveat moves the details down a line, so that it is not folded away.
func (p *Promise) Under(subject, joint, details string) string {
	headline := subject + joint + details
	if caveat := p.Caveat(); caveat != "" {
		headline = subject + "; " + caveat + "\n" + words.Sentence(details) + "."
	}
	return headline + "\n" + strings.Join(p.Sentences(), "\n")
}

func (p *Promise) noun() string {
	if p.design.Model.ByClass() {
		return "platinum and gold units"
	}
	return "units"
}

func (p *Promise) dualNoun() string {
	if p.design.Model.ByClass() {
		return "platinum units"
	}
	return "units"
}

// Brief says in a few words what is survived. It is equal for designs that promise the same.
func (p *Promise) Brief() string {
	if p.ProtectsNothing() {
		return "nothing"
	}
	parts := []string{p.single.brief("any one cut", p.noun())}
	switch groups := len(p.design.Network.RiskGroups); {
	case groups == 0:
	case p.design.Model.Traits().IgnoresGroups:
		parts = append(parts, "not risk groups")
	default:
		parts = append(parts, p.groups.brief(words.Count(groups, "risk group"), p.noun()))
	}
	if p.sites.units > 0 {
		parts = append(parts, p.sites.brief("any site", p.noun()))
	}
	if p.dual.units > 0 {
		parts = append(parts, p.dual.brief("any two cuts", p.dualNoun()))
	}
	return strings.Join(parts, ", ")
}

// Sentences say what is survived, under which mechanism, and what is exposed.
// Each is true without the others.
func (p *Promise) Sentences() []string {
	switch {
	case !p.ProtectsNothing():
		return append(p.survived(), p.exposed()...)
	case p.single.units == 0:
		return []string{"Nothing is protected: there are no platinum or gold units."}
	case p.unprotected == p.single.units:
		return []string{"Nothing is protected: a cut takes down every unit that crosses it."}
	}
	return append([]string{"Nothing is protected: no span that needs a way round it has one."}, p.exposed()...)
}

func (p *Promise) survived() []string {
	d, traits := p.design, p.design.Model.Traits()
	how, together := "by the stored plan", optimal
	switch {
	case traits.Cycle != "":
		how = "each by the " + traits.Cycle + " assigned to it"
	case !study.Adapts(d.Model):
		together = how
	case traits.Stated:
		how = optimal
	case traits.Preemptive:
		how += ", seizing economy"
	}
	lines := []string{p.sentence(p.single, p.noun(), "any one cut", how)}
	switch {
	case len(d.Network.RiskGroups) == 0:
	case traits.IgnoresGroups:
		lines = append(lines, "The design does not protect against risk groups.")
	default:
		lines = append(lines, p.sentence(p.groups, p.noun(), "each risk group", together))
	}
	if p.sites.units > 0 {
		lines = append(lines, p.sentence(p.sites, p.noun(), "the loss of any site but their own two ends", together))
	}
	if p.dual.units > 0 {
		lines = append(lines, p.sentence(p.dual, p.dualNoun(), "any two cuts", together))
	}
	if study.Budgeted(d.Model) {
		if o := d.Options; o.Routes > 0 || o.MaxHops > 0 || o.MaxLength > 0 {
			together = "at best within the route limits"
		}
		lines = append(lines, fmt.Sprintf("Ordered pairs of cuts leave %s down in all, %s.", words.Count(int(d.Objective), "unit"), together))
	}
	return lines
}

// exposed says why units are not protected.
func (p *Promise) exposed() (lines []string) {
	d := p.design
	if p.lesser > 0 {
		lines = append(lines, "The lower classes, with "+study.Traffic(d.Network, p.lesser)+", are promised nothing.")
	}
	if p.unprotected > 0 {
		lines = append(lines, "Carried without protection: "+study.Traffic(d.Network, p.unprotected)+".")
	}
	leaveOut := func(reason string, failures [][]string) {
		if len(failures) > 0 {
			lines = append(lines, "Left out, since "+reason+": "+study.SomeFailures(failures))
		}
	}
	if d.Model.Traits().IgnoresGroups && len(d.Network.RiskGroups) > 0 {
		leaveOut("they leave units down", p.leftOut)
	} else {
		splitting, limited := p.bySplitting()
		leaveOut("they split the network", splitting)
		leaveOut("no way round is within the limits", limited)
	}
	if len(d.UnprotectedNodes) > 0 {
		lines = append(lines, "Sites left out, since their loss splits the network: "+words.FirstFew(d.UnprotectedNodes))
	}
	var waived []string
	for _, w := range d.Waivers {
		waived = append(waived, study.DemandName(w.Demand, w.From, w.To)+" in "+cmp.Or(w.Node, strings.Join(w.Spans, "+")))
	}
	if len(waived) > 0 {
		lines = append(lines, "Left out, for want of a recovery route that is allowed: "+words.FirstFew(waived))
	}
	return lines
}

func (c cover) share() string { return words.Percent(float64(c.units-c.exposed) / float64(c.units)) }

func (c cover) brief(failures, noun string) string {
	switch {
	case c.exposed > 0:
		return fmt.Sprintf("%s (%s of %s)", failures, c.share(), noun)
	case noun != "units":
		return fmt.Sprintf("%s (%s %s)", failures, words.Number(c.units), noun)
	}
	return failures
}

func (p *Promise) sentence(c cover, noun, failures, how string) string {
	if c.exposed == 0 {
		return fmt.Sprintf("All %s survive %s, %s.", noun, failures, how)
	}
	n := p.design.Network
	whole := study.Traffic(n, c.units)
	if classes, some := strings.CutSuffix(noun, " units"); some {
		whole += " of " + classes
	}
	return fmt.Sprintf("Against %s, %s of %s (%s) are protected, %s; %s exposed.",
		failures, study.Amount(n, c.units-c.exposed), whole, c.share(), how, study.Amount(n, c.exposed))
}
