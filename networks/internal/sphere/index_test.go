package sphere_test

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks/internal/sphere"
)

func TestTheIndexFindsWhatASearchOfEverySegmentFinds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		centre := rapid.SampledFrom([]orb.Point{{0, 0}, {180, 60}, {-100, -80}}).Draw(t, "centre")
		point := rapid.Custom(func(t *rapid.T) orb.Point {
			return orb.Point{math.Remainder(centre[0]+float64(rapid.IntRange(-50, 50).Draw(t, "east"))/100, 360), centre[1] + float64(rapid.IntRange(-50, 50).Draw(t, "north"))/100}
		})
		var lines []orb.LineString
		for _, points := range rapid.SliceOfN(rapid.SliceOfN(point, 0, 20), 0, 20).Draw(t, "lines") {
			lines = append(lines, points)
		}
		p, km := point.Draw(t, "p"), float64(rapid.IntRange(1, 30).Draw(t, "km"))
		var want, got []int
		least := math.Inf(1)
		for k, line := range lines {
			for i := range line {
				if foot := sphere.SegmentOf(line, i).Foot(p); foot.Km <= km {
					want, least = append(want, k), min(least, foot.Km)
					if exact := sphere.Km(p, foot.Point()); math.Abs(exact-foot.Km) > 0.02*exact+1e-6 {
						t.Fatalf("%+v is %v km away by great circle", foot, exact)
					}
				}
			}
		}
		index := sphere.NewIndex(lines)
		for _, foot := range index.Within(p, km) {
			got = append(got, foot.Line)
		}
		nearest, found := index.Nearest(p, km, func(int) bool { return true })
		if want = slices.Compact(want); !slices.Equal(got, want) || found != (want != nil) || found && math.Abs(nearest.Km-least) > 1e-6 {
			t.Fatalf("got the lines %v, the nearest at %v km; want %v and %v", got, nearest.Km, want, least)
		}
	})
}
