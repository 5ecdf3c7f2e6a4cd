// Package layout decides where a network's nodes and routes go on a map, and what
// lies behind them. It keeps the coordinates that the network gives, and makes up
// the rest. The result depends on the network alone.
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
	// Routes has the line of each span that is not simply straight, from node to node.
	// It is in several pieces if it leaves a map of the world on one side and returns on the other.
	Routes [][][]Point
	// Km is the kilometres that one unit of the map stands for. It is zero if the map is not to scale.
	Km float64

	// globe is nil unless the network is geographic. What it projects is then moved and scaled to fit.
	globe  *projection
	origin Point
	scale  float64
}

// New lays a network out as large as fits in room. The y of plane coordinates
// runs down the map, unless yUp.
func New(n *networks.Network, room Point, yUp bool) *Layout {
	l := &Layout{Nodes: make([]Point, len(n.Nodes)), Guessed: make([]bool, len(n.Nodes)), Routes: make([][][]Point, len(n.Spans))}
	if len(n.Nodes) == 0 {
		return l
	}
	g := routes.NewGraph(n)
	l.placeGiven(n, yUp)
	if slices.Contains(l.Guessed, true) {
		l.placeGuessed(g, automatic(g))
	}
	l.traceRoutes(n)
	l.fit(room)
	l.measure(g)
	l.separate()
	l.attachRoutes(g)
	return l
}

// placeGiven uses the kind of coordinates that most nodes have.
func (l *Layout) placeGiven(n *networks.Network, yUp bool) {
	var plane, globe []int
	nodes := n.Nodes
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
		l.globe = new(newProjection(slices.Concat(places, routePlaces(n))))
		for i, v := range globe {
			l.Nodes[v] = l.globe.project(places[i])
		}
		l.Graticule = l.globe.graticule()
	} else {
		l.placeOnPlane(nodes, plane, yUp)
	}
	// Nodes that are all in one place say nothing of the network's shape.
	if !slices.ContainsFunc(given, func(v int) bool { return cmplx.Abs(l.Nodes[v]-l.Nodes[given[0]]) > 1e-12 }) {
		l.globe, l.Graticule = nil, nil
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
	network := append(slices.Concat(l.Routes...), l.Nodes)
	low, high := bounds(slices.Concat(network...))
	extent := high - low
	l.origin, l.scale = low, 1/max(real(extent)/real(room), imag(extent)/imag(room), 1e-18)
	for _, points := range slices.Concat(network, l.Graticule) {
		for i, p := range points {
			points[i] = l.fitted(p)
		}
	}
	l.Size = Scale(extent, l.scale)
}

func (l *Layout) fitted(p Point) Point { return Scale(p-l.origin, l.scale) }

// measure finds the scale. Plane coordinates have one only if the spans' lengths agree with them.
func (l *Layout) measure(g *routes.Graph) {
	const earthRadiusKm, agreement = 6371, 1.05
	if l.globe != nil {
		l.Km = earthRadiusKm / l.scale
		return
	}
	var scales []float64
	for k := range g.NumSpans() {
		from, to := g.Ends(k)
		if apart := cmplx.Abs(l.Nodes[from] - l.Nodes[to]); apart > 0 && !l.Guessed[from] && !l.Guessed[to] {
			scales = append(scales, g.Length(k)/apart)
		}
	}
	slices.Sort(scales)
	if tenth := len(scales) / 10; len(scales) > 0 && scales[len(scales)-1-tenth] <= agreement*scales[tenth] {
		l.Km = scales[len(scales)/2]
	}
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
