// Package kml reads and writes KML, and unpacks KMZ.
package kml

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Is reports whether XML is KML. Google Earth copies a folder without the outer element.
func Is(root *tree.Element) bool {
	if strings.EqualFold(root.Name, "kml") {
		return true
	}
	for range root.All("Placemark") {
		return true
	}
	return false
}

// Read adds the placemarks of a document to a map.
func Read(root *tree.Element, m *gis.Map) error { return readFolder(root, nil, m) }

func readFolder(folder *tree.Element, path []string, m *gis.Map) error {
	if strings.EqualFold(folder.Name, "Folder") { // a document's name is the file's, and gives no status
		path = append(slices.Clip(path), textfile.Clean(folder.Value("name")))
	}
	for _, e := range folder.Children {
		var err error
		switch strings.ToLower(e.Name) {
		case "document", "folder":
			err = readFolder(e, path, m)
		case "placemark":
			err = readPlacemark(e, path, m)
		case "extendeddata":
			err = restore(e, m)
		case "networklink":
			if href := cmp.Or(e.Child("Link").Value("href"), e.Child("Url").Value("href")); !slices.Contains(m.Packed, href) {
				m.Draft.Listf(cmp.Or(href, e.Value("name")), "did not follow the links to other files")
			}
		case "groundoverlay", "photooverlay":
			m.Draft.Listf(cmp.Or(e.Value("name"), e.Place().String()), "left out the pictures")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// restore finds what spanplan saved in a map of its own.
func restore(extended *tree.Element, m *gis.Map) error {
	for data := range extended.All("Data") {
		if value := data.Child("value"); data.Attr("name") == gis.SavedName && value != nil {
			saved, err := textfile.ParseJSON(strings.Repeat("\n", value.Line-1) + value.Text)
			if err != nil {
				return err
			}
			return m.Restore(saved)
		}
	}
	return nil
}

func readPlacemark(e *tree.Element, folders []string, m *gis.Map) error {
	f := gis.Feature{Place: e.Place(), Folders: folders, Attributes: new(record.Attributes)}
	f.Attributes.Set("name", e.Value("name"))
	extended := e.Child("ExtendedData")
	for data := range extended.All("Data") {
		f.Attributes.Set(cmp.Or(data.Attr("name"), data.Value("displayName")), data.Value("value"))
	}
	for data := range extended.All("SimpleData") {
		f.Attributes.Set(data.Attr("name"), data.Text)
	}
	if len(f.Attributes.Names()) <= 1 {
		readBalloon(e.Value("description"), f.Attributes)
	}
	var points int
	if err := readGeometry(e, &f.Shape, &points); err != nil {
		return err
	}
	return m.Add(f)
}

var balloonRow = regexp.MustCompile(`(?is)<tr[^>]*>\s*<t[dh][^>]*>(?:<b>)?([^<]+)(?:</b>)?</t[dh]>\s*<td[^>]*>([^<]*)</td>\s*</tr>`)

// readBalloon reads the table in which ArcGIS puts a feature's attributes.
func readBalloon(description string, attributes *record.Attributes) {
	const mostRows = 1000
	for _, row := range balloonRow.FindAllStringSubmatch(description, mostRows) {
		if value := html.UnescapeString(row[2]); value != "<Null>" {
			attributes.Set(strings.TrimSpace(html.UnescapeString(row[1])), value)
		}
	}
}

// readGeometry reads what is in a placemark, or in a MultiGeometry.
func readGeometry(parent *tree.Element, s *shape.Shape, points *int) error {
	for _, e := range parent.Children {
		var line orb.LineString
		var err error
		switch strings.ToLower(e.Name) {
		case "multigeometry", "multitrack":
			err = readGeometry(e, s, points)
		case "point":
			line, err = coordinates(e.Child("coordinates"))
			s.Points = append(s.Points, line...)
		case "linestring", "linearring":
			line, err = coordinates(e.Child("coordinates"))
			s.Lines = append(s.Lines, line)
		case "track":
			line, err = track(e)
			s.Lines = append(s.Lines, line)
		case "polygon", "model":
			s.Other = e.Name
		}
		if *points += len(line); err == nil && gis.TooLarge(s, *points) {
			err = gis.ErrTooManyPoints
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Google Earth allows spaces beside the commas, though the standard does not.
var spacedComma = regexp.MustCompile(`\s+,\s*|,\s+`)

// coordinates reads "lon,lat,altitude lon,lat …".
func coordinates(e *tree.Element) (line orb.LineString, err error) {
	if e == nil {
		return nil, nil
	}
	for tuple := range strings.FieldsSeq(spacedComma.ReplaceAllString(e.Text, ",")) {
		p, err := pointIn(strings.SplitN(strings.TrimSuffix(tuple, ","), ",", 4), e)
		if err != nil {
			return nil, err
		}
		if line = append(line, p); gis.TooLarge(new(shape.Shape), len(line)) {
			break
		}
	}
	return line, nil
}

// track reads a route that a GPS receiver recorded.
func track(e *tree.Element) (line orb.LineString, err error) {
	for coord := range e.All("coord") {
		p, err := pointIn(strings.SplitN(textfile.Clean(coord.Text), " ", 4), coord)
		if err != nil {
			return nil, err
		}
		line = append(line, p)
	}
	return line, nil
}

func pointIn(numbers []string, e *tree.Element) (p orb.Point, err error) {
	sound := len(numbers) == 2 || len(numbers) == 3
	for i := 0; i < len(p) && sound; i++ {
		p[i], err = strconv.ParseFloat(numbers[i], 64)
		sound = err == nil
	}
	if !sound {
		return p, e.Place().Errorf("%.40q is not a position: write longitude,latitude with decimal points, as in 4.9,52.4, and part positions by spaces", strings.Join(numbers, ","))
	}
	return p, nil
}
