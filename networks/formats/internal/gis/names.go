package gis

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/textfile"
)

// unreadable matches a UUID, and what Google Earth and ArcGIS call a feature that nobody has named.
var unreadable = regexp.MustCompile(`(?i)^(\{?[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}\}?|untitled( \w+)?|ID_\d{5,})$`)

func firstReadable(names ...string) string {
	for _, name := range names {
		if name != "" && !unreadable.MatchString(name) {
			return name
		}
	}
	return ""
}

// firstWordy is firstReadable for names that are more than a number.
func firstWordy(names ...string) string {
	return firstReadable(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return strings.Trim(name, "0123456789") == "" })...)
}

func (f Feature) name() string {
	return textfile.Clean(f.Attributes.Get("name", "label", "title", "site_name", "sitename", "node_name", "nodename"))
}

// label lets a note's reader find the feature.
func (f Feature) label() string {
	return cmp.Or(firstReadable(f.name(), textfile.Clean(f.Attributes.Get("id")), f.ID), shortPlace(f.Place))
}

func (f Feature) describe() string {
	if name := firstReadable(f.name(), f.Attributes.Get("id")); name != "" {
		return fmt.Sprintf("%.60q", name)
	}
	return "a feature"
}

func shortPlace(place textfile.Place) string {
	if place.Sheet != "" {
		return fmt.Sprintf("row %d", place.Line)
	}
	return fmt.Sprintf("line %d", place.Line)
}

func siteLabel(s *site) string { return cmp.Or(s.ID, s.Key, shortPlace(s.Place)) }

// spanName prefers an id such as "LON-PAR-1" to a name, and a name to a mere number.
func spanName(id string, f Feature) string { return firstReadable(firstWordy(id), f.name(), id) }

// nameSites gives each site a name of its own. Namesakes are numbered from west
// to east, so that a name does not hang on the order of a file.
func (p *plan) nameSites() {
	sites := slices.SortedStableFunc(slices.Values(p.sites), func(a, b *site) int {
		pa, _ := a.Position()
		pb, _ := b.Position()
		return slices.Compare(pa[:], pb[:])
	})
	names, made, nameless := make([]string, len(sites)), 0, 0
	for i, s := range sites {
		switch {
		case s.ID != "":
		case s.made:
			made++
			s.ID = fmt.Sprintf("Junction %d", made)
		default:
			nameless++
			s.ID = fmt.Sprintf("Site %d", nameless)
		}
		names[i] = s.ID
	}
	if made > 0 {
		p.draft.Notef("made %s where lines end or meet away from any site", draft.Count(made, "junction"))
	}
	if nameless > 0 {
		p.draft.Notef("numbered %s with no name, from west to east", draft.Count(nameless, "site"))
	}
	for _, name := range numberNamesakes(names) {
		p.draft.Listf(name, "numbered the sites that share a name, from west to east")
	}
	for i, s := range sites {
		s.ID = names[i]
	}
}

func (p *plan) spanNames() []string {
	names := make([]string, len(p.lines))
	for k, l := range p.lines {
		names[k] = l.name
	}
	if shared := numberNamesakes(names); len(shared) > 0 {
		p.draft.Notef("numbered the spans that share a name: %s", draft.Some(shared))
	}
	return names
}

// numberNamesakes makes "Hill #1" and "Hill #2" of two called "Hill", and returns the names that were shared.
func numberNamesakes(names []string) (shared []string) {
	uses, last := map[string]int{}, map[string]int{}
	for _, name := range names {
		if uses[name]++; uses[name] == 2 {
			shared = append(shared, name)
		}
	}
	for i, name := range names {
		for uses[name] > 1 && uses[names[i]] > 0 {
			last[name]++
			names[i] = fmt.Sprintf("%s #%d", name, last[name])
		}
	}
	return shared
}
