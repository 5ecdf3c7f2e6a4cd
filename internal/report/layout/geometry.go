package layout

import "math/cmplx"

// Scale multiplies a point by a real number.
func Scale(p Point, by float64) Point { return complex(real(p)*by, imag(p)*by) }

// Dot is the scalar product.
func Dot(p, q Point) float64 { return real(p)*real(q) + imag(p)*imag(q) }

// clearance is the distance from p to the segment from a to b.
func clearance(p, a, b Point) float64 {
	along := Dot(p-a, b-a) / max(Dot(b-a, b-a), 1e-18)
	return cmplx.Abs(p - a - Scale(b-a, min(max(along, 0), 1)))
}

// cross reports whether the segments ab and cd cross, other than at an end.
func cross(a, b, c, d Point) bool {
	side := func(p, from, to Point) float64 { return Dot(p-from, (to-from)*1i) }
	return side(a, c, d)*side(b, c, d) < -1e-9 && side(c, a, b)*side(d, a, b) < -1e-9
}

func mean(points []Point) Point {
	var sum Point
	for _, p := range points {
		sum += p
	}
	return Scale(sum, 1/float64(len(points)))
}

func bounds(points []Point) (low, high Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low = complex(min(real(low), real(p)), min(imag(low), imag(p)))
		high = complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high
}
