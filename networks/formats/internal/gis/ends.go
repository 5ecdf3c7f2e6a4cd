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

// placeSites puts a site that has no position at the end of its lines. A line
// may be drawn either way, so that is where they meet, or else the end that is
// away from the other site.
func (p *plan) placeSites() {
	const mostAsked = 20 // of a site's lines
	for _, meeting := range []bool{true, false} {
		for _, s := range p.sites {
			drawn := slices.DeleteFunc(slices.Clone(s.lines), func(l *line) bool { return len(l.points) == 0 })
			if s.at() != nil || len(drawn) == 0 || p.saved != nil {
				continue
			}
			l := drawn[0]
			end := slices.Index(l.ends[:], s)
			spread := func(at orb.Point) (km float64) {
				for _, other := range drawn[:min(len(drawn), mostAsked)] {
					km += min(sphere.Km(at, other.tip(0)), sphere.Km(at, other.tip(1)))
				}
				return km
			}
			switch lead := spread(l.tip(1-end)) - spread(l.tip(end)); {
			case meeting && lead > p.onKm:
				s.place(l.tip(end))
			case meeting && lead < -p.onKm, !meeting && l.miss(1-end, end) < l.miss(1-end, 1-end):
				s.place(l.tip(1 - end))
			case !meeting:
				s.place(l.tip(end))
			}
		}
	}
}
