// Package shape reads geometry as well-known text, and joins and divides lines.
package shape

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/simplify"

	"github.com/spanplan/spanplan/networks/internal/sphere"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Shape is what one feature of a map draws.
type Shape struct {
	Points []orb.Point
	Lines  []orb.LineString
	// Other names any geometry of another kind, such as "Polygon".
	Other string
}

// Size counts the points, those of the lines included.
func (s Shape) Size() int {
	size := len(s.Points)
	for _, line := range s.Lines {
		size += len(line)
	}
	return size
}

// CheckDegrees refuses the first point that is not a longitude and a latitude.
func (s Shape) CheckDegrees() error {
	for _, line := range append([]orb.LineString{s.Points}, s.Lines...) {
		for _, p := range line {
			if err := sphere.CheckDegrees(p); err != nil {
				return err
			}
		}
	}
	return nil
}

var (
	wktStart   = regexp.MustCompile(`(?i)^(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(?:ZM|Z|M)?\s*(\(|EMPTY)`)
	wktMark    = regexp.MustCompile(`(?i)(POINT|LINESTRING|POLYGON|COLLECTION)\s*(?:ZM|Z|M)?\s*\(`)
	wktNumbers = regexp.MustCompile(`\s*([-+.\d][^\s,()]*)\s+([^\s,()]+)[^,()]*`)
)

// IsWKT reports whether text starts as well-known text does, as in "POINT (4.9 52.4)".
func IsWKT(text string) bool { return wktStart.MatchString(text[:min(len(text), 100)]) }

// ParseWKT reads well-known text, and drops altitudes and measures.
func ParseWKT(text string) (Shape, error) {
	start := wktStart.FindStringSubmatch(text)
	if start == nil {
		return Shape{}, fmt.Errorf("%.40q is not a geometry: write one as in LINESTRING (4.9 52.4, 4.5 51.9)", text)
	}
	if start[1] != "" {
		if err := CheckCRS("EPSG:" + start[1]); err != nil {
			return Shape{}, err
		}
		_, text, _ = strings.Cut(text, ";")
	}
	if start[3] != "(" {
		return Shape{}, nil
	}
	if strings.Count(strings.ToUpper(text), "COLLECTION") > textfile.MaxDepth {
		return Shape{}, errors.New("the geometry nests too deeply: give one line")
	}
	geometry, err := wkt.Unmarshal(wktNumbers.ReplaceAllString(wktMark.ReplaceAllString(text, "$1("), "$1 $2"))
	if err != nil {
		return Shape{}, fmt.Errorf("the geometry %.40q… is broken, or was cut short by a spreadsheet: export it again, as GeoJSON if it is long", text)
	}
	var s Shape
	s.add(geometry)
	return s, nil
}

// ParseLine reads well-known text that is one line in degrees, perhaps in parts.
func ParseLine(text string) (orb.LineString, error) {
	s, err := ParseWKT(text)
	if err != nil {
		return nil, err
	}
	if err := s.CheckDegrees(); err != nil {
		return nil, fmt.Errorf("the geometry has %w", err)
	}
	line, _, err := Chain(s.Lines)
	if len(s.Points) > 0 || s.Other != "" || len(line) == 1 {
		return nil, fmt.Errorf("the geometry %.40q is not a line: give a LINESTRING, or none", text)
	}
	return line, err
}

func (s *Shape) add(geometry orb.Geometry) {
	switch g := geometry.(type) {
	case orb.Point:
		s.Points = append(s.Points, g)
	case orb.MultiPoint:
		s.Points = append(s.Points, g...)
	case orb.LineString:
		s.Lines = append(s.Lines, g)
	case orb.MultiLineString:
		s.Lines = append(s.Lines, g...)
	case orb.Collection:
		for _, part := range g {
			s.add(part)
		}
	default:
		s.Other = "Polygon"
	}
}

// WKT writes a line as well-known text, or nothing for no line.
func WKT(line orb.LineString) string {
	if len(line) == 0 {
		return ""
	}
	return wkt.MarshalString(line)
}

// Fit simplifies a line, if need be, until its well-known text has at most so many letters.
func Fit(line orb.LineString, letters int) orb.LineString {
	const centimetre = 1e-7 // in degrees
	for tolerance := centimetre; len(WKT(line)) > letters; tolerance *= 2 {
		line = simplify.DouglasPeucker(tolerance).LineString(line.Clone())
	}
	return line
}

// inDegrees matches WGS 84, and the EPSG codes of longitude and latitude on the
// national datums that are within metres of it, such as ETRS89 and NAD83.
var inDegrees = regexp.MustCompile(`(?i)(CRS:?8[34]h?|^WGS ?(19)?84|\D(4326|4979|4258|4937|4269|4283|7844|4167|4617|4674|4612|6668|6318|4490|4148|4171|4619|4686|4737|4755))$`)

// CheckCRS refuses a coordinate system, by its name, unless it is longitude and latitude.
func CheckCRS(name string) error {
	if name = strings.TrimSpace(name); name == "" || inDegrees.MatchString(name) {
		return nil
	}
	return fmt.Errorf("the coordinates are in %.80q, which is projected or on another datum, not WGS 84 longitude and latitude: %s", name, sphere.Reproject)
}
