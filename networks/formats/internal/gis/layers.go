package gis

import (
	"errors"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
	"github.com/spanplan/spanplan/networks/formats/internal/tabulate"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// schematic is the attribute of a span that is drawn straight because its route is not known.
const schematic = "schematic"

// Overlay adds results to a layer. It has a row, and perhaps a colour, for each item.
type Overlay struct {
	Fields  []string
	Rows    [][]any
	Colours []string
}

// Drawing is a network laid out for a map's writer.
type Drawing struct {
	Name         string
	Sites, Spans Layer
	// Saved goes in the file as JSON, under SavedName.
	Saved any
}

// Layer is a list of items with the same attributes.
type Layer struct {
	Fields []string
	Items  []Item
}

// Item is a site or a span. Its shape is empty if its place is not known.
type Item struct {
	shape.Shape
	ID, Colour string
	// Values go with the layer's Fields. One that is not given is nil.
	Values []any
}

// CheckDrawable refuses a network of which no span has a place on a map.
func CheckDrawable(n *networks.Network) error {
	if slices.ContainsFunc(n.Lines(), func(line orb.LineString) bool { return line != nil }) {
		return nil
	}
	return errors.New("a map needs longitudes and latitudes, and the network has none: give its nodes lon and lat, or give --coordinates geographic if x and y are degrees")
}

// Draw lays out a valid network.
func Draw(n *networks.Network, sites, spans Overlay) (*Drawing, error) {
	if err := CheckDrawable(n); err != nil {
		return nil, err
	}
	d := &Drawing{Name: n.Name, Sites: layerOf(tabulate.Nodes(n), "lon", "lat"), Spans: layerOf(tabulate.Spans(n), "geometry")}
	for i, node := range n.Nodes {
		if at, known := node.Position(); known {
			d.Sites.Items[i].Points = []orb.Point{sphere.Beside(orb.Point{}, at)}
		}
	}
	d.Sites.add("featureType", func(i int) any { return when(d.Sites.Items[i].Points == nil, "node") })
	groups := groupsOfSpans(n.RiskGroups)
	for k, line := range n.Lines() {
		if n.Spans[k].Geometry != nil {
			line = n.Spans[k].Geometry // as it was drawn
		}
		d.Spans.Items[k].Lines = shape.DivideAtAntimeridian(line)
	}
	d.Spans.add("risk_groups", func(k int) any { return when(groups[n.Spans[k].ID] != "", groups[n.Spans[k].ID]) })
	d.Spans.add(schematic, func(k int) any { return when(len(n.Spans[k].Geometry) == 0, true) })
	var err error
	d.Saved, err = save(n, append(d.Sites.overlay(sites), d.Spans.overlay(spans)...))
	return d, err
}

func when(given bool, value any) any {
	if given {
		return value
	}
	return nil
}

// layerOf takes a table whose first column is the id, without the columns that the shape stands for.
func layerOf(rows [][]any, drawn ...string) Layer {
	var l Layer
	for _, row := range rows[1:] {
		l.Items = append(l.Items, Item{ID: row[0].(string)})
	}
	for c, heading := range rows[0] {
		if !slices.Contains(drawn, heading.(string)) {
			l.add(heading.(string), func(i int) any { return rows[i+1][c] })
		}
	}
	return l
}

// add adds a field, unless no item has a value for it.
func (l *Layer) add(field string, value func(item int) any) {
	given := false
	for i := range l.Items {
		given = given || value(i) != nil
	}
	if !given {
		return
	}
	l.Fields = append(l.Fields, field)
	for i := range l.Items {
		l.Items[i].Values = append(l.Items[i].Values, value(i))
	}
}

// overlay returns the fields that it adds.
func (l *Layer) overlay(o Overlay) []string {
	before := len(l.Fields)
	for c, field := range o.Fields {
		l.add(field, func(i int) any { return o.Rows[i][c] })
	}
	for i, colour := range o.Colours {
		l.Items[i].Colour = colour
	}
	return slices.Clone(l.Fields[before:])
}
