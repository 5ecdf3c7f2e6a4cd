//go:build ignore

// This program makes world.bin.gz from Natural Earth's countries, as the npm package
// world-atlas holds them in TopoJSON:
//
//	npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
//	go run generate.go package/countries-10m.json
//
// The file has the rings of land and then the borders, all in signed varints: the number
// of lines, and for each its number of points and their moves east and north on a grid.
package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"log"
	"math"
	"os"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"
)

const (
	// step is the grid, in degrees. It must agree with basemap.go.
	step = 1.0 / 400
	// tolerance is about 300 m, which is a pixel on a map 300 km across.
	tolerance = 0.003
)

type topology struct {
	Transform struct{ Scale, Translate [2]float64 }
	Arcs      [][][2]float64
	Objects   struct {
		Land, Countries struct{ Geometries []geometry }
	}
}

type geometry struct {
	Type string
	Arcs json.RawMessage
}

// rings lists the arcs of each ring. A negative number is the complement of an arc that runs backwards.
func (g geometry) rings() (rings [][]int) {
	text := g.Arcs
	if g.Type == "Polygon" {
		text = []byte("[" + string(text) + "]")
	}
	var polygons [][][]int
	check(json.Unmarshal(text, &polygons))
	for _, polygon := range polygons {
		rings = append(rings, polygon...)
	}
	return rings
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run generate.go countries-10m.json")
	}
	text, err := os.ReadFile(os.Args[1])
	check(err)
	var t topology
	check(json.Unmarshal(text, &t))

	var file bytes.Buffer
	zipper, err := gzip.NewWriterLevel(&file, gzip.BestCompression)
	check(err)
	_, err = zipper.Write(pack(pack(nil, t.land()), t.borders()))
	check(errors.Join(err, zipper.Close()))
	check(os.WriteFile("world.bin.gz", file.Bytes(), 0o644))
}

func (t *topology) land() (rings []orb.LineString) {
	for _, g := range t.Objects.Land.Geometries {
		for _, arcs := range g.rings() {
			ring := t.line(arcs...)
			// Antarctica's coast goes once round the globe, and is closed through the pole.
			if first, last := ring[0], ring[len(ring)-1]; math.Abs(first.Lon()-last.Lon()) > 180 {
				ring = append(ring, orb.Point{last.Lon(), -90}, orb.Point{first.Lon(), -90}, first)
			}
			if len(ring) > 3 {
				rings = append(rings, ring)
			}
		}
	}
	return rings
}

// borders are the arcs that two countries share.
func (t *topology) borders() (lines []orb.LineString) {
	owner, shared := map[int]int{}, map[int]bool{}
	for country, g := range t.Objects.Countries.Geometries {
		for _, arcs := range g.rings() {
			for _, arc := range arcs {
				arc = max(arc, ^arc)
				if other, owned := owner[arc]; owned && other != country {
					shared[arc] = true
				}
				owner[arc] = country
			}
		}
	}
	for arc := range t.Arcs {
		if shared[arc] {
			lines = append(lines, t.line(arc))
		}
	}
	return lines
}

// line joins arcs and simplifies them. Its longitudes run on past 180°, so that it never jumps.
func (t *topology) line(arcs ...int) (line orb.LineString) {
	for _, arc := range arcs {
		var points orb.LineString
		var x, y float64
		for _, move := range t.Arcs[max(arc, ^arc)] {
			x, y = x+move[0], y+move[1]
			points = append(points, orb.Point{x*t.Transform.Scale[0] + t.Transform.Translate[0], y*t.Transform.Scale[1] + t.Transform.Translate[1]})
		}
		if arc < 0 {
			points.Reverse()
		}
		line = append(line, points...)
	}
	for i := 1; i < len(line); i++ {
		line[i][0] -= 360 * math.Round((line[i].Lon()-line[i-1].Lon())/360)
	}
	return simplify.DouglasPeucker(tolerance).LineString(line)
}

func pack(file []byte, lines []orb.LineString) []byte {
	file = binary.AppendVarint(file, int64(len(lines)))
	for _, line := range lines {
		file = binary.AppendVarint(file, int64(len(line)))
		var last [2]int64
		for _, p := range line {
			for axis := range last {
				here := int64(math.Round(p[axis] / step))
				file, last[axis] = binary.AppendVarint(file, here-last[axis]), here
			}
		}
	}
	return file
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
