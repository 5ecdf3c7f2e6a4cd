package gis

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// mostNeighbours bounds the search for what lines already join a site to.
const mostNeighbours = 500

// snapEnds joins each end that names no site: to the nearest site, or else to a junction.
func (p *plan) snapEnds() {
	sites := slices.Clone(p.sites)
	junctions := p.makeJunctions()
	p.snapToSites(junctions, sites)
	p.closeGaps(junctions, p.onKm)
	p.joinBranches(junctions)
	p.closeGaps(junctions, p.snapKm)
}

// makeJunctions gives every end that is not yet joined a junction. Ends that touch share one.
func (p *plan) makeJunctions() (junctions []*site) {
	var tips []orb.LineString
	number := map[orb.Point]int{}
	eachFreeEnd := func(visit func(l *line, end int)) {
		for _, l := range p.lines {
			for end, s := range l.ends {
				if s == nil {
					visit(l, end)
				}
			}
		}
	}
	eachFreeEnd(func(l *line, end int) {
		if _, listed := number[l.tip(end)]; !listed {
			number[l.tip(end)], tips = len(tips), append(tips, orb.LineString{l.tip(end)})
		}
	})
	index, junctionAt := sphere.NewIndex(tips), make([]*site, len(tips))
	eachFreeEnd(func(l *line, end int) {
		tip := l.tip(end)
		if junctionAt[number[tip]] == nil {
			j := &site{made: true, Node: draft.Node{Place: l.link.Place, Node: networks.Node{Type: networks.Junction}}}
			j.place(tip)
			junctions, junctionAt[number[tip]] = append(junctions, j), j
			for _, foot := range index.Within(tip, p.touchKm) {
				junctionAt[foot.Line] = cmp.Or(junctionAt[foot.Line], j)
			}
		}
		j := junctionAt[number[tip]]
		if name := firstReadable(l.endNames[end]); name != "" && j.ID == "" {
			j.ID, j.Type = name, ""
		}
		l.join(end, j)
	})
	p.sites = append(p.sites, junctions...)
	return junctions
}

// snapToSites moves each junction to the nearest site. Of junctions that short
// lines join to each other, only the nearest goes, or those lines would vanish
// and a site on a stub would seem to have two ways out.
func (p *plan) snapToSites(junctions, sites []*site) {
	index := indexOf(sites)
	target, gapKm := map[*site]*site{}, map[*site]float64{}
	for _, j := range junctions {
		if foot, found := index.Nearest(j.at()[0], p.snapKm, func(int) bool { return true }); found {
			target[j], gapKm[j] = sites[foot.Line], foot.Km
		}
	}
	covered := map[*site]bool{}
	cover := func(start, goal *site) {
		for queue := []*site{start}; len(queue) > 0; queue = queue[1:] {
			for _, l := range queue[0].lines {
				for _, next := range l.ends {
					if l.km <= 2*p.snapKm && target[next] == goal && !covered[next] {
						covered[next], queue = true, append(queue, next)
					}
				}
			}
		}
	}
	for _, s := range sites {
		cover(s, s)
	}
	moved, furthest := 0, 0.0
	for _, j := range slices.SortedStableFunc(slices.Values(junctions), func(a, b *site) int { return cmp.Compare(gapKm[a], gapKm[b]) }) {
		if target[j] == nil || covered[j] {
			continue
		}
		if gapKm[j] > p.onKm {
			moved, furthest = moved+len(j.lines), gapKm[j]
		}
		cover(j, target[j])
		target[j].absorb(j)
	}
	if moved > 0 {
		p.draft.Notef("joined %s to the nearest site, up to %s away; --snap sets how far", draft.Count(moved, "line end"), distance(furthest))
	}
}

// closeGaps joins each loose end to the nearest junction within km.
func (p *plan) closeGaps(junctions []*site, km float64) {
	index := indexOf(junctions)
	moved, furthest := 0, 0.0
	for _, j := range junctions {
		if len(j.lines) != 1 || j.branches {
			continue
		}
		near := j.neighbours(2 * p.snapKm)
		foot, found := index.Nearest(j.at()[0], km, func(i int) bool { return len(junctions[i].lines) > 0 && !near[junctions[i]] })
		if found && len(near) < mostNeighbours {
			junctions[foot.Line].absorb(j)
			moved, furthest = moved+1, max(furthest, foot.Km)
		}
	}
	if furthest > p.onKm {
		p.draft.Notef("joined %s to the end of another line, up to %s away; --snap sets how far", draft.Count(moved, "loose end"), distance(furthest))
	}
}

// neighbours returns the sites that lines join a site to within about km, itself included.
func (s *site) neighbours(km float64) map[*site]bool {
	near, away := map[*site]bool{s: true}, map[*site]float64{}
	for queue := []*site{s}; len(queue) > 0 && len(near) < mostNeighbours; queue = queue[1:] {
		for _, l := range queue[0].lines[:min(len(queue[0].lines), mostNeighbours)] {
			for _, next := range l.ends {
				if total := away[queue[0]] + l.km; total <= km && !near[next] {
					near[next], away[next], queue = true, total, append(queue, next)
				}
			}
		}
	}
	return near
}
