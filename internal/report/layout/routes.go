package layout

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Routes keep their shape to a pixel at a zoom of 20, unless that takes too many points.
const (
	routeTolerance  = 0.05
	mostRoutePoints = 40_000
)

func routePlaces(n *networks.Network) (places []place) {
	for _, span := range n.Spans {
		for _, p := range span.Geometry {
			places = append(places, place{p.Lon(), p.Lat()})
		}
	}
	return places
}

func (l *Layout) traceRoutes(n *networks.Network) {
	if l.globe == nil {
		return
	}
	for k, line := range n.Lines() {
		if pieces := l.globe.trace(line); len(pieces) > 1 || len(n.Spans[k].Geometry) > 0 {
			l.Routes[k] = pieces
		}
	}
}

// trace projects a line. A step that is shorter round the back of the globe runs
// to the edge of the map, and goes on in a new piece from the other edge.
func (p projection) trace(line orb.LineString) (pieces [][]Point) {
	var piece []Point
	var lastEast, lastLat float64
	for i, at := range line {
		east := math.Remainder(at.Lon()-p.middle.lon, 360)
		if around := 360 - math.Abs(east-lastEast); i > 0 && around < 180 {
			edge := math.Copysign(180, lastEast)
			lat := lastLat + (at.Lat()-lastLat)*math.Abs(edge-lastEast)/max(around, 1e-9)
			pieces, piece = append(pieces, append(piece, p.projectEastOfMiddle(edge, lat))), []Point{p.projectEastOfMiddle(-edge, lat)}
		}
		piece, lastEast, lastLat = append(piece, p.projectEastOfMiddle(east, at.Lat())), east, at.Lat()
	}
	return append(pieces, piece)
}

// attachRoutes takes each route right up to its nodes, and drops the points that would not show.
func (l *Layout) attachRoutes(g *routes.Graph) {
	var all []*[]Point
	for k, pieces := range l.Routes {
		if len(pieces) == 0 {
			continue
		}
		from, to := g.Ends(k)
		pieces[0] = append([]Point{l.Nodes[from]}, pieces[0]...)
		pieces[len(pieces)-1] = append(pieces[len(pieces)-1], l.Nodes[to])
		for i := range pieces {
			all = append(all, &pieces[i])
		}
	}
	thin(all, routeTolerance, mostRoutePoints)
}
