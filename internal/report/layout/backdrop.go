package layout

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"

	"github.com/spanplan/spanplan/internal/report/basemap"
)

const (
	// On a map with less than this from corner to corner, a coast of 1:10 million would mislead.
	leastKm = 20
	// coastTolerance is the finest detail worth its bytes, in units of the map.
	coastTolerance = 0.2
	// farthestEast keeps clear of the antipode, which the azimuthal projection smears round its rim.
	farthestEast = 150
)

// Backdrop is the land behind a network.
type Backdrop struct {
	// Land is what lies inside an odd number of these rings.
	Land, Borders [][]Point
}

// Backdrop returns what lies within reach of the map's middle, in about so many points at most.
// It is nil unless the network is geographic.
func (l *Layout) Backdrop(reach Point, mostPoints int) *Backdrop {
	if l.globe == nil || cmplx.Abs(l.Size)*l.Km < leastKm {
		return nil
	}
	region := basemap.Within(l.globe.around(cmplx.Abs(reach) / l.scale / radians))
	window := orb.Bound{Min: toOrb(l.Size/2 - reach), Max: toOrb(l.Size/2 + reach)}
	var b Backdrop
	for _, ring := range region.Land {
		b.Land = append(b.Land, fromOrb(clip.Ring(window, l.draw(ring))))
	}
	for _, border := range region.Borders {
		for _, piece := range clip.LineString(window, l.draw(border)) {
			b.Borders = append(b.Borders, fromOrb(piece))
		}
	}
	var all []*[]Point
	for _, lines := range [][][]Point{b.Land, b.Borders} {
		for i := range lines {
			all = append(all, &lines[i])
		}
	}
	thin(all, coastTolerance, mostPoints)
	b.Land = slices.DeleteFunc(b.Land, isSpeck)
	return &b
}

func isSpeck(ring []Point) bool { return len(ring) < 4 }

// around is a bound that holds all within some degrees of the middle.
func (p projection) around(degrees float64) orb.Bound {
	south, north := max(p.middle.lat-1.2*degrees, -90), min(p.middle.lat+1.2*degrees, 90)
	east := 2.4 * degrees
	if !p.worldwide() {
		east = min(1.2*degrees/math.Cos(max(-south, north)*radians), farthestEast)
	}
	return orb.Bound{Min: orb.Point{p.middle.lon - east, south}, Max: orb.Point{p.middle.lon + east, north}}
}

// draw projects a line. It takes long steps a degree at a time, since parallels are curved on the map.
func (l *Layout) draw(line []orb.Point) (drawn []orb.Point) {
	for i, to := range line {
		from := line[max(i-1, 0)]
		steps := math.Floor(max(math.Abs(to.Lon()-from.Lon()), math.Abs(to.Lat()-from.Lat()))) + 1
		for s := 1.0; s <= steps; s++ {
			lon, lat := to.Lon()+(from.Lon()-to.Lon())*(1-s/steps), to.Lat()+(from.Lat()-to.Lat())*(1-s/steps)
			drawn = append(drawn, toOrb(l.fitted(l.globe.projectEastOfMiddle(lon-l.globe.middle.lon, lat))))
		}
	}
	return drawn
}

// thin simplifies lines, ever more coarsely, until they have at most so many points between their ends.
func thin(lines []*[]Point, tolerance float64, most int) {
	for points := most + 1; points > most; tolerance *= 1.5 {
		points = 0
		for _, line := range lines {
			asOrb := make(orb.LineString, len(*line))
			for i, p := range *line {
				asOrb[i] = toOrb(p)
			}
			*line = fromOrb(simplify.DouglasPeucker(tolerance).LineString(asOrb))
			points += max(len(*line)-2, 0)
		}
	}
}

func toOrb(p Point) orb.Point { return orb.Point{real(p), imag(p)} }

func fromOrb(line []orb.Point) []Point {
	points := make([]Point, len(line))
	for i, p := range line {
		points[i] = complex(p.X(), p.Y())
	}
	return points
}
