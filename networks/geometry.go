package networks

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/internal/sphere"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Position returns the node's longitude and latitude, if it has them.
func (n Node) Position() (position orb.Point, known bool) {
	if n.Lon == nil || n.Lat == nil {
		return orb.Point{}, false
	}
	return orb.Point{*n.Lon, *n.Lat}, true
}

// Lines returns each span's shape on a map, from its From to its To: its
// Geometry, or else the straight line between its nodes, or nil if they have no
// longitude and latitude. A step of over 180 degrees crosses the antimeridian.
func (n *Network) Lines() []orb.LineString {
	nodes := make(map[string]Node, len(n.Nodes))
	for _, node := range n.Nodes {
		nodes[node.ID] = node
	}
	lines := make([]orb.LineString, len(n.Spans))
	for k, s := range n.Spans {
		from, hasFrom := nodes[s.From].Position()
		to, hasTo := nodes[s.To].Position()
		if len(s.Geometry) > 0 {
			lines[k] = s.Geometry
			if gap(s.Geometry, nodes[s.To], nodes[s.From]) < gap(s.Geometry, nodes[s.From], nodes[s.To]) {
				lines[k] = s.Geometry.Clone()
				lines[k].Reverse()
			}
		} else if hasFrom && hasTo {
			lines[k] = orb.LineString{from, to}
		}
	}
	return lines
}

// WithNodesPlaced returns a copy in which each node without coordinates is at
// the end of its spans' geometries, if they have any.
func (n *Network) WithNodesPlaced() *Network {
	at := map[string]orb.Point{}
	for _, node := range n.Nodes {
		if position, known := node.Position(); known {
			at[node.ID] = position
		}
	}
	joined := make([]sphere.Joined[string], len(n.Spans))
	for k, s := range n.Spans {
		joined[k] = sphere.Joined[string]{Line: s.Geometry, Ends: [2]string{s.From, s.To}}
	}
	sphere.Place(at, joined)
	c := n.Clone()
	for i, node := range c.Nodes {
		if position, placed := at[node.ID]; placed && node.Lon == nil && node.X == nil {
			c.Nodes[i].Lon, c.Nodes[i].Lat = &position[0], &position[1]
		}
	}
	return c
}

// gap adds the kilometres from a line's first point to one node, and from its last to another.
func gap(line orb.LineString, first, last Node) (km float64) {
	if at, known := first.Position(); known {
		km += sphere.Km(at, line[0])
	}
	if at, known := last.Position(); known {
		km += sphere.Km(at, line[len(line)-1])
	}
	return km
}

// geometry reads a list of [lon, lat]. An altitude is dropped.
func (r *jsonReader) geometry(list textfile.Value) (line orb.LineString) {
	const advice = `"geometry" holds %.40s: give a list of [longitude, latitude], such as [[4.9, 52.4], [4.5, 51.9]]`
	if list.Given() && !list.IsList() {
		r.errs.Addf(list.Place(), advice, list)
	}
	for item := range list.Items() {
		if r.points > MaxGeometryPoints { // one more is enough to be refused
			break
		}
		r.points++
		point, sound := sphere.PointIn(item)
		if !sound {
			r.errs.Addf(item.Place(), advice, item)
			return nil
		}
		line = append(line, point)
	}
	return line
}

func notInDegrees(p orb.Point) bool { return !sphere.InDegrees(p) }

func (v *validator) checkGeometry(s Span) {
	if len(s.Geometry) == 0 {
		return
	}
	if odd := slices.IndexFunc(s.Geometry, notInDegrees); odd >= 0 {
		v.faultf("geometry", "has in its geometry %v", sphere.CheckDegrees(s.Geometry[odd]))
		return
	}
	if len(s.Geometry) == 1 {
		v.faultf("geometry", "has a geometry of one point: give two or more, or none")
		return
	}
	from, hasFrom := v.seen["nodes"][s.From]
	to, hasTo := v.seen["nodes"][s.To]
	if !hasFrom || !hasTo {
		return
	}
	// Only the nodes can show a swap where both numbers would pass for a latitude.
	const leastKm, timesCloser = 50, 20
	miss := func(first, last orb.Point) float64 {
		ends := orb.LineString{first, last}
		return math.Min(gap(ends, v.Nodes[from], v.Nodes[to]), gap(ends, v.Nodes[to], v.Nodes[from]))
	}
	first, last := s.Geometry[0], s.Geometry[len(s.Geometry)-1]
	if km := miss(first, last); km > leastKm && km > timesCloser*miss(orb.Point{first[1], first[0]}, orb.Point{last[1], last[0]}) {
		v.faultf("geometry", "has a geometry that meets its nodes only if latitude and longitude are swapped: give the longitude first")
	}
}
