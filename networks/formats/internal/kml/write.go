package kml

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Write writes a document with a folder of sites and one of spans.
func Write(w io.Writer, d *gis.Drawing) error {
	var saved strings.Builder
	if err := textfile.WriteJSON(&saved, d.Saved); err != nil {
		return err
	}
	out := writer{bufio.NewWriter(w)}
	out.linef(`<?xml version="1.0" encoding="UTF-8"?>`)
	out.linef(`<kml xmlns="http://www.opengis.net/kml/2.2">`)
	out.linef(`<Document>`)
	out.linef(`<name>%s</name>`, escape(d.Name))
	out.styles(slices.Concat(d.Sites.Items, d.Spans.Items))
	// An equals sign is written as JSON's escape, since the XML reader limits how many one element has.
	out.linef(`<ExtendedData><Data name="%s"><value>%s</value></Data></ExtendedData>`, gis.SavedName, escape(strings.ReplaceAll(saved.String(), "=", `\u003d`)))
	out.schema("sites", d.Sites)
	out.schema("spans", d.Spans)
	out.folder("sites", d.Sites)
	out.folder("spans", d.Spans)
	out.linef(`</Document>`)
	out.linef(`</kml>`)
	return out.Flush()
}

type writer struct{ *bufio.Writer }

// linef leaves errors to Flush, which reports the first.
func (w writer) linef(format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

// escape is for an element's text. The two last characters are not allowed in XML.
var escape = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\ufffe", "\ufffd", "\uffff", "\ufffd").Replace

func (w writer) styles(items []gis.Item) {
	var written []string
	for _, item := range items {
		if rgb := strings.TrimPrefix(item.Colour, "#"); rgb != "" && !slices.Contains(written, rgb) {
			written = append(written, rgb)
			w.linef(`<Style id="c%s"><IconStyle><color>ff%s</color></IconStyle><LineStyle><color>ff%[2]s</color><width>3</width></LineStyle></Style>`, rgb, rgb[4:]+rgb[2:4]+rgb[:2])
		}
	}
}

// schema gives the fields their types, so that a GIS program can sort and add up the numbers.
func (w writer) schema(name string, layer gis.Layer) {
	w.linef(`<Schema name="%s" id="%[1]s">`, name)
	for c, field := range layer.Fields {
		kind := "string"
		for _, item := range layer.Items {
			switch item.Values[c].(type) {
			case int, float64:
				kind = "double"
			case bool:
				kind = "bool"
			}
		}
		w.linef(`  <SimpleField name="%s" type="%s"/>`, field, kind)
	}
	w.linef(`</Schema>`)
}

func (w writer) folder(name string, layer gis.Layer) {
	w.linef(`<Folder><name>%s</name>`, name)
	for _, item := range layer.Items {
		w.linef(`  <Placemark><name>%s</name>`, escape(item.ID))
		if item.Colour != "" {
			w.linef(`    <styleUrl>#c%s</styleUrl>`, item.Colour[1:])
		}
		w.linef(`    <ExtendedData><SchemaData schemaUrl="#%s">`, name)
		for c, value := range item.Values {
			if value != nil {
				w.linef(`      <SimpleData name="%s">%s</SimpleData>`, layer.Fields[c], escape(text(value)))
			}
		}
		w.linef(`    </SchemaData></ExtendedData>`)
		w.geometry(item)
		w.linef(`  </Placemark>`)
	}
	w.linef(`</Folder>`)
}

func (w writer) geometry(item gis.Item) {
	if len(item.Points) > 0 {
		w.linef(`    <Point><coordinates>%s</coordinates></Point>`, tuples(item.Points))
	}
	if len(item.Lines) > 1 {
		w.linef(`    <MultiGeometry>`)
		defer w.linef(`    </MultiGeometry>`)
	}
	for _, line := range item.Lines {
		w.linef(`    <LineString><tessellate>1</tessellate><coordinates>%s</coordinates></LineString>`, tuples(line))
	}
}

func tuples(points []orb.Point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = text(p.Lon()) + "," + text(p.Lat())
	}
	return strings.Join(texts, " ")
}

func text(value any) string {
	switch value := value.(type) {
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case bool: // GDAL reads only these
		return map[bool]string{false: "0", true: "1"}[value]
	}
	return fmt.Sprint(value)
}
