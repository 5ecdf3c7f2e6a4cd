package gis

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
)

// cable is a feature that is one span, or several in a row.
type cable struct {
	link draft.Link
	// name is for its spans, and label for notes.
	name, label string
	scope       string
	// endNames are what the attributes call its ends, and stated says that both are sites.
	endNames [2]string
	stated   bool
	// backwards says that it is drawn from its To to its From.
	backwards bool
	drawnKm   float64
	// hasUnit says that the file or the user gives the unit of its length.
	hasUnit bool
	// groups is its attribute "risk_groups" as written.
	groups string
}

func (p *plan) readCables(features []Feature) {
	cables := slices.DeleteFunc(slices.Clone(features), func(f Feature) bool { return !f.isCable() })
	digits, seen := max(2, len(strconv.Itoa(len(cables)))), map[string]bool{}
	for k, f := range cables {
		if p.draft.Overflow() != nil {
			return
		}
		c, identity, inService := p.readCable(f, fmt.Sprintf("S%0*d", digits, k+1))
		if !inService {
			continue
		}
		// A second copy would pass for a parallel cable, and protect the first.
		if likeness := identity + outline(f.Lines); len(f.Lines) == 0 || !seen[likeness] {
			seen[likeness] = true
			p.addLines(c, f)
		} else {
			p.draft.Listf(c.label, "left out the lines that repeat an earlier one, point for point and under the same name")
		}
	}
}

// outline is the same for the same lines, whichever way they are drawn.
func outline(lines []orb.LineString) (text string) {
	texts := make([]string, len(lines))
	for i, line := range lines {
		if len(line) > 0 && slices.Compare(line[0][:], line[len(line)-1][:]) > 0 {
			line = shape.Reversed(line)
		}
		texts[i] = shape.WKT(line)
	}
	return fmt.Sprint(texts)
}

// readCable also returns all that the file calls the cable by.
func (p *plan) readCable(f Feature, number string) (c *cable, identity string, inService bool) {
	d := p.draft
	attributes := f.Attributes.Without(func(name string) bool { return name == "directed" || d.Lexicon.Spans.Column(name).Field == "geometry" })
	if !d.Lexicon.Spans.Match(attributes.Names()).Has("status") {
		attributes.Set("status", p.statusOf(f))
	}
	r := record.Of(d, f.Place, attributes, d.Lexicon.Spans, "lines")
	r.Parse = f.Parse
	id := r.Name("id")
	c = &cable{name: id, scope: f.Scope, endNames: [2]string{r.Name("from"), r.Name("to")}, groups: f.Attributes.Get("risk_groups")}
	c.hasUnit = r.HasUnit("length")
	if exact := r.Columns.Has("id") && r.Columns["id"][0].Mapped || p.wrote(f); !exact {
		c.name = spanName(id, f)
	}
	if c.label = c.name; c.name == "" {
		c.name, c.label = number, number+" at "+shortPlace(f.Place)
	}
	// The draft judges the status, and names what it leaves out.
	before := len(d.Links)
	withNames(r, map[string]string{"id": c.label, "from": p.shown(f.Scope, c.endNames[0]), "to": p.shown(f.Scope, c.endNames[1])}).AddLink()
	if len(d.Links) == before {
		return nil, "", false
	}
	c.link, d.Links = d.Links[before], d.Links[:before]
	if c.link.TwoWay = !f.says("directed"); !c.link.TwoWay {
		d.Direction = draft.OneWay
	}
	return c, fmt.Sprintf("%q", []string{f.Scope, id, f.name(), c.endNames[0], c.endNames[1]}), true
}

func (p *plan) shown(scope, name string) string {
	if s := p.siteCalled(scope, name); s != nil {
		return s.ID
	}
	return firstReadable(name)
}

// withNames returns a record whose fields read as given.
func withNames(r record.Record, names map[string]string) record.Record {
	r.Columns = maps.Clone(r.Columns)
	for field := range names {
		r.Columns[field] = []glossary.Column{{Field: field}}
	}
	cell := r.Cell
	r.Cell = func(c glossary.Column) record.Cell {
		if name, given := names[c.Field]; given {
			return record.Cell{Text: name}
		}
		return cell(c)
	}
	return r
}

// addLines makes one line of a cable that names its ends, and else one of each part.
func (p *plan) addLines(c *cable, f Feature) {
	for end, name := range c.endNames {
		if draft.IsBlank(name) && p.siteCalled(c.scope, name) == nil {
			c.endNames[end] = ""
		}
	}
	named := !slices.Contains(c.endNames[:], "")
	parts := slices.DeleteFunc(slices.Clone(f.Lines), func(part orb.LineString) bool { return len(part) < 2 })
	if named || cmp.Or(p.siteCalled(c.scope, c.endNames[0]), p.siteCalled(c.scope, c.endNames[1])) != nil {
		whole, gapKm, err := shape.Chain(parts)
		if err != nil {
			p.draft.Errs.Addf(f.Place, "%v", err)
		} else if gapKm > p.onKm {
			p.draft.Listf(c.label, "closed the gaps between the parts of these lines, since they name their ends")
		}
		if parts = []orb.LineString{whole}; whole == nil && !named {
			parts = nil
		}
	} else {
		c.endNames = [2]string{}
	}
	if len(parts) == 0 {
		p.draft.Listf(c.label, "left out the lines that have neither two points nor two named ends")
	}
	for _, part := range parts {
		p.lines = append(p.lines, newLine(c, part))
		c.drawnKm += p.lines[len(p.lines)-1].km
	}
	if c.link.HasLength && c.drawnKm > 0 && p.saved == nil {
		p.withLengths = append(p.withLengths, c)
	}
}
