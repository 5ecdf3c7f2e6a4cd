package ducts

import (
	"math"

	"github.com/paulmach/orb"
)

// seamKm closes the gaps that rounding leaves between the stretches on two pieces of a line.
const seamKm = 0.002

type interval struct{ from, to float64 }

var (
	nowhere    = interval{math.Inf(1), math.Inf(-1)}
	everywhere = interval{math.Inf(-1), math.Inf(1)}
)

func (i interval) empty() bool { return !(i.from <= i.to) }

func (i interval) meet(j interval) interval {
	if both := (interval{max(i.from, j.from), min(i.to, j.to)}); !both.empty() {
		return both
	}
	return nowhere
}

func (i interval) hull(j interval) interval { return interval{min(i.from, j.from), max(i.to, j.to)} }

// extend appends an interval, or joins it to the last if they touch.
func extend(list []interval, next interval) []interval {
	if last := len(list) - 1; last >= 0 && next.from <= list[last].to+seamKm && list[last].from <= next.to+seamKm {
		list[last] = list[last].hull(next)
		return list
	}
	return append(list, next)
}

// shareNear returns the t from 0 to 1 for which a + t·(b − a) is within reach of
// the segment cd, in the plane. The points within reach are a rectangle with a
// disc at each end. That is convex, so the answer is one interval.
func shareNear(a, b, c, d orb.Point, reach float64) interval {
	step := minus(b, a)
	near := inDisc(minus(a, c), step, reach).hull(inDisc(minus(a, d), step, reach))
	if length := math.Hypot(d[0]-c[0], d[1]-c[1]); length > 0 {
		along := orb.Point{(d[0] - c[0]) / length, (d[1] - c[1]) / length}
		across, start := orb.Point{-along[1], along[0]}, minus(a, c)
		near = near.hull(between(dot(start, along), dot(step, along), 0, length).meet(between(dot(start, across), dot(step, across), -reach, reach)))
	}
	return near.meet(interval{0, 1})
}

// inDisc solves |start + t·step| ≤ radius.
func inDisc(start, step orb.Point, radius float64) interval {
	a, b, c := dot(step, step), dot(start, step), dot(start, start)-radius*radius
	if a == 0 || b*b < a*c {
		return nowhere
	}
	root := math.Sqrt(b*b - a*c)
	return interval{(-b - root) / a, (-b + root) / a}
}

// between solves low ≤ start + t·step ≤ high.
func between(start, step, low, high float64) interval {
	switch {
	case step != 0:
		return interval{min((low-start)/step, (high-start)/step), max((low-start)/step, (high-start)/step)}
	case low <= start && start <= high:
		return everywhere
	}
	return nowhere
}

func minus(p, q orb.Point) orb.Point { return orb.Point{p[0] - q[0], p[1] - q[1]} }

func dot(p, q orb.Point) float64 { return p[0]*q[0] + p[1]*q[1] }
