// Package geojson reads and writes GeoJSON (RFC 7946), and reads the form of it
// that the Open Fibre Data Standard gives. It does not use orb's package of the
// same name, which would lose the line numbers and the order of the properties.
package geojson

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
	"github.com/spanplan/spanplan/networks/internal/sphere"
	"github.com/spanplan/spanplan/networks/textfile"
)

func typeOf(object textfile.Value) string {
	return strings.ToLower(strings.TrimSpace(object.Field("type").Text()))
}

// brief is the start of a value, on one line.
func brief(v textfile.Value) string {
	const most = 400
	return fmt.Sprintf("%.40s", textfile.Clean(v.String()[:min(len(v.String()), most)]))
}

// Is reports whether JSON is GeoJSON, or one of the kindred formats that Read refuses by name.
func Is(root textfile.Value) bool {
	return root.Field("features").IsList() || root.Field("coordinates").IsList() || slices.Contains([]string{"featurecollection", "feature", "geometrycollection", "topology"}, typeOf(root))
}

// Read adds the features of a file to a map.
func Read(root textfile.Value, m *gis.Map) error {
	if typeOf(root) == "topology" || root.Field("spatialReference").Given() {
		return root.Place().Errorf("this is TopoJSON or Esri JSON: export the map as GeoJSON, as 'ogr2ogr -t_srs EPSG:4326 map.geojson FILE' does")
	}
	if err := CheckCRS(root); err != nil {
		return err
	}
	if saved := root.Field(gis.SavedName); saved.Given() {
		if err := m.Restore(saved); err != nil {
			return err
		}
	}
	features := root.Field("features")
	if !features.Given() {
		return readFeature(root, m)
	}
	for feature := range features.Items() {
		if err := readFeature(feature, m); err != nil {
			return err
		}
	}
	return nil
}

// CheckCRS refuses an object whose "crs" is not longitude and latitude.
func CheckCRS(object textfile.Value) error {
	crs := object.Field("crs")
	details := cmp.Or(crs.Field("properties"), crs)
	name := cmp.Or(crs.Text(), details.Field("name").Text(), details.Field("uri").Text(), details.Field("href").Text())
	if code := details.Field("code"); code.Given() {
		name = "EPSG:" + code.Text()
	}
	if err := shape.CheckCRS(name); err != nil {
		return crs.Place().Errorf("%v", err)
	}
	return nil
}

func readFeature(feature textfile.Value, m *gis.Map) error {
	if !feature.IsObject() {
		return feature.Place().Errorf(`%s is not a feature: give an object with "geometry" and "properties"`, brief(feature))
	}
	geometry, properties := feature.Field("geometry"), feature.Field("properties")
	if geometry.String() == "" && (feature.Field("coordinates").Given() || feature.Field("geometries").Given()) {
		geometry = feature
	}
	drawn, err := Shape(geometry)
	if err != nil {
		return err
	}
	f := gis.Feature{Shape: drawn, Place: feature.Place(), ID: textfile.Clean(feature.Field("id").Text()), Attributes: record.JSONAttributes(properties)}
	// The Open Fibre Data Standard repeats the network in each feature, and the nodes in each span.
	if network := properties.Field("network"); network.IsObject() {
		f.Scope, m.Draft.Name = network.Field("id").Text(), cmp.Or(m.Draft.Name, network.Field("name").Text())
		f.Attributes = f.Attributes.Without(func(name string) bool { return name == "network" })
	}
	for _, end := range []string{"start", "end"} {
		if node := properties.Field(end); node.IsObject() && (node.Field("location").Given() || node.Field("name").Given()) {
			if err := AddObject(node, "location", gis.Feature{Kind: gis.CopiedSite, Scope: f.Scope}, m); err != nil {
				return err
			}
		}
	}
	return m.Add(f)
}

// AddObject adds a feature that is a plain object, with its geometry in one of its fields.
func AddObject(object textfile.Value, geometry string, f gis.Feature, m *gis.Map) (err error) {
	if f.Shape, err = Shape(object.Field(geometry)); err != nil {
		return err
	}
	f.Place, f.Attributes = object.Place(), record.JSONAttributes(object).Without(func(name string) bool { return strings.EqualFold(name, geometry) })
	return m.Add(f)
}

// Shape reads a geometry, which may be absent.
func Shape(geometry textfile.Value) (shape.Shape, error) {
	var r shapeReader
	r.read(geometry)
	return r.Shape, r.err
}

type shapeReader struct {
	shape.Shape
	points int
	err    error
}

func (r *shapeReader) read(geometry textfile.Value) {
	if r.err != nil || !geometry.Given() {
		return
	}
	if r.err = CheckCRS(geometry); r.err != nil {
		return
	}
	switch coordinates := geometry.Field("coordinates"); typeOf(geometry) {
	case "point":
		if slices.ContainsFunc([]byte(coordinates.String()), func(c byte) bool { return c >= '0' && c <= '9' }) { // else it is empty
			r.Points = append(r.Points, r.point(coordinates))
		}
	case "multipoint":
		r.Points = append(r.Points, r.line(coordinates)...)
	case "linestring":
		r.Lines = append(r.Lines, r.line(coordinates))
	case "multilinestring":
		for part := range coordinates.Items() {
			if r.Lines = append(r.Lines, r.line(part)); r.err != nil {
				return
			}
		}
	case "geometrycollection":
		for part := range geometry.Field("geometries").Items() {
			r.read(part)
		}
	case "polygon", "multipolygon":
		r.Other = "Polygon"
	default:
		r.err = geometry.Place().Errorf(`%s is not a geometry: give one with a "type" such as Point or LineString, and "coordinates"`, brief(geometry))
	}
}

func (r *shapeReader) line(positions textfile.Value) (line orb.LineString) {
	if r.err == nil && gis.TooLarge(&r.Shape, r.points) {
		r.err = gis.ErrTooManyPoints
	}
	for position := range positions.Items() {
		if line = append(line, r.point(position)); r.err != nil {
			break
		}
	}
	return line
}

func (r *shapeReader) point(position textfile.Value) orb.Point {
	p, sound := sphere.PointIn(position)
	switch r.points++; {
	case r.err != nil:
	case !sound:
		r.err = position.Place().Errorf("%s is not a position: give [longitude, latitude], such as [4.9, 52.4]", brief(position))
	case gis.TooLarge(&r.Shape, r.points):
		r.err = gis.ErrTooManyPoints
	}
	return p
}
