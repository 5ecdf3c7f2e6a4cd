// Package ducts finds spans whose routes on the ground run side by side. They
// probably share a duct or a road, and one digger would cut both.
package ducts

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// Two spans run side by side where they stay within WithinKm of each other for
// more than OverKm at a stretch. Crossings, and the way out of a site, are shorter.
const (
	WithinKm = 0.2
	OverKm   = 1.0
)

// flatDegrees is the longest piece of a line that is taken to lie in one plane.
const flatDegrees = 0.25

// Pair is two spans that run side by side.
type Pair struct {
	// Spans has their ids, in the network's order.
	Spans [2]string `json:"spans"`
	// Km adds up the stretches, along the span on which they are shorter.
	Km float64 `json:"km"`
}

// Undeclared returns the pairs of a valid network's spans that run side by side
// and have no risk group in common, the longest first. Only spans with a
// Geometry count: a straight line between two nodes says nothing of the ground.
func Undeclared(ctx context.Context, n *networks.Network) ([]Pair, error) {
	lines := make([]orb.LineString, len(n.Spans))
	for k, s := range n.Spans {
		lines[k] = s.Geometry
	}
	groups := map[string][]int{}
	for g, group := range n.RiskGroups {
		for _, id := range group.Spans {
			groups[id] = append(groups[id], g)
		}
	}
	index, alongFirst := sphere.NewIndex(lines), map[[2]int]float64{}
	var pairs []Pair
	for k, line := range lines {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		near := stretchesNear(line, k, index)
		for _, other := range slices.Sorted(maps.Keys(near)) {
			km, ids := longKm(near[other]), [2]string{n.Spans[other].ID, n.Spans[k].ID}
			switch {
			case km == 0 || slices.ContainsFunc(groups[ids[0]], func(g int) bool { return slices.Contains(groups[ids[1]], g) }):
			case k < other:
				alongFirst[[2]int{k, other}] = km
			case alongFirst[[2]int{other, k}] > 0:
				pairs = append(pairs, Pair{ids, sphere.ToMetre(min(km, alongFirst[[2]int{other, k}]))})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b Pair) int { return cmp.Compare(b.Km, a.Km) })
	return pairs, nil
}

// stretchesNear returns, for each other line, where this one is within WithinKm of it, in km from its start.
func stretchesNear(line orb.LineString, self int, index *sphere.Index) map[int][]interval {
	near, start := map[int][]interval{}, 0.0
	for i := range max(len(line)-1, 0) {
		whole := sphere.SegmentOf(line, i)
		pieces := math.Ceil(max(math.Abs(whole.B[0]-whole.A[0]), math.Abs(whole.B[1]-whole.A[1])) / flatDegrees)
		for p := 0.0; p < pieces; p++ {
			piece := sphere.Segment{A: whole.At(p / pieces), B: whole.At((p + 1) / pieces)}
			middle, km := piece.At(0.5), sphere.Km(piece.A, piece.B)
			a, b := piece.Flat(middle)
			for other := range index.Around(piece.A.Bound().Extend(piece.B), WithinKm) {
				if other.Line == self {
					continue
				}
				c, d := other.Flat(middle)
				if share := shareNear(a, b, c, d, WithinKm); !share.empty() {
					near[other.Line] = extend(near[other.Line], interval{start + share.from*km, start + share.to*km})
				}
			}
			start += km
		}
	}
	return near
}

// longKm adds up the stretches that, once joined, are longer than OverKm.
func longKm(stretches []interval) (km float64) {
	slices.SortFunc(stretches, func(a, b interval) int { return cmp.Compare(a.from, b.from) })
	var joined []interval
	for _, stretch := range stretches {
		joined = extend(joined, stretch)
	}
	for _, stretch := range joined {
		if stretch.to-stretch.from > OverKm {
			km += stretch.to - stretch.from
		}
	}
	return km
}
