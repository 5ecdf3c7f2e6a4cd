package report

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/report/layout"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
)

const (
	tagSize    = 9
	longestTag = 30
	// A large map with a tag in every gap cannot be read.
	tagsInView = 30
	// tieDistance is how far from a site the spans of a duct are tied together.
	tieDistance = 26
)

// Marks are what a map points out besides capacity, ducts and spurs. They know spans by id.
// Each text that ends in Means goes in the legend.
type Marks struct {
	// Tags are written on their spans. Where they do not all fit, the first win.
	Tags     []Tag
	TagMeans string
	// New spans are drawn with a green edge, and Highlighted ones with a yellow.
	New, Highlighted []string
	HighlightMeans   string
	// Absent spans are not part of the design, and are drawn faintly.
	Absent      []networks.Span
	AbsentMeans string
}

// Tag is a few words on a span.
type Tag struct{ Span, Text string }

// Purchases marks what a design buys, the dearest first, and the offers of new spans that it takes and leaves.
func Purchases(d *design.Design) Marks {
	marks := Marks{TagMeans: "to buy", New: d.Built, AbsentMeans: "offered, not built"}
	purchases := d.Purchases()
	for _, k := range study.OrderBy(purchases, func(p design.Purchase) float64 { return -p.Cost }) {
		p := purchases[k]
		if span := d.Network.Spans[k]; span.Candidate() && p.BuildCost == nil {
			marks.Absent = append(marks.Absent, span)
		} else if p.Units > 0 {
			marks.Tags = append(marks.Tags, Tag{p.Span, "+" + shortGoods(d.Network, p)})
		}
	}
	return marks
}

func shortGoods(n *networks.Network, p design.Purchase) string {
	var parts []string
	for _, item := range p.Equipment {
		parts = append(parts, fmt.Sprintf("%d×%s", item.Count, item.Name))
	}
	for _, module := range p.Modules[len(p.Equipment):] {
		parts = append(parts, fmt.Sprintf("%d×%s", module.Count, study.Amount(n, module.Size)))
	}
	if len(parts) == 0 {
		return study.Amount(n, p.Units)
	}
	return strings.Join(parts, " +")
}

// An edging shows on either side of a span. Its class names the layer, which a reader can turn off.
type edging struct {
	class, style string
	// beyond is how much wider it is than the span.
	beyond float64
}

var (
	highlightEdging = edging{"highlighted", `stroke="` + highlightInk + `" stroke-linecap="round"`, 14}
	ductEdging      = edging{"ducts", `stroke="` + ductWash + `" stroke-linecap="round"`, 9}
	spurEdging      = edging{"spurs", `stroke="` + exposedInk + `" stroke-dasharray="2 4"`, 8}
	newEdging       = edging{"new", `stroke="` + newInk + `"`, 5}
	absentLine      = edging{"absent", `stroke="` + mutedInk + `" stroke-dasharray="7 5" stroke-opacity=".6"`, 1.2}
)

func (e edging) draw(path string, width float64) string {
	return fmt.Sprintf(`<path d="%s" %s stroke-width="%.2f"/>`, path, e.style, width+e.beyond)
}

func (m *Map) drawUnderSpans(s *svg) {
	layer := func(e edging, spans []int) {
		s.printf(`<g class="layer %s" fill="none" stroke-linejoin="round">`, e.class)
		e.beyond *= max(m.widest/12, 0.5) // a crowded map has thinner lines
		for _, k := range spans {
			s.printf("%s", e.draw(m.shapes[k].path(), m.width(k)))
		}
		s.printf(`</g>`)
	}
	layer(highlightEdging, m.positions(m.marks.Highlighted))
	layer(ductEdging, m.inDucts())
	layer(spurEdging, m.spurs)
	layer(newEdging, m.positions(m.marks.New))
	s.printf(`<g class="layer %s" fill="none">`, absentLine.class)
	for i, span := range m.marks.Absent {
		s.printf(`<g><title>%s: %s</title>%s</g>`, escape(span.ID), m.marks.AbsentMeans, absentLine.draw(m.absent[i].path(), 0))
	}
	s.printf(`</g>`)
}

func (m *Map) inDucts() []int {
	var ids []string
	for _, group := range m.design.Network.RiskGroups {
		ids = append(ids, group.Spans...)
	}
	return m.positions(ids)
}

// drawTies joins the spans of each risk group by a line: near a site if they all
// meet at one, and otherwise between their middles.
func (m *Map) drawTies(s *svg) {
	s.printf(`<g class="layer %s" fill="none" stroke-linecap="round" stroke-linejoin="round">`, ductEdging.class)
	for _, group := range m.design.Network.RiskGroups {
		spans := m.positions(group.Spans)
		site, meet := m.commonNode(spans)
		var knots []layout.Point
		for _, k := range spans {
			if meet {
				knots = append(knots, m.leaving(k, site, tieDistance))
			} else {
				knots = append(knots, m.shapes[k].at(m.shapes[k].length()/2))
			}
		}
		s.printf(`<g><title>%s</title>%s</g>`, escape(group.ID), tie(knots...))
	}
	s.printf(`</g>`)
}

func tie(knots ...layout.Point) string {
	var dots [][]layout.Point
	for _, p := range knots {
		dots = append(dots, []layout.Point{p, p + 0.01})
	}
	return fmt.Sprintf(`<path d="%s" stroke="#fff" stroke-width="8"/><path d="%s" stroke="%[3]s" stroke-width="2"/><path d="%[1]s" stroke="%[3]s" stroke-width="6"/>`,
		polylines(dots...), polylines(knots), ductInk)
}

func (m *Map) commonNode(spans []int) (node int, found bool) {
	if len(spans) < 2 {
		return 0, false
	}
	from, to := m.graph.Ends(spans[0])
	for _, node := range []int{from, to} {
		if !slices.ContainsFunc(spans, func(k int) bool { a, b := m.graph.Ends(k); return a != node && b != node }) {
			return node, true
		}
	}
	return 0, false
}

// drawTags slides each tag along its span to where it is soonest clear of the
// boxes. Like a label, it is hidden until the zoom at which it fits.
func (m *Map) drawTags(s *svg, boxes []box) {
	s.printf(`<g class="layer notes" font-family="%s" font-size="%d" font-weight="700" text-anchor="middle">`, fontFamily, tagSize)
	for rank, tag := range m.marks.Tags {
		k, found := m.graph.Span(tag.Span)
		if !found {
			continue
		}
		text, isNew := shorten(tag.Text, longestTag), slices.Contains(m.marks.New, tag.Span)
		if isNew {
			text = "new " + text
		}
		half, length := tagHalf(text), m.shapes[k].length()
		best := box{shownFrom: math.Inf(1)}
		for _, share := range []float64{0.5, 0.4, 0.6, 0.3, 0.7} {
			// A tag must leave some of its span to be seen.
			place := box{anchor: m.shapes[k].at(share * length), half: half, shownFrom: cmplx.Abs(half) / max(length, 1e-9)}
			for _, other := range boxes {
				place.shownFrom = max(place.shownFrom, place.partsAt(other))
			}
			if place.shownFrom < best.shownFrom && best.shownFrom > leastLabelZoom {
				best = place
			}
		}
		if len(m.marks.Tags) > 2*tagsInView {
			best.shownFrom = max(best.shownFrom, 1.5*math.Sqrt(float64(rank+1)/tagsInView))
		}
		best.shownFrom = min(best.shownFrom, deepestZoom)
		boxes = append(boxes, best)
		s.printf(`<g %s>%s</g>`, best.attributes(), pill(text, isNew))
	}
	s.printf(`</g>`)
}

// tagHalf allows for bold type.
func tagHalf(text string) layout.Point { return complex(1.12*textWidth(text, tagSize)/2+4, 8) }

func pill(text string, isNew bool) string {
	half, fill, edge := tagHalf(text), "#fff", mutedInk
	if isNew {
		fill, edge = newWash, newInk
	}
	return fmt.Sprintf(`<g><rect x="%.1f" y="-8" width="%.1f" height="16" rx="4" fill="%s" stroke="%s" stroke-width=".8"/><text y="3.5" fill="%s">%s</text></g>`,
		-real(half), 2*real(half), fill, edge, ink, escape(text))
}
