package report

import (
	"cmp"
	"html/template"
	"io"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report/layout"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const (
	// A map is drawn to fit mapRoom, and has margins for its labels.
	mapRoom    = 800 + 560i
	mapMargin  = 56 + 46i
	leastWidth = 560
	// panReach is how far from its middle a reader can see, by panning a window of any likely shape.
	panReach = 1100 + 900i
	// coastPoints keeps the backdrop near 150 kB, and quick to pan.
	coastPoints = 18_000
)

// Map is a design drawn to scale: a span's width shows its capacity, with the
// working units as a dark core and the spare on either side.
type Map struct {
	// design is as built, and graph is its network's.
	design *design.Design
	graph  *routes.Graph
	marks  Marks
	layout *layout.Layout
	// shapes are those of the design's spans, and absent those of marks.Absent.
	shapes, absent []shape
	// spurs are the spans that carry traffic and have no way round.
	spurs []int
	// A span of mostUnits is drawn widest.
	mostUnits      int
	widest, radius float64
}

// NewMap lays a design out, and marks what it buys. The y of plane coordinates runs down the map, unless yUp.
func NewMap(d *design.Design, yUp bool) *Map { return NewMarkedMap(d, yUp, Purchases(d)) }

// NewMarkedMap is NewMap with other marks.
func NewMarkedMap(d *design.Design, yUp bool, marks Marks) *Map {
	d = d.AsBuilt()
	m := &Map{design: d, graph: routes.NewGraph(d.Network), marks: marks, mostUnits: 1}
	m.marks.Absent = slices.DeleteFunc(slices.Clone(marks.Absent), func(span networks.Span) bool {
		_, hasFrom := m.graph.Node(span.From)
		_, hasTo := m.graph.Node(span.To)
		return !hasFrom || !hasTo
	})
	for _, span := range d.Spans {
		m.mostUnits = max(m.mostUnits, span.Working+span.Spare)
	}
	m.spurs = slices.DeleteFunc(m.graph.Bridges(), func(k int) bool { return d.Spans[k].Working == 0 })
	m.widest = min(max(70/math.Sqrt(float64(len(d.Spans))), 4), 12)
	m.radius = min(max(30/math.Sqrt(float64(len(d.Network.Nodes))), 1.8), 8)

	drawn := &networks.Network{Nodes: d.Network.Nodes, Spans: slices.Concat(d.Network.Spans, m.marks.Absent)}
	m.layout = layout.New(drawn, mapRoom, yUp)
	shapes := m.shapeSpans(routes.NewGraph(drawn))
	m.shapes, m.absent = shapes[:len(d.Spans)], shapes[len(d.Spans):]
	return m
}

// widths are those of a span's whole capacity and its working core. They are in
// proportion to the units, but no part that exists is too thin to see.
func (m *Map) widths(working, spare int) (whole, core float64) {
	perUnit := m.widest / float64(m.mostUnits)
	if working > 0 {
		core = max(perUnit*float64(working), 0.8)
	}
	if spare > 0 {
		return core + max(perUnit*float64(spare), 1.2), core
	}
	return core, core
}

func (m *Map) width(span int) float64 {
	whole, _ := m.widths(m.design.Spans[span].Working, m.design.Spans[span].Spare)
	return whole
}

// frame is the rectangle that the map fills, margins included.
func (m *Map) frame() (corner, size layout.Point) {
	size = m.layout.Size + 2*mapMargin
	size = complex(max(real(size), leastWidth), max(imag(size), 200))
	return (m.layout.Size - size) / 2, size
}

// WriteSVG writes the map and its legend as an SVG file.
func (m *Map) WriteSVG(w io.Writer) error {
	corner, size := m.frame()
	backdrop := m.layout.Backdrop(size/2+4+4i, coastPoints)
	legend, depth := drawLegend(append(m.legend(), legendEntry{Text: m.credit(backdrop)}), real(size)-32)
	var s svg
	s.printf(`<?xml version="1.0" encoding="UTF-8"?>`)
	s.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img">`, real(size), imag(size)+depth+16)
	s.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escape(m.title()))
	s.printf(`<svg width="%.0f" height="%.0f" viewBox="%s %s">%s</svg>`, real(size), imag(size), xy(corner), xy(size), m.body(backdrop))
	s.printf(`<g transform="translate(16 %.0f)">%s</g></svg>`, imag(size)+8, legend)
	_, err := io.WriteString(w, s.String())
	return err
}

// mapView is what the template needs.
type mapView struct {
	Title, ViewBox string
	Body           template.HTML
	Legend         []legendEntry
	Credit         string
	Km, Widest     float64
}

func (m *Map) view() *mapView {
	corner, size := m.frame()
	backdrop := m.layout.Backdrop(panReach, coastPoints)
	return &mapView{m.title(), xy(corner) + " " + xy(size), template.HTML(m.body(backdrop)), m.legend(), m.credit(backdrop), m.layout.Km, m.widest}
}

func (m *Map) title() string { return "Map of " + cmp.Or(m.design.Network.Name, "the network") }

// body draws the map's layers, from the back to the front. The page's script knows them by class.
func (m *Map) body(backdrop *layout.Backdrop) string {
	var s svg
	m.drawBackdrop(&s, backdrop)
	m.drawUnderSpans(&s)
	s.printf(`<g class="spans" fill="none" stroke-linecap="round" stroke-linejoin="round">`)
	n := m.design.Network
	for k, span := range m.design.Spans {
		s.printf(`<g><title>%s: %s working, %s spare</title>`, escape(study.SpanWithEnds(m.design, k)), escape(study.Traffic(n, span.Working)), study.Amount(n, span.Spare))
		m.drawSpan(&s, m.shapes[k].path(), span.Working, span.Spare)
		s.printf(`</g>`)
	}
	s.printf(`</g>`)
	m.drawTies(&s)
	s.printf(`<g class="overlay" fill="none"></g>`)
	s.printf(`<g class="nodes" fill="#fff" stroke="%s" stroke-width="%.1f">`, ink, min(m.radius/2.5, 2))
	for v, p := range m.layout.Nodes {
		s.printf(`<g transform="translate(%s)"><title>%s</title>%s</g>`, xy(p), escape(n.Nodes[v].ID), nodeShape(m.radiusOf(v), m.partlyGuessed() && m.layout.Guessed[v]))
	}
	s.printf(`</g>`)
	m.drawTags(&s, m.drawLabels(&s))
	s.printf(`<g class="tags"></g>`)
	m.drawScale(&s)
	return s.String()
}

func (m *Map) drawBackdrop(s *svg, b *layout.Backdrop) {
	s.printf(`<g class="backdrop" fill="none" stroke-linejoin="round">`)
	if b != nil {
		s.printf(`<rect x="%.0f" y="%.0f" width="%.0f" height="%.0f" fill="%s"/>`, real(m.layout.Size/2-panReach), imag(m.layout.Size/2-panReach), real(2*panReach), imag(2*panReach), seaInk)
		s.printf(`<path class="land" d="%s" fill="%s" fill-rule="evenodd" stroke="%s" stroke-width=".8"/>`, compactPolylines(b.Land), landInk, coastInk)
		s.printf(`<path class="borders" d="%s" stroke="%s" stroke-width=".9"/>`, compactPolylines(b.Borders), borderInk)
	}
	s.printf(`<path d="%s" stroke="%s" stroke-opacity=".08"/></g>`, compactPolylines(m.layout.Graticule), gridInk)
}

func (m *Map) drawSpan(s *svg, path string, working, spare int) {
	whole, core := m.widths(working, spare)
	if spare > 0 {
		s.printf(`<path d="%s" stroke="%s" stroke-width="%.2f"/>`, path, spareInk, whole)
	}
	if working > 0 {
		s.printf(`<path d="%s" stroke="%s" stroke-width="%.2f"/>`, path, workingInk, core)
	}
	if working+spare == 0 {
		s.printf(`<path d="%s" stroke="%s" stroke-width="1.2" stroke-dasharray="1 4"/>`, path, mutedInk)
	}
}

func (m *Map) isJunction(node int) bool {
	return m.design.Network.Nodes[node].Type == networks.Junction
}

func (m *Map) radiusOf(node int) float64 {
	if m.isJunction(node) {
		return m.radius / 2.5
	}
	return m.radius
}

func nodeShape(radius float64, guessed bool) string {
	var s svg
	if guessed {
		s.printf(`<path d="M0 -%.1[1]fL%.1[1]f 0 0 %.1[1]f -%.1[1]f 0Z"/>`, 1.25*radius)
	} else {
		s.printf(`<circle r="%.1f"/>`, radius)
	}
	return s.String()
}

func (m *Map) partlyGuessed() bool { return slices.Contains(m.layout.Guessed, false) && m.anyGuessed() }

func (m *Map) anyGuessed() bool { return slices.Contains(m.layout.Guessed, true) }

// positions finds spans by id, each once.
func (m *Map) positions(ids []string) []int {
	spans := []int{}
	for _, id := range ids {
		if k, found := m.graph.Span(id); found && !slices.Contains(spans, k) {
			spans = append(spans, k)
		}
	}
	return spans
}
