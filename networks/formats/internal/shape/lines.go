package shape

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// mostChained limits the parts of one span's line, since each is compared with all.
const mostChained = 1000

// Reversed returns a copy of a line that runs the other way.
func Reversed(line orb.LineString) orb.LineString {
	line = line.Clone()
	slices.Reverse(line)
	return line
}

// Last returns a line's last point.
func Last(line orb.LineString) orb.Point { return line[len(line)-1] }

// Append continues a line with another, in place. The point that they share
// stays once, or not at all if only DivideAtAntimeridian can have put it there.
func Append(line, next orb.LineString) orb.LineString {
	const sameDegrees = 1e-9
	if len(line) == 0 || sphere.Beside(Last(line), next[0]) != Last(line) {
		return append(line, next...)
	}
	if seam := Last(line); math.Abs(seam.Lon()) == 180 && len(line) > 1 && len(next) > 1 {
		if crossing, crosses := antimeridianOn(line[len(line)-2], next[1]); crosses && math.Abs(crossing.Lat()-seam.Lat()) < sameDegrees {
			line = line[:len(line)-1]
		}
	}
	return append(line, next[1:]...)
}

// Chain makes one line of parts that come in any order and direction, always
// adding the nearest. It also returns the longest gap that it closed, in km.
func Chain(parts []orb.LineString) (line orb.LineString, gapKm float64, err error) {
	parts = slices.DeleteFunc(slices.Clone(parts), func(part orb.LineString) bool { return len(part) == 0 })
	switch {
	case len(parts) == 0:
		return nil, 0, nil
	case len(parts) > mostChained:
		return nil, 0, fmt.Errorf("the line is over the limit of %d parts: merge them", mostChained)
	}
	chain, rest := []orb.LineString{parts[0]}, parts[1:]
	for len(rest) > 0 {
		tail, head := Last(chain[len(chain)-1]), chain[0][0]
		best, way, least := 0, 0, math.Inf(1)
		for i := 0; i < len(rest) && least != 0; i++ {
			first, last := rest[i][0], Last(rest[i])
			for w, ends := range [][2]orb.Point{{tail, first}, {head, last}, {tail, last}, {head, first}} {
				if km := sphere.Km(ends[0], sphere.Beside(ends[0], ends[1])); km < least {
					best, way, least = i, w, km
				}
			}
		}
		part := rest[best]
		if way >= 2 {
			part = Reversed(part)
		}
		if way%2 == 0 {
			chain = append(chain, part)
		} else {
			chain = slices.Insert(chain, 0, part)
		}
		rest, gapKm = slices.Delete(rest, best, best+1), max(gapKm, least)
	}
	for _, part := range chain {
		line = Append(line, part)
	}
	return line, gapKm, nil
}

// antimeridianOn returns where the step from a to b crosses the antimeridian, on a's side of it.
func antimeridianOn(a, b orb.Point) (crossing orb.Point, crosses bool) {
	s := sphere.SegmentOf(orb.LineString{a, b}, 0)
	if math.Abs(s.B.Lon()) <= 180 {
		return orb.Point{}, false
	}
	edge := math.Copysign(180, s.B.Lon())
	return orb.Point{edge, s.At((edge - s.A.Lon()) / (s.B.Lon() - s.A.Lon())).Lat()}, true
}

// DivideAtAntimeridian returns a line with longitudes from -180 to 180, in parts
// of which none crosses the antimeridian, as RFC 7946 asks in section 3.1.9.
func DivideAtAntimeridian(line orb.LineString) (parts []orb.LineString) {
	var part orb.LineString
	for _, p := range line {
		if p = sphere.Beside(orb.Point{}, p); len(part) == 0 {
			part = append(part, p)
			continue
		}
		before := Last(part)
		if crossing, crosses := antimeridianOn(before, p); crosses {
			if crossing != before {
				part = append(part, crossing)
			}
			if len(part) > 1 {
				parts = append(parts, part)
			}
			before = orb.Point{-crossing.Lon(), crossing.Lat()}
			part = orb.LineString{before}
		}
		if math.Abs(p.Lon()) == 180 {
			p = sphere.Beside(before, p)
		}
		part = append(part, p)
	}
	if len(part) > 1 {
		parts = append(parts, part)
	}
	return parts
}
