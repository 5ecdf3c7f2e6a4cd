// Package layout decides where a network's nodes go on a map. It keeps the
// coordinates that the network gives, and makes up the rest. The result depends
// on the network alone.
package layout

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Point is a place on the map. Its real part runs right, and its imaginary part down.
type Point = complex128

// Layout places a network within a rectangle whose top left corner is zero.
type Layout struct {
	// Size is the rectangle's bottom right corner.
	Size  Point
	Nodes []Point
	// Guessed marks the nodes whose places the network did not give.
	Guessed []bool
	// Graticule has lines of latitude and longitude, if the network is geographic.
	Graticule [][]Point
}

// New lays a network out as large as fits in room. The y of plane coordinates
// runs down the map, unless yUp.
func New(n *networks.Network, room Point, yUp bool) *Layout {
	l := &Layout{Nodes: make([]Point, len(n.Nodes)), Guessed: make([]bool, len(n.Nodes))}
	if len(n.Nodes) == 0 {
		return l
	}
	l.placeGiven(n.Nodes, yUp)
	if slices.Contains(l.Guessed, true) {
		g := routes.NewGraph(n)
		l.placeGuessed(g, automatic(g))
	}
	l.fit(room)
	l.separate()
	return l
}

// placeGiven uses the kind of coordinates that most nodes have.
func (l *Layout) placeGiven(nodes []networks.Node, yUp bool) {
	var plane, globe []int
	for v, node := range nodes {
		l.Guessed[v] = true
		if node.X != nil && node.Y != nil {
			plane = append(plane, v)
		}
		if node.Lon != nil && node.Lat != nil {
			globe = append(globe, v)
		}
	}
	given := plane
	if len(globe) > 0 && len(globe) >= len(plane) {
		given = globe
		places := make([]place, len(globe))
		for i, v := range globe {
			places[i] = place{*nodes[v].Lon, *nodes[v].Lat}
		}
		p := newProjection(places)
		for i, v := range globe {
			l.Nodes[v] = p.project(places[i])
		}
		l.Graticule = p.graticule()
	} else {
		l.placeOnPlane(nodes, plane, yUp)
	}
	// Nodes that are all in one place say nothing of the network's shape.
	if !slices.ContainsFunc(given, func(v int) bool { return cmplx.Abs(l.Nodes[v]-l.Nodes[given[0]]) > 1e-12 }) {
		l.Graticule = nil
		return
	}
	for _, v := range given {
		l.Guessed[v] = false
	}
}

// placeOnPlane scales coordinates down to 1, so that no later sum overflows.
func (l *Layout) placeOnPlane(nodes []networks.Node, given []int, yUp bool) {
	largest := math.SmallestNonzeroFloat64
	for _, v := range given {
		largest = max(largest, math.Abs(*nodes[v].X), math.Abs(*nodes[v].Y))
	}
	for _, v := range given {
		l.Nodes[v] = complex(*nodes[v].X/largest, *nodes[v].Y/largest)
		if yUp {
			l.Nodes[v] = cmplx.Conj(l.Nodes[v])
		}
	}
}

// placeGuessed moves a sketch of the whole network onto the given nodes. Each
// other node then shifts by the mean of its neighbours' shifts, and so keeps its
// bearing from them.
func (l *Layout) placeGuessed(g *routes.Graph, sketch []Point) {
	var from, to []Point
	for v, guessed := range l.Guessed {
		if !guessed {
			from, to = append(from, sketch[v]), append(to, l.Nodes[v])
		}
	}
	if len(from) == 0 {
		l.Nodes = sketch
		return
	}
	move := similarity(from, to)
	shift := make([]Point, len(sketch))
	for v := range sketch {
		if sketch[v] = move(sketch[v]); !l.Guessed[v] {
			shift[v] = l.Nodes[v] - sketch[v]
		}
	}
	for range 300 {
		for v, guessed := range l.Guessed {
			if arcs := g.Arcs(v); guessed && len(arcs) > 0 {
				var sum Point
				for _, arc := range arcs {
					sum += shift[arc.To]
				}
				shift[v] = Scale(sum, 1/float64(len(arcs)))
				l.Nodes[v] = sketch[v] + shift[v]
			} else if guessed {
				l.Nodes[v] = sketch[v]
			}
		}
	}
}

// similarity returns the turn, mirroring, scaling and shift that best takes
// from onto to.
func similarity(from, to []Point) func(Point) Point {
	origin, target := mean(from), mean(to)
	var straight, mirrored Point
	var before, after float64
	for i := range from {
		p, q := from[i]-origin, to[i]-target
		straight, mirrored = straight+q*cmplx.Conj(p), mirrored+q*p
		before, after = before+Dot(p, p), after+Dot(q, q)
	}
	size := math.Sqrt(after / max(before, 1e-9))
	if cmplx.Abs(mirrored) > cmplx.Abs(straight) {
		return func(p Point) Point { return target + cmplx.Conj(p-origin)*cmplx.Rect(size, cmplx.Phase(mirrored)) }
	}
	return func(p Point) Point { return target + (p-origin)*cmplx.Rect(size, cmplx.Phase(straight)) }
}

func (l *Layout) fit(room Point) {
	low, high := bounds(l.Nodes)
	extent := high - low
	scale := 1 / max(real(extent)/real(room), imag(extent)/imag(room), 1e-18)
	for _, points := range append([][]Point{l.Nodes}, l.Graticule...) {
		for i, p := range points {
			points[i] = Scale(p-low, scale)
		}
	}
	l.Size = Scale(extent, scale)
}

// separate moves each node that would hide another to the nearest free place on
// a spiral. Given nodes go first, and move only where no zoom would part them.
func (l *Layout) separate() {
	const goldenAngle = 2.399963
	room := min(22, 250/math.Sqrt(float64(len(l.Nodes))))
	var placed []Point
	for _, guessed := range []bool{false, true} {
		for v, home := range l.Nodes {
			if l.Guessed[v] != guessed {
				continue
			}
			least := 0.25
			if guessed {
				least = room
			}
			hides := func(p Point) bool { return Dot(p-l.Nodes[v], p-l.Nodes[v]) < least*least }
			for turn := 1.0; slices.ContainsFunc(placed, hides); turn++ {
				l.Nodes[v] = home + cmplx.Rect(room/2*math.Sqrt(turn), turn*goldenAngle)
			}
			placed = append(placed, l.Nodes[v])
		}
	}
}
