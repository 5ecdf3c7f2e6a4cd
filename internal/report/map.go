package report

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report/layout"
	"github.com/spanplan/spanplan/routes"
)

// Working and spare differ in lightness and in place, so colour is not needed.
const (
	ink        = "#1b2430"
	mutedInk   = "#566272"
	workingInk = "#1f3a5f"
	spareInk   = "#9fc6e8"
	gridInk    = "#e6ebf1"
	fontFamily = "Helvetica, Arial, sans-serif"
)

const (
	// A map is drawn to fit mapRoom, and has margins for its labels.
	mapRoom     = 800 + 560i
	mapMargin   = 56 + 36i
	leastWidth  = 560
	legendDepth = 44
)

// Map is a design drawn to scale: a span's width shows its capacity, with the
// working units as a dark core and the spare on either side.
type Map struct {
	design *design.Design
	graph  *routes.Graph
	layout *layout.Layout
	// middles has the midpoint of each span's curve.
	middles []layout.Point
	// A span of mostUnits is drawn widest.
	mostUnits      int
	widest, radius float64
}

// NewMap lays a design out. The y of plane coordinates runs down the map, unless yUp.
func NewMap(d *design.Design, yUp bool) *Map {
	m := &Map{design: d, graph: routes.NewGraph(d.Network), layout: layout.New(d.Network, mapRoom, yUp), mostUnits: 1}
	for _, span := range d.Spans {
		m.mostUnits = max(m.mostUnits, span.Working+span.Spare)
	}
	m.widest = min(max(130/math.Sqrt(float64(len(d.Spans))), 4), 16)
	m.radius = min(max(36/math.Sqrt(float64(len(d.Network.Nodes))), 1.5), 9)
	m.bend()
	return m
}

func (m *Map) ends(span int) (from, to layout.Point) {
	a, b := m.graph.Ends(span)
	return m.layout.Nodes[a], m.layout.Nodes[b]
}

// bend fans parallel spans out, and bows a span that would run through a node.
func (m *Map) bend() {
	bundles := map[[2]int][]int{}
	for k := range m.graph.NumSpans() {
		a, b := m.graph.Ends(k)
		ends := [2]int{min(a, b), max(a, b)}
		bundles[ends] = append(bundles[ends], k)
	}
	m.middles = make([]layout.Point, m.graph.NumSpans())
	for ends, spans := range bundles {
		from, to := m.layout.Nodes[ends[0]], m.layout.Nodes[ends[1]]
		length, sideways := cmplx.Abs(to-from), cmplx.Rect(1, cmplx.Phase(to-from))*1i
		gap := min(m.widest+8, length/3, 1.5*length/float64(len(spans)))
		for i, k := range spans {
			offset := gap * (float64(i) - float64(len(spans)-1)/2)
			if len(spans) == 1 {
				offset = m.swerve(from, to, sideways)
			}
			m.middles[k] = (from+to)/2 + layout.Scale(sideways, offset)
		}
	}
}

// swerve is how far sideways a span's middle should move to miss the nodes on
// its way. It is zero unless that misses them all.
func (m *Map) swerve(from, to, sideways layout.Point) float64 {
	room, length := m.radius+m.widest/4, cmplx.Abs(to-from)
	for _, offset := range []float64{0, 2 * room, -2 * room, 3.5 * room, -3.5 * room} {
		inTheWay := func(p layout.Point) bool {
			along := layout.Dot(p-from, sideways*-1i)
			return along > 2*room && along < length-2*room &&
				math.Abs(layout.Dot(p-from, sideways)-4*offset*along*(length-along)/(length*length)) < room
		}
		if math.Abs(offset) < length/5 && !slices.ContainsFunc(m.layout.Nodes, inTheWay) {
			return offset
		}
	}
	return 0
}

// control is the control point of the quadratic curve through a span's middle.
func (m *Map) control(span int) layout.Point {
	from, to := m.ends(span)
	return 2*m.middles[span] - (from+to)/2
}

func (m *Map) curve(span int) string {
	from, to := m.ends(span)
	return "M" + xy(from) + "Q" + xy(m.control(span)) + " " + xy(to)
}

// widths are those of a span's whole capacity and its working core. They are in
// proportion to the units, but no part that exists is too thin to see.
func (m *Map) widths(working, spare int) (whole, core float64) {
	perUnit := m.widest / float64(m.mostUnits)
	if working > 0 {
		core = max(perUnit*float64(working), 0.6)
	}
	if spare > 0 {
		return core + max(perUnit*float64(spare), 1.2), core
	}
	return core, core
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
	var s svg
	s.printf(`<?xml version="1.0" encoding="UTF-8"?>`)
	s.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img">`, real(size), imag(size)+legendDepth)
	s.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escape(m.title()))
	s.printf(`<svg width="%.0f" height="%.0f" viewBox="%s %s">%s</svg>`, real(size), imag(size), xy(corner), xy(size), m.body())
	s.printf(`<g transform="translate(16 %.0f)">%s</g></svg>`, imag(size)+8, m.legend())
	_, err := io.WriteString(w, s.String())
	return err
}

func (m *Map) title() string { return "Map of " + cmp.Or(m.design.Network.Name, "the network") }

// body draws the map's layers. The page's script knows them by class.
func (m *Map) body() string {
	var s svg
	s.printf(`<g class="graticule" fill="none" stroke="%s">`, gridInk)
	for _, line := range m.layout.Graticule {
		points := make([]string, len(line))
		for i, p := range line {
			points[i] = xy(p)
		}
		s.printf(`<path d="M%s"/>`, strings.Join(points, " "))
	}
	s.printf(`</g><g class="spans" fill="none" stroke-linecap="round">`)
	for k, span := range m.design.Spans {
		ends := m.design.Network.Spans[k]
		s.printf(`<g><title>%s (%s-%s): %d working, %d spare</title>`, escape(span.ID), escape(ends.From), escape(ends.To), span.Working, span.Spare)
		m.drawSpan(&s, m.curve(k), span.Working, span.Spare)
		s.printf(`</g>`)
	}
	s.printf(`</g><g class="overlay" fill="none"></g>`)
	s.printf(`<g class="nodes" fill="#fff" stroke="%s" stroke-width="%.1f">`, ink, min(m.radius/2.5, 2))
	for v, p := range m.layout.Nodes {
		s.printf(`<g transform="translate(%s)"><title>%s</title>%s</g>`, xy(p), escape(m.design.Network.Nodes[v].ID), nodeShape(m.radius, m.partlyGuessed() && m.layout.Guessed[v]))
	}
	s.printf(`</g>`)
	m.drawLabels(&s)
	s.printf(`<g class="tags"></g>`)
	return s.String()
}

func (m *Map) drawSpan(s *svg, curve string, working, spare int) {
	whole, core := m.widths(working, spare)
	if spare > 0 {
		s.printf(`<path d="%s" stroke="%s" stroke-width="%.2f"/>`, curve, spareInk, whole)
	}
	if working > 0 {
		s.printf(`<path d="%s" stroke="%s" stroke-width="%.2f"/>`, curve, workingInk, core)
	}
	if working+spare == 0 {
		s.printf(`<path d="%s" stroke="%s" stroke-width="1" stroke-dasharray="1 4"/>`, curve, mutedInk)
	}
}

func nodeShape(radius float64, guessed bool) string {
	if guessed {
		return fmt.Sprintf(`<path d="M0 -%.1[1]fL%.1[1]f 0 0 %.1[1]f -%.1[1]f 0Z"/>`, 1.25*radius)
	}
	return fmt.Sprintf(`<circle r="%.1f"/>`, radius)
}

func (m *Map) partlyGuessed() bool { return slices.Contains(m.layout.Guessed, false) && m.anyGuessed() }

func (m *Map) anyGuessed() bool { return slices.Contains(m.layout.Guessed, true) }

// legend draws one line, at most leastWidth wide.
func (m *Map) legend() string {
	var s svg
	s.printf(`<g font-family="%s" font-size="12" fill="%s">`, fontFamily, mutedInk)
	x := 0.0
	entry := func(text string, working, spare int) {
		m.drawSpan(&s, fmt.Sprintf("M%.0f 12h22", x), working, spare)
		s.printf(`<text x="%.0f" y="16">%s</text>`, x+28, text)
		x += 42 + textWidth(text, 11)
	}
	half := (m.mostUnits + 1) / 2
	entry("working", half, 0)
	entry("spare", 0, half)
	entry(fmt.Sprintf("a capacity of %d", m.mostUnits), half, m.mostUnits-half)
	if slices.ContainsFunc(m.design.Spans, func(s design.Span) bool { return s.Working+s.Spare == 0 }) {
		entry("unused", 0, 0)
	}
	if m.partlyGuessed() {
		s.printf(`<g transform="translate(%.0f 12)" fill="#fff" stroke="%s" stroke-width="1.5">%s</g>`, x+6, ink, nodeShape(4.5, true))
		s.printf(`<text x="%.0f" y="16">no coordinates</text>`, x+18)
	} else if m.anyGuessed() {
		s.printf(`<text x="%.0f" y="16" font-style="italic">laid out automatically</text>`, x)
	}
	s.printf(`</g>`)
	return s.String()
}

// svg collects markup. Users' text must go through escape.
type svg struct{ strings.Builder }

func (s *svg) printf(format string, args ...any) { fmt.Fprintf(s, format+"\n", args...) }

// escape also replaces the characters that XML forbids.
func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}

func xy(p layout.Point) string { return fmt.Sprintf("%.2f %.2f", real(p), imag(p)) }
