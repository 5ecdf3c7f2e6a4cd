package report

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/spanplan/spanplan/internal/report/layout"
	"github.com/spanplan/spanplan/routes"
)

// shape is a span's line on the map, from its From to its To. It is nearly always in one piece.
type shape [][]layout.Point

func (s shape) path() string { return polylines(s...) }

func (s shape) length() (length float64) {
	for _, piece := range s {
		for i := 1; i < len(piece); i++ {
			length += cmplx.Abs(piece[i] - piece[i-1])
		}
	}
	return length
}

// at is the point at a distance along the shape.
func (s shape) at(distance float64) (p layout.Point) {
	for _, piece := range s {
		p = piece[0]
		for _, next := range piece[1:] {
			step := cmplx.Abs(next - p)
			if distance < step {
				return p + layout.Scale(next-p, distance/step)
			}
			p, distance = next, distance-step
		}
	}
	return p
}

// shapeSpans follows a span's real route if it has one. Of the others, it fans
// parallel spans out, and bows a span that would run through a node.
func (m *Map) shapeSpans(g *routes.Graph) []shape {
	shapes, bundles := make([]shape, g.NumSpans()), map[[2]int][]int{}
	for k, route := range m.layout.Routes {
		if shapes[k] = route; route == nil {
			a, b := g.Ends(k)
			ends := [2]int{min(a, b), max(a, b)}
			bundles[ends] = append(bundles[ends], k)
		}
	}
	for ends, spans := range bundles {
		from, to := m.layout.Nodes[ends[0]], m.layout.Nodes[ends[1]]
		length, sideways := cmplx.Abs(to-from), cmplx.Rect(1, cmplx.Phase(to-from))*1i
		gap := min(m.widest+8, length/3, 1.5*length/float64(len(spans)))
		for i, k := range spans {
			offset := gap * (float64(i) - float64(len(spans)-1)/2)
			if len(spans) == 1 {
				offset = m.swerve(from, to, sideways)
			}
			line := bow(from, to, layout.Scale(sideways, offset))
			if start, _ := g.Ends(k); start != ends[0] {
				slices.Reverse(line)
			}
			shapes[k] = shape{line}
		}
	}
	return shapes
}

// bow is a parabola whose middle lies off the straight line by a bulge.
func bow(from, to, bulge layout.Point) []layout.Point {
	if bulge == 0 {
		return []layout.Point{from, to}
	}
	const pieces = 16
	line := make([]layout.Point, pieces+1)
	for i := range line {
		t := float64(i) / pieces
		line[i] = from + layout.Scale(to-from, t) + layout.Scale(bulge, 4*t*(1-t))
	}
	return line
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

// leaving is the point of a span that lies some way from one of its nodes, but not past its middle.
func (m *Map) leaving(span, node int, distance float64) layout.Point {
	length := m.shapes[span].length()
	distance = min(distance, length/2)
	if from, _ := m.graph.Ends(span); from != node {
		distance = length - distance
	}
	return m.shapes[span].at(distance)
}
