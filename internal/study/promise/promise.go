// Package promise says what a verified design survives, in words that are true by themselves.
package promise

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Promise is what a valid design survives, once the failures that it leaves
// out are taken into account. Every headline is made from one.
type Promise struct {
	design  *design.Design
	leftOut [][]string
	// The units that are promised one cut, each risk group, each site and two cuts.
	single, groups, sites, dual cover
	// groupsLeftOut counts the risk groups among leftOut.
	groupsLeftOut int
	// unprotected units belong to demands that ask for no protection, and lesser
	// ones to classes that the model promises nothing.
	unprotected, lesser int
	// carries says that there is traffic, and restores that some cut of it is survived.
	carries, restores bool
}

// cover counts the units that some failures concern, and those of them that at
// least one of the failures would take down.
type cover struct{ units, exposed int }

func (c *cover) add(units int, exposed bool) {
	if c.units += units; exposed {
		c.exposed += units
	}
}

// Of takes the failures that the checker found to be left out.
func Of(d *design.Design, leftOut [][]string) *Promise {
	p := &Promise{design: d.AsBuilt(), leftOut: leftOut}
	single, groups, sites, dual := p.findGaps()
	for _, route := range carried(d) {
		p.carries = true
		cuts := d.Model.CutsSurvived(route.Class)
		if route.Protection != "" { // a demand's own protection overrides the model's
			cuts = 1
		}
		if cuts == 0 {
			p.lesser += route.Units
			continue
		}
		bare := route.Protection == networks.Unprotected
		if bare {
			p.unprotected += route.Units
		}
		p.restores = p.restores || !bare && slices.ContainsFunc(route.Spans, func(id string) bool { return !single.spans[id] })
		p.single.add(route.Units, bare || single.exposes(route))
		p.groups.add(route.Units, groups.exposes(route))
		if d.Options.NodeFailures {
			p.sites.add(route.Units, bare && len(route.Spans) > 1 || sites.exposes(route))
		}
		if cuts > 1 {
			p.dual.add(route.Units, dual.exposes(route))
		}
	}
	return p
}

// Broken stands in for the Brief of capacities that fail the check.
const Broken = "not every failure: it fails the check"

// Verified is Of(d).Brief(), but first judges a network's working and spare, which promise nothing by themselves.
func Verified(ctx context.Context, d *design.Design, o restorability.Options) (string, error) {
	if !d.Model.Traits().Stated {
		return Of(d, d.Unprotected).Brief(), nil
	}
	lenient := *d
	lenient.Options.SkipUnprotectable = true
	verdict, err := restorability.Verify(ctx, &lenient, o)
	if err != nil || !verdict.Valid {
		return Broken, err
	}
	return Of(d, verdict.Unprotected).Brief(), nil
}

// ProtectsNothing reports whether the design carries traffic, and restores none of it after any cut.
func (p *Promise) ProtectsNothing() bool { return p.carries && !p.restores }

// Exposed is the largest share of units that one kind of failure, of those the
// design is made for, can take down.
func (p *Promise) Exposed() (share float64) {
	for _, c := range []cover{p.allUnits(), p.groups, p.sites, p.dual} {
		if c.exposed > 0 {
			share = max(share, float64(c.exposed)/float64(c.units))
		}
	}
	return share
}

// allUnits is the cover against one cut, with the classes that are promised nothing.
func (p *Promise) allUnits() cover {
	return cover{p.single.units + p.lesser, p.single.exposed + p.lesser}
}

// carried returns the working routes that have units. Without any, each span's units count as one route.
func carried(d *design.Design) []design.WorkingRoute {
	all := slices.Clone(d.WorkingRoutes)
	for k := 0; k < len(d.Spans) && len(d.WorkingRoutes) == 0; k++ {
		all = append(all, design.WorkingRoute{Class: networks.Gold, Units: d.Spans[k].Working, Spans: []string{d.Spans[k].ID}})
	}
	return slices.DeleteFunc(all, func(route design.WorkingRoute) bool { return route.Units == 0 })
}
