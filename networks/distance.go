package networks

import "math"

// earthRadiusKm is the mean radius of the WGS 84 ellipsoid.
const earthRadiusKm = 6371.0088

// Distance returns the great-circle kilometres between two nodes that have
// geographic coordinates, or else the straight line between plane ones.
// It is not known unless both have coordinates of one kind.
func Distance(a, b Node) (distance float64, known bool) {
	switch {
	case a.Lon != nil && a.Lat != nil && b.Lon != nil && b.Lat != nil:
		const radians = math.Pi / 180
		north, east := math.Sin((*b.Lat-*a.Lat)*radians/2), math.Sin((*b.Lon-*a.Lon)*radians/2)
		haversine := north*north + math.Cos(*a.Lat*radians)*math.Cos(*b.Lat*radians)*east*east
		// Rounding to the metre hides the last bits, which differ between processors.
		distance = math.Round(2000*earthRadiusKm*math.Asin(math.Sqrt(min(haversine, 1)))) / 1000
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
