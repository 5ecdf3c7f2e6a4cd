package gis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// stop is a site or a junction that lies along a line.
type stop struct {
	sphere.Foot
	*site
}

func (p *plan) indexOfLines() *sphere.Index {
	points := make([]orb.LineString, len(p.lines))
	for k, l := range p.lines {
		points[k] = l.points
	}
	return sphere.NewIndex(points)
}

// isApart reports whether a line neither ends nor stops at any of the sites.
func (l *line) isApart(sites map[*site]bool) bool {
	return !sites[l.ends[0]] && !sites[l.ends[1]] && !slices.ContainsFunc(l.stops, func(s stop) bool { return sites[s.site] })
}

// stopAt adds a stop, unless it would be at an end of the line.
func (p *plan) stopAt(foot sphere.Foot, s *site) bool {
	l := p.lines[foot.Line]
	if min(sphere.Km(foot.Point(), l.tip(0)), sphere.Km(foot.Point(), l.tip(1))) <= p.onKm && l.tip(0) != l.tip(1) {
		return false
	}
	l.stops = append(l.stops, stop{foot, s})
	return true
}

// joinBranches joins a line that ends on another to it. Where two lines already
// meet, they may only be passing by, so they must touch it.
func (p *plan) joinBranches(junctions []*site) {
	if len(junctions) == 0 {
		return
	}
	index := p.indexOfLines()
	for _, j := range junctions {
		if len(j.lines) == 0 {
			continue
		}
		km, near := p.touchKm, j.neighbours(2*p.onKm)
		if len(j.lines) == 1 {
			km = p.onKm
		}
		if foot, found := index.Nearest(j.at()[0], km, func(k int) bool { return p.lines[k].isApart(near) }); found && p.stopAt(foot, j) {
			j.branches = true
			p.draft.Listf(p.lines[foot.Line].label, "divided these lines where another line ends on them")
		}
	}
}

// stopAtSites makes a line that does not name its ends stop at the sites on it.
// A site that no line reaches otherwise may be as far off as an end may be.
func (p *plan) stopAtSites() error {
	if !slices.ContainsFunc(p.lines, func(l *line) bool { return !l.stated }) {
		return nil
	}
	index, stops := p.indexOfLines(), 0
	for _, s := range p.sites {
		if s.made || s.idle != "" || s.at() == nil {
			continue
		}
		near := s.neighbours(2 * p.onKm)
		free := func(k int) bool { return !p.lines[k].stated && p.lines[k].isApart(near) }
		feet := slices.DeleteFunc(index.Within(s.at()[0], p.onKm), func(foot sphere.Foot) bool { return !free(foot.Line) })
		if len(feet) == 0 && len(s.lines) == 0 {
			if foot, found := index.Nearest(s.at()[0], p.snapKm, free); found {
				feet = append(feet, foot)
			}
		}
		for _, foot := range feet {
			if p.stopAt(foot, s) {
				stops++
				p.draft.Listf(siteLabel(s), "divided the lines that pass these sites, so that they stop there")
			}
		}
		if stops > networks.MaxSpans {
			return fmt.Errorf("the lines pass so many sites that the network is over the limit of %d spans: give a smaller --snap, or one region", networks.MaxSpans)
		}
	}
	return nil
}

// divideLines makes a line of each stretch between two stops.
func (p *plan) divideLines() error {
	if err := p.stopAtSites(); err != nil {
		return err
	}
	var divided []*line
	for _, l := range p.lines {
		if len(l.stops) == 0 {
			divided = append(divided, l)
			continue
		}
		slices.SortStableFunc(l.stops, func(a, b stop) int { return cmp.Or(a.Index-b.Index, cmp.Compare(a.Share, b.Share)) })
		from, start, next := l.ends[0], l.tip(0), 1
		add := func(to *site, end orb.Point, upTo int) {
			points := slices.Compact(slices.Concat(orb.LineString{start}, l.points[next:upTo], orb.LineString{end}))
			part := newLine(l.cable, append(points, end)[:max(len(points), 2)])
			part.ends, divided = [2]*site{from, to}, append(divided, part)
			from, start, next = to, end, upTo
		}
		for _, s := range l.stops {
			add(s.site, roundedFoot(s.Foot, l.points), s.Index+1)
		}
		add(l.ends[1], l.tip(1), len(l.points)-1)
	}
	p.lines = divided
	return nil
}

// roundedFoot is a point of the line itself, or else rounded to about a centimetre.
func roundedFoot(foot sphere.Foot, line orb.LineString) orb.Point {
	const perDegree, sameKm = 1e7, 1e-5
	for _, p := range line[foot.Index : foot.Index+2] {
		if sphere.Km(p, foot.Point()) < sameKm {
			return p
		}
	}
	return orb.Round(foot.Point(), perDegree).(orb.Point)
}
