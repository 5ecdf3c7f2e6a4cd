// Package gis makes a network of the points and lines of a map, and lays a
// network out as such. It holds what GeoJSON, KML and the Open Fibre Data
// Standard have in common; their syntax is in packages of their own.
package gis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
	"github.com/spanplan/spanplan/networks/textfile"
)

// mostFeatures limits a map's features, and also their separate points and
// lines. It is above the limits on a network, since some are left out or joined.
const mostFeatures = 100_000

// Kind says what a feature is, where its shape may not.
type Kind int

// The kinds.
const (
	ByShape Kind = iota // points are sites, and lines are cables
	Site
	Cable
	// CopiedSite is a site as a cable repeats it. It counts unless the map has the site itself.
	CopiedSite
)

// Feature is one thing on a map, with what the file says of it.
type Feature struct {
	shape.Shape
	Kind       Kind
	Place      textfile.Place
	Attributes *record.Attributes
	// ID is what the file's syntax, not an attribute, knows the feature by.
	ID string
	// Scope is the network within which ids are unique, if a file has several.
	Scope string
	// Folders are those that the feature is in, the outermost first.
	Folders []string
	// Parse reads numbers, unless they are written as in Go.
	Parse measure.Parser
}

// Map collects the features of one or two files.
type Map struct {
	Draft *draft.Draft
	// File is the name of the file that is being read.
	File string
	// Packed names the files of the archive that is being read, if it is one.
	Packed []string

	features      []Feature
	saved         *saved // nil unless spanplan wrote the map
	points, parts int
}

// Add adds a feature. An error means that there is no point in reading on.
func (m *Map) Add(f Feature) error {
	f.Place.File = cmp.Or(f.Place.File, m.File)
	if f.Attributes == nil {
		f.Attributes = new(record.Attributes)
	}
	if err := f.CheckDegrees(); err != nil {
		return f.Place.Errorf("%s has %v", f.describe(), err)
	}
	m.points, m.parts = m.points+f.Size(), m.parts+max(len(f.Points)+len(f.Lines), 1)
	switch {
	case m.points > networks.MaxGeometryPoints+3*networks.MaxSpans:
		return ErrTooManyPoints
	case m.parts > mostFeatures:
		return fmt.Errorf("the map is over the limit of %d features: export only the layers of sites and cables, or one region", mostFeatures)
	}
	m.features = append(m.features, f)
	return m.Draft.Overflow()
}

// ErrTooManyPoints is for a map that is drawn in too much detail.
var ErrTooManyPoints = fmt.Errorf("the map is over the limit of %d points: simplify its lines", networks.MaxGeometryPoints)

// TooLarge reports whether a shape that is being read is already over the limits.
func TooLarge(s *shape.Shape, pointsSoFar int) bool {
	return pointsSoFar > networks.MaxGeometryPoints || len(s.Points)+len(s.Lines) > mostFeatures
}

// Has reports whether the map has sites of its own, and whether it has cables.
func (m *Map) Has() (sites, cables bool) {
	return slices.ContainsFunc(m.features, func(f Feature) bool { return f.isSite() && f.Kind != CopiedSite }), slices.ContainsFunc(m.features, Feature.isCable)
}

// says reports whether an attribute is true.
func (f Feature) says(name string) bool {
	yes, _ := strconv.ParseBool(f.Attributes.Get(name))
	return yes
}

func (f Feature) isCable() bool { return f.Kind == Cable || f.Kind == ByShape && len(f.Lines) > 0 }

// isSite takes a point that comes with a line for the place of its label.
func (f Feature) isSite() bool {
	return f.Kind == Site || f.Kind == CopiedSite || f.Kind == ByShape && len(f.Points) > 0 && len(f.Lines) == 0
}

// Fill adds the map's sites and cables to the draft, which may already hold
// sites from a table. A line's end may miss what it joins by snapKm.
func (m *Map) Fill(snapKm float64) error {
	p := newPlan(m, snapKm)
	for i := range m.features {
		p.sort(&m.features[i])
	}
	if _, cables := m.Has(); !cables {
		return errors.New("the map has no lines, so no spans: name the file that has the cables, and give a file of sites with --nodes")
	}
	if p.adoptNodes(); m.Draft.Errs.Err() != nil {
		return &m.Draft.Errs
	}
	p.readSites(m.features)
	p.readCables(m.features)
	if err := m.Draft.Overflow(); err != nil {
		return err
	}
	p.checkLengths()
	p.joinNamedEnds()
	p.snapEnds()
	if err := p.divideLines(); err != nil {
		return err
	}
	p.fuseParts()
	return p.finish()
}

// FillSites adds only the map's sites to the draft, for a list of spans to name.
func (m *Map) FillSites() {
	p := newPlan(m, 0)
	for i := range m.features {
		if p.sort(&m.features[i]); m.features[i].isCable() {
			m.Draft.Listf(m.features[i].label(), "ignored the lines in the file of nodes")
		}
	}
	p.readSites(m.features)
	p.addNodes()
}

// styling is what GIS programs add to a feature to draw it. A line's "weight" is its width.
var styling = strings.Fields("stroke stroke-width stroke-opacity fill fill-opacity marker-color marker-size marker-symbol color colour weight opacity " +
	"icon styleurl stylehash tessellate extrude visibility altitudemode draworder featuretype " + schematic)

// sort tells what a feature without a shape is, and drops the attributes that say nothing of the network.
func (p *plan) sort(f *Feature) {
	columns := func() glossary.Columns { return p.draft.Lexicon.Spans.Match(f.Attributes.Names()) }
	switch kind := strings.ToLower(f.Attributes.Get("featureType")); {
	case f.Kind != ByShape || f.Size() > 0:
	case kind == "node":
		f.Kind = Site
	case f.Other == "" && columns().Has("from", "to"):
		f.Kind = Cable
	}
	if f.says(schematic) && f.isCable() {
		if line, _, _ := shape.Chain(f.Lines); len(line) == 2 {
			f.Kind, f.Lines = Cable, nil
		}
	}
	switch {
	case f.Other != "" && !f.isSite() && !f.isCable():
		p.draft.Listf(f.label(), "left out what is drawn as a %s, since only points and lines are read", f.Other)
	case !f.isSite() && !f.isCable():
		p.draft.Listf(f.label(), "left out the features that have no point or line")
	case f.Other != "" || f.isCable() && len(f.Points) > 0:
		p.draft.Listf(f.label(), "read only the lines, or else the points, of the features that mix kinds of geometry")
	}
	f.Attributes = f.Attributes.Without(func(name string) bool {
		return !p.draft.Lexicon.IsMapped(name) && (slices.Contains(styling, strings.ToLower(name)) || p.saved != nil && slices.Contains(p.saved.Results, name))
	})
}
