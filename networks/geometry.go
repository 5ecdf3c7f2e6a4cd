package networks

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/internal/sphere"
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

// Distance returns the great-circle kilometres between two nodes that have
// geographic coordinates, or else the straight line between plane ones.
// It is not known unless both have coordinates of one kind.
func Distance(a, b Node) (distance float64, known bool) {
	switch {
	case a.Lon != nil && a.Lat != nil && b.Lon != nil && b.Lat != nil:
		distance = sphere.ToMetre(sphere.Km(orb.Point{*a.Lon, *a.Lat}, orb.Point{*b.Lon, *b.Lat}))
	case a.X != nil && a.Y != nil && b.X != nil && b.Y != nil:
		distance = math.Hypot(*b.X-*a.X, *b.Y-*a.Y)
	default:
		return 0, false
	}
	if math.IsNaN(distance) || math.IsInf(distance, 0) {
		return 0, false
	}
	return distance, true
}
