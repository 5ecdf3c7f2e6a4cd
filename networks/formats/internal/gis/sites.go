package gis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/internal/sphere"
	"github.com/spanplan/spanplan/networks/textfile"
)

// alias is a way to name a site. Where a name could mean two sites, the lower rank wins.
type alias struct {
	rank        int
	scope, name string
}

const (
	byID = iota
	byName
	byFeatureID
	byFoldedName
	byOtherName
)

func (p *plan) learn(s *site, rank int, scope, name string) {
	key := alias{rank, scope, name}
	if other, taken := p.byAlias[key]; taken && other != s {
		p.byAlias[key] = nil
	} else if name != "" {
		p.byAlias[key] = s
	}
}

// siteCalled returns the one site that has an id or a name, or nil.
func (p *plan) siteCalled(scope, name string) *site {
	for _, key := range []alias{{byID, scope, name}, {byID, "", name}, {byName, "", name}, {byFeatureID, "", name}, {byFoldedName, "", draft.Fold(name)}, {byOtherName, "", name}} {
		if s, known := p.byAlias[key]; known {
			return s
		}
	}
	return nil
}

func (p *plan) addSite(s *site, scope string, aliases ...string) {
	p.sites = append(p.sites, s)
	p.learn(s, byID, scope, s.Key)
	for _, name := range append(aliases, s.ID) {
		p.learn(s, byName, "", name)
		p.learn(s, byFoldedName, "", draft.Fold(name))
	}
	for _, name := range s.otherNames {
		p.learn(s, byOtherName, "", name)
	}
}

// adoptNodes takes over the nodes of a table, if the draft has any. Beside a map, their x and y can only be degrees.
func (p *plan) adoptNodes() {
	aliases := map[string][]string{}
	for name, key := range p.draft.Aliases {
		aliases[key] = append(aliases[key], name)
	}
	for _, node := range p.draft.Nodes {
		s := &site{Node: node, otherNames: aliases[node.Key]}
		if s.ID = cmp.Or(s.ID, s.Key); s.X != nil && s.Y != nil && s.Lon == nil {
			if err := sphere.CheckDegrees(orb.Point{*s.X, *s.Y}); err != nil {
				p.draft.Errs.Addf(s.Place, "site %.60q has %v", s.ID, err)
			}
			s.Lon, s.Lat, s.X, s.Y = s.X, s.Y, nil, nil
			p.draft.Notef("took the sites' x and y for longitude and latitude, as on the map")
		}
		p.addSite(s, "")
	}
	p.draft.Nodes = nil
}

func (p *plan) readSites(features []Feature) {
	type likeness struct {
		scope, id, name string
		at              orb.Point
	}
	seen := map[likeness]bool{}
	for _, copies := range []bool{false, true} {
		for _, f := range features {
			if !f.isSite() || copies != (f.Kind == CopiedSite) || copies && p.siteCalled(f.Scope, f.Attributes.Get("id")) != nil {
				continue
			}
			read := p.readSite(f)
			for i := range max(len(f.Points), 1) {
				s := read
				if len(f.Points) > 0 {
					s.place(f.Points[i])
				}
				at, _ := s.Position()
				if like := (likeness{f.Scope, s.Key, s.ID, at}); !seen[like] {
					seen[like] = true
					p.addSite(&s, f.Scope, s.Key)
					p.learn(&s, byFeatureID, "", f.ID)
				} else {
					p.draft.Listf(siteLabel(&s), "took the sites that are drawn twice in one place for one")
				}
			}
		}
	}
}

// readSite leaves the site's id in its Key, and its name, if it has one, in its ID.
func (p *plan) readSite(f Feature) site {
	var id glossary.Column
	if columns := p.draft.Lexicon.Nodes.Match(f.Attributes.Names()); columns.Has("id") {
		id = columns["id"][0]
	}
	attributes := f.Attributes.Without(func(name string) bool {
		// The point itself is the position, whatever the attributes repeat.
		column := p.draft.Lexicon.Nodes.Column(name)
		field := column.Field
		return field == "id" && !column.Mapped || strings.EqualFold(name, "status") ||
			len(f.Points) > 0 && (field == "lon" || field == "lat" || p.saved == nil && (field == "x" || field == "y"))
	})
	r := record.Of(p.draft, f.Place, attributes, p.draft.Lexicon.Nodes, "sites")
	r.Parse = f.Parse
	s := site{Node: r.Node()}
	s.Key = textfile.Clean(f.Attributes.Get(id.Heading))
	for _, name := range f.Attributes.Names() {
		if name != id.Heading && p.draft.Lexicon.Nodes.Column(name).Field == "id" {
			s.otherNames = append(s.otherNames, textfile.Clean(f.Attributes.Get(name)))
		}
	}
	if s.ID = s.Key; !id.Mapped && !p.wrote(f) {
		s.ID = cmp.Or(firstReadable(f.name()), firstWordy(append([]string{s.Key}, s.otherNames...)...), firstReadable(s.Key, f.ID))
	}
	if status := p.statusOf(f); record.IsOutOfService(status) {
		s.idle = status
	}
	return s
}

// folderStatuses are the words by which a folder's or a feature's name gives a status.
var folderStatuses = []string{"planned", "proposed", "future", "under construction", "decommissioned", "abandoned", "retired"}

// statusOf returns the feature's own, or else what its name or the innermost of its folders says.
func (p *plan) statusOf(f Feature) string {
	if status := f.Attributes.Get("status"); status != "" || p.wrote(f) {
		return status
	}
	names := slices.Clone(f.Folders)
	if _, aside, has := strings.Cut(strings.ReplaceAll(f.name(), "[", "("), "("); has {
		names = append(names, aside)
	}
	for _, name := range slices.Backward(names) {
		words := " " + strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r < 'a' || r > 'z' }), " ") + " "
		says := func(word string) bool { return strings.Contains(words, " "+word+" ") }
		if slices.ContainsFunc([]string{"existing", "operational", "current", "in service", "live", "built"}, says) {
			break
		}
		if i := slices.IndexFunc(folderStatuses, says); i >= 0 {
			return folderStatuses[i]
		}
	}
	return ""
}
