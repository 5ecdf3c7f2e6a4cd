package pages

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
)

// Each mechanism, each type of work and availability go through every pair of cuts. These
// limits on that depend on the design alone, so that it always gives the same page.
const (
	// Past this many spans, a page has the pairs under one mechanism and one type of work.
	spansForAllMechanisms = 300
	// Past this pairEffort, which is about 15 seconds of one core, it has none.
	mostPairEffort = 3e8
)

// reportStep is an analysis that a page can do without.
type reportStep struct {
	name string
	run  func(context.Context) error
}

// steps lists the analyses, the most wanted first, and notes those that it leaves out.
func (r *Design) steps() []reportStep {
	const remedy = " 'spanplan report --full' gives them all."
	var pairs []reportStep
	for _, m := range r.mechanisms() {
		pairs = append(pairs, reportStep{"pairs of cuts (" + strings.ToLower(m.Name) + ")", func(ctx context.Context) error { return r.addPairs(ctx, m) }})
	}
	steps := []reportStep{{"lost sites", r.addSites}, {"availability", r.addAvailability}, pairs[0], {"maintenance", r.addMaintenance}}
	tooSlow := !r.Full && pairEffort(r.built) > mostPairEffort
	hasTarget := r.SLA > 0 || slices.ContainsFunc(r.built.Network.Demands, func(d networks.Demand) bool { return d.AvailabilityTarget > 0 })
	switch {
	case tooSlow && hasTarget: // a target is worth the wait
		r.warn("This page leaves out pairs of cuts and maintenance, which would take minutes." + remedy)
		return steps[:2]
	case tooSlow:
		r.warn("This page leaves out availability, pairs of cuts and maintenance, which would take minutes." + remedy)
		return steps[:1]
	case r.abridged():
		r.explorer.Notes = append(r.explorer.Notes, "For a network this large, the page has pairs of cuts under the first way of rerouting only, and one type of maintenance."+remedy)
		return steps
	}
	return append(steps, pairs[1:]...)
}

func (r *Design) abridged() bool {
	return !r.Full && study.Adapts(r.built.Model) && len(r.built.Spans) > spansForAllMechanisms
}

// pairEffort estimates the steps in going through every pair of cuts, where traffic recovers route by
// route: each cut of each route meets every other span. To switch to a backup takes a few steps, and to
// find a new route about one for each node.
func pairEffort(d *design.Design) (steps float64) {
	const toSwitch = 10
	for _, route := range d.WorkingRoutes {
		if route.Backup != nil {
			steps += float64(len(route.Spans) * toSwitch)
		} else if route.Protection == networks.Restored {
			steps += float64(len(route.Spans) * len(d.Network.Nodes))
		}
	}
	return steps * float64(len(d.Spans))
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
