package layout

import (
	"math"
	"slices"
)

const radians = math.Pi / 180

// place is a position on the globe, in degrees.
type place struct{ lon, lat float64 }

// projection draws a region by Lambert's azimuthal equal-area projection, about
// its middle. That would curl a worldwide network, which is drawn equirectangular.
type projection struct {
	middle        place
	width, height float64
}

// newProjection cuts the globe at the widest gap between longitudes, so that a
// network across the date line stays in one piece.
func newProjection(places []place) projection {
	var lons, lats []float64
	for _, p := range places {
		lons, lats = append(lons, math.Remainder(p.lon, 360)), append(lats, p.lat)
	}
	slices.Sort(lons)
	west, width := lons[0], lons[len(lons)-1]-lons[0]
	for i, lon := range lons[1:] {
		if around := 360 - (lon - lons[i]); around < width {
			west, width = lon, around
		}
	}
	south, north := slices.Min(lats), slices.Max(lats)
	return projection{place{west + width/2, (south + north) / 2}, width, north - south}
}

func (p projection) worldwide() bool { return p.width > 90 || p.height > 90 }

func (p projection) project(at place) Point {
	return p.projectEastOfMiddle(math.Remainder(at.lon-p.middle.lon, 360), at.lat)
}

func (p projection) projectEastOfMiddle(east, lat float64) Point {
	sinMiddle, cosMiddle := math.Sincos(p.middle.lat * radians)
	if p.worldwide() {
		return complex(east*radians*max(cosMiddle, 0.5), -lat*radians)
	}
	sinEast, cosEast := math.Sincos(east * radians)
	sinLat, cosLat := math.Sincos(lat * radians)
	stretch := math.Sqrt(2 / max(1+sinMiddle*sinLat+cosMiddle*cosLat*cosEast, 0.01))
	return complex(stretch*cosLat*sinEast, -stretch*(cosMiddle*sinLat-sinMiddle*cosLat*cosEast))
}

// graticule reaches well past the network, to fill a window of any shape.
func (p projection) graticule() (lines [][]Point) {
	const pieces = 48
	extent := max(p.width, p.height, 0.01)
	step := 30.0
	for _, finer := range []float64{20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01} {
		if step > extent/3 {
			step = finer
		}
	}
	reach := min(2.5*extent, 120)
	if p.worldwide() {
		reach = 240
	}
	south, north := max(p.middle.lat-1.5*extent, -90), min(p.middle.lat+1.5*extent, 90)
	trace := func(at func(share float64) Point) {
		line := make([]Point, pieces+1)
		for i := range line {
			line[i] = at(float64(i) / pieces)
		}
		lines = append(lines, line)
	}
	for lon := math.Ceil((p.middle.lon-reach)/step) * step; lon <= p.middle.lon+reach; lon += step {
		trace(func(share float64) Point { return p.projectEastOfMiddle(lon-p.middle.lon, south+share*(north-south)) })
	}
	for lat := math.Ceil(south/step) * step; lat <= north; lat += step {
		trace(func(share float64) Point { return p.projectEastOfMiddle(reach*(2*share-1), lat) })
	}
	return lines
}
