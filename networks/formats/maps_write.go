package formats

import (
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/geojson"
	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/formats/internal/kml"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
)

// Overlay adds results to the nodes or the spans of a map. Read passes over them.
type Overlay struct {
	// Fields are names in lower case, such as "buy_cost", that the network file does not use.
	Fields []string
	// Rows has the values for each node or span: text, numbers, booleans, or nil for none.
	Rows [][]any
	// Colours, if given, has one such as "#c0392b" for each.
	Colours []string
}

var fieldName, colour = regexp.MustCompile(`^[a-z][a-z0-9_]*$`), regexp.MustCompile(`^#[0-9a-f]{6}$`)

func (o Overlay) fits(items int) bool {
	return (len(o.Rows) == items || o.Fields == nil) && (len(o.Colours) == items || o.Colours == nil) &&
		!slices.ContainsFunc(o.Rows, func(row []any) bool { return len(row) != len(o.Fields) }) &&
		!slices.ContainsFunc(o.Fields, func(name string) bool { return !fieldName.MatchString(name) }) &&
		!slices.ContainsFunc(o.Colours, func(text string) bool { return !colour.MatchString(text) })
}

// CheckMappable refuses a network that has nothing to put on a map.
func CheckMappable(n *networks.Network) error { return gis.CheckDrawable(n) }

// WriteMap writes a valid network as GeoJSON or KML, with results on its nodes and spans.
func WriteMap(w io.Writer, n *networks.Network, format Format, nodes, spans Overlay) error {
	write, known := map[Format]func(io.Writer, *gis.Drawing) error{GeoJSON: geojson.Write, KML: kml.Write}[format]
	switch {
	case !known:
		return fmt.Errorf("cannot write a map as %q: use geojson or kml", format)
	case !nodes.fits(len(n.Nodes)) || !spans.fits(len(n.Spans)):
		return fmt.Errorf("an overlay does not fit the network's %d nodes and %d spans, or has a malformed name or colour", len(n.Nodes), len(n.Spans))
	}
	drawing, err := gis.Draw(n, gis.Overlay(nodes), gis.Overlay(spans))
	if err != nil {
		return err
	}
	return write(w, drawing)
}

// withinCells simplifies the routes that are too detailed for a cell of a workbook.
func withinCells(n *networks.Network) *networks.Network {
	const cellLetters = 32_767
	n = n.Clone()
	for k := range n.Spans {
		n.Spans[k].Geometry = shape.Fit(n.Spans[k].Geometry, cellLetters)
	}
	return n
}
