package gis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
)

// finish hands the sites and lines to the draft.
func (p *plan) finish() error {
	p.dropLoops()
	if len(p.lines) == 0 && p.draft.Errs.Err() == nil {
		return fmt.Errorf("none of the map's lines is a span: %.400s", strings.Join(p.draft.Notes(), "; "))
	}
	p.dropIdleSites()
	p.addNodes()
	for k, id := range p.spanNames() {
		l := p.lines[k]
		link := l.link
		if l.drawnKm > 0 && l.km != l.drawnKm {
			link = link.Part(l.km / l.drawnKm)
		}
		link.ID, link.From, link.To = id, l.ends[0].ID, l.ends[1].ID
		if l.backwards {
			link.From, link.To = link.To, link.From
		}
		if len(l.points) > 1 {
			link.Geometry = l.points
		}
		p.saved.keepGroups(l.cable, &link)
		p.draft.AddLink(link)
	}
	p.saved.addGroups(p.draft)
	return nil
}

// addNodes names the sites, and lets tables call them by their ids and other names too.
func (p *plan) addNodes() {
	p.nameSites()
	clear(p.draft.Aliases)
	for _, s := range p.sites {
		for _, name := range append([]string{s.Key}, s.otherNames...) {
			if p.siteCalled("", name) == s {
				p.draft.AddAlias(name, s.ID)
			}
		}
		s.Key = s.ID
		p.draft.AddNode(s.Node)
	}
}

func (p *plan) dropLoops() {
	var specks []string // converters leave these by the hundred
	p.lines = slices.DeleteFunc(p.lines, func(l *line) bool {
		switch {
		case l.ends[0] != l.ends[1]:
			return false
		case l.drawnKm <= p.onKm && l.label != l.name:
			specks = append(specks, strconv.Itoa(l.link.Place.Line))
		default:
			p.draft.Listf(l.label, "left out the lines, or parts of lines, that end where they start")
		}
		return true
	})
	if len(specks) > 0 {
		p.draft.Notef("left out %s with no name that never leave one place, on these lines or rows of the file: %s", draft.Count(len(specks), "line"), strings.Join(slices.Compact(specks), ", "))
	}
}

// dropIdleSites leaves out the sites that neither have a span nor are in service.
func (p *plan) dropIdleSites() {
	used := map[*site]bool{}
	for _, l := range p.lines {
		used[l.ends[0]], used[l.ends[1]] = true, true
	}
	p.sites = slices.DeleteFunc(p.sites, func(s *site) bool {
		switch {
		case used[s]:
			return false
		case s.made:
		case s.idle != "":
			p.draft.Listf(siteLabel(s), "left out the sites whose status is %q, and which no span reaches", s.idle)
		default:
			p.draft.Listf(siteLabel(s), "no line reaches these sites (--snap is %s)", distance(p.snapKm))
			return false
		}
		return true
	})
}
