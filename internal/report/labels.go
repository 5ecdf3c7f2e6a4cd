package report

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"unicode"

	"github.com/spanplan/spanplan/internal/report/layout"
)

const (
	longestLabel = 24
	namesInView  = 60
	// At deepestZoom every label is shown, whatever it covers.
	deepestZoom = 25
	// leastLabelZoom is about that of a whole map in a page: to fit sooner gains nothing.
	leastLabelZoom = 0.8
)

// box is a label, a tag or a node. It keeps its size and its offset from its anchor as
// the map is zoomed.
type box struct {
	anchor, offset, half layout.Point
	// shownFrom is the least zoom at which it is drawn.
	shownFrom float64
}

// attributes place a box's element, and hide it until it fits.
func (b box) attributes() string {
	text := fmt.Sprintf(`transform="translate(%s)" data-zoom="%.2f"`, xy(b.anchor), b.shownFrom)
	if b.shownFrom > 1 {
		text += ` display="none"`
	}
	return text
}

// partsAt is the zoom beyond which two boxes no longer overlap.
func (b box) partsAt(other box) float64 {
	apart, offset, reach := b.anchor-other.anchor, b.offset-other.offset, b.half+other.half
	overlap := func(apart, offset, reach float64) (from, to float64) {
		apart = math.Copysign(max(math.Abs(apart), 1e-9), apart)
		one, another := (-reach-offset)/apart, (reach-offset)/apart
		return min(one, another), max(one, another)
	}
	fromX, toX := overlap(real(apart), real(offset), real(reach))
	fromY, toY := overlap(imag(apart), imag(offset), imag(reach))
	if to := min(toX, toY); max(fromX, fromY, other.shownFrom) < to {
		return to
	}
	return 0
}

// drawLabels names the sites, the best connected first. A label that would cover
// another is hidden, and says from which zoom it fits. It returns the boxes of nodes and labels.
func (m *Map) drawLabels(s *svg) (boxes []box) {
	size := 12.0
	if len(m.layout.Nodes) > 30 {
		size = 10.5
	}
	order := make([]int, len(m.layout.Nodes))
	for v, p := range m.layout.Nodes {
		order[v], boxes = v, append(boxes, box{anchor: p, half: complex(m.radiusOf(v), m.radiusOf(v))})
	}
	order = slices.DeleteFunc(order, m.isJunction)
	slices.SortStableFunc(order, func(v, w int) int { return len(m.graph.Arcs(w)) - len(m.graph.Arcs(v)) })
	s.printf(`<g class="labels" font-family="%s" font-size="%g" fill="%s" stroke-width="3" stroke-linejoin="round">`, fontFamily, size, ink)
	for rank, v := range order {
		text := shorten(m.design.Network.Nodes[v].ID, longestLabel)
		label := m.placeLabel(v, complex(textWidth(text, size)/2, size/2), boxes)
		// A large map with a name in every gap cannot be read.
		if len(order) > 2*namesInView {
			label.shownFrom = max(label.shownFrom, math.Sqrt(float64(rank)/namesInView))
		}
		label.shownFrom = min(label.shownFrom, deepestZoom)
		boxes = append(boxes, label)
		// Text is aligned on its end nearest the node, since its width is a guess.
		x, align := 0.0, "middle"
		if real(label.offset) > 0 {
			x, align = real(label.offset-label.half), "start"
		} else if real(label.offset) < 0 {
			x, align = real(label.offset+label.half), "end"
		}
		s.printf(`<g %s><text x="%.1f" y="%.1f" text-anchor="%s" stroke="#fff" paint-order="stroke">%s</text></g>`,
			label.attributes(), x, imag(label.offset)+0.35*size, align, escape(text))
	}
	s.printf(`</g>`)
	return boxes
}

// placeLabel tries eight sides of a node. It prefers one that is free at little
// zoom, and then one that is far from other nodes and from the node's spans.
func (m *Map) placeLabel(node int, half layout.Point, boxes []box) (best box) {
	at := m.layout.Nodes[node]
	corner, size := m.frame()
	least := math.Inf(1)
	for _, side := range []layout.Point{-1i, 1i, 1, -1, 1 - 1i, -1 - 1i, 1 + 1i, -1 + 1i} {
		gap := (1.2*m.radius + 3) / layout.Dot(side, side)
		label := box{anchor: at, half: half, offset: complex(real(side)*(real(half)+gap), imag(side)*(imag(half)+gap))}
		cost, reach := 0.0, box{anchor: at, half: half + 7 + 7i, offset: label.offset}
		for i, other := range boxes {
			if i == node {
				continue
			}
			label.shownFrom = max(label.shownFrom, label.partsAt(other))
			if i < len(m.layout.Nodes) && reach.partsAt(other) > 1 {
				cost += 2 // it could be taken for the other node's name
			}
		}
		cost += max(label.shownFrom, leastLabelZoom) + 0.1*math.Abs(real(side)*imag(side))
		if label.shownFrom > 1 {
			cost += 10
		} else if label.shownFrom > leastLabelZoom {
			cost += 6
		}
		if x := real(at + label.offset - corner); x < real(half) || x > real(size)-real(half) {
			cost += 5
		}
		for _, arc := range m.graph.Arcs(node) {
			heading := cmplx.Rect(1, cmplx.Phase(m.leaving(arc.Span, node, tieDistance)-at))
			across := math.Abs(real(half)*imag(heading)) + math.Abs(imag(half)*real(heading))
			if layout.Dot(heading, label.offset) > 0 {
				cost += max(0, 1-math.Abs(layout.Dot(heading*1i, label.offset))/(across+m.widest/2))
			}
		}
		if cost < least {
			best, least = label, cost
		}
	}
	return best
}

// textWidth is an estimate, since the font is the viewer's.
func textWidth(text string, size float64) (width float64) {
	for _, r := range text {
		switch {
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana):
			width += size
		case unicode.IsUpper(r), unicode.IsSymbol(r):
			width += 0.72 * size
		default:
			width += 0.55 * size
		}
	}
	return width
}

func shorten(text string, limit int) string {
	if letters := []rune(text); len(letters) > limit {
		return string(letters[:limit-1]) + "…"
	}
	return text
}
