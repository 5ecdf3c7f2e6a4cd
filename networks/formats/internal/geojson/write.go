package geojson

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/textfile"
)

type feature struct {
	Type       string     `json:"type"`
	Properties properties `json:"properties"`
	Geometry   *geometry  `json:"geometry"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// properties keep their order, which GIS programs show them in.
type properties struct {
	names  []string
	values []any
}

func (p properties) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	before := "{"
	for i, value := range p.values {
		if value == nil {
			continue
		}
		if p.names[i] == "modules" { // GDAL would take the text "10:40" for a time of day
			value = strings.Split(value.(string), "; ")
		}
		for _, part := range []any{p.names[i], value} {
			text.WriteString(before)
			if err := encoder.Encode(part); err != nil {
				return nil, err
			}
			before = ":"
		}
		before = ","
	}
	return append(text.Bytes(), '}'), nil
}

// Write writes one FeatureCollection, the sites first. Colours are properties
// of the simplestyle convention, which web maps follow.
func Write(w io.Writer, d *gis.Drawing) error {
	return textfile.WriteJSON(w, struct {
		Type     string    `json:"type"`
		Name     string    `json:"name,omitempty"`
		Features []feature `json:"features"`
		Saved    any       `json:"spanplan"`
	}{"FeatureCollection", d.Name, append(featuresOf(d.Sites, "marker-color"), featuresOf(d.Spans, "stroke")...), d.Saved})
}

func featuresOf(layer gis.Layer, colourName string) (features []feature) {
	names := slices.Concat(layer.Fields, []string{colourName})
	for _, item := range layer.Items {
		f := feature{Type: "Feature", Properties: properties{names, item.Values}}
		if item.Colour != "" {
			f.Properties.values = append(f.Properties.values, item.Colour)
		}
		switch {
		case len(item.Points) > 0:
			f.Geometry = &geometry{"Point", item.Points[0]}
		case len(item.Lines) == 1:
			f.Geometry = &geometry{"LineString", item.Lines[0]}
		case len(item.Lines) > 1:
			f.Geometry = &geometry{"MultiLineString", item.Lines}
		}
		features = append(features, f)
	}
	return features
}
