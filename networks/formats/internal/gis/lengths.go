package gis

import (
	"slices"

	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// A cable's slack is its length over the km along its line.
const (
	// It is seldom beyond these.
	leastSlack, mostSlack = 0.5, 5
	// Lengths in miles have a slack of 0.62 or a little more.
	mostSlackInMiles = 0.8
	// Lengths in feet have a slack of 3,281 or a little more, which no map in metres comes near.
	leastSlackInFeet, mostSlackInFeet = 3000, 5000
	// Below this, a slack is nearer to that of km than to that of metres.
	mostSlackInKm = 30
)

const metreKm, footKm = 0.001, 0.0003048

func (c *cable) slack() float64 { return c.link.Length / c.drawnKm }

// checkLengths compares the cables' lengths with their lines, since GIS programs measure in metres or feet and do not say so.
func (p *plan) checkLengths() {
	unitKm := p.unitOfLengths()
	for _, c := range p.withLengths {
		if !c.hasUnit && c.slack() > mostSlackInKm && unitKm != 1 {
			c.link.Length = sphere.ToMetre(c.link.Length * unitKm)
		}
		if c.link.Length == 0 {
			c.link.HasLength = false
		} else if c.link.Length > 0 && (c.slack() < leastSlack || c.slack() > mostSlack) {
			p.draft.Listf(c.label, "kept lengths that are far from the km along their lines (--column 'NAME=length (m)' gives a unit, and 'NAME=ignore' measures the lines)")
		}
	}
}

// unitOfLengths returns the km in one unit of the lengths that name none, going by the median cable.
func (p *plan) unitOfLengths() float64 {
	var slacks []float64
	for _, c := range p.withLengths {
		if !c.hasUnit && c.link.Length > 0 {
			slacks = append(slacks, c.slack())
		}
	}
	if len(slacks) == 0 {
		return 1
	}
	slices.Sort(slacks)
	switch slack := slacks[len(slacks)/2]; {
	case slack >= leastSlackInFeet && slack <= mostSlackInFeet:
		p.draft.Notef("took the lengths to be in feet, since they are about 3,300 times the km along their lines; --column 'NAME=length (m)' gives another unit")
		return footKm
	case slack >= 1000*leastSlack && slack < leastSlackInFeet:
		p.draft.Notef("took the lengths to be in metres, since they are about 1,000 times the km along their lines")
		return metreKm
	case slack >= leastSlack && slack <= mostSlackInMiles:
		p.draft.Notef("took the lengths to be in km, though they are shorter than their lines; if they are in miles, give --column 'NAME=length (miles)'")
	}
	return 1
}
