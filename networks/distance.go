package networks

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/internal/sphere"
)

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
