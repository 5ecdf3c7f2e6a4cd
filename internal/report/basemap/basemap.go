// Package basemap holds the world's coasts and borders, for drawing behind a network.
//
// The data is Natural Earth's at 1:10 million (naturalearthdata.com, version 4.1.0), which is
// in the public domain. It has no lakes but the Caspian Sea. generate.go says how world.bin.gz is made.
package basemap

import (
	"bufio"
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/binary"
	"math"
	"sync"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
)

// Credit goes on every map that shows the data.
const Credit = "Coasts and borders: Natural Earth"

// step is the grid of the file, in degrees. It must agree with generate.go.
const step = 1.0 / 400

//go:embed world.bin.gz
var packed []byte

// Region is a part of the world, in longitude and latitude.
type Region struct {
	// Land is what lies inside an odd number of these rings.
	Land    []orb.Ring
	Borders []orb.LineString
}

// Within returns the part of the world inside a bound, which may run past 180° east or west.
func Within(bound orb.Bound) (r Region) {
	land, borders := world()
	eachCopy(land, bound, func(line orb.LineString) {
		if ring := clip.Ring(bound, orb.Ring(line)); len(ring) > 3 {
			r.Land = append(r.Land, ring)
		}
	})
	eachCopy(borders, bound, func(line orb.LineString) { r.Borders = append(r.Borders, clip.LineString(bound, line)...) })
	return r
}

// eachCopy yields a copy of each line for every whole turn of the globe that brings it into a bound.
func eachCopy(lines []orb.LineString, bound orb.Bound, yield func(orb.LineString)) {
	for _, line := range lines {
		extent := line.Bound()
		if extent.Top() < bound.Bottom() || extent.Bottom() > bound.Top() {
			continue
		}
		for turn := 360 * math.Ceil((bound.Left()-extent.Right())/360); extent.Left()+turn < bound.Right(); turn += 360 {
			moved := line.Clone()
			for i := range moved {
				moved[i][0] += turn
			}
			yield(moved)
		}
	}
}

var world = sync.OnceValues(func() (land, borders []orb.LineString) {
	file := bufio.NewReader(must(gzip.NewReader(bytes.NewReader(packed))))
	next := func() int64 { return must(binary.ReadVarint(file)) }
	lines := func() []orb.LineString {
		all := make([]orb.LineString, next())
		for i := range all {
			all[i] = make(orb.LineString, next())
			var x, y int64
			for p := range all[i] {
				x, y = x+next(), y+next()
				all[i][p] = orb.Point{step * float64(x), step * float64(y)}
			}
		}
		return all
	}
	return lines(), lines()
})

func must[T any](value T, err error) T {
	if err != nil {
		panic(err) // the file is compiled in
	}
	return value
}
