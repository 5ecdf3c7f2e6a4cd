package kml

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

// Document is a KML file from a KMZ archive.
type Document struct {
	Name string
	Data []byte
}

// Unpack returns the KML files in an archive, or none if data is no KMZ. It
// refuses an archive of another kind of map by name.
func Unpack(data []byte) ([]Document, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written, so any path will do
		return nil, nil
	}
	var documents []Document
	left := uint64(networks.MaxFileBytes)
	for _, file := range archive.File {
		if !hasExtension(file, ".kml") {
			continue
		}
		// Package zip fails a file that unpacks to more than it declares.
		if file.UncompressedSize64 > left {
			return nil, fmt.Errorf("the KMZ unpacks to over the limit of %d MiB: export only the layers of sites and cables", networks.MaxFileBytes>>20)
		}
		left -= file.UncompressedSize64
		content, err := unpack(file)
		if err != nil {
			return nil, fmt.Errorf("cannot unpack %.80q from the KMZ (%w): save it again, without a password", file.Name, err)
		}
		documents = append(documents, Document{file.Name, content})
	}
	if documents == nil && slices.ContainsFunc(archive.File, func(file *zip.File) bool { return hasExtension(file, ".shp") }) {
		return nil, errors.New("this is a zipped shapefile: export it as GeoJSON, as 'ogr2ogr -t_srs EPSG:4326 map.geojson FILE.shp' does")
	}
	return documents, nil
}

// hasExtension passes over the copies that macOS adds to an archive.
func hasExtension(file *zip.File, extension string) bool {
	return strings.EqualFold(path.Ext(file.Name), extension) && !strings.HasPrefix(path.Base(file.Name), "._")
}

func unpack(file *zip.File) ([]byte, error) {
	r, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}
