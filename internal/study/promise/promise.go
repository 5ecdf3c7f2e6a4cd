// Package promise says what a verified design survives, in words that are true by themselves.
package promise

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// Verified also judges a network's working and spare, which promise nothing by themselves.
func Verified(ctx context.Context, d *design.Design, o restorability.Options) (string, error) {
	if !d.Model.Traits().Stated {
		return Of(d, d.Unprotected).Brief(), nil
	}
	lenient := *d
	lenient.Options.SkipUnprotectable = true
	verdict, err := restorability.Verify(ctx, &lenient, o)
	if err != nil || !verdict.Valid {
		return "not every failure: it fails the check", err
	}
	return Of(d, verdict.Unprotected).Brief(), nil
}

// Promise is what a valid design survives, once the failures that it leaves
// out are taken into account. Every headline is made from one.
type Promise struct {
	design  *design.Design
	leftOut [][]string
	// The units that are promised one cut, each risk group, and two cuts.
	single, groups, dual cover
	// groupsLeftOut counts the risk groups among leftOut.
	groupsLeftOut int
	// anyRestored says that some working span can be restored at all.
	anyRestored bool
}

// cover counts the units that are promised some failures, and those of them
// that one of the failures left out would take down.
type cover struct{ units, exposed int }

func (c cover) share() string { return words.Percent(float64(c.units-c.exposed) / float64(c.units)) }

// Of takes the failures that the checker found to be left out.
func Of(d *design.Design, leftOut [][]string) *Promise {
	p := &Promise{design: d, leftOut: leftOut}
	g := routes.NewGraph(d.Network)
	isGroup := map[string]bool{}
	for _, group := range d.Network.RiskGroups {
		isGroup[setKey(group.Spans)] = true
	}
	// The spans that are not restored after one cut, a risk group, and two cuts.
	single, groups, dual := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, failed := range leftOut {
		lost := failed
		if len(failed) == 1 {
			single[failed[0]] = true
		}
		if len(isGroup) > 0 && isGroup[setKey(failed)] {
			p.groupsLeftOut++
			if !d.Model.Traits().IgnoresGroups {
				lost = severed(g, failed)
			}
			mark(groups, lost)
		}
		if len(failed) <= 2 {
			mark(dual, lost)
		}
	}
	for _, group := range d.Network.RiskGroups { // a bridge is listed by itself, not with its groups
		mark(groups, slices.DeleteFunc(slices.Clone(group.Spans), func(id string) bool { return !single[id] }))
	}
	for _, route := range carried(d) {
		if cuts := d.Model.CutsSurvived(route.Class); cuts > 0 {
			p.single.add(route, single)
			p.groups.add(route, groups)
			p.anyRestored = p.anyRestored || slices.ContainsFunc(route.Spans, func(id string) bool { return !single[id] })
			if cuts > 1 {
				p.dual.add(route, dual)
			}
		}
	}
	return p
}

func setKey(ids []string) string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(ids))), "\x00")
}

func severed(g *routes.Graph, ids []string) []string {
	spans := make([]int, len(ids))
	for i, id := range ids {
		spans[i], _ = g.Span(id)
	}
	return g.SpanIDs(g.Severed(spans...))
}

func mark(set map[string]bool, ids []string) {
	for _, id := range ids {
		set[id] = true
	}
}

// carried returns the working routes. Without any, each span's units count as one route.
func carried(d *design.Design) []design.WorkingRoute {
	if len(d.WorkingRoutes) > 0 {
		return d.WorkingRoutes
	}
	var perSpan []design.WorkingRoute
	for _, span := range d.Spans {
		if span.Working > 0 {
			perSpan = append(perSpan, design.WorkingRoute{Class: networks.Gold, Units: span.Working, Spans: []string{span.ID}})
		}
	}
	return perSpan
}

func (c *cover) add(route design.WorkingRoute, lost map[string]bool) {
	if c.units += route.Units; slices.ContainsFunc(route.Spans, func(id string) bool { return lost[id] }) {
		c.exposed += route.Units
	}
}

// ProtectsNothing reports whether the design carries traffic, and restores none of it after any cut.
func (p *Promise) ProtectsNothing() bool { return !p.anyRestored && len(carried(p.design)) > 0 }

// Caveat is what a headline must add to be true by itself. It is empty if nothing is left out.
func (p *Promise) Caveat() string {
	switch {
	case p.ProtectsNothing():
		return "nothing is protected"
	case p.single.exposed > 0:
		return p.single.share() + " of " + p.noun() + " protected against any one cut"
	case p.groupsLeftOut > 0:
		return words.Count(p.groupsLeftOut, "risk group") + " left out"
	case p.dual.exposed > 0:
		return p.dual.share() + " of " + p.dualNoun() + " protected against two cuts"
	}
	return ""
}

// Under returns a headline that is true by itself, and below it what the design survives.
func (p *Promise) Under(headline string) string {
	if caveat := p.Caveat(); caveat != "" {
		headline += "; " + caveat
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
	forSome := func(failures string, c cover, noun string) string {
		switch {
		case c.exposed > 0:
			return fmt.Sprintf("%s (%s of %s)", failures, c.share(), noun)
		case noun != "units":
			return fmt.Sprintf("%s (%s %s)", failures, words.Number(c.units), noun)
		}
		return failures
	}
	parts := []string{forSome("any one cut", p.single, p.noun())}
	switch groups := words.Count(len(p.design.Network.RiskGroups), "risk group"); {
	case len(p.design.Network.RiskGroups) == 0:
	case p.design.Model.Traits().IgnoresGroups:
		parts = append(parts, "not risk groups")
	default:
		parts = append(parts, forSome(groups, p.groups, p.noun()))
	}
	if p.dual.units > 0 {
		parts = append(parts, forSome("any two cuts", p.dual, p.dualNoun()))
	}
	return strings.Join(parts, ", ")
}

// Sentences say what is survived, under which mechanism, and what is exposed.
// Each is true without the others.
func (p *Promise) Sentences() []string {
	d := p.design
	var lines []string
	switch {
	case !p.ProtectsNothing():
		lines = p.survived()
	case p.single.units == 0:
		lines = []string{"Nothing is protected: there are no platinum or gold units."}
	default:
		lines = []string{fmt.Sprintf("Nothing is protected: no span that carries %s has a way round it.", p.noun())}
	}
	switch {
	case len(p.leftOut) == 0:
	case d.Model.Traits().IgnoresGroups && len(d.Network.RiskGroups) > 0:
		lines = append(lines, "Left out, since they leave units down: "+study.SomeFailures(p.leftOut))
	default:
		lines = append(lines, "Left out, since they split the network: "+study.SomeFailures(p.leftOut))
	}
	return lines
}

func (p *Promise) survived() []string {
	d := p.design
	const optimal = "under the optimal mechanism"
	how := "by the stored plan"
	switch {
	case d.Model.Traits().Cycle != "":
		how = "each by the " + d.Model.Traits().Cycle + " assigned to it"
	case d.Model.Traits().Stated:
		how = optimal
	case d.Model.Seizes(networks.Economy):
		how += ", seizing economy"
	}
	lines := []string{p.single.sentence(p.noun(), "any one cut", how)}
	switch {
	case len(d.Network.RiskGroups) == 0:
	case d.Model.Traits().IgnoresGroups:
		lines = append(lines, "The design does not protect against risk groups.")
	default:
		lines = append(lines, p.groups.sentence(p.noun(), "each risk group", optimal))
	}
	if p.dual.units > 0 {
		lines = append(lines, p.dual.sentence(p.dualNoun(), "any two cuts", optimal))
	}
	if study.Budgeted(d.Model) {
		routing := optimal
		if o := d.Options; o.Routes > 0 || o.MaxHops > 0 || o.MaxLength > 0 {
			routing = "at best within the route limits"
		}
		lines = append(lines, fmt.Sprintf("Ordered pairs of cuts leave %s down in all, %s.", words.Count(int(d.Objective), "unit"), routing))
	}
	return lines
}

func (c cover) sentence(noun, failures, how string) string {
	if c.exposed == 0 {
		return fmt.Sprintf("All %s survive %s, %s.", noun, failures, how)
	}
	return fmt.Sprintf("Against %s, %s of %s %s (%s) are protected, %s; %s exposed.",
		failures, words.Number(c.units-c.exposed), words.Number(c.units), noun, c.share(), how, words.Number(c.exposed))
}
