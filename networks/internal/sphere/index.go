package sphere

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

const kmPerDegree = radiusKm * radians

// leafSegments is how many segments in a row share a box. Neighbours on a line
// are close anyway, so this shrinks the tree at little cost to a search.
const leafSegments = 8

// Segment is the stretch of a line from its point number Index to the next. As
// on a GIS screen, it is straight in longitude and latitude, and it goes the
// shorter way round the Earth: B's longitude may be beyond 180.
type Segment struct {
	Line, Index int
	A, B        orb.Point
}

// SegmentOf returns a segment of a line. A line of one point has one, of no length.
func SegmentOf(line orb.LineString, index int) Segment {
	a := Beside(orb.Point{}, line[index])
	return Segment{Index: index, A: a, B: Beside(a, line[min(index+1, len(line)-1)])}
}

// Beside returns p with its longitude within 180 degrees of another point's.
func Beside(other, p orb.Point) orb.Point {
	if turn := p[0] - other[0]; math.Abs(turn) > 180 {
		p[0] -= 360 * math.Round(turn/360)
	}
	return p
}

// At returns the point at a share of the way from A to B.
func (s Segment) At(share float64) orb.Point {
	return orb.Point{s.A[0] + share*(s.B[0]-s.A[0]), s.A[1] + share*(s.B[1]-s.A[1])}
}

// Flat returns a segment in km east and north of a point. It is true near that point.
func (s Segment) Flat(origin orb.Point) (a, b orb.Point) {
	east := kmPerDegree * math.Cos(origin.Lat()*radians)
	west := Beside(origin, s.At(0.5))[0] - (s.B[0]-s.A[0])/2 - origin[0]
	return orb.Point{west * east, (s.A[1] - origin[1]) * kmPerDegree}, orb.Point{(west + s.B[0] - s.A[0]) * east, (s.B[1] - origin[1]) * kmPerDegree}
}

// Foot is the point of a segment that is nearest to some other point, Km away.
type Foot struct {
	Segment
	Share, Km float64
}

// Point returns where the foot is.
func (f Foot) Point() orb.Point { return Beside(orb.Point{}, f.At(f.Share)) }

// Foot returns the segment's nearest point to p.
func (s Segment) Foot(p orb.Point) Foot {
	a, b := s.Flat(p)
	dx, dy, share := b[0]-a[0], b[1]-a[1], 0.0
	if dx != 0 || dy != 0 {
		share = max(0, min(1, -(a[0]*dx+a[1]*dy)/(dx*dx+dy*dy)))
	}
	return Foot{s, share, math.Hypot(a[0]+share*dx, a[1]+share*dy)}
}

// Index finds the segments that are near a place. It is a tree of bounding boxes.
type Index struct {
	lines []orb.LineString
	root  *box
}

type box struct {
	orb.Bound
	halves [2]*box
	// A leaf has segments of one line, from first on.
	line, first int
}

// NewIndex indexes lines, of which some may be single points or empty.
func NewIndex(lines []orb.LineString) *Index {
	x := &Index{lines: lines}
	var leaves []*box
	for k, line := range lines {
		for first := 0; first < segmentCount(line); first += leafSegments {
			leaf := &box{Bound: SegmentOf(line, first).A.Bound(), line: k, first: first}
			for s := range x.segments(leaf) {
				leaf.Bound = leaf.Extend(s.A).Extend(s.B)
			}
			leaves = append(leaves, leaf)
		}
	}
	if len(leaves) > 0 {
		x.root = enclose(leaves)
	}
	return x
}

func segmentCount(line orb.LineString) int { return max(len(line)-1, min(len(line), 1)) }

func (x *Index) segments(leaf *box) iter.Seq[Segment] {
	return func(yield func(Segment) bool) {
		line := x.lines[leaf.line]
		for i := leaf.first; i < min(leaf.first+leafSegments, segmentCount(line)); i++ {
			s := SegmentOf(line, i)
			if s.Line = leaf.line; !yield(s) {
				return
			}
		}
	}
}

func enclose(boxes []*box) *box {
	if len(boxes) == 1 {
		return boxes[0]
	}
	all := &box{Bound: boxes[0].Bound}
	for _, b := range boxes {
		all.Bound = all.Extend(b.Min).Extend(b.Max)
	}
	axis := 0
	if all.Top()-all.Bottom() > all.Right()-all.Left() {
		axis = 1
	}
	slices.SortFunc(boxes, func(a, b *box) int { return cmp.Compare(a.Min[axis]+a.Max[axis], b.Min[axis]+b.Max[axis]) })
	all.halves = [2]*box{enclose(boxes[:len(boxes)/2]), enclose(boxes[len(boxes)/2:])}
	return all
}

// search visits the segments whose boxes are within *km of an area, the nearer
// boxes first. The visitor may lessen *km.
func (x *Index) search(area orb.Bound, km *float64, visit func(Segment) bool) {
	east := kmPerDegree * math.Cos(max(math.Abs(area.Top()), math.Abs(area.Bottom()))*radians)
	centre, width, height := area.Center(), area.Right()-area.Left(), area.Top()-area.Bottom()
	// away is at most the km from the area to the box that has two opposite corners.
	away := func(a, b orb.Point) float64 {
		other := Beside(centre, orb.Point{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2})
		across := math.Abs(other[0]-centre[0]) - (math.Abs(b[0]-a[0])+width)/2
		up := math.Abs(other[1]-centre[1]) - (math.Abs(b[1]-a[1])+height)/2
		const slack = 1e-9 // km, for rounding
		return max(across*east, up*kmPerDegree) - slack
	}
	var descend func(b *box, distance float64) bool
	descend = func(b *box, distance float64) bool {
		switch {
		case distance > *km:
		case b.halves[0] != nil:
			near, far := b.halves[0], b.halves[1]
			toNear, toFar := away(near.Min, near.Max), away(far.Min, far.Max)
			if toFar < toNear {
				near, far, toNear, toFar = far, near, toFar, toNear
			}
			return descend(near, toNear) && descend(far, toFar)
		default:
			for s := range x.segments(b) {
				if away(s.A, s.B) <= *km && !visit(s) {
					return false
				}
			}
		}
		return true
	}
	if x.root != nil {
		descend(x.root, away(x.root.Min, x.root.Max))
	}
}

// Around yields every segment that is within km of an area, and some more.
func (x *Index) Around(area orb.Bound, km float64) iter.Seq[Segment] {
	return func(yield func(Segment) bool) { x.search(area, &km, yield) }
}

// Within returns the nearest point of each line that comes within km of p, in the order of the lines.
func (x *Index) Within(p orb.Point, km float64) []Foot {
	var feet []Foot
	for s := range x.Around(p.Bound(), km) {
		if foot := s.Foot(p); foot.Km <= km {
			feet = append(feet, foot)
		}
	}
	slices.SortFunc(feet, func(a, b Foot) int { return cmp.Or(a.Line-b.Line, nearer(a, b)) })
	return slices.CompactFunc(feet, func(a, b Foot) bool { return a.Line == b.Line })
}

// Nearest returns the nearest point to p, within km, of the lines that are
// wanted. A tie goes to the earlier line.
func (x *Index) Nearest(p orb.Point, km float64, wanted func(line int) bool) (best Foot, found bool) {
	x.search(p.Bound(), &km, func(s Segment) bool {
		if foot := s.Foot(p); foot.Km <= km && (!found || nearer(foot, best) < 0) && wanted(s.Line) {
			best, found, km = foot, true, foot.Km
		}
		return true
	})
	return best, found
}

func nearer(a, b Foot) int { return cmp.Or(cmp.Compare(a.Km, b.Km), a.Line-b.Line, a.Index-b.Index) }
