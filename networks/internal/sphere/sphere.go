// Package sphere measures points and lines given in longitude and latitude.
// Package orb's own measures take the equator's radius, which makes routes
// 0.1% longer than the mean radius does.
package sphere

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/textfile"
)

// radiusKm is the mean radius of the WGS 84 ellipsoid.
const radiusKm = 6371.0088

const radians = math.Pi / 180

// Km returns the great-circle distance between two points.
func Km(a, b orb.Point) float64 {
	north, east := math.Sin((b.Lat()-a.Lat())*radians/2), math.Sin((b.Lon()-a.Lon())*radians/2)
	haversine := north*north + math.Cos(a.Lat()*radians)*math.Cos(b.Lat()*radians)*east*east
	return 2 * radiusKm * math.Asin(math.Sqrt(min(haversine, 1)))
}

// Length returns the kilometres along a line.
func Length(line orb.LineString) (km float64) {
	for i := 1; i < len(line); i++ {
		km += Km(line[i-1], line[i])
	}
	return km
}

// ToMetre rounds kilometres. That hides the last bits, which differ between processors.
func ToMetre(km float64) float64 { return math.Round(1000*km) / 1000 }

// InDegrees reports whether a point can be a longitude and a latitude. Maps of
// the Pacific count longitude up to 360.
func InDegrees(p orb.Point) bool { return math.Abs(p.Lon()) <= 360 && math.Abs(p.Lat()) <= 90 }

// CheckDegrees says what a point seems to be, if it is not in degrees.
func CheckDegrees(p orb.Point) error {
	switch {
	case InDegrees(p):
		return nil
	case math.Abs(p.Lon()) <= 90 && math.Abs(p.Lat()) <= 180:
		return fmt.Errorf("the point %.10g, %.10g, whose latitude and longitude look swapped: give the longitude first", p[0], p[1])
	case math.IsNaN(p[0]+p[1]) || math.IsInf(p[0]+p[1], 0):
		return fmt.Errorf("the point %v, %v: give finite numbers", p[0], p[1])
	}
	return fmt.Errorf("the point %.10g, %.10g, which is in projected coordinates, not degrees: %s", p[0], p[1], Reproject)
}

// Reproject is the remedy for coordinates that are not longitude and latitude.
const Reproject = "export the map again in WGS 84 (EPSG:4326)"

// PointIn reads a JSON position, [lon, lat], and drops any altitude.
func PointIn(position textfile.Value) (p orb.Point, sound bool) {
	count := 0
	for item := range position.Items() {
		if p[count], sound = item.Number(); !sound {
			return p, false
		}
		if count++; count == len(p) {
			return p, true
		}
	}
	return p, false
}
