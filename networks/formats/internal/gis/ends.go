package gis

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// joinNamedEnds joins the ends that name a site. The names rule, wherever the line is drawn.
func (p *plan) joinNamedEnds() {
	if len(p.sites) == 0 {
		p.makeNamedSites()
	}
	for _, l := range p.lines {
		for end, name := range l.endNames {
			if s := p.siteCalled(l.scope, name); s != nil {
				l.join(end, s)
			} else if name != "" && len(l.points) == 0 {
				p.draft.Errs.Addf(l.link.Place, "span %q has no line, and ends at %.60q, which is not one site of the map: correct the name, or add the site", l.label, name)
				l.join(end, new(site))
			} else if name != "" {
				p.draft.Listf(name, "went by where the line is drawn for the ends that name no one site of the map")
			}
		}
		l.stated = !slices.Contains(l.ends[:], nil)
	}
	p.placeSites()
	for _, l := range p.lines {
		if len(l.points) == 0 {
			continue
		}
		if l.backwards = l.miss(0, 1)+l.miss(1, 0) < l.miss(0, 0)+l.miss(1, 1); l.backwards {
			slices.Reverse(l.ends[:])
			slices.Reverse(l.endNames[:])
		}
		if km := max(l.miss(0, 0), l.miss(1, 1)); km > p.snapKm && p.saved == nil {
			p.draft.Listf(fmt.Sprintf("%s (%s)", l.label, distance(km)), "kept the ends that these lines name, though they are drawn to stop so far from one")
		}
	}
}

// miss returns the km from the site at one end to a tip of the line, or 0 if that is not known.
func (l *line) miss(end, tip int) float64 {
	if l.ends[end] == nil || l.ends[end].at() == nil {
		return 0
	}
	return sphere.Km(l.ends[end].at()[0], l.tip(tip))
}

// makeNamedSites is for a map of lines alone, whose ends' names are all that is known of the sites.
func (p *plan) makeNamedSites() {
	for _, l := range p.lines {
		for _, name := range l.endNames {
			if name != "" && p.siteCalled(l.scope, name) == nil {
				p.addSite(&site{Node: draft.Node{Key: name, Place: l.link.Place}}, l.scope, name)
				p.sites[len(p.sites)-1].ID = firstReadable(name)
			}
		}
	}
}

// placeSites puts a site that has no position at the end of its lines.
func (p *plan) placeSites() {
	at := map[*site]orb.Point{}
	for _, s := range p.sites {
		if position, known := s.Position(); known {
			at[s] = position
		}
	}
	var joined []sphere.Joined[*site]
	for _, l := range p.lines {
		if l.stated {
			joined = append(joined, sphere.Joined[*site]{Line: l.points, Ends: l.ends})
		}
	}
	sphere.Place(at, joined)
	for _, s := range p.sites {
		if position, placed := at[s]; placed && s.at() == nil && s.X == nil {
			s.place(position)
		}
	}
}
